"""One slope under every rainfall of its service life."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from shosa.checks import NotConverged, RandomVariable, Text, Work
from shosa.mechanics.slices import Reliability, SlopeModel, draw, factors, least_factors
from shosa_slope.design_rainfall.gumbel import Floats, Gumbel
from shosa_slope.rainfall_reliability.lifetime import Fragility, lifetime_interval, rainfall_nodes
from shosa_slope.rainfall_reliability.sequence import (
    Indices,
    Key,
    Samples,
    SlipRules,
    SlipSequence,
    Stage,
    slip_sequence,
)
from shosa_slope.rainfall_reliability.wetting import SATURATED, STAND_IN, WettedLayer, for_drawing

# Stands for "cannot fail", so that factors can be interpolated and averaged.
LARGEST_FACTOR = 100.0
_MOST_UNCONVERGED = 0.01
_PROBED_SAMPLES = (3, 11)
PROBED_SHORTFALL = 0.2
_WEAK_SAMPLES = 2


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """At each rainfall, the critical surfaces of `weak_samples` samples are tried besides those of the mean soil."""

    model: SlopeModel
    wetted: WettedLayer
    rules: SlipRules
    reliability: Reliability
    weak_samples: int = 0

    def wet(self, rainfall: float) -> SlopeModel:
        return self.wetted.applied(self.model, self.wetted.saturation(rainfall))

    def sequence(self, rainfall: float, soil: Mapping[Key, float] | None = None) -> SlipSequence:
        """The slips at mean values, or for one sample's `soil`."""
        model = self.wet(rainfall)
        for (layer, key), value in (soil or {}).items():
            change = {key: RandomVariable(mean=value)}
            model = model.with_layer(str(layer), **change) if layer else model.with_section(**change)
        return slip_sequence(model, self.rules)

    def samples(self, rainfall: float) -> tuple[Samples, int]:
        """The soil of every sample, and their number. A sample keeps its standard normals under every rainfall."""
        key, cohesion = (self.wetted.name, "cohesion"), self.wetted.cohesion
        saturation = self.wetted.saturation(rainfall)
        samples: Samples = dict(draw(for_drawing(self.model, self.wetted.name), self.reliability))
        count = self.reliability.samples if len(samples) > 1 or cohesion.sds.any() else 1
        samples[key] = cohesion.draws(saturation, samples[key][:count] - STAND_IN.mean)
        return samples, count


@dataclass(frozen=True, kw_only=True)
class Lifetime:
    """`interval` is None where the soil has no scatter. The other arrays go with `fragility.rainfalls`."""

    scenario: Scenario
    fragility: Fragility
    contributions: Floats
    mean_factors: Floats
    slips: Floats
    cut_short: Floats
    unconverged: int
    understated: bool = False

    @property
    def probability(self) -> float:
        return min(1.0, float(self.contributions.sum()))

    @property
    def samples(self) -> int:
        return int(self.fragility.factors.shape[1])

    @property
    def interval(self) -> tuple[float, float] | None:
        return None if self.samples == 1 else lifetime_interval(self.probability, self.samples)


def assess_lifetime(scenario: Scenario, worst: Gumbel, work: Work) -> Lifetime:
    """On the mean soil's critical surfaces, and again with weak samples' surfaces if those alone miss failures."""
    lifetime = _integrated(scenario, worst, work)
    if _misses_failures(lifetime):
        lifetime = _integrated(replace(scenario, weak_samples=_WEAK_SAMPLES), worst, work)
        return replace(lifetime, understated=_misses_failures(lifetime))
    return lifetime


