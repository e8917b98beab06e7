"""Finding the part of a given surface that bounds a sliding mass."""

import math
from contextlib import suppress
from itertools import pairwise

import numpy as np

from shosa.checks import OutOfScope, Text
from shosa.mechanics.lines import SIDES, Array, Point, left_to_right, level
from shosa.mechanics.slices.geometry import TOLERANCE, Geometry
from shosa.mechanics.slices.kernels.layout import SLACK
from shosa.mechanics.slices.surfaces import Circle, Polyline, Shape

# Typed coordinates are rounded, so a miss by this share of the surface's size counts as a touch.
_ROUNDING = 5e-4
# A centre and a radius are rounded too, so a circle can miss a toe by this many times as much.
_NEAR_TOE = 4
_SAME_PLACE = 1e-4
_LEAST_SHARE = 0.25


def trace(geometry: Geometry, shape: Shape) -> list[tuple[int, Array]]:
    """The direction and path for each mass, and each way in which it might slide.

    A path's rows are the kernels' `Axis` and then their `Node`s, mirrored so that the mass slides to the left.
    """
    if isinstance(shape, Circle) and shape.ends:
        return [_circle_path(geometry, shape, *shape.ends)]
    if isinstance(shape, Polyline) and shape.exact:
        return [_polyline_path(np.array(shape.points))]
    given = _GivenCircle(geometry, shape) if isinstance(shape, Circle) else _GivenPolyline(geometry, shape)
    main, *others = _masses(geometry, given)
    paths = _paths_of(geometry, given, *main)
    for mass in others:
        with suppress(OutOfScope):
            paths += _paths_of(geometry, given, *mass)
    if isinstance(given, _GivenCircle):
        paths += _paths_to_toes(geometry, given, *main)
    return paths


def _paths_to_toes(geometry: Geometry, given: "_GivenCircle", left: float, right: float) -> list[tuple[int, Array]]:
    """A circle that misses a toe by a rounding error may end there, or take in the ground in front."""
    paths = []
    for x, y in geometry.ground.tolist():
        if left < x < right and y - given.level(np.array(x)) <= _NEAR_TOE * given.slack and _is_toe(geometry.ground, x):
            entry = max(left, right, key=lambda end: float(given.level(np.array(end))))
            fall = given.level(np.array(entry)) - y
            crack = _crack(geometry, given, x, entry)
            if crack is not None and fall > _LEAST_SHARE * np.ptp(given.level(np.array([left, right]))) > 0:
                paths.append(given.path(x, crack))
    return paths


def _paths_of(
    geometry: Geometry, given: "_GivenCircle | _GivenPolyline", left: float, right: float
) -> list[tuple[int, Array]]:
    for x in (left, right):
        if x in (geometry.edges[0], geometry.edges[-1]) and _is_buried(geometry, given, x):
            raise OutOfScope(Text("The surface leaves the section at x = {x}. Extend the ground line.", x=x))
    paths = []
    for exit_x, entry_x in ((left, right), (right, left)):
        crack = _crack(geometry, given, exit_x, entry_x)
        if crack is not None and not _is_buried(geometry, given, exit_x):
            paths.append(given.path(exit_x, crack))
    if not paths:
        raise OutOfScope(Text("The surface does not reach from the ground to the bottom of the tension crack."))
    return paths


def polyline_paths(points: Array) -> Array:
    """Paths for an array of polylines that run to the right.

    Moments are taken about the centre of the arc that has the same ends and the same depth below its chord.
    """
    first, chord = points[:, 0], points[:, -1] - points[:, 0]
    half = np.hypot(chord[:, 0], chord[:, 1]) / 2
    normal = np.column_stack([-chord[:, 1], chord[:, 0]]) / (2 * half[:, None])
    sag = np.clip(np.einsum("npk,nk->np", first[:, None] - points, normal).max(axis=1), 1e-3 * half, half)
    radius = (half**2 + sag**2) / (2 * sag)
    paths = np.zeros((len(points), points.shape[1] + 1, 3))
    paths[:, 0, :2] = first + chord / 2 + (radius - sag)[:, None] * normal
    paths[:, 0, 1] = np.maximum(paths[:, 0, 1], points[:, :, 1].max(axis=1))
    paths[:, 0, 2] = radius
    paths[:, 1:, :2] = points
    return paths


