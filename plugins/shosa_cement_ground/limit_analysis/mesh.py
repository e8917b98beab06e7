"""Rectangles cut by their diagonals. The footing spans −0.5 to 0.5 on the surface y = 0, and y points up."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]
MeshName: TypeAlias = Literal["standard", "fine"]

HALF_WIDTH = 3.0
DEPTH = 2.0
ELEMENT_SIZE = 1 / 8
FOOTING_EDGE = 0.5


@dataclass(frozen=True, eq=False)
class Edges:
    """Each edge once. Side 0 is the triangle on the left of its direction; on the boundary, side 1 repeats side 0."""

    nodes: Integers  # (edge, end)
    triangles: Integers  # (edge, side)
    corners: Integers  # (edge, side, end): which corner of that triangle lies at that end
    lengths: Floats
    normals: Floats  # out of side 0
    interior: Mask
    footing: Mask
    free: Mask
    fixed: Mask


@dataclass(frozen=True)
class Mesh:
    """The grid lines, both ascending. Each rectangle gives four triangles: bottom, right, top, left."""

    x: tuple[float, ...]
    y: tuple[float, ...]

    @property
    def grid_node_count(self) -> int:
        """The crossings of grid lines come first among the nodes, then the rectangles' centres."""
        return len(self.x) * len(self.y)

    @cached_property
    def nodes(self) -> Floats:
        x, y = np.array(self.x), np.array(self.y)
        return np.vstack([_crossings(x, y), _crossings((x[1:] + x[:-1]) / 2, (y[1:] + y[:-1]) / 2)])

    @cached_property
    def triangles(self) -> Integers:
        """Three nodes each, anticlockwise."""
        grid = np.arange(self.grid_node_count).reshape(len(self.x), len(self.y))
        ring = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=-1).reshape(-1, 4)
        centres = np.repeat(self.grid_node_count + np.arange(len(ring)), 4)
        return np.column_stack([ring.ravel(), np.roll(ring, -1, axis=1).ravel(), centres])

    @cached_property
    def corners(self) -> Floats:
        """(triangle, corner, coordinate)."""
        return self.nodes[self.triangles]

    @cached_property
    def centroids(self) -> Floats:
        return np.asarray(self.corners.mean(axis=1))

    @cached_property
    def areas(self) -> Floats:
        first, second = (self.corners[:, corner] - self.corners[:, 0] for corner in (1, 2))
        return np.asarray((first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]) / 2)

    @cached_property
    def slopes(self) -> Floats:
        """(triangle, corner, coordinate): the gradient of each area coordinate."""
        opposite = self.corners[:, [2, 0, 1]] - self.corners[:, [1, 2, 0]]
        return np.stack([-opposite[..., 1], opposite[..., 0]], axis=-1) / (2 * self.areas[:, None, None])

    @cached_property
    def edges(self) -> Edges:
        halves = np.stack([self.triangles, np.roll(self.triangles, -1, axis=1)], axis=-1).reshape(-1, 2)
        keys = halves.min(axis=1) * len(self.nodes) + halves.max(axis=1)
        first = np.unique(keys, return_index=True)[1]
        last = len(keys) - 1 - np.unique(keys[::-1], return_index=True)[1]
        nodes, triangles = halves[first], np.column_stack([first, last]) // 3
        corners = (self.triangles[triangles][:, :, None, :] == nodes[:, None, :, None]).argmax(axis=-1)
        start, end = self.nodes[nodes[:, 0]], self.nodes[nodes[:, 1]]
        along, middle = end - start, (start + end) / 2
        lengths = np.hypot(*along.T)
        interior, surface = first != last, middle[:, 1] == 0
        footing = surface & (np.abs(middle[:, 0]) < FOOTING_EDGE)
        normals = np.column_stack([along[:, 1], -along[:, 0]]) / lengths[:, None]
        return Edges(
            nodes, triangles, corners, lengths, normals, interior, footing, surface & ~footing, ~interior & ~surface
        )

    def locate(self, points: Floats) -> Integers:
        """The triangle in which each point lies. A point on a diagonal goes to the top or bottom one."""
        cells, offsets = [], []
        for lines, values in zip(map(np.array, (self.x, self.y)), points.T, strict=True):
            cell = np.clip(np.searchsorted(lines, values) - 1, 0, len(lines) - 2)
            cells.append(cell)
            offsets.append((values - lines[cell]) / np.diff(lines)[cell] - 0.5)
        across, up = offsets
        quarter = np.where(np.abs(across) > np.abs(up) + 1e-9, np.where(across > 0, 1, 3), np.where(up > 0, 2, 0))
        return np.asarray(4 * (cells[0] * (len(self.y) - 1) + cells[1]) + quarter)


def distance_to_footing_edge(points: Floats) -> Floats:
    """From the nearer corner of the footing."""
    return np.asarray(np.hypot(np.abs(points[..., 0]) - FOOTING_EDGE, points[..., 1]))


def uniform_mesh(size: float, *, half_width: float = HALF_WIDTH, depth: float = DEPTH) -> Mesh:
    """Squares of side `size`, each cut into four triangles."""
    return Mesh(tuple(_steps(-half_width, half_width, size)), tuple(_steps(-depth, 0, size)))


def named_mesh(name: MeshName) -> Mesh:
    """`fine` keeps the standard grid lines, and adds more towards the surface and the footing's edges."""
    standard = uniform_mesh(ELEMENT_SIZE)
    if name == "standard":
        return standard
    offsets = [1 / 256, 1 / 128, 1 / 64, 1 / 32, 1 / 16, 3 / 32, 3 / 16, 5 / 16, 7 / 16]
    x = {side * FOOTING_EDGE + sign * offset for side in (-1, 1) for sign in (-1, 1) for offset in offsets}
    y = {-offset for offset in offsets}
    return Mesh(tuple(sorted(x.union(standard.x))), tuple(sorted(y.union(standard.y))))


def _steps(start: float, stop: float, size: float) -> list[float]:
    return [start + size * step for step in range(round((stop - start) / size) + 1)]


def _crossings(x: Floats, y: Floats) -> Floats:
    return np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1).reshape(-1, 2)
