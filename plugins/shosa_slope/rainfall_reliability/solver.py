"""The safety factor of every sample of the soil, on a sequence of slips."""

from functools import partial

import numpy as np

from shosa.mechanics.slices import Circle, Method, factors, least_factors
from shosa_slope.design_rainfall.gumbel import Floats
from shosa_slope.rainfall_reliability.sequence import Indices, Samples, SlipSequence, Stage

# Stands for "cannot fail", so that factors can be interpolated and averaged.
_LARGEST_FACTOR = 100.0


class SampleSolver:
    """Marks the samples that needed a simpler method, and those with no solution even then, which count as failed."""

    def __init__(self, samples: Samples, count: int) -> None:
        self._samples, self._count = samples, count
        self.substituted = np.zeros(count, dtype=bool)
        self.unconverged = np.zeros(count, dtype=bool)

    def solve(self, sequence: SlipSequence, *, searched: bool = False) -> Floats:
        return np.minimum(sequence.factors(self._count, partial(self._on_slip, searched=searched)), _LARGEST_FACTOR)

    def _on_slip(self, stage: Stage, live: Indices, *, searched: bool) -> Floats:
        model, slip = stage.model, stage.slip
        soil = {key: values[live] for key, values in self._samples.items()}
        if stage.restraint is not None:
            resistances = np.full(live.size, stage.restraint.resistances(model, soil))
            soil[len(model.section.point_forces) - 1, "resistance"] = resistances
        if searched and stage.found is not None:
            found = least_factors(model, stage.found, soil)
        else:
            found = factors(model, slip.surface, slip.method, soil)
        unsolved = np.isnan(found)
        # A critical surface often lies at the edge of those that these methods can solve, so many samples fall off it.
        if unsolved.any() and slip.method in ("spencer", "morgenstern_price"):
            simpler: Method = "bishop" if isinstance(slip.surface, Circle) else "janbu"
            found[unsolved] = factors(model, slip.surface, simpler, {key: row[unsolved] for key, row in soil.items()})
            self.substituted[live[unsolved]] = True
        self.unconverged[live[np.isnan(found)]] = True
        return np.where(np.isnan(found), 0.0, found)
