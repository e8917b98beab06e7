"""The safety factor of every sample of the soil, on a sequence of slips."""

from functools import partial

import numpy as np

from shosa.checks import NotConverged, Text
from shosa.mechanics.slices import Circle, Method, factors, least_factors
from shosa_slope.arrays import Floats, Indices
from shosa_slope.slips.sequence import Samples, SlipSequence, Stage

# Stands for "cannot fail", so that factors can be interpolated and averaged.
_LARGEST_FACTOR = 100.0
_MOST_UNCONVERGED = 0.01


class SampleSolver:
    """Marks the samples that needed a simpler method, and those with no solution even then, which count as failed."""

    def __init__(self, samples: Samples) -> None:
        self._samples, self._count = samples, len(next(iter(samples.values())))
        self._substituted = np.zeros(self._count, dtype=bool)
        self._unconverged = np.zeros(self._count, dtype=bool)

    def solve(self, sequence: SlipSequence, *, searched: bool = False, known: Floats | None = None) -> Floats:
        """The least of each sample's factor on `sequence` and its `known` one."""
        ceiling = np.full(self._count, _LARGEST_FACTOR) if known is None else known
        return sequence.factors(ceiling, partial(self._on_slip, searched=searched))

    def substituted(self) -> int:
        return int(self._substituted.sum())

    def unconverged(self) -> int:
        """Raises NotConverged where there are too many for the count of failures to mean anything."""
        count = int(self._unconverged.sum())
        if count > _MOST_UNCONVERGED * self._count:
            raise NotConverged(
                Text(
                    "The safety factor did not converge for {count} samples. Try another method of slices.", count=count
                )
            )
        return count

    def _on_slip(self, stage: Stage, live: Indices, *, searched: bool) -> Floats:
        model, slip = stage.model, stage.slip
        soil = {key: values[live] for key, values in self._samples.items()}
        if stage.resistance is not None:
            resistances = np.full(live.size, stage.resistance(soil))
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
            self._substituted[live[unsolved]] = True
        self._unconverged[live[np.isnan(found)]] = True
        return np.where(np.isnan(found), 0.0, found)
