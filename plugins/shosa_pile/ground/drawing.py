"""What any long section gives: strata, and their columns along the route."""

import math
from abc import ABC, abstractmethod
from bisect import bisect_right
from dataclasses import dataclass, field

from shosa.sitedata import SoilClass
from shosa_pile.ground.columns import Piece, Span
from shosa_pile.ground.logs import Log, LogLayer


@dataclass
class Members:
    """The logged layers that make one stratum, each with the index of its log."""

    soil: SoilClass
    layers: list[tuple[int, LogLayer]] = field(default_factory=list)
    blows: float = 0.0
    tests: int = 0
    beside: float = math.inf
    top: float = math.inf
    bottom: float = -math.inf

    def add(self, log: int, layer: LogLayer) -> None:
        """Takes in a layer of the log with this index."""
        self.layers.append((log, layer))
        self.top, self.bottom = min(self.top, layer.top), max(self.bottom, layer.bottom)
        self.blows += sum(n_value for _, n_value in layer.tests)
        self.tests += len(layer.tests)
        if not layer.tests:
            self.beside = min(self.beside, layer.beside)


class Drawing(ABC):
    """`columns` stand at `stations`, with straight boundaries between them. The logs in `shaping` fix them."""

    def __init__(self) -> None:
        self.strata: list[Members] = []
        self.stations: list[float] = []
        self.columns: list[list[Piece]] = []
        self.shaping: list[Log] = []

    @abstractmethod
    def span(self, place: int) -> Span:
        """From the column before `place` to the one at it."""

    @abstractmethod
    def between_logs(self, place: int) -> Span:
        """From the shaping log before `place` to the one at it."""

    def column_at(self, station: float) -> list[Piece]:
        """Past either end, the last column goes on level."""
        place = bisect_right(self.stations, station)
        if place in (0, len(self.stations)):
            return self.columns[max(place - 1, 0)]
        left, right = self.stations[place - 1 : place + 1]
        return self.span(place).column((station - left) / (right - left))
