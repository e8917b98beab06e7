"""A mesh, and the values that it carries."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from shosa_slope.arrays import Floats, Indices

SIDES = np.array([[1, 2], [2, 0], [0, 1]])
_CANDIDATES = (3, 24, 600)
_ON_THE_EDGE = 1e-4


class Places(NamedTuple):
    """Points in a mesh: the triangle of each, its corners and their weights. One outside takes a nearby triangle."""

    triangles: Indices
    corners: Indices
    weights: Floats
    inside: NDArray[np.bool_]

    def of(self, values: Floats) -> Floats:
        """`values` at the nodes, interpolated linearly."""
        return np.asarray((values[self.corners] * self.weights).sum(axis=1))


@dataclass(frozen=True, eq=False)
class Mesh:
    """`triangles` run anticlockwise, and `layers` holds the index of each one's layer."""

    nodes: Floats
    triangles: Indices
    layers: Indices

    @cached_property
    def areas(self) -> Floats:
        return signed_areas(self.nodes, self.triangles)

    @cached_property
    def shape_gradients(self) -> Floats:
        """By triangle, corner and axis: the gradient of the function that is 1 at that corner and 0 at the others."""
        corners = corners_of(self.nodes, self.triangles)
        opposite = (corners[SIDES[:, 1]] - corners[SIDES[:, 0]]).swapaxes(0, 1)
        return np.asarray(opposite[..., ::-1] * (-0.5, 0.5) / self.areas[:, None, None])

    @cached_property
    def outline(self) -> Indices:
        """The edges that have soil on one side only, which is their left."""
        edges = self.triangles[:, SIDES].reshape(-1, 2)
        _, first, counts = np.unique(edge_keys(edges), return_index=True, return_counts=True)
        return np.asarray(edges[first[counts == 1]])

    @cached_property
    def centres(self) -> Floats:
        return np.asarray(corners_of(self.nodes, self.triangles).mean(axis=0))

    def gradients(self, values: Floats) -> Floats:
        """In each triangle, of `values` at the nodes."""
        return np.asarray(np.einsum("tca,tc->ta", self.shape_gradients, values[self.triangles]))

    def locate(self, points: Floats) -> Places:
        tree, left = KDTree(self.centres, balanced_tree=False), np.arange(len(points))
        found, weights = np.zeros(len(points), dtype=np.intp), np.zeros((len(points), 3))
        for count in _CANDIDATES:
            near = tree.query(points[left], k=min(count, len(self.triangles)))[1].reshape(len(left), -1)
            shares = 1 / 3 + np.einsum(
                "ptca,pta->ptc", self.shape_gradients[near], points[left, None] - self.centres[near]
            )
            best = np.arange(len(left)), shares.min(axis=2).argmax(axis=1)
            found[left], weights[left] = near[best], shares[best]
            if not (left := left[weights[left].min(axis=1) < -_ON_THE_EDGE]).size:
                break
        inside, weights = weights.min(axis=1) >= -_ON_THE_EDGE, np.maximum(weights, 0)
        return Places(found, self.triangles[found], weights / weights.sum(axis=1, keepdims=True), inside)

    def contour(self, values: Floats, level: float, among: NDArray[np.bool_] | slice = slice(None)) -> Floats:
        """The pieces of the line along which `values` pass `level` in some triangles, by piece, end and axis."""
        edges = np.sort(self.triangles[among][:, SIDES], axis=2)
        above = values[edges] >= level
        start, end = edges[above[..., 0] != above[..., 1]].T
        share = ((level - values[start]) / (values[end] - values[start]))[:, None]
        return np.asarray(self.nodes[start] + share * (self.nodes[end] - self.nodes[start])).reshape(-1, 2, 2)


def corners_of(nodes: Floats, triangles: Indices) -> Floats:
    """By corner, triangle and axis, which is several times quicker to gather and to sum than by triangle."""
    return nodes.take(triangles.T, axis=0)


def signed_areas(nodes: Floats, triangles: Indices) -> Floats:
    """Positive where the corners run anticlockwise."""
    corners = corners_of(nodes, triangles)
    first, second = corners[1:] - corners[0]
    return np.asarray((first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]) / 2)


def edge_keys(edges: Indices) -> NDArray[np.int64]:
    """One number for each pair of nodes, in whichever order they come."""
    start, end = edges[..., 0].astype(np.int64), edges[..., 1].astype(np.int64)
    return np.asarray((np.minimum(start, end) << 32) + np.maximum(start, end))
