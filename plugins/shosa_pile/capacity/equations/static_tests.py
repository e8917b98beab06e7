"""What each static load test shows of a pile that differs from the test pile (own method)."""

import math
from collections.abc import Sequence

import numpy as np

from shosa_pile.arrays import Floats
from shosa_pile.capacity.equations.piles import Pile
from shosa_pile.capacity.equations.updating import TestedGround, TestPile
from shosa_pile.capacity.inputs.model import CapacityInputs
from shosa_pile.rules.equations import MEAN_FORMULA


class StaticTests(TestedGround):
    """Tests from which Eurocode 7 takes the resistance directly."""

    def __init__(self, inputs: CapacityInputs, tests: Sequence[TestPile]) -> None:
        super().__init__(inputs, tests)
        self._formula = inputs.with_rock(MEAN_FORMULA)

    def resistances(self, pile: Pile, station: float | None) -> Floats:
        """In kN, with a row for each test and a column for each trial length. NaN where a test does not apply.

        A test does not say how shaft and tip shared its load, so it falls with whichever falls more. It never rises.
        One in range that does not apply still limits the others, to its share of the resistance by mean coefficients.
        """
        own, rows = pile.resistance(self._formula, assured=True), []
        for test in self.tests:
            tested, scale = test.parts.resistance, np.ones(len(pile.lengths))
            for here, there in ((own.shaft, tested.shaft[0]), (own.tip, tested.tip[0])):
                scale = np.minimum(scale, here / there) if there > 0 else scale
            rows.append(scale * (test.measurement.resistance or 0))
        matches, in_range = self.matches(pile).T, self.in_range(station)[:, None]
        shares = [(test.measurement.resistance or 0) / test.measurement.calculated for test in self.tests]
        limit = np.where(in_range & ~matches, np.outer(shares, own.ultimate), math.inf).min(axis=0)
        return np.where(matches & in_range, np.minimum(rows, limit), math.nan)