def _polyline_path(points: Array) -> tuple[int, Array]:
    direction = -1 if points[0, 0] < points[-1, 0] else 1
    return direction, polyline_paths((points * (-direction, 1))[None])[0]


def _circle_path(geometry: Geometry, circle: Circle, exit_point: Point, entry_point: Point) -> tuple[int, Array]:
    direction = -1 if exit_point[0] < entry_point[0] else 1
    centre, xa, xb = -direction * circle.x, -direction * exit_point[0], -direction * entry_point[0]
    rows = [(centre, circle.y, circle.radius), (xa, exit_point[1], 1.0)]
    if circle.y - circle.radius < geometry.base:
        if circle.composite:
            # Where the toe is on the base, the mass may follow the base though the centre is in front of it.
            run = math.sqrt(max(0.0, circle.radius**2 - (circle.y - geometry.base) ** 2))
            if (start := max(xa, centre - run)) < (end := min(xb, centre + run)) - SLACK:
                rows += [(start, geometry.base, 0.0), (end, geometry.base, 1.0)]
        elif xa < centre < xb and circle.y - circle.radius < geometry.base - _ROUNDING * circle.radius:
            raise OutOfScope(
                Text(
                    "The circle comes down to y = {level}, below the base. Raise it, or set composite = true.",
                    level=circle.y - circle.radius,
                )
            )
    return direction, np.array([*rows, (xb, entry_point[1], 0.0)])


class _GivenCircle:
    def __init__(self, geometry: Geometry, circle: Circle) -> None:
        self._geometry, self._circle = geometry, circle
        self.corners = np.array([circle.x - circle.radius, circle.x + circle.radius])
        self.slack = _ROUNDING * min(circle.radius, np.ptp(geometry.ground[:, 0]))

    def level(self, x: Array) -> Array:
        circle = self._circle
        y = circle.y - np.sqrt(np.maximum(0, circle.radius**2 - (x - circle.x) ** 2))
        return np.maximum(y, self._geometry.base) if circle.composite else y

    def crossings(self, line: Array) -> Array:
        start, step = line[:-1] - (self._circle.x, self._circle.y), np.diff(line, axis=0)
        a, b = (step**2).sum(axis=1), (start * step).sum(axis=1)
        with np.errstate(invalid="ignore", divide="ignore"):
            root = np.sqrt(b**2 - a * ((start**2).sum(axis=1) - self._circle.radius**2))
            share = np.array([(-b - root) / a, (-b + root) / a])
        return np.asarray((line[:-1, 0] + share * step[:, 0])[(share >= 0) & (share <= 1)])

    def path(self, exit_x: float, entry_x: float) -> tuple[int, Array]:
        exit_y, entry_y = self.level(np.array([exit_x, entry_x])).tolist()
        return _circle_path(self._geometry, self._circle, (exit_x, exit_y), (entry_x, entry_y))


class _GivenPolyline:
    def __init__(self, geometry: Geometry, polyline: Polyline) -> None:
        self._geometry, line = geometry, left_to_right(polyline.points)
        self.slack = 4 * _ROUNDING * np.ptp(line[:, 0])
        if line[:, 1].min() < geometry.base - self.slack:
            raise OutOfScope(Text("The surface comes down to y = {level}, below the base.", level=line[:, 1].min()))
        for x, y in (line[0], line[-1]):
            if _foot(geometry, x) - y > self.slack and geometry.crack is None:
                raise OutOfScope(Text("The surface ends below the ground, at x = {x}. Extend it to the ground.", x=x))
        # A vertical piece at either end is a crack, which carries nothing.
        sloping = np.flatnonzero(np.diff(line[:, 0]) > 0)
        self._line = line[sloping[0] : sloping[-1] + 2]
        self.corners = self._line[:, 0]
        if np.any((np.diff(self.corners) == 0) & (np.diff(self._line[:, 1]) != 0)):
            raise OutOfScope(Text("The surface has a vertical step, which slices cannot follow."))

    def level(self, x: Array) -> Array:
        return level(self._line, x)

    def crossings(self, line: Array) -> Array:
        x = np.union1d(self.corners, line[:, 0])
        before, after = level(line, x[:-1]) - self.level(x[:-1]), level(line, x[1:], "left") - self.level(x[1:])
        crossed = before * after < 0
        return np.asarray(x[:-1][crossed] + np.diff(x)[crossed] * before[crossed] / (before - after)[crossed])

    def path(self, exit_x: float, entry_x: float) -> tuple[int, Array]:
        between = np.unique(self.corners[(self.corners - exit_x) * (self.corners - entry_x) < -TOLERANCE])
        x = np.concatenate([[exit_x], between if exit_x < entry_x else between[::-1], [entry_x]])
        return _polyline_path(np.column_stack([x, self.level(x)]))


