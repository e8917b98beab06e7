"""Polylines that run across a section, as rows of x and y. Two points with one x make a vertical face."""

import re
from collections.abc import Sequence
from typing import Annotated, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import AfterValidator, BeforeValidator, ValidationInfo

from shosa.checks import InputContext, Length

__all__ = ["Outline", "Points", "ends_over_strips", "from_strips", "left_to_right", "level", "with_distance"]

Array: TypeAlias = NDArray[np.float64]
Point: TypeAlias = tuple[float, float]

SIDES: tuple[Literal["left", "right"], ...] = ("left", "right")
_MOST_POINTS = 2000


def left_to_right(points: Sequence[Point]) -> Array:
    """The form that the other functions need."""
    line = np.array(points, dtype=float)
    return line if line[0, 0] <= line[-1, 0] else line[::-1].copy()


def _one_way(points: tuple[Point, ...]) -> tuple[Point, ...]:
    if not 2 <= len(points) <= _MOST_POINTS:
        raise ValueError(f"give 2 to {_MOST_POINTS} points, each as [x, y]")
    x = left_to_right(points)[:, 0]
    if x[0] == x[-1]:
        raise ValueError("the first and last points have the same x. Give an open line across the section")
    if (back := np.flatnonzero(np.diff(x) < 0)).size:
        raise ValueError(f"the line turns back at x = {x[back[0]]:g}. List its points in order, with no overhang")
    return points


def _one_area(points: tuple[Point, ...]) -> tuple[Point, ...]:
    import shapely

    corners = tuple(
        point for point, following in zip(points, points[1:] + points[:1], strict=True) if point != following
    )
    if not 3 <= len(corners) <= _MOST_POINTS:
        raise ValueError(f"give 3 to {_MOST_POINTS} corners, each as [x, y]")
    polygon = shapely.Polygon(corners)
    if not polygon.convex_hull.area:
        raise ValueError("its corners lie on one straight line, so it has no area")
    if not polygon.is_valid:
        place = re.search(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(polygon))
        near = f" at x = {float(place[1]):g}, y = {float(place[2]):g}" if place else ""
        raise ValueError(f"the outline crosses or touches itself{near}. List its corners in order round it")
    return corners


def _typed_or_surveyed(typed: Any, info: ValidationInfo, *, closed: bool = False) -> Any:
    if not isinstance(typed, dict) or "files" not in typed:
        return typed
    context = InputContext.of(info)
    read = context.read_outline if closed else context.read_line
    return read(typed, context) if read else typed


def _typed_or_drawn(typed: Any, info: ValidationInfo) -> Any:
    return _typed_or_surveyed(typed, info, closed=True)


_Rows: TypeAlias = tuple[tuple[Length, Length], ...]
Points: TypeAlias = Annotated[
    _Rows, BeforeValidator(_typed_or_surveyed, json_schema_input_type=_Rows | dict[str, Any]), AfterValidator(_one_way)
]
# The corners of a zone, in either sense, without the closing one.
Outline: TypeAlias = Annotated[
    _Rows, BeforeValidator(_typed_or_drawn, json_schema_input_type=_Rows | dict[str, Any]), AfterValidator(_one_area)
]


def level(line: Array, x: ArrayLike, side: Literal["left", "right"] = "right") -> Array:
    """The line's y, held beyond its ends. At a vertical face, that on the given side."""
    at = np.asarray(x, dtype=float)
    after = np.searchsorted(line[:, 0], at, side=side)
    start, end = line[np.maximum(after - 1, 0)], line[np.minimum(after, len(line) - 1)]
    run = end[..., 0] - start[..., 0]
    share = (at - start[..., 0]) / np.where(run > 0, run, 1.0)
    return np.asarray(start[..., 1] + share * (end[..., 1] - start[..., 1]))


def ends_over_strips(line: Array, edges: Array) -> Array:
    """The line's y at the left and right of each strip, as rows."""
    return np.stack([level(line, edges[:-1], "right"), level(line, edges[1:], "left")], axis=-1)


def from_strips(edges: Array, ends: Array) -> Array:
    """The polyline through the ends of each strip, without the points that add nothing."""
    line = np.column_stack([np.repeat(edges, 2)[1:-1], ends.ravel()])
    line = line[np.concatenate([[True], np.abs(np.diff(line, axis=0)).sum(axis=1) > 1e-9])]
    heading = np.arctan2(np.diff(line[:, 1]), np.diff(line[:, 0]))
    return np.asarray(line[np.concatenate([[True], np.abs(np.diff(heading)) > 1e-9, [True]])])


def mirrored(line: Array) -> Array:
    """The line with x reversed, again from left to right."""
    return np.ascontiguousarray(line[::-1] * (-1.0, 1.0))


def with_distance(line: Array) -> Array:
    """Rows of x, y and the distance along the line."""
    steps = np.hypot(np.diff(line[:, 0]), np.diff(line[:, 1]))
    return np.column_stack([line, np.concatenate([[0.0], np.cumsum(steps)])])


def point_along(track: Array, distance: ArrayLike) -> tuple[Array, Array]:
    """x and y at a distance along a line made by `with_distance`."""
    along = np.asarray(distance, dtype=float)
    return np.interp(along, track[:, 2], track[:, 0]), np.interp(along, track[:, 2], track[:, 1])


def distance_at(track: Array, x: ArrayLike, side: Literal["left", "right"] = "left") -> Array:
    """The inverse of `point_along`. At a vertical face, the distance to its end on the given side."""
    return level(track[:, ::2], x, side)
