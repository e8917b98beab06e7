"""The two bounds as cone programs.

Stresses derive from an Airy function and velocities from a stream function, each a piecewise cubic. Equilibrium,
incompressibility and the boundary conditions then hold for any values of the unknowns, and only yield is left.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from scipy import sparse

from shosa_cement_ground.limit_analysis.cubics import Cubics
from shosa_cement_ground.limit_analysis.footing import Footing
from shosa_cement_ground.limit_analysis.mesh import Floats, Integers, distance_to_footing_edge
from shosa_cement_ground.limit_analysis.null_space import null_space, without_rounding

Bound: TypeAlias = Literal["lower", "upper"]


@dataclass(frozen=True, eq=False)
class Program:
    """Each cone i has a shear vector s_i = (first @ x, second @ x)_i and a capacity w_i.

    The lower bound is the greatest load @ x with every |s_i| ≤ w_i.
    The upper bound is the least Σ w_i |s_i| with load @ x = 1.
    Only the capacities change from one realisation to the next.
    """

    bound: Bound
    first: sparse.csr_array
    second: sparse.csr_array
    load: Floats
    field: sparse.csr_array  # from x to the stresses or velocities, as `admissibility` takes them
    mean_capacities: Floats
    triangles: Integers  # (cone, 2): the weaker of these sets the capacity
    places: Floats
    areas: Floats  # the ground that each cone stands for
    spans: Floats  # what turns its shear vector into a stress or a strain rate

    def capacities(self, strengths: Floats) -> Floats:
        """From the relative strength of each triangle."""
        weaker = np.minimum(strengths[self.triangles[:, 0]], strengths[self.triangles[:, 1]])
        return np.asarray(self.mean_capacities * weaker)


def lower_program(footing: Footing) -> Program:
    """Linear stresses that may jump across every edge: σ_x = φ_yy, σ_y = φ_xx and τ = −φ_xy, with φ smooth."""
    mesh, edges = footing.mesh, footing.mesh.edges
    cubics = Cubics(mesh, extras=1)
    right = edges.free & (mesh.nodes[edges.nodes[:, 0], 0] > 0)
    left = edges.free & ~right
    # φ is linear along a free surface. The change from left to right is the load, acting at the footing's centre.
    conditions = [
        cubics.kink(edges.interior),
        cubics.on_edges(left),
        cubics.normal_slope(left),
        cubics.on_edges(right) + cubics.extra(0, cubics.powers_of_x(right)[1]),
        cubics.normal_slope(right) + cubics.extra(0, np.full(3 * right.sum(), footing.load_slope)),
    ]
    basis = null_space(_stacked(conditions), cubics.elimination_order)
    across, down = cubics.second_derivative(1, 1), cubics.second_derivative(0, 0)
    shear = -cubics.second_derivative(0, 1)
    owners = np.repeat(np.arange(len(mesh.triangles)), 3)
    return Program(
        bound="lower",
        first=without_rounding((across - down) / 2 @ basis),
        second=without_rounding(shear @ basis),
        load=(cubics.extra(0, np.ones(1)) @ basis).toarray()[0],
        field=without_rounding(_stacked([across, down, shear]) @ basis),
        mean_capacities=footing.trend(mesh.corners).ravel(),
        triangles=np.column_stack([owners, owners]),
        places=mesh.centroids[owners],
        areas=mesh.areas[owners] / 3,
        spans=np.ones(len(owners)),
    )


def upper_program(footing: Footing) -> Program:
    """Quadratic velocities, u = ψ_y and v = −ψ_x. A kink in ψ is a slip line."""
    mesh, edges = footing.mesh, footing.mesh.edges
    cubics = Cubics(mesh, extras=4)
    sway, rise, spin, level = range(4)
    ends = mesh.nodes[edges.nodes]
    slipping = edges.interior & (distance_to_footing_edge(ends.mean(axis=1)) < footing.slip_radius)
    one, x, x_squared = cubics.powers_of_x(edges.footing)
    rigid = cubics.extra(level, one) - cubics.extra(rise, x) - cubics.extra(spin, x_squared / 2)
    conditions = [
        cubics.kink(edges.interior & ~slipping),
        cubics.on_edges(edges.fixed),
        cubics.normal_slope(edges.fixed),
        cubics.on_edges(edges.footing) - rigid,
    ]
    basis = null_space(_stacked(conditions), cubics.elimination_order)

    base_slip = cubics.normal_slope(edges.footing) - cubics.extra(sway, np.ones(3 * edges.footing.sum()))
    slips = _stacked([cubics.kink(slipping), base_slip])
    lines = np.concatenate([np.flatnonzero(slipping), np.flatnonzero(edges.footing)])
    stretch = 2 * cubics.second_derivative(0, 1)
    distortion = cubics.second_derivative(1, 1) - cubics.second_derivative(0, 0)
    # The integrals of the linear strength times each Bernstein polynomial.
    at_corners = footing.trend(mesh.corners)
    in_triangles = mesh.areas[:, None] * (at_corners + at_corners.sum(axis=1, keepdims=True)) / 12
    on_lines = edges.lengths[lines, None] * (footing.trend(ends[lines]) @ [[3, 2, 1], [1, 2, 3]]) / 12

    motion = [cubics.extra(number, np.ones(1)) for number in (sway, rise, spin)]
    owners, lines = np.repeat(np.arange(len(mesh.triangles)), 3), np.repeat(lines, 3)
    line_areas = mesh.areas[edges.triangles[lines]].min(axis=1) / 3
    return Program(
        bound="upper",
        first=without_rounding(_stacked([stretch, slips]) @ basis),
        second=without_rounding(_stacked([distortion, 0 * slips]) @ basis),
        load=((footing.load_slope * motion[sway] - motion[rise]) @ basis).toarray()[0],
        field=without_rounding(_stacked([cubics.derivative(1), -cubics.derivative(0), *motion]) @ basis),
        mean_capacities=np.concatenate([in_triangles.ravel(), on_lines.ravel()]),
        triangles=np.vstack([np.column_stack([owners, owners]), edges.triangles[lines]]),
        places=np.vstack([mesh.centroids[owners], ends[lines].mean(axis=1)]),
        areas=np.concatenate([mesh.areas[owners] / 3, line_areas]),
        spans=np.concatenate([np.ones(len(owners)), 3 * line_areas / edges.lengths[lines]]),
    )


def _stacked(blocks: list[sparse.csr_array]) -> sparse.csr_array:
    return sparse.csr_array(sparse.vstack(blocks))
