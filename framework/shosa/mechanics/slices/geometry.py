"""A section divided into vertical strips, within each of which every boundary is straight and none crosses another."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shosa.mechanics.lines import Array, Point, ends_over_strips, from_strips, left_to_right, level

# Lengths below this, in metres, are rounding errors.
TOLERANCE = 1e-7
_TOE_WIDTH = 1e-3
# A water table that ends less than this above the ground, in metres, was meant to end on it.
_ON_THE_GROUND = 0.1


class Drawing(NamedTuple):
    """The lines of a section, as they were given."""

    ground: Sequence[Point]
    base: float
    tops: Sequence[Sequence[Point]]  # of every layer but the first
    water_table: Sequence[Point] | None
    strip_loads: Sequence[tuple[float, float, float]]  # start, end and pressure
    crack_depth: float | None
    cracked_layer: int | None


class Geometry:
    """Each boundary is held as its y at the left and right of every strip.

    Layer j lies between `tops[j]` and `tops[j + 1]`. `tops[0]` is the ground and `tops[-1]` the base.
    """

    def __init__(self, drawing: Drawing) -> None:
        self.ground = _with_toes(left_to_right(drawing.ground))
        self.base = drawing.base
        given_tops = [left_to_right(top) for top in drawing.tops]
        water = None if drawing.water_table is None else left_to_right(drawing.water_table)
        floor = np.array([[self.ground[0, 0], self.base], [self.ground[-1, 0], self.base]])
        load_ends = [x for start, end, _ in drawing.strip_loads for x in (start, end)]
        self.edges = _strip_edges([self.ground, floor, *given_tops, *([] if water is None else [water])], load_ends)
        self._middles = (self.edges[:-1] + self.edges[1:]) / 2

        ground = ends_over_strips(self.ground, self.edges)
        clipped = [ground, *(self._within_range(top) for top in given_tops), np.full_like(ground, self.base)]
        self.given_tops = np.clip(clipped, self.base, np.maximum(ground, self.base))
        self.tops = np.maximum.accumulate(self.given_tops[::-1])[::-1]
        self.water = np.full_like(ground, self.base) if water is None else self._water_levels(water, ground)
        self.pressure = np.zeros(len(ground))
        for start, end, pressure in drawing.strip_loads:
            self.pressure += pressure * ((self._middles - start) * (self._middles - end) < 0)
        self.crack: Array | None = None
        if drawing.crack_depth is not None:
            self.crack = ground - drawing.crack_depth
        elif drawing.cracked_layer is not None:
            self.crack = self.tops[drawing.cracked_layer + 1]

    def line(self, ends: Array) -> Array:
        """A boundary as a polyline."""
        return from_strips(self.edges, ends)

    def layer_areas(self) -> Array:
        """In m²."""
        thickness = -np.diff(self.tops.mean(axis=2), axis=0)
        return np.asarray(np.where(thickness > TOLERANCE, thickness, 0.0) @ np.diff(self.edges))

    def has_soil_below(self, top: Sequence[Point]) -> bool:
        """Whether any of a layer's top is above the base."""
        return bool(np.any(self._within_range(left_to_right(top)) > self.base + TOLERANCE))

    def _within_range(self, line: Array) -> Array:
        inside = (self._middles > line[0, 0]) & (self._middles < line[-1, 0])
        return np.where(inside[:, None], ends_over_strips(line, self.edges), self.base)

    def _water_levels(self, water: Array, ground: Array) -> Array:
        """Beyond its ends the water table runs on level, but starts no new pond."""
        levels = ends_over_strips(water, self.edges)
        for (x, y), beyond in ((water[0], self._middles < water[0, 0]), (water[-1], self._middles > water[-1, 0])):
            if y <= max(level(self.ground, x, "left"), level(self.ground, x, "right")) + _ON_THE_GROUND:
                levels[beyond] = np.minimum(levels, ground)[beyond]
        return levels


def _with_toes(ground: Array) -> Array:
    """A vertical face at the very end of the ground needs a strip in front of it, however narrow."""
    before, after = (
        [(end[0] + outward, end[1])] if end[0] == next_one[0] and end[1] < next_one[1] else []
        for end, next_one, outward in ((ground[0], ground[1], -_TOE_WIDTH), (ground[-1], ground[-2], _TOE_WIDTH))
    )
    return np.vstack([*before, ground, *after])


def _strip_edges(lines: list[Array], more: list[float]) -> Array:
    left, right = lines[0][0, 0], lines[0][-1, 0]
    edges = _distinct(np.concatenate([*(line[:, 0] for line in lines), more]).clip(left, right))
    ends = np.array([ends_over_strips(line, edges) for line in lines])
    crossings = []
    for index in range(1, len(lines)):
        gap = ends[:index] - ends[index]
        crossed = (gap[..., 0] * gap[..., 1] < 0) & (np.abs(gap).min(axis=-1) > TOLERANCE)
        strip, (before, after) = np.nonzero(crossed)[1], gap[crossed].T
        crossings.append(edges[strip] + (edges[strip + 1] - edges[strip]) * before / (before - after))
    return _distinct(np.concatenate([edges, *crossings]))


def _distinct(x: Array) -> Array:
    x = np.sort(x)
    return np.asarray(x[np.concatenate([[True], np.diff(x) > 0])])
