"""A section divided into vertical strips, within each of which every boundary is straight and none crosses another."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shosa.mechanics.lines import Array, Point, ends_over_strips, from_strips, left_to_right, level
from shosa.mechanics.slices import zones
from shosa.mechanics.slices.zones import SLIVER, TOLERANCE

__all__ = ["ON_THE_GROUND", "SLIVER", "TOLERANCE", "Drawing", "Geometry"]

_TOE_WIDTH = 1e-3
# A water table that ends less than this above the ground, in metres, was meant to end on it.
ON_THE_GROUND = 0.1


class Drawing(NamedTuple):
    """The lines of a section, as they were given."""

    ground: Sequence[Point]
    base: float
    tops: Sequence[Sequence[Point] | None]  # of every layer but the first
    polygons: Sequence[Sequence[Point] | None]  # of every layer
    waters: Sequence[Sequence[Point]]  # any water table, and then that before a drawdown
    piezometric_lines: Sequence[Sequence[Point] | None]
    saturated_below: Sequence[Point] | None  # as well as below the water table
    strip_loads: Sequence[tuple[float, float, float, float]]  # start, end, and the pressure at each
    crack_depth: float | None
    cracked_layer: int | None


class Geometry:
    """Each boundary is held as its y at the left and right of every strip.

    In strip k, the soil between `bands[b, k]` and `bands[b + 1, k]` is the layer `owners[b, k]`. The first band is the
    ground and the last the base. `tops` are the bands that there would be without polygons, one for each layer.
    `uppers` and `lowers` bound each layer. `gap` is the x, y and width of the widest place that no polygon holds.
    """

    def __init__(self, drawing: Drawing) -> None:
        self.ground = _with_toes(left_to_right(drawing.ground))
        self.base = drawing.base
        self._walls = np.concatenate([self.ground[[0, -1], 0], self.ground[1:, 0][np.diff(self.ground[:, 0]) == 0]])
        tops = [None if top is None else self._to_walls(left_to_right(top)) for top in drawing.tops]
        chains = {
            index: zones.chains(zones.snapped(np.array(polygon, dtype=float), self._walls))
            for index, polygon in enumerate(drawing.polygons)
            if polygon
        }
        self.edges = self._edges(drawing, tops, [chain for of_zone in chains.values() for chain in of_zone])
        self._middles = (self.edges[:-1] + self.edges[1:]) / 2

        ground = ends_over_strips(self.ground, self.edges)
        floor = np.full_like(ground, self.base)
        clipped = [ground, *(floor if top is None else self._within_range(top) for top in tops), floor]
        self.given_tops = np.clip(clipped, self.base, np.maximum(ground, self.base))
        self.tops = np.maximum.accumulate(self.given_tops[::-1])[::-1]
        self.zoned = tuple(chains)
        self.bands, self.owners, self.uppers, self.lowers, self.gap = zones.stack(
            self.edges, self.given_tops, self.tops, chains
        )

        self.has_water = bool(drawing.waters)
        self.waters = [self._water_levels(left_to_right(water), ground) for water in drawing.waters] or [floor]
        self.water = self.waters[0]
        self.own_waters = {index: self._ends(line) for index, line in enumerate(drawing.piezometric_lines) if line}
        self._saturated = None if drawing.saturated_below is None else self._ends(drawing.saturated_below)
        self.pressure = np.zeros_like(ground)
        x = np.column_stack([self.edges[:-1], self.edges[1:]])
        for start, end, first, last in drawing.strip_loads:
            if start != end:
                loaded = (self._middles - start) * (self._middles - end) < 0
                self.pressure += (first + (last - first) * (x - start) / (end - start)) * loaded[:, None]
        self.crack: Array | None = None
        if drawing.crack_depth is not None:
            self.crack = ground - drawing.crack_depth
        elif drawing.cracked_layer is not None:
            self.crack = self.tops[drawing.cracked_layer + 1]

    def line(self, ends: Array) -> Array:
        """A boundary as a polyline."""
        return from_strips(self.edges, ends)

    def at(self, ends: Array, x: Array) -> tuple[Array, NDArray[np.intp]]:
        """Boundaries' levels at each x, held beyond the section, and the strip of each x."""
        strip = np.searchsorted(self.edges[1:-1], x, side="right")
        share = np.clip((x - self.edges[strip]) / np.diff(self.edges)[strip], 0, 1)
        return ends[..., strip, 0] + share * (ends[..., strip, 1] - ends[..., strip, 0]), strip

    def layers_at(self, x: Array, y: Array) -> NDArray[np.int64]:
        """The layer at each point. Above the ground or below the base, the nearest one."""
        levels, strip = self.at(self.bands, x)
        present = -np.diff(levels, axis=0) > TOLERANCE
        reached = present & (levels[:-1] >= y)
        band = np.where(reached.any(axis=0), len(reached) - 1 - reached[::-1].argmax(axis=0), present.argmax(axis=0))
        return np.asarray(self.owners[band, strip])

    def heads(self, state: int = 0) -> Array:
        """For each band, the piezometric line of its layer, or else the water table."""
        return self._by_band(self.waters[state])

    def saturation(self, state: int = 0) -> Array:
        """For each band, the line below which its soil is saturated."""
        water = self.waters[state]
        return self._by_band(water if self._saturated is None else np.maximum(water, self._saturated))

    def floors(self) -> list[Array]:
        """The boundaries that a slip may skim: the top of each buried layer, and the top and bottom of each zone."""
        pairs = list(zip(self.tops[:-2], self.tops[1:-1], strict=True))
        pairs += [(self.tops[0], side[index]) for index in self.zoned for side in (self.uppers, self.lowers)]
        return [top for above, top in pairs if np.any((above - top > TOLERANCE) & (top > self.base + TOLERANCE))]

    def layer_areas(self) -> Array:
        """In m²."""
        thickness = -np.diff(self.bands.mean(axis=2), axis=0)
        thickness = np.where(thickness > TOLERANCE, thickness, 0.0)
        if self.zoned:
            thickness = np.array(
                [(thickness * (self.owners == index)).sum(axis=0) for index in range(len(self.uppers))]
            )
        return np.asarray(thickness @ np.diff(self.edges))

    def has_soil_below(self, top: Sequence[Point]) -> bool:
        """Whether any of a layer's top is above the base."""
        return bool(np.any(self._within_range(left_to_right(top)) > self.base + TOLERANCE))

    def _edges(self, drawing: Drawing, tops: list[Array | None], chains: list[Array]) -> Array:
        floor = np.array([[self.ground[0, 0], self.base], [self.ground[-1, 0], self.base]])
        waters = (*drawing.waters, *drawing.piezometric_lines, drawing.saturated_below)
        lines = [self.ground, floor, *(top for top in tops if top is not None)]
        lines += [left_to_right(line) for line in waters if line is not None]
        return _strip_edges(lines, chains, [x for start, end, _, _ in drawing.strip_loads for x in (start, end)])

    def _to_walls(self, top: Array) -> Array:
        """A top that stops a hair short of a vertical face, or of the section's end, was meant to reach it."""
        for end, outward in ((0, -1), (-1, 1)):
            short = outward * (self._walls - top[end, 0])
            if not np.any(short == 0) and (near := self._walls[(short > 0) & (short < SLIVER)]).size:
                top[end, 0] = near[0]
        return top

    def _ends(self, line: Sequence[Point]) -> Array:
        return ends_over_strips(left_to_right(line), self.edges)

    def _by_band(self, water: Array) -> Array:
        levels = np.repeat(water[None], len(self.owners), axis=0)
        for index, own in self.own_waters.items():
            levels = np.where((self.owners == index)[..., None], own, levels)
        return levels

    def _within_range(self, line: Array) -> Array:
        inside = (self._middles > line[0, 0]) & (self._middles < line[-1, 0])
        return np.where(inside[:, None], ends_over_strips(line, self.edges), self.base)

    def _water_levels(self, water: Array, ground: Array) -> Array:
        """Beyond its ends the water table runs on level, but starts no new pond."""
        levels = ends_over_strips(water, self.edges)
        for (x, y), beyond in ((water[0], self._middles < water[0, 0]), (water[-1], self._middles > water[-1, 0])):
            if y <= max(level(self.ground, x, "left"), level(self.ground, x, "right")) + ON_THE_GROUND:
                levels[beyond] = np.minimum(levels, ground)[beyond]
        return levels


def _with_toes(ground: Array) -> Array:
    """A vertical face at the very end of the ground needs a strip in front of it, however narrow."""
    before, after = (
        [(end[0] + outward, end[1])] if end[0] == next_one[0] and end[1] < next_one[1] else []
        for end, next_one, outward in ((ground[0], ground[1], -_TOE_WIDTH), (ground[-1], ground[-2], _TOE_WIDTH))
    )
    return np.vstack([*before, ground, *after])


def _strip_edges(across: list[Array], chains: list[Array], more: list[float]) -> Array:
    """The lines `across` run on level beyond their ends, and the `chains` of polygons do not."""
    lines, left, right = across + chains, across[0][0, 0], across[0][-1, 0]
    edges = _distinct(np.concatenate([*(line[:, 0] for line in lines), more]).clip(left, right))
    ends = np.array(
        [ends_over_strips(line, edges) for line in across] + [zones.spanned(line, edges) for line in chains]
    )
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
