"""The long section of a site: its strata, where they lie, and how deep they are known."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from shosa.checks import InputError, OutOfScope, Text
from shosa.mechanics.random_field import ExponentialCorrelation
from shosa.sitedata import SiteInput, SoilClass
from shosa_pile.ground.logs import Log, prepare
from shosa_pile.ground.matching import Matching, Members
from shosa_pile.ground.peat_and_fill import pile_boreholes
from shosa_pile.ground.soils import CARRYING
from shosa_pile.spatial.kriging import SEARCH_RADIUS
from shosa_pile.spatial.samples import Samples
from shosa_pile.spatial.screening import SIGNIFICANCE
from shosa_pile.spatial.statistics import TYPICAL_HORIZONTAL, LayerModel, LayerStatistics

# Within this distance a log says something of the ground at a pier.
CLOSE = SEARCH_RADIUS * TYPICAL_HORIZONTAL

_GREATEST_DISTANCE = 200.0
_LETTERS = {"clay": "C", "sand": "S", "gravel": "G", "rock": "R", "unknown": "U"}


@dataclass(frozen=True)
class Stratum:
    """`statistics` and `model` are None where it has no tests or is no soil that carries. `strength` is c_u."""

    name: str
    soil: SoilClass
    descriptions: tuple[str, ...]
    log_count: int
    top: float
    bottom: float
    statistics: LayerStatistics | None
    model: LayerModel | None
    strength: float | None


class Section:
    """Depths count down from the datum of the ground levels, or from a level surface where `levelled` is false."""

    def __init__(
        self,
        site: SiteInput,
        greatest_distance: float | None,
        *,
        correlation: ExponentialCorrelation | None = None,
        significance: float = SIGNIFICANCE,
    ) -> None:
        self.greatest_distance = greatest_distance = greatest_distance or _GREATEST_DISTANCE
        boreholes = pile_boreholes(site)
        tested = [hole for hole in boreholes if hole.layers and hole.n_profile]
        near = [hole for hole in tested if abs(hole.offset or 0) <= greatest_distance]
        self.levelled = any(hole.ground_level is not None for hole in near)
        self.untested = [hole.name for hole in boreholes if not (hole.layers and hole.n_profile)]
        self.distant = [hole.name for hole in tested if abs(hole.offset or 0) > greatest_distance]
        self.unlevelled = [hole.name for hole in near if self.levelled and hole.ground_level is None]
        used = [hole for hole in near if hole.ground_level is not None or not self.levelled]
        if not used:
            raise OutOfScope(Text("No borehole near the route has both layers and penetration tests."))
        self.logs = sorted((prepare(hole, hole.ground_level or 0.0) for hole in used), key=lambda log: log.station)
        self._stations = [log.station for log in self.logs]
        self.matching = Matching(self.logs)
        self.strata = [
            self._stratum(name, members, correlation, significance)
            for name, members in zip(_names(self.matching.strata), self.matching.strata, strict=True)
        ]
        self._strata_of_layers = {
            id(layer): stratum
            for stratum, members in zip(self.strata, self.matching.strata, strict=True)
            for _, layer in members.layers
        }

    def strata_of(self, log: Log) -> list[Stratum]:
        """The stratum of each layer of a log."""
        return [self._strata_of_layers[id(layer)] for layer in log.layers]

    def tested_stratum(self, name: str) -> Stratum:
        """By name. Raises `InputError` unless it has N values."""
        tested = {stratum.name: stratum for stratum in self.strata if stratum.model}
        if name not in tested:
            choices = ", ".join(sorted(tested))
            raise InputError(
                f"layer: no stratum '{name}' has N values in sand, gravel or clay. Choose from: {choices}."
            )
        return tested[name]

    def logs_near(self, station: float) -> list[tuple[float, Log]]:
        """(distance, log) for those within the greatest distance of a point on the route, nearest first."""
        first = bisect_left(self._stations, station - self.greatest_distance)
        last = bisect_right(self._stations, station + self.greatest_distance)
        found = [(math.hypot(log.station - station, log.offset), log) for log in self.logs[first:last]]
        return sorted((item for item in found if item[0] <= self.greatest_distance), key=lambda item: item[0])

    def reach(self, station: float) -> float | None:
        """The depth that the nearest log reaches, or any close one, or logs on both sides. None with no log near."""
        near = self.logs_near(station)
        if not near:
            return None
        before = max((log.reach for _, log in near if log.station <= station), default=-math.inf)
        after = max((log.reach for _, log in near if log.station >= station), default=-math.inf)
        close = max(log.reach for distance, log in near if distance <= max(CLOSE, near[0][0]))
        return min(max(close, min(before, after)), self.matching.column_at(station)[-1].bottom)

    def _stratum(
        self, name: str, members: Members, correlation: ExponentialCorrelation | None, significance: float
    ) -> Stratum:
        layers = [layer for _, layer in members.layers]
        statistics = self._statistics(members, significance) if members.tests and members.soil in CARRYING else None
        strengths = [strength for layer in layers for strength in layer.strengths]
        return Stratum(
            name=name,
            soil=members.soil,
            descriptions=tuple(name for name, _ in Counter(n for layer in layers for n in layer.names).most_common()),
            log_count=len({index for index, _ in members.layers}),
            top=min(layer.top for layer in layers),
            bottom=max(layer.bottom for layer in layers),
            statistics=statistics,
            model=statistics.model(correlation) if statistics else None,
            strength=fmean(strengths) if strengths else None,
        )

    def _statistics(self, members: Members, significance: float) -> LayerStatistics:
        tops = np.full(len(self.logs), np.inf)
        rows = []
        for index, layer in members.layers:
            tops[index], log = min(tops[index], layer.top), self.logs[index]
            rows += [(log.station, log.offset, depth, n_value, index) for depth, n_value in layer.tests]
        station, offset, depth, n_value, hole = np.array(rows).T
        tests = Samples.from_columns(station, offset, depth, n_value, hole.astype(np.intp))
        return LayerStatistics(tests, tops[tests.hole], significance)


def _names(strata: Sequence[Members]) -> Iterator[str]:
    """C1, C2 and so on for the clays from the top down, and likewise for each soil."""
    middles = [fmean(layer.top + layer.bottom for _, layer in members.layers) for members in strata]
    counts: Counter[str] = Counter()
    names = {}
    for index in sorted(range(len(strata)), key=middles.__getitem__):
        letter = _LETTERS[strata[index].soil]
        counts[letter] += 1
        names[index] = f"{letter}{counts[letter]}"
    return (names[index] for index in range(len(strata)))
