"""The safety factor of every sample of the soil, on one slip, on any, and on routes of slips."""

from collections.abc import Iterable

import numpy as np

from shosa.checks import NotConverged, Text
from shosa.mechanics.slices import Circle, Method, Slip, SlopeModel, factors, least_factors, screened_factors
from shosa_slope.arrays import Floats, Indices
from shosa_slope.slips.sequence import Route, Samples, Stage

# Stands for "cannot fail", so that factors can be interpolated and averaged.
LARGEST_FACTOR = 100.0
_MOST_UNCONVERGED = 0.01


def factors_or_simpler(model: SlopeModel, slip: Slip, soil: Samples) -> tuple[Floats, Indices]:
    """The factors on a slip's surface in `model`, and the samples that needed a simpler method."""
    found = factors(model, slip.surface, slip.method, soil)
    # A critical surface often lies at the edge of those that these methods can solve, so many samples fall off it.
    unsolved = np.flatnonzero(np.isnan(found) & (slip.method in ("spencer", "morgenstern_price")))
    if unsolved.size:
        simpler: Method = "bishop" if isinstance(slip.surface, Circle) else "janbu"
        found[unsolved] = factors(model, slip.surface, simpler, {key: row[unsolved] for key, row in soil.items()})
    return found, unsolved


class SampleSolver:
    """Marks the samples that needed a simpler method, and those with no solution even then, which count as failed."""

    def __init__(self, samples: Samples) -> None:
        self._samples, self._count = samples, len(next(iter(samples.values())))
        self._substituted = np.zeros(self._count, dtype=bool)
        self._unconverged = np.zeros(self._count, dtype=bool)

    def on_surface(self, stage: Stage, live: Indices | None = None) -> Floats:
        """The factors on one slip's own surface, of every sample or of those in `live`."""
        live = np.arange(self._count) if live is None else live
        found, substituted = factors_or_simpler(stage.model, stage.slip, self._soil(stage, live))
        self._substituted[live[substituted]] = True
        return self._settled(found, live)

    def on_any_surface(self, stage: Stage, surface: str | None) -> tuple[Floats, Floats]:
        """The least factors within the limits of a slip's search, and the same less what may have been missed.

        `surface` is the key of `Reliability`.
        """
        everyone = np.arange(self._count)
        if stage.found is None or surface == "critical":
            found = self.on_surface(stage)
            return found, found
        soil = self._soil(stage, everyone)
        if surface == "search":
            found = self._settled(least_factors(stage.model, stage.found, soil), everyone)
            return found, found
        screened = screened_factors(stage.model, stage.found, soil)
        return self._settled(screened.factors, everyone), self._settled(screened.cautious, everyone)

    def on_routes(self, routes: Iterable[Route], ceiling: Floats | None = None) -> Floats:
        """The least over `routes` of the greatest factor on each, and at most `ceiling`."""
        least = np.full(self._count, LARGEST_FACTOR) if ceiling is None else ceiling.copy()
        for route in routes:
            so_far, live = np.zeros(self._count), np.arange(self._count)
            # The safest slips come first, since they rule out the most samples.
            for stage in sorted(route.stages, key=lambda stage: -stage.slip.factor):
                so_far[live] = np.maximum(so_far[live], self.on_surface(stage, live))
                if not (live := live[so_far[live] < least[live]]).size:
                    break
            least[live] = so_far[live]
        return least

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

    def _soil(self, stage: Stage, live: Indices) -> Samples:
        soil = {key: values[live] for key, values in self._samples.items()}
        if stage.resistance is not None:
            soil[len(stage.model.section.point_forces) - 1, "resistance"] = np.full(live.size, stage.resistance(soil))
        return soil

    def _settled(self, found: Floats, live: Indices) -> Floats:
        self._unconverged[live[np.isnan(found)]] = True
        return np.where(np.isnan(found), 0.0, np.minimum(found, LARGEST_FACTOR))
