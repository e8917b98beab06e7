"""How far a boundary of the section may be from where it is drawn (own method). Lengths are in m.

A boundary wanders along the route as a random walk that is pinned at the logs. Its variance is a roughness, in m² per
metre, times a distance: d from one log, or d1 d2/(d1 + d2) between two.
"""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from shosa_pile.arrays import Floats
from shosa_pile.ground.columns import Piece
from shosa_pile.ground.drawing import Drawing, Members
from shosa_pile.ground.logs import Log, apart

# A boundary that is 1 m off after 100 m. Logs can agree more closely than that by chance.
LEAST_ROUGHNESS = 0.01
# What a boundary differs by between a hole and a pile beside it.
NUGGET = 0.5

# Logs that are closer than this differ mostly by the nugget.
_LEAST_SPAN = 20.0
# A boundary's own rises are few, and some are mismatches, so they count only in part beside the site's.
_OWN_SHARE = 0.25
# The least roughness is worth this many rises.
_LEAST_COUNTS_AS = 4
# Of a standard normal variable.
_MEDIAN_OF_A_SQUARE = 0.455
# Only a stratum this thick has a top that can be followed from log to log.
_FOLLOWED_THICKNESS = 2.0


class Top(NamedTuple):
    """The roughness of one stratum's top, and the variance of its level over the site, which no error exceeds."""

    roughness: float = 0.0
    sill: float = math.inf


class Boundaries:
    """`roughness` is that of the site, from the boundaries that neighbouring logs share.

    `degrees_of_freedom` says how many of those it rests on.
    """

    def __init__(self, drawing: Drawing, all_logs: Sequence[Log]) -> None:
        self._drawing, logs = drawing, drawing.shaping
        self._tops = [_top(members, all_logs) for members in drawing.strata]
        self._stations = [log.station for log in logs]
        self._places = np.array([(log.station, log.offset, log.bottom) for log in logs]).T
        self._local = {place: self._roughnesses(place) for place in range(1, len(logs))}
        found = np.concatenate([np.empty(0), *self._local.values()])
        self.degrees_of_freedom = _LEAST_COUNTS_AS + int(np.isfinite(found).sum())
        found = found[np.isfinite(found)] if np.isfinite(found).any() else np.zeros(1)
        # One mismatched layer must not set the roughness of the whole site.
        self.roughness = max(LEAST_ROUGHNESS, float(min(found.mean(), np.median(found) / _MEDIAN_OF_A_SQUARE)))

    def spreads(self, station: float, column: Sequence[Piece]) -> Floats:
        """The standard deviation of the top of each piece of the column at a station."""
        depths, rows = np.array([piece.top for piece in column]), []
        above: dict[int, float] = defaultdict(float)
        for stratum, top, bottom in column:
            # A piece is the top of its stratum unless much of that lies above it.
            own, share = self._tops[stratum], max(1 - above[stratum] / _FOLLOWED_THICKNESS, 0)
            rows.append((share * own.roughness, own.sill))
            above[stratum] += bottom - top
        roughness, sill = np.array(rows).T
        roughness = np.maximum(roughness, self._local_roughness(station, depths))
        roughness = self.roughness + _OWN_SHARE * np.maximum(roughness - self.roughness, 0)
        distance = self._pinning_distance(station, depths)
        wander = np.minimum(roughness * distance, np.maximum(sill, self.roughness * distance))
        return np.asarray(np.sqrt(wander + NUGGET**2))

    def _pinning_distance(self, station: float, depths: Floats) -> Floats:
        """A log pins only the boundaries that it reaches."""
        stations, offsets, bottoms = self._places
        distances = np.maximum(np.hypot(stations - station, offsets), 1e-9)
        reaching = np.where(bottoms >= np.minimum(depths, bottoms.max())[:, None], distances, np.inf)
        before, after = (
            reaching[:, side].min(axis=1, initial=np.inf) for side in (stations <= station, stations > station)
        )
        return np.asarray(1 / (1 / before + 1 / after))

    def _local_roughness(self, station: float, depths: Floats) -> Floats:
        if (place := bisect_right(self._stations, station)) not in self._local:
            return np.zeros(len(depths))
        left, right = self._stations[place - 1 : place + 1]
        tops = self._drawing.between_logs(place).tops
        here = tops[0] + (station - left) / (right - left) * (tops[1] - tops[0])
        return np.asarray(np.interp(depths, here, np.nan_to_num(self._local[place])))

    def _roughnesses(self, place: int) -> Floats:
        """Of the top of each wedge, from its rise between two logs. NaN unless both logs show it."""
        span, logs = self._drawing.between_logs(place), self._drawing.shaping[place - 1 : place + 1]
        shared = np.array([min(wedge.left, wedge.right) > 0 for wedge in span.wedges])
        shared &= (span.tops < [[log.bottom] for log in logs]).all(axis=0)
        shared[0] = False
        return np.where(shared, (span.tops[1] - span.tops[0]) ** 2 / max(apart(*logs), _LEAST_SPAN), np.nan)


def _top(members: Members, logs: Sequence[Log]) -> Top:
    """From each log that has the stratum to the next, whether or not they shape the section."""
    tops: dict[int, float] = {}
    for index, layer in members.layers:
        tops[index] = min(tops.get(index, layer.top), layer.top)
    if len(tops) < 2 or sum(layer.bottom - layer.top for _, layer in members.layers) < _FOLLOWED_THICKNESS * len(tops):
        return Top()
    rises = [((tops[a] - tops[b]) ** 2, max(apart(logs[a], logs[b]), _LEAST_SPAN)) for a, b in pairwise(sorted(tops))]
    return Top(
        float(np.divide(*np.sum(rises, axis=0))), float(np.var(list(tops.values()), ddof=1)) * (1 + 1 / len(tops))
    )
