"""Matching the layers of many logs into strata."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from shosa_pile.ground.columns import Piece, Span, clipped, connect, joined
from shosa_pile.ground.drawing import Drawing, Members
from shosa_pile.ground.logs import Log, LogLayer, apart, contrast, straddles_soft_clay
from shosa_pile.ground.soils import CARRYING

_MATCHED_CONTRAST = 2.0
# Two layers may miss each other in level by 1 m and 2 % of the distance between the holes, up to 4 m.
_LEAST_MISS, _DIP, _GREATEST_MISS = 1.0, 0.02, 4.0
_SAME_STATION = 0.5
_COMPARABLE_DEPTH = 0.6
_MOSTLY_ROCK = 2 / 3


class Matching(Drawing):
    """Takes the logs deepest first, and matches each to the ground that those before it predict at its station.

    Below its own end a log keeps that prediction, so a short hole neither cuts a deep stratum off nor bends it.
    A log that ends in rock goes on in rock. A log with another nearer the route lends only its tests.
    """

    def __init__(self, logs: Sequence[Log]) -> None:
        super().__init__()
        self._bedrock: int | None = None
        self._depth = 2 * max(log.bottom - log.top for log in logs)
        self._spans: dict[int, Span] = {}
        for index in sorted(range(len(logs)), key=lambda index: -logs[index].bottom):
            self._add(index, logs[index])

    def span(self, place: int) -> Span:
        if place not in self._spans:
            self._spans[place] = connect(self.columns[place - 1], self.columns[place], self._bedrock)
        return self._spans[place]

    def between_logs(self, place: int) -> Span:
        return self.span(place)

    def _add(self, index: int, log: Log) -> None:
        predicted = self.column_at(log.station) if self.columns else []
        place = bisect_left(self.stations, log.station)
        distance = min((apart(log, other) for other in self.shaping[max(place - 1, 0) : place + 1]), default=0)
        miss = min(_LEAST_MISS + _DIP * distance, _GREATEST_MISS)
        # Matching against the neighbours themselves finds a stratum that has thinned out on the way.
        candidates = [predicted, *self.columns[max(place - 1, 0) : place + 1]]
        strata = [self._best_stratum(layer, log.top, candidates, miss) for layer in log.layers]
        bedrock = None
        for number in _bedrock_layers(log):
            if self._bedrock is None:
                self._bedrock = len(self.strata)
                self.strata.append(Members("rock"))
            strata[number] = bedrock = self._bedrock
        own = []
        for layer, stratum in zip(log.layers, strata, strict=True):
            if stratum is None:
                stratum = self._like_stratum(layer, miss)
            self.strata[stratum].add(index, layer)
            own.append(Piece(stratum, layer.top, layer.bottom))
        base = log.top + self._depth
        below = clipped(predicted, log.bottom, base) if bedrock is None else [Piece(bedrock, log.bottom, base)]
        self._insert(log, joined([*own, *below]))

    def _like_stratum(self, layer: LogLayer, miss: float) -> int:
        """For a layer that the neighbouring logs lack: a like stratum at about its level, or else a new one."""
        scores = {}
        for place, members in enumerate(self.strata):
            gap = max(members.top - layer.bottom, layer.top - members.bottom, 0)
            if members.soil != layer.soil or place == self._bedrock or gap > miss:
                continue
            if layer.soil not in CARRYING or not (layer.tests or members.tests):
                scores[place] = 1 / (1 + gap)
            elif layer.tests and members.tests and (likeness := _likeness(layer, members, overlaps=False)):
                scores[place] = likeness / (1 + gap)
        if scores:
            return max(scores, key=scores.__getitem__)
        self.strata.append(Members(layer.soil))
        return len(self.strata) - 1

    def _best_stratum(self, layer: LogLayer, surface: float, columns: list[list[Piece]], miss: float) -> int | None:
        best, best_score = None, 0.0
        for rank, column in enumerate(columns):
            for piece in column:
                members = self.strata[piece.stratum]
                if members.soil != layer.soil or piece.stratum == self._bedrock:
                    continue
                # Most strata lie level, but some follow the surface.
                by_level, by_depth = (_overlap(layer, piece, shift) for shift in (0, surface - column[0].top))
                score = max(by_level + miss, by_depth / 2) * (0.5 if rank else 1)
                if layer.soil not in ("unknown", "rock"):
                    score *= _likeness(layer, members, overlaps=by_level > (layer.bottom - layer.top) / 2)
                if score > best_score:
                    best, best_score = piece.stratum, score
        return best

    def _insert(self, log: Log, column: list[Piece]) -> None:
        first = bisect_left(self.stations, log.station - abs(log.offset) - _SAME_STATION)
        last = bisect_right(self.stations, log.station + abs(log.offset) + _SAME_STATION)
        if any(_hides(other, log) for other in self.shaping[first:last]):
            return
        place = bisect_left(self.stations, log.station)
        first = last = place
        while first > 0 and _replaces(log, self.shaping[first - 1]):
            first -= 1
        while last < len(self.shaping) and _replaces(log, self.shaping[last]):
            last += 1
        self.stations[first:last], self.columns[first:last], self.shaping[first:last] = [log.station], [column], [log]
        self._spans.clear()


def _bedrock_layers(log: Log) -> list[int]:
    """The places of the rock below rockhead, from where the log is mostly rock and ends in no soil that it names."""
    places = [place for place, layer in enumerate(log.layers) if layer.soil == "rock"]
    while places and log.layers[-1].soil not in CARRYING:
        rock = [log.layers[place] for place in places]
        if sum(layer.bottom - layer.top for layer in rock) >= _MOSTLY_ROCK * (log.bottom - rock[0].top) - 1e-9:
            return places
        places = places[1:]
    return []


def _likeness(layer: LogLayer, members: Members, *, overlaps: bool) -> float:
    """From 1 for equal N down to 0 for a different stratum. With no tests to compare, the levels must agree well."""
    mean, theirs = layer.mean, members.blows / max(members.tests, 1)
    lent, beside = (theirs, layer.beside) if mean is None else (mean, members.beside)
    if lent > beside and contrast(lent, beside) > _MATCHED_CONTRAST and (mean is None or not members.tests):
        # An untested layer may not borrow an N far above what its own hole shows around it.
        return 0.0
    if mean is None or not members.tests:
        # The weakest stratum that fits is the safe guess.
        return 0.25 / (1 + theirs / 5) if overlaps else 0.0
    if contrast(mean, theirs) > _MATCHED_CONTRAST or straddles_soft_clay(members.soil, mean, theirs):
        return 0.0
    return 1 / contrast(mean, theirs) ** 2


def _overlap(layer: LogLayer, piece: Piece, shift: float) -> float:
    return min(layer.bottom, piece.bottom + shift) - max(layer.top, piece.top + shift)


def _hides(near: Log, far: Log) -> bool:
    """Whether `near` is the closer of the two to the route at the station of `far`."""
    along = abs(near.station - far.station)
    return math.hypot(along if along > _SAME_STATION else 0, near.offset) <= abs(far.offset)


def _replaces(shorter: Log, deeper: Log) -> bool:
    comparable = shorter.bottom - shorter.top >= _COMPARABLE_DEPTH * (deeper.bottom - deeper.top)
    return abs(shorter.station - deeper.station) <= _SAME_STATION or (comparable and _hides(shorter, deeper))