def _foot(geometry: Geometry, x: float) -> float:
    """The level of the ground; at a vertical face, of its foot."""
    return min(float(level(geometry.ground, x, side)) for side in SIDES)


def _is_buried(geometry: Geometry, given: _GivenCircle | _GivenPolyline, x: float) -> bool:
    return bool(_foot(geometry, x) - given.level(np.array(x)) > given.slack)


def _stretches_below(line: Array, given: _GivenCircle | _GivenPolyline) -> list[tuple[float, float]]:
    x = np.unique(np.concatenate([given.corners, line[:, 0], given.crossings(line)]))
    x = x[(x >= max(given.corners[0], line[0, 0])) & (x <= min(given.corners[-1], line[-1, 0]))]
    middles = (x[:-1] + x[1:]) / 2
    below = level(line, middles) - given.level(middles) > TOLERANCE
    return [(float(a), float(b)) for (a, b), inside in zip(pairwise(x), below, strict=True) if inside]


def _masses(geometry: Geometry, given: _GivenCircle | _GivenPolyline) -> list[tuple[float, float]]:
    """Where a surface cuts the ground several times, the stretches with a fair share of the fall, greatest first."""
    masses: list[tuple[float, float]] = []
    for left, right in _stretches_below(geometry.ground, given):
        joined = masses and left - masses[-1][1] < _SAME_PLACE
        # A circle through the toe ends there, though it runs on below the ground in front.
        if joined and (_is_buried(geometry, given, left) or not _is_toe(geometry.ground, left)):
            masses[-1] = (masses[-1][0], right)
        else:
            masses.append((left, right))
    if not masses:
        raise OutOfScope(Text("The surface does not cut the ground. Check its coordinates."))

    def fall_and_width(ends: tuple[float, float]) -> tuple[float, float]:
        # Where the section's edge cuts a stretch off, its fall is that of the ground.
        x = np.array(ends)
        levels = np.where(np.isin(x, geometry.edges[[0, -1]]), level(geometry.ground, x), given.level(x))
        return round(float(np.ptp(levels)), 6), ends[1] - ends[0]

    main, *others = sorted(masses, key=fall_and_width, reverse=True)
    return [main, *(mass for mass in others if fall_and_width(mass)[0] > _LEAST_SHARE * fall_and_width(main)[0])]


def _is_toe(ground: Array, x: float) -> bool:
    step = np.diff(ground, axis=0)
    turn = np.diff(np.arctan2(step[:, 1], step[:, 0]))
    return bool(np.any((np.abs(ground[1:-1, 0] - x) < _SAME_PLACE) & (turn > 1e-9)))


def _crack(geometry: Geometry, given: _GivenCircle | _GivenPolyline, exit_x: float, entry_x: float) -> float | None:
    """Where the surface, followed down from its entry, first reaches the bottom of the crack."""
    if geometry.crack is None:
        return entry_x
    low, high = sorted((exit_x, entry_x))
    stretches = _stretches_below(geometry.line(geometry.crack), given)
    ends = [min(max(x, low), high) for a, b in stretches if b > low and a < high for x in (a, b)]
    return min(ends, key=lambda x: abs(x - entry_x)) if ends else None
