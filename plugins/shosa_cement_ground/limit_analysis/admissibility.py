"""Turning a stress field or a velocity field into a bound, or refusing it.

Nothing here knows how the field was found: it takes nodal values, the geometry and the strengths, and shares no
matrix with the solvers. Stresses are positive in tension, and relative to the mean strength at the surface.
"""

from dataclasses import dataclass

import numpy as np

from shosa_cement_ground.limit_analysis.footing import Footing
from shosa_cement_ground.limit_analysis.mesh import Floats

# Equalities must hold to this fraction of the bearing pressure, or of the footing's speed.
TOLERANCE = 1e-7


class Inadmissible(Exception):
    """The field proves nothing."""


@dataclass(frozen=True)
class LowerBound:
    """An N_c that the ground is proven to carry."""

    factor: float


@dataclass(frozen=True, eq=False)
class UpperBound:
    """An N_c at which the ground is proven to collapse, and its mechanism."""

    factor: float
    dissipation: Floats  # each triangle's share, with that of the slip lines beside it
    velocities: Floats  # (component, triangle) at the centroids, for a unit velocity along the load


def lower_bound(footing: Footing, strengths: Floats, stresses: Floats) -> LowerBound:
    """`stresses` holds σ_x, σ_y and τ as (component, triangle, corner), linear in each triangle.

    The field is scaled until it just touches the yield surface. Stress and strength are both linear and the surface
    is convex, so yield at the corners is yield everywhere.
    """
    mesh, edges = footing.mesh, footing.mesh.edges
    across, down, shear = stresses
    at_ends = stresses[:, edges.triangles[:, :, None], edges.corners]
    normal_x, normal_y = edges.normals.T[:, :, None, None]
    tractions = at_ends[[0, 2]] * normal_x + at_ends[[2, 1]] * normal_y  # (component, edge, side, end)

    base, widths = tractions[:, edges.footing, 0], edges.lengths[edges.footing]
    horizontal, upward = base.mean(axis=-1) @ widths
    x = mesh.nodes[edges.nodes[edges.footing], 0]
    moment = np.sum(base[1] * (x + x.sum(axis=1, keepdims=True)), axis=1) @ widths / 6
    slope_x, slope_y = _scaled_slopes(footing)
    _require_zero(
        -upward,
        {
            "horizontal equilibrium": _dot(across, slope_x) + _dot(shear, slope_y),
            "vertical equilibrium": _dot(shear, slope_x) + _dot(down, slope_y),
            "traction continuity": tractions[:, :, 0] - tractions[:, :, 1],
            "the free surface": tractions[:, edges.free],
            "the footing's equilibrium": np.array([horizontal + upward * footing.load_slope, moment]),
        },
    )
    radius = np.sqrt((across - down) ** 2 / 4 + shear**2)
    utilisation = np.max(radius / (strengths[:, None] * footing.trend(mesh.corners)))
    return LowerBound(float(-upward / utilisation))


def upper_bound(footing: Footing, strengths: Floats, velocities: Floats, motion: Floats) -> UpperBound:
    """`velocities` is (component, triangle, node), quadratic on the corners and then the middles of 01, 12 and 20.

    `motion` is the footing's velocity and its anticlockwise spin. Dissipation is integrated from above: the norm of a
    polynomial is at most the polynomial whose Bernstein coefficients are the norms of its own.
    """
    mesh, edges = footing.mesh, footing.mesh.edges
    along_x, along_y = (_corner_slopes(velocities, mesh.slopes[..., axis]) for axis in (0, 1))
    jump_x, jump_y = _jumps(footing, velocities, motion)
    normal_x, normal_y = edges.normals.T[:, :, None]
    work = float(footing.load_slope * motion[0] - motion[1])
    _require_zero(
        work,
        {
            "incompressibility": (along_x[0] + along_y[1]) * np.sqrt(mesh.areas)[:, None],
            "closure of slip lines": jump_x * normal_x + jump_y * normal_y,
        },
    )

    shear_rate = np.sqrt((along_x[0] - along_y[1]) ** 2 + (along_y[0] + along_x[1]) ** 2)
    weights = footing.trend(mesh.corners) @ (1 + np.eye(3)) / 12
    dissipation = strengths * mesh.areas * _dot(shear_rate, weights)
    slip = (jump_y * normal_x - jump_x * normal_y) @ np.array([[1, -0.5, 0], [0, 2, 0], [0, -0.5, 1]])
    weights = footing.trend(mesh.nodes[edges.nodes]) @ np.array([[3, 2, 1], [1, 2, 3]]) / 12
    # A slip line runs just inside the weaker of its two triangles.
    left, right = edges.triangles.T
    weaker = np.where(strengths[left] <= strengths[right], left, right)
    on_lines = strengths[weaker] * edges.lengths * _dot(np.abs(slip), weights)
    dissipation += np.bincount(weaker, on_lines, minlength=len(strengths))

    total = float(dissipation.sum())
    at_centroids = velocities @ (np.array([-1, -1, -1, 4, 4, 4]) / 9) * np.hypot(1, footing.load_slope) / work
    return UpperBound(total / work, dissipation / total, at_centroids)


def _jumps(footing: Footing, velocities: Floats, motion: Floats) -> Floats:
    """(component, edge, point): the jump at the start, middle and end of each edge."""
    edges = footing.mesh.edges
    start, end = edges.corners[..., 0], edges.corners[..., 1]
    middle = 3 + np.where(end == (start + 1) % 3, start, end)
    sides = velocities[:, edges.triangles[:, :, None], np.stack([start, middle, end], axis=-1)]
    x = footing.mesh.nodes[edges.nodes[edges.footing], 0] @ np.array([[1, 0.5, 0], [0, 0.5, 1]])
    sides[:, edges.fixed, 1] = 0
    sides[0, edges.footing, 1] = motion[0]
    sides[1, edges.footing, 1] = motion[1] + motion[2] * x
    return np.asarray(sides[:, :, 0] - sides[:, :, 1])


def _corner_slopes(values: Floats, slopes: Floats) -> Floats:
    """The derivative of a six-node triangle's field at its corners, given that of the area coordinates."""
    corners, after, before = values[..., :3], values[..., 3:], values[..., [5, 3, 4]]
    ahead, behind = [1, 2, 0], [2, 0, 1]
    return np.asarray(
        3 * corners * slopes
        + (4 * after - corners[..., ahead]) * slopes[:, ahead]
        + (4 * before - corners[..., behind]) * slopes[:, behind]
    )


def _scaled_slopes(footing: Footing) -> Floats:
    """Slopes times the element's size, which turn a stress gradient into a stress."""
    return np.asarray(np.moveaxis(footing.mesh.slopes, -1, 0) * np.sqrt(footing.mesh.areas)[:, None])


def _dot(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->i", first, second))


def _require_zero(scale: float, residuals: dict[str, Floats]) -> None:
    if not 0 < scale < np.inf:
        raise Inadmissible("the load is not positive")
    for name, values in residuals.items():
        size = np.abs(values).max() / scale
        if not size <= TOLERANCE:
            raise Inadmissible(f"{name} is violated by {size:.1e}")
