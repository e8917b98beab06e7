"""The mesher: the corners of a quadtree and the points of a skeleton, joined by Delaunay's rule.

No edge of the skeleton faces an obtuse angle, so water flows along every edge from the higher head to the lower.
An anisotropic layer is meshed at the scale that makes it isotropic, which keeps that true.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree

from shosa.checks import NotConverged, Text
from shosa_slope.arrays import Floats, Indices
from shosa_slope.flow.mesh.sizes import Sizes
from shosa_slope.flow.mesh.skeleton import Skeleton, faces_and_lines
from shosa_slope.flow.mesh.triangles import SIDES, Mesh, corners_of, edge_keys, signed_areas

_CORNERS = np.array([[0, 0], [1, 0], [0, 1], [1, 1]])
# Points nearer than this many half-lengths to the middle of an edge of the skeleton would make slivers.
_CLEARANCE = 1.3
_TOLERANCE = 1e-5


@dataclass(frozen=True, kw_only=True)
class Plan:
    """What is to be meshed: each layer's Shapely region and k_h/k_v, lines inside, and points that must be nodes.

    A mark as `near` as this to a corner, in m, is that corner.
    """

    regions: Sequence[Any]
    anisotropies: Sequence[float]
    lines: Sequence[Floats] = ()
    marks: Sequence[Floats] = ()
    near: float = 0.0


def isotropic_scale(anisotropy: Any) -> Floats:
    """What multiplies x and y to make a soil of this k_h/k_v isotropic, and keeps its area."""
    return np.asarray(np.power.outer(anisotropy, [-0.25, 0.25]))


def triangulate(plan: Plan, sizes: Sizes) -> Mesh:
    """Raises NotConverged if the triangles do not fill every layer, or do not join."""
    regions, lines = faces_and_lines(plan.regions, plan.lines)
    groups: dict[float, list[int]] = {}
    for index, region in enumerate(regions):
        if not region.is_empty:
            groups.setdefault(plan.anisotropies[index], []).append(index)
    zones = [(shapely.union_all([regions[i] for i in own]), isotropic_scale(ratio)) for ratio, own in groups.items()]
    shapely.prepare([*regions, *(zone for zone, _ in zones)])
    skeleton = Skeleton.of(lines)
    for mark in plan.marks:
        skeleton = skeleton.through(mark, plan.near)
    skeleton = skeleton.divided(sizes, zones).aligned(zones)

    nodes, triangles, layers = skeleton.points, [], []
    for (zone, scale), own in zip(zones, groups.values(), strict=True):
        edges = skeleton.edges[skeleton.beside(zone)] if len(zones) > 1 else skeleton.edges
        inner = _clear_of(_quadtree(zone, scale, sizes), nodes[edges], scale)
        used = np.concatenate([np.unique(edges), len(nodes) + np.arange(len(inner))])
        nodes = np.vstack([nodes, inner])
        joined = _following(nodes, used[_delaunay(nodes[used] * scale)], edges)
        centres = corners_of(nodes, joined).mean(axis=0)
        for index in own:
            triangles.append(joined[shapely.contains_xy(regions[index], *centres.T)])
            layers.append(np.full(len(triangles[-1]), index))
    mesh = _tidied(nodes, np.vstack(triangles), np.concatenate(layers))
    missed = np.bincount(mesh.layers, mesh.areas, len(regions)) - shapely.area(plan.regions)
    # A crack has no area, but no water would cross it.
    cracks = np.hypot(*np.subtract(*mesh.nodes[mesh.outline.T]).T).sum() - shapely.union_all(regions).length
    if np.abs(missed).sum() > _TOLERANCE * (mesh.areas.sum() + lines.length) or cracks > _TOLERANCE * lines.length:
        raise NotConverged(Text("The section could not be meshed. Look for lines that nearly coincide."))
    return mesh


def _quadtree(zone: Any, scale: Floats, sizes: Sizes) -> Floats:
    """The corners of its cells that lie in `zone`."""
    origin, far = np.reshape(zone.bounds, (2, 2))
    counts = np.maximum(np.ceil((far - origin) * scale / sizes.largest - 1e-6), 1).astype(int)
    cell, cells = (far - origin) / counts, np.indices(counts).reshape(2, -1).T
    lattice = np.indices(counts + 1).reshape(2, -1).T
    while (cells := cells[sizes.exceeded(origin + (cells + 0.5) * cell, float((cell * scale).max()))]).size:
        cell, cells = cell / 2, (2 * cells[:, None] + _CORNERS).reshape(-1, 2)
        lattice = np.vstack([2 * lattice, (cells[:, None] + _CORNERS).reshape(-1, 2)])
    points = origin + cell * lattice[np.unique(lattice @ (1 << 32, 1), return_index=True)[1]]
    return np.asarray(points[shapely.contains_xy(zone, *points.T)])


def _clear_of(points: Floats, edges: Floats, scale: Floats) -> Floats:
    radii = _CLEARANCE * np.hypot(*((edges[:, 1] - edges[:, 0]) * scale).T) / 2
    near = KDTree(points * scale).query_ball_point(edges.mean(axis=1) * scale, radii)
    return np.delete(points, [index for some in near for index in some], axis=0)


def _delaunay(points: Floats) -> Indices:
    # A far frame keeps straight runs of points off the hull, where rounding would join them in flat triangles.
    centred = points - points.mean(axis=0)
    frame = 3 * np.abs(centred).max() * (2 * _CORNERS - 1)
    # Shapely's is quicker, but among points in rows it can leave a triangle that is not Delaunay's.
    triangles = Delaunay(np.vstack([centred, frame])).simplices
    return np.asarray(triangles[triangles.max(axis=1) < len(points)], dtype=np.intp)


def _following(nodes: Floats, triangles: Indices, edges: Indices) -> Indices:
    """`triangles`, with those that cross any of `edges` replaced by others that do not."""
    present = np.sort(edge_keys(triangles[:, SIDES]), axis=None)
    missing = edges[present.take(present.searchsorted(edge_keys(edges)), mode="clip") != edge_keys(edges)]
    if not missing.size:
        return triangles
    wanted = shapely.linestrings(nodes[missing])
    sides = triangles[:, SIDES].reshape(-1, 2)
    drawn = np.asarray(shapely.linestrings(nodes[sides]))
    crosses = np.zeros(len(sides), dtype=bool)
    crosses[shapely.STRtree(drawn).query(wanted, predicate="crosses")[1]] = True
    cut = crosses.reshape(-1, 3).any(axis=1)
    rim = np.vstack([sides[np.repeat(cut, 3) & ~crosses], missing])
    rim = rim[np.unique(edge_keys(rim), return_index=True)[1]]
    holes = shapely.get_parts(shapely.polygonize(np.asarray(shapely.linestrings(nodes[rim]))))
    cavity = shapely.union_all(shapely.polygons(nodes[triangles[cut]]))
    holes = holes[shapely.contains(cavity, shapely.point_on_surface(holes))]
    corners = shapely.get_coordinates(shapely.constrained_delaunay_triangles(holes)).reshape(-1, 4, 2)[:, :3]
    return np.vstack([triangles[~cut], np.asarray(KDTree(nodes).query(corners)[1], dtype=np.intp)])


def _tidied(nodes: Floats, triangles: Indices, layers: Indices) -> Mesh:
    """Anticlockwise, and without unused nodes."""
    areas = signed_areas(nodes, triangles)
    triangles = np.where(areas[:, None] < 0, triangles[:, ::-1], triangles)[areas != 0]
    used = np.bincount(triangles.ravel(), minlength=len(nodes)) > 0
    return Mesh(nodes[used], (used.cumsum() - 1)[triangles], layers[areas != 0])
