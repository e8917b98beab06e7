"""The lines that a mesh must follow, divided into edges."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree

from shosa_slope.arrays import Floats, Indices
from shosa_slope.flow.mesh.sizes import Sizes

# Corners are rounded to this, in m, so that lines which should meet do.
GRID = 1e-6
_STRAIGHT = 10 * GRID
_ALIGNING_ROUNDS = 8
_NEIGHBOURS = 4


def faces_and_lines(regions: Sequence[Any], inner: Sequence[Floats]) -> tuple[list[Any], Any]:
    """`regions` again, sharing their corners exactly, and their outlines joined with the `inner` lines."""
    drawn = [region.boundary for region in regions if not region.is_empty] + [shapely.LineString(x) for x in inner]
    joined = shapely.line_merge(shapely.union_all(drawn, grid_size=GRID))
    lines = shapely.union_all(shapely.simplify(shapely.get_parts(joined), _STRAIGHT), grid_size=GRID)
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))
    within = shapely.point_on_surface(faces)
    distances = np.nan_to_num([shapely.distance(region, within) for region in regions], nan=np.inf)
    owners = np.where(distances.min(axis=0) <= _STRAIGHT, distances.argmin(axis=0), -1)
    return [shapely.union_all(faces[owners == index]) for index in range(len(regions))], lines


@dataclass(frozen=True)
class Skeleton:
    """`edges` are pairs of rows of `points`."""

    points: Floats
    edges: Indices

    @classmethod
    def of(cls, lines: Any) -> Self:
        corners, part = shapely.get_coordinates(shapely.get_parts(lines), return_index=True)
        points, number = np.unique(corners, axis=0, return_inverse=True)
        return cls(points, np.column_stack([number[:-1], number[1:]])[part[:-1] == part[1:]])

    @property
    def middles(self) -> Floats:
        return np.asarray(self.points[self.edges].mean(axis=1))

    def lengths(self, scale: Floats | float = 1.0) -> Floats:
        return np.asarray(np.hypot(*((self.points[self.edges[:, 1]] - self.points[self.edges[:, 0]]) * scale).T))

    def beside(self, region: Any) -> NDArray[np.bool_]:
        """Which edges bound `region` or lie in it."""
        return np.asarray(shapely.dwithin(region, shapely.points(self.middles), GRID / 10))

    def split(self, chosen: Indices, shares: Floats | float) -> Self:
        """With a point at a share of each chosen edge's length."""
        start, end = self.edges[chosen].T
        added = self.points[start] + np.reshape(shares, (-1, 1)) * (self.points[end] - self.points[start])
        numbers, edges = len(self.points) + np.arange(len(chosen)), self.edges.copy()
        edges[chosen, 1] = numbers
        return type(self)(np.vstack([self.points, added]), np.vstack([edges, np.column_stack([numbers, end])]))

    def through(self, point: Floats, near: float) -> Self:
        """With a point at the nearest place to `point`, unless one is already as `near` as this to that place."""
        start, run = self.points[self.edges[:, 0]], np.diff(self.points[self.edges], axis=1)[:, 0]
        shares = np.clip(((point - start) * run).sum(axis=1) / (run**2).sum(axis=1), 0, 1)
        edge = np.hypot(*(start + shares[:, None] * run - point).T).argmin()
        if min(shares[edge], 1 - shares[edge]) * np.hypot(*run[edge]) <= near:
            return self
        return self.split(np.array([edge]), shares[edge])

    def divided(self, sizes: Sizes, zones: Sequence[tuple[Any, Floats]]) -> Self:
        """With edges as short as `sizes` asks. Each of `zones` is a region and the scale at which it is measured."""

        def spans(skeleton: Skeleton) -> Floats:
            if len(zones) == 1:
                return skeleton.lengths(zones[0][1])
            return np.asarray(np.max([skeleton.lengths(scale) * skeleton.beside(zone) for zone, scale in zones], 0))

        counts = np.maximum(np.ceil(spans(self) / sizes.largest - 1e-6), 1).astype(int)
        points, edges, total = [self.points], [], len(self.points)
        for (start, end), count in zip(self.edges, counts, strict=True):
            points.append(np.linspace(self.points[start], self.points[end], count + 1)[1:-1])
            chain = np.concatenate([[start], total + np.arange(count - 1), [end]])
            edges.append(np.column_stack([chain[:-1], chain[1:]]))
            total += count - 1
        skeleton = type(self)(np.vstack(points), np.vstack(edges))
        while (long := np.flatnonzero(sizes.exceeded(skeleton.middles, spans(skeleton)))).size:
            skeleton = skeleton.split(long, 0.5)
        return skeleton

    def aligned(self, zones: Sequence[tuple[Any, Floats]]) -> Self:
        """With a point opposite each that lies in the circle on an edge, so that no obtuse angle faces the edge.

        A thin layer then gets long, right-angled triangles, and needs no more nodes than a thick one.
        """
        skeleton = self
        for _ in range(_ALIGNING_ROUNDS):
            count = len(skeleton.points)
            for zone, scale in zones:
                own = np.flatnonzero(skeleton.beside(zone)) if len(zones) > 1 else np.arange(len(skeleton.edges))
                skeleton = skeleton.split(*skeleton._encroached(own, scale))
            if len(skeleton.points) == count:
                break
        return skeleton

    def _encroached(self, own: Indices, scale: Floats) -> tuple[Indices, Floats]:
        scaled = self.points * scale
        start, end = scaled[self.edges[own, 0]], scaled[self.edges[own, 1]]
        others = scaled[np.unique(self.edges[own])]
        nearest = KDTree(others).query((start + end) / 2, k=min(_NEIGHBOURS, len(others)))[1]
        offsets, run = others[nearest] - start[:, None], (end - start)[:, None]
        square = (run**2).sum(axis=2)
        shares = (offsets * run).sum(axis=2) / square
        inside = (shares - (offsets**2).sum(axis=2) / square > 1e-9) & (
            np.abs(shares - 0.5) < 0.5 - _STRAIGHT / np.sqrt(square)
        )
        rows = np.flatnonzero(inside.any(axis=1))
        return own[rows], shares[rows, inside[rows].argmax(axis=1)]
