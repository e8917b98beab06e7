"""A section as a search sees it, for one direction of sliding."""

import math
from typing import TypeVar

import numpy as np

from shosa.mechanics.lines import Array, distance_at, mirrored, point_along, with_distance
from shosa.mechanics.slices.kernels.circles import Space
from shosa.mechanics.slices.limits import SearchLimits
from shosa.mechanics.slices.model import SlopeModel

# Without a least depth, the slip in a sand would shrink for ever. This share of the section's height stops it.
_THINNEST = 0.002
_SLIVER = 1e-3
# Surfaces keep this far above a floor, in metres, because the boundary itself belongs to the layer below.
CLEARANCE = 1e-5
# Circles pass this far below the tip of a bar or a pile, in metres, so that they still do once they are rounded.
_BELOW_TIP = 0.002
_MOST_TIPS = 6

_Item = TypeVar("_Item")


def some_of(items: list[_Item], most: int) -> list[_Item]:
    """At most so many, evenly from the first to the last."""
    return items if len(items) <= most else [items[round(index)] for index in np.linspace(0, len(items) - 1, most)]


class Frame:
    """x is mirrored where needed, so that masses slide to the left. Lines are rows of x, y and distance along them.

    Surfaces run from `ground` to `entries`, which is the ground too, or the bottom of the tension crack.
    `floors` are the base and then each boundary of a layer. Circles also have some that peak at a bar's tip.
    """

    def __init__(self, model: SlopeModel, direction: int, limits: SearchLimits, *, composite: bool = False) -> None:
        geometry = model.geometry
        self.model, self.direction, self.limits, self.composite = model, direction, limits, composite
        self.tables = model.tables(direction)
        self.ground = self._track(geometry.tops[0])
        self.entries = self.ground if geometry.crack is None else self._track(geometry.crack)
        self.floors = [self._track(geometry.tops[-1]), *(self._track(top + CLEARANCE) for top in geometry.floors())]
        self.circle_floors = self.floors + self._peaks()
        height = np.ptp(self.ground[:, 1]) or self.ground[0, 1] - geometry.base
        self.least_depth = limits.least_depth or float(_THINNEST * height)
        self.bounds = np.array([self._range(self.ground, limits.exit), self._range(self.entries, limits.entry)])
        starts = np.cumsum([0, *map(len, self.circle_floors)])
        bounds = np.vstack([self.bounds, (0, 1)])
        self.below = float(self.ground[:, 1].max()) if limits.below is None else limits.below
        below = with_distance(np.column_stack([self.ground[[0, -1], 0], [self.below] * 2]))
        lines = self.ground, self.entries, below, np.vstack(self.circle_floors)
        ground, entries, below, floors = map(np.ascontiguousarray, lines)
        self.space = Space(ground, entries, below, floors, starts, bounds, float(self.least_depth), int(composite))

    def ends(self, exits: Array, entries: Array) -> Array:
        """The exit and entry points at these distances, as `[..., end, coordinate]`."""
        ends = [np.stack(point_along(*pair), axis=-1) for pair in ((self.ground, exits), (self.entries, entries))]
        return np.stack(ends, axis=-2)

    def at_corners(self, exits: Array, entries: Array) -> tuple[Array, Array]:
        """Moves ends that have all but reached a corner, such as the toe, onto it, so that no sliver is left."""
        points = self.ends(exits, entries)
        near = _SLIVER * np.linalg.norm(points[..., 1, :] - points[..., 0, :], axis=-1)
        moved = []
        for track, distances, bounds in zip((self.ground, self.entries), (exits, entries), self.bounds, strict=True):
            corner = track[np.abs(track[:, 2] - distances[..., None]).argmin(axis=-1), 2].clip(*bounds)
            moved.append(np.where(np.abs(corner - distances) < near, corner, distances))
        return moved[0], moved[1]

    def to_section(self, points: Array) -> tuple[tuple[float, float], ...]:
        """Rows of x and y, in the section's own x."""
        return tuple((float(-self.direction * x), float(y)) for x, y in points)

    def _peaks(self) -> list[Array]:
        """A slip that just misses a tip loses that bar's whole force at a stroke, which no descent would find."""
        left, right, base = self.ground[0, 0], self.ground[-1, 0], self.model.geometry.base
        tips = [(-self.direction * member.tip[0], member.tip[1] - _BELOW_TIP) for member in self.model.members]
        return [
            with_distance(np.array([(left, base), (x, base), (x, y), (x, base), (right, base)]))
            for x, y in some_of([(x, y) for x, y in tips if left < x < right and y > base], _MOST_TIPS)
        ]

    def _track(self, ends: Array) -> Array:
        line = self.model.geometry.line(ends)
        return with_distance(line if self.direction < 0 else mirrored(line))

    def _range(self, track: Array, span: tuple[float, float] | None) -> tuple[float, float]:
        low, high = sorted(-self.direction * x for x in span or (-math.inf, math.inf))
        low, high = np.clip([low, high], track[0, 0], track[-1, 0])
        return float(distance_at(track, low, "left")), float(distance_at(track, high, "right"))
