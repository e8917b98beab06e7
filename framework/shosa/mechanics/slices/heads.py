"""A field of total heads, from a grid of readings or from an analysis of the flow."""

import copy
import math
from typing import Annotated, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import AfterValidator

from shosa.checks import Length
from shosa.mechanics.lines import Array, Point, level
from shosa.mechanics.slices.kernels.layout import Grid, Mesh, Triangle, as_records, records
from shosa.mechanics.slices.kernels.pore_pressure import heads_at

_MOST_ROWS = 100_000
_STATIONS, _LEVELS = 41, 101
NO_MESH = Mesh(records(Grid, 0), np.zeros(0, np.int64), records(Triangle, 0))


def _covers_an_area(rows: tuple[tuple[float, float, float], ...]) -> tuple[tuple[float, float, float], ...]:
    if not 3 <= len(rows) <= _MOST_ROWS:
        raise ValueError(f"give 3 to {_MOST_ROWS:,} rows, each as [x, y, total head]")
    points = np.array(rows)[:, :2]
    if np.linalg.svd(points - points.mean(axis=0), compute_uv=False)[1] < 1e-3:
        raise ValueError("the points lie on one straight line. For a line of heads, give a water_table")
    heads: dict[Point, float] = {}
    for x, y, head in rows:
        if heads.setdefault((x, y), head) != head:
            raise ValueError(f"two different heads are given at x = {x:g}, y = {y:g}")
    return rows


HeadRows: TypeAlias = Annotated[tuple[tuple[Length, Length, Length], ...], AfterValidator(_covers_an_area)]


class HeadField:
    """Total heads in m at `points`, which are rows of x and y. A head below its point is a suction.

    They are linear in each of `triangles`, which are Delaunay's unless given, and held beyond them.
    """

    def __init__(self, points: ArrayLike, heads: ArrayLike, triangles: ArrayLike | None = None) -> None:
        self.points = np.array(points, dtype=float)
        if self.points.ndim != 2 or self.points.shape[1] != 2 or not np.isfinite(self.points).all():
            raise ValueError("a HeadField needs its points as rows of a finite x and y")
        if triangles is None:
            from scipy.spatial import Delaunay

            triangles = Delaunay(self.points - self.points.mean(axis=0)).simplices
        given = np.array(triangles, dtype=np.int64)
        sides = self.points[given[:, 1:]] - self.points[given[:, :1]]
        has_area = np.abs(np.linalg.det(sides)) > 1e-12 * (sides**2).sum(axis=(1, 2))
        if not has_area.any():
            raise ValueError("a HeadField needs a triangle with an area")
        self.triangles = given[has_area]
        shares = np.linalg.inv(sides[has_area]).transpose(0, 2, 1).reshape(-1, 4)
        self._shapes = np.column_stack([self.points[self.triangles[:, 0]], shares])
        self.mesh = _indexed(self.points[self.triangles])
        self._set(heads)

    @classmethod
    def on_grid(cls, x: ArrayLike, y: ArrayLike, heads: ArrayLike) -> Self:
        """`heads[j, i]` belongs to `(x[i], y[j])`."""
        across, up = np.meshgrid(np.asarray(x, dtype=float), np.asarray(y, dtype=float))
        if np.shape(heads) != across.shape:
            raise ValueError("a HeadField on a grid needs a head for every y and x, in that order")
        return cls(np.column_stack([across.ravel(), up.ravel()]), np.ravel(heads))

    def with_heads(self, heads: ArrayLike) -> Self:
        """Other heads at the same points. This is much quicker than a new field."""
        changed = copy.copy(self)
        changed._set(heads)
        return changed

    def at(self, x: ArrayLike, y: ArrayLike) -> Array:
        """The total head, in m."""
        across, up = np.broadcast_arrays(np.asarray(x, dtype=float), np.asarray(y, dtype=float))
        heads = np.empty(across.size)
        heads_at(self.mesh, across.flatten(), up.flatten(), heads)
        return heads.reshape(across.shape)

    def phreatic_line(self, ground: Array, base: float) -> list[Point]:
        """The highest level of each vertical in the soil at which the pore pressure is not negative, or the base."""
        x = np.linspace(ground[0, 0], ground[-1, 0], _STATIONS)
        y = np.linspace(level(ground, x), base, _LEVELS)
        pressure, column = self.at(x, y) - y, np.arange(_STATIONS)
        wet = (pressure >= 0).argmax(axis=0)
        above, below = pressure[np.maximum(wet - 1, 0), column], pressure[wet, column]
        rise = np.where(wet > 0, below / np.maximum(below - above, 1e-12) * (y[0] - y[1]), np.maximum(below, 0))
        return list(zip(x.tolist(), np.where(below >= 0, y[wet, column] + rise, base).tolist(), strict=True))

    def _set(self, heads: ArrayLike) -> None:
        self.heads = np.array(heads, dtype=float)
        if self.heads.shape != (len(self.points),) or not np.isfinite(self.heads).all():
            raise ValueError("a HeadField needs a finite head at every point")
        rows = np.column_stack([self._shapes, self.heads[self.triangles]])
        self.mesh = self.mesh._replace(triangles=as_records(Triangle, rows))


def _indexed(corners: Array) -> Mesh:
    """Lists the triangles that may reach into each of a grid of boxes. An empty box takes the nearest one's list."""
    from scipy.ndimage import distance_transform_edt

    low, extent = corners.min(axis=(0, 1)), np.ptp(corners, axis=(0, 1))
    aspect = extent / np.ptp(corners, axis=1).mean(axis=0)
    counts = np.maximum(1, aspect * math.sqrt(2 * len(corners) / aspect.prod())).astype(np.int64)
    size = extent / counts
    first, last = (
        np.minimum((ends - low) / size, counts - 1).astype(np.int64)
        for ends in (corners.min(axis=1), corners.max(axis=1))
    )
    spans = last - first + 1
    triangle, place = _runs(spans.prod(axis=1))
    box = (
        (first[triangle, 1] + place // spans[triangle, 0]) * counts[0] + first[triangle, 0] + place % spans[triangle, 0]
    )
    sizes = np.bincount(box, minlength=counts.prod())
    empty = (sizes == 0).reshape(counts[::-1])
    row, column = distance_transform_edt(empty, size[::-1], return_distances=False, return_indices=True)
    source = (row * counts[0] + column).ravel()
    of_box, place = _runs(sizes[source])
    listed = triangle[np.argsort(box, kind="stable")][(np.cumsum(sizes) - sizes)[source][of_box] + place]
    starts = len(source) + 1 + np.cumsum([0, *sizes[source]])
    return Mesh(records(Grid, [(*low, *size, *counts, 0, 0)]), np.concatenate([starts, listed]), records(Triangle, 0))


def _runs(lengths: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """For runs of these lengths laid end to end, each item's run and its place in it."""
    run = np.repeat(np.arange(len(lengths)), lengths)
    return run, np.arange(len(run)) - (np.cumsum(lengths) - lengths)[run]
