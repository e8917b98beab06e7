"""Continuous piecewise cubics on a mesh, in Bernstein form.

A cubic has one coefficient at each node, two on each edge and one in each triangle. Every method returns a sparse
matrix that acts on these coefficients, followed by any extra unknowns.
"""

from itertools import permutations

import numpy as np
from scipy import sparse

from shosa_cement_ground.limit_analysis.mesh import Floats, Integers, Mask, Mesh


class Cubics:
    def __init__(self, mesh: Mesh, *, extras: int) -> None:
        self._mesh = mesh
        edges, nodes = mesh.edges, len(mesh.nodes)
        on_edges = nodes + np.arange(2 * len(edges.nodes)).reshape(-1, 2)
        inside = nodes + on_edges.size + np.arange(len(mesh.triangles))
        self._first_extra = int(inside[-1]) + 1
        self.size = self._first_extra + extras
        self._along_edges = np.column_stack([edges.nodes[:, 0], on_edges, edges.nodes[:, 1]])

        # _net[t, i, j, k] is the coefficient at the mean of corners i, j and k of triangle t.
        self._net = np.broadcast_to(inside[:, None, None, None], (len(inside), 3, 3, 3)).copy()
        for corner in range(3):
            self._net[:, corner, corner, corner] = mesh.triangles[:, corner]
        for end in (0, 1):
            near, far = edges.corners[:, :, end], edges.corners[:, :, 1 - end]
            for i, j, k in permutations((near, near, far)):
                self._net[edges.triangles, i, j, k] = on_edges[:, end, None]

        # Eliminating from the middle of each rectangle outwards keeps every basis function local.
        rank = np.zeros(self.size, dtype=int)
        rank[:nodes] = np.where(np.arange(nodes) < mesh.grid_node_count, 1, 6)
        at_centre = edges.nodes >= mesh.grid_node_count
        rank[on_edges] = np.where(at_centre.any(axis=1, keepdims=True), 4 + at_centre, 2)
        rank[inside] = 3
        self.elimination_order: Integers = np.argsort(-rank, kind="stable")

    def extra(self, number: int, factors: Floats) -> sparse.csr_array:
        """One row for each of `factors`: that multiple of an extra unknown."""
        return self._rows(np.full((factors.size, 1), self._first_extra + number), factors.reshape(-1, 1))

    def on_edges(self, chosen: Mask) -> sparse.csr_array:
        """The four coefficients along each chosen edge."""
        return self._rows(self._along_edges[chosen].reshape(-1, 1), np.ones(1))

    def derivative(self, axis: int) -> sparse.csr_array:
        """The derivative's values at each triangle's corners, then at the middles of sides 01, 12 and 20."""
        i, j = [0, 1, 2, 0, 1, 2], [0, 1, 2, 1, 2, 0]
        terms = ((i, i, 1 / 4), (i, j, 1 / 2), (j, j, 1 / 4))
        slopes = 3 * self._mesh.slopes[:, None, :, axis]
        first, second, third = (self._rows(self._net[:, a, b], share * slopes) for a, b, share in terms)
        return sparse.csr_array(first + second + third)

    def second_derivative(self, first: int, second: int) -> sparse.csr_array:
        """Its values at each triangle's corners."""
        slopes = self._mesh.slopes
        factors = 6 * slopes[:, :, None, first] * slopes[:, None, :, second]
        return self._rows(self._net.reshape(-1, 3, 9), factors.reshape(-1, 1, 9))

    def normal_slope(self, chosen: Mask, *, side: int = 0) -> sparse.csr_array:
        """The three Bernstein coefficients of the slope across each chosen edge, as one of its triangles has it."""
        edges = self._mesh.edges
        triangles, corners = edges.triangles[chosen, side], edges.corners[chosen, side]
        factors = 3 * np.einsum("ekd,ed->ek", self._mesh.slopes[triangles], edges.normals[chosen])
        return self._rows(self._net[triangles[:, None], corners[:, [0, 0, 1]], corners[:, [0, 1, 1]]], factors[:, None])

    def kink(self, chosen: Mask) -> sparse.csr_array:
        """Likewise, of the jump in that slope."""
        return sparse.csr_array(self.normal_slope(chosen) - self.normal_slope(chosen, side=1))

    def powers_of_x(self, chosen: Mask) -> tuple[Floats, Floats, Floats]:
        """The coefficients that 1, x and x² have along each chosen edge."""
        ends = self._mesh.nodes[self._mesh.edges.nodes[chosen], 0]
        a, b, c = ends[:, [0, 0, 0, 1]], ends[:, [0, 0, 1, 1]], ends[:, [0, 1, 1, 1]]
        return np.ones_like(a), (a + b + c) / 3, (a * b + b * c + c * a) / 3

    def _rows(self, columns: Integers, factors: Floats) -> sparse.csr_array:
        """The last axis holds the terms of one row."""
        terms = columns.shape[-1]
        rows = np.arange(columns.size) // terms
        values = np.broadcast_to(factors, columns.shape).ravel()
        return sparse.csr_array((values, (rows, columns.ravel())), shape=(columns.size // terms, self.size))
