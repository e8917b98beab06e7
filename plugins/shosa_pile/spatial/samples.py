"""The N values of one layer, with their positions."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from shosa_pile.arrays import Flags, Floats, Integers


@dataclass(frozen=True)
class Samples:
    """Sorted by station, hole and depth. `depth` counts down from any level that all the holes share."""

    station: Floats
    offset: Floats
    depth: Floats
    n_value: Floats
    hole: Integers

    @classmethod
    def from_rows(cls, rows: ArrayLike) -> Self:
        """From rows of (station, depth, N). The rows at one station make one borehole."""
        station, depth, n_value = np.asarray(rows, dtype=float).reshape(-1, 3).T
        return cls.from_columns(station, np.zeros_like(station), depth, n_value, np.unique_inverse(station)[1])

    @classmethod
    def from_columns(cls, station: Floats, offset: Floats, depth: Floats, n_value: Floats, hole: Integers) -> Self:
        order = np.lexsort((depth, hole, station))
        return cls(station[order], offset[order], depth[order], n_value[order], hole[order])

    def __len__(self) -> int:
        return len(self.n_value)

    def __getitem__(self, which: slice | Flags | Integers) -> Self:
        return type(self)(
            self.station[which], self.offset[which], self.depth[which], self.n_value[which], self.hole[which]
        )

    @property
    def places(self) -> Floats:
        """Rows of (station, offset, depth)."""
        return np.column_stack([self.station, self.offset, self.depth])

    @cached_property
    def hole_starts(self) -> Integers:
        """The index of each hole's first sample."""
        return np.flatnonzero(np.diff(self.hole, prepend=-1))

    @cached_property
    def hole_rank(self) -> Integers:
        """For each sample, the place of its hole along the route."""
        return np.asarray(np.cumsum(np.diff(self.hole, prepend=-1) != 0) - 1)

    def near(self, station: float, distance: float) -> Self:
        """Those within a distance of a station, along the route."""
        first = np.searchsorted(self.station, station - distance, side="left")
        return self[first : np.searchsorted(self.station, station + distance, side="right")]
