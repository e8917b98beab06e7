"""The geologist's own long section, in place of the one matched from the logs."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from shosa_pile.arrays import Floats
from shosa_pile.ground.columns import Span, Wedge
from shosa_pile.ground.drawing import Drawing, Members
from shosa_pile.ground.inputs import DrawnStratum
from shosa_pile.ground.logs import Log, recut

# How far the last stratum goes on below the deepest log or line, in m.
_BELOW = 10.0


class GeologistsSection(Drawing):
    """A point belongs to the last stratum whose top is at or above it. So does each test of the logs."""

    def __init__(self, drawn: Sequence[DrawnStratum], logs: Sequence[Log]) -> None:
        super().__init__()
        self._drawn, points = drawn, np.concatenate([stratum.top for stratum in drawn])
        self._base = max(*(log.bottom for log in logs), -points[:, 1].min()) + _BELOW
        self.strata = [Members(stratum.soil_class) for stratum in drawn]
        self.stations = self._corners(np.unique([*points[:, 0], *(log.station for log in logs)]))
        self.columns = [self._span(station, station).column(0) for station in self.stations]
        for index, log in enumerate(logs):
            column = [piece for piece in self.column_at(log.station) if piece.top < log.bottom] or self.column_at(
                log.station
            )[:1]
            self.shaping.append(recut(log, [(self.strata[piece.stratum].soil, piece.top) for piece in column]))
            for piece, layer in zip(column, self.shaping[-1].layers, strict=True):
                self.strata[piece.stratum].add(index, layer)

    def span(self, place: int) -> Span:
        return self._span(*self.stations[place - 1 : place + 1])

    def between_logs(self, place: int) -> Span:
        return self._span(self.shaping[place - 1].station, self.shaping[place].station)

    def _depths(self, stations: Floats) -> Floats:
        """Of each top as it is typed, a row for each stratum."""
        return -np.array([stratum.levels(stations) for stratum in self._drawn])

    def _corners(self, stations: Floats) -> list[float]:
        """With the stations where two tops cross, so that every thickness runs straight between them."""
        found = [stations]
        for first, second in combinations(self._depths(stations), 2):
            gap = first - second
            at = np.flatnonzero(gap[:-1] * gap[1:] < 0)
            found.append(stations[at] + np.diff(stations)[at] * gap[at] / (gap[at] - gap[at + 1]))
        return [float(station) for station in np.unique(np.concatenate(found))]

    def _span(self, left: float, right: float) -> Span:
        depths = self._depths(np.array([left, right]))
        tops = np.maximum(np.minimum.accumulate(depths[::-1])[::-1], depths[0])
        thicknesses = np.diff(tops, axis=0, append=[[self._base] * 2]).tolist()
        wedges = tuple(Wedge(stratum, *sides) for stratum, sides in enumerate(thicknesses))
        return Span((float(tops[0, 0]), float(tops[0, 1])), wedges)
