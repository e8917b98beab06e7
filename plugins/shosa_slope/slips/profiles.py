"""Cutting and filling ground lines: (n, 2) arrays from left to right, where two points at one x make a face."""

from collections.abc import Callable

import numpy as np

from shosa.mechanics.lines import ends_over_strips, from_strips, level
from shosa_slope.arrays import Floats

_TOLERANCE = 1e-9


def points(line: Floats) -> tuple[tuple[float, float], ...]:
    """The line as a section takes it."""
    return tuple((x, y) for x, y in line.tolist())


def between(line: Floats, start: float, end: float) -> Floats:
    """The part from one x to another, without any vertical face at its ends."""
    low, high = sorted((start, end))
    inside = line[(line[:, 0] > low) & (line[:, 0] < high)]
    return np.vstack([[low, level(line, low, "right")], inside, [high, level(line, high, "left")]])


def area_under(line: Floats) -> float:
    """In m², down to y = 0."""
    return float(np.trapezoid(line[:, 1], line[:, 0]))


def simplified(line: Floats, tolerance: float) -> Floats:
    """With only the corners needed to stay within `tolerance` of the line, by Douglas and Peucker's rule."""
    chord, offsets = line[-1] - line[0], line - line[0]
    misses = np.abs(chord[0] * offsets[:, 1] - chord[1] * offsets[:, 0])
    worst = int(misses.argmax())
    if misses[worst] <= tolerance * np.hypot(*chord):
        return line[[0, -1]]
    return np.vstack([simplified(line[: worst + 1], tolerance)[:-1], simplified(line[worst:], tolerance)])


def lowered(line: Floats, other: Floats) -> Floats:
    """`line`, cut down to `other` within the x range of `other`."""
    return _merged(line, other, np.minimum)


def raised(line: Floats, other: Floats) -> Floats:
    """`line`, filled up to `other` within the x range of `other`."""
    return _merged(line, other, np.maximum)


def _merged(line: Floats, other: Floats, pick: Callable[[Floats, Floats], Floats]) -> Floats:
    start, end = max(line[0, 0], other[0, 0]), min(line[-1, 0], other[-1, 0])
    if start >= end:
        return line
    edges = np.union1d(line[:, 0], np.clip(other[:, 0], start, end))
    before, after = (ends_over_strips(line, edges) - ends_over_strips(other, edges)).T
    cross = (before * after < 0) & (np.minimum(abs(before), abs(after)) > _TOLERANCE)
    edges = np.union1d(edges, edges[:-1][cross] + np.diff(edges)[cross] * before[cross] / (before - after)[cross])
    own, shared = ends_over_strips(line, edges), (edges[:-1] >= start) & (edges[1:] <= end)
    return from_strips(edges, np.where(shared[:, None], pick(own, ends_over_strips(other, edges)), own))