def under_rainfall(scenario: Scenario, rainfall: float) -> dict[str, Any]:
    """The safety factor of every sample. One that does not converge counts as failed."""
    sequence, searched = scenario.sequence(rainfall), scenario.reliability.surface == "search"
    samples, count = scenario.samples(rainfall)
    found, unconverged = _factors(scenario, sequence, samples, count, searched=searched)
    cut_short = sequence.cut_short
    for _ in range(scenario.weak_samples):
        # The sample that only just stands is the one whose own surfaces would change the count.
        nearest = int(np.argmin(np.where(found >= 1, found, np.inf)))
        weak = scenario.sequence(rainfall, {key: float(values[nearest]) for key, values in samples.items()})
        others, failed = _factors(scenario, weak, samples, count, searched=False)
        found, unconverged, cut_short = np.minimum(found, others), unconverged | failed, cut_short or weak.cut_short
    if unconverged.mean() > _MOST_UNCONVERGED:
        raise NotConverged(
            Text(
                "The safety factor did not converge for {count} samples at a saturation of {saturation:.1f} %. "
                "Try another method of slices.",
                count=int(unconverged.sum()),
                saturation=scenario.wetted.saturation(rainfall),
            )
        )
    return {
        "factors": found,
        "unconverged": int(unconverged.sum()),
        "mean_factor": max((stage.slip.factor for stage in sequence.governing), default=LARGEST_FACTOR),
        "slips": len(sequence.governing),
        "cut_short": cut_short,
    }


def _integrated(scenario: Scenario, worst: Gumbel, work: Work) -> Lifetime:
    wetted = scenario.wetted
    rainfalls = rainfall_nodes(
        worst,
        saturating=wetted.rainfall(SATURATED),
        per_percent=wetted.rainfall_per_percent,
        kinks=wetted.rainfall(wetted.cohesion.kinks),
    )
    states = list(work.map(partial(under_rainfall, scenario), rainfalls.tolist(), label=Text("Saturations")))
    fragility = Fragility(rainfalls, np.array([state["factors"] for state in states]))
    return Lifetime(
        scenario=scenario,
        fragility=fragility,
        contributions=fragility.contributions(worst),
        mean_factors=np.array([state["mean_factor"] for state in states]),
        slips=np.array([state["slips"] for state in states]),
        cut_short=np.array([state["cut_short"] for state in states]),
        unconverged=max(state["unconverged"] for state in states),
    )


def _misses_failures(lifetime: Lifetime) -> bool:
    """Whether the count of failures is short by more than `PROBED_SHORTFALL` of that with a search for every sample.

    It searches only a few: those that would be the last to fail if it were.
    """
    scenario, rainfalls = lifetime.scenario, lifetime.fragility.rainfalls
    if scenario.rules.surface is not None or scenario.reliability.surface == "search" or lifetime.samples == 1:
        return False
    # The rainfall that ends the range in which most failures occur.
    decisive = min(int(np.argmax(lifetime.contributions)) + 1, rainfalls.size - 1) if lifetime.probability else -1
    known, rainfall = lifetime.fragility.factors[decisive], float(rainfalls[decisive])
    failures = int(np.count_nonzero(known < 1))
    first = int(np.ceil(failures / (1 - PROBED_SHORTFALL)))
    probed = np.argsort(known, kind="stable")[first : first + np.clip(failures // 10, *_PROBED_SAMPLES)]
    if not probed.size:
        return False
    samples = {key: values[probed] for key, values in scenario.samples(rainfall)[0].items()}
    found, _ = _factors(scenario, scenario.sequence(rainfall), samples, probed.size, searched=True)
    return bool(np.mean(found < 1) > 0.5)


def _factors(
    scenario: Scenario, sequence: SlipSequence, samples: Samples, count: int, *, searched: bool
) -> tuple[Floats, NDArray[np.bool_]]:
    unconverged = np.zeros(count, dtype=bool)

    def evaluate(stage: Stage, live: Indices) -> Floats:
        soil = {key: values[live] for key, values in samples.items()}
        if stage.restraint is not None:
            resistances = np.full(live.size, stage.restraint.resistances(stage.model, soil))
            soil[len(stage.model.section.point_forces) - 1, "resistance"] = resistances
        if searched and stage.found is not None:
            found = least_factors(stage.model, stage.found, soil)
        else:
            found = factors(stage.model, stage.slip.surface, scenario.rules.method, soil)
        unconverged[live[np.isnan(found)]] = True
        return np.where(np.isnan(found), 0.0, found)

    found = np.minimum(sequence.factors(count, evaluate), LARGEST_FACTOR)
    return found, unconverged
