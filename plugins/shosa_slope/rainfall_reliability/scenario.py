"""One slope under every rainfall of its service life."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from shosa.checks import NotConverged, RandomVariable, Text, Work
from shosa.mechanics.slices import Reliability, SlopeModel, draw
from shosa_slope.design_rainfall.gumbel import Floats, Gumbel
from shosa_slope.rainfall_reliability.lifetime import Fragility, lifetime_interval, rainfall_nodes
from shosa_slope.rainfall_reliability.sequence import (
    Key,
    Samples,
    SlipRules,
    SlipSequence,
    slip_sequence,
)
from shosa_slope.rainfall_reliability.solver import SampleSolver
from shosa_slope.rainfall_reliability.wetting import SATURATED, STAND_IN, WettedLayer, for_drawing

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
    substituted: int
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
    if _misses_failures(lifetime, worst):
        lifetime = _integrated(replace(scenario, weak_samples=_WEAK_SAMPLES), worst, work)
        return replace(lifetime, understated=_misses_failures(lifetime, worst))
    return lifetime


def under_rainfall(scenario: Scenario, rainfall: float) -> dict[str, Any]:
    """The safety factor of every sample. One that does not converge counts as failed."""
    sequence = scenario.sequence(rainfall)
    samples, count = scenario.samples(rainfall)
    solver = SampleSolver(samples, count)
    found, cut_short = solver.solve(sequence, searched=scenario.reliability.surface == "search"), sequence.cut_short
    for _ in range(scenario.weak_samples):
        # The sample that only just stands is the one whose own surfaces would change the count.
        nearest = int(np.argmin(np.where(found >= 1, found, np.inf)))
        weak = scenario.sequence(rainfall, {key: float(values[nearest]) for key, values in samples.items()})
        found, cut_short = np.minimum(found, solver.solve(weak)), cut_short or weak.cut_short
    if solver.unconverged.mean() > _MOST_UNCONVERGED:
        raise NotConverged(
            Text(
                "The safety factor did not converge for {count} samples at a saturation of {saturation:.1f} %. "
                "Try another method of slices.",
                count=int(solver.unconverged.sum()),
                saturation=scenario.wetted.saturation(rainfall),
            )
        )
    return {
        "factors": found,
        "unconverged": int(solver.unconverged.sum()),
        "substituted": int(solver.substituted.sum()),
        "mean_factor": max(stage.slip.factor for stage in sequence.governing),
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
        substituted=max(state["substituted"] for state in states),
    )


def _misses_failures(lifetime: Lifetime, worst: Gumbel) -> bool:
    """Tried at the likeliest rainfall, and at the end of the range in which most failures occur."""
    scenario, fragility = lifetime.scenario, lifetime.fragility
    if scenario.rules.surface is not None or scenario.reliability.surface == "search" or lifetime.samples == 1:
        return False
    last = fragility.rainfalls.size - 1
    likeliest = int(np.argmin(np.abs(fragility.rainfalls - worst.location)))
    decisive = min(int(np.argmax(lifetime.contributions)) + 1, last) if lifetime.probability else last
    return any(
        _falls_short(scenario, float(fragility.rainfalls[row]), fragility.factors[row]) for row in {likeliest, decisive}
    )


def _falls_short(scenario: Scenario, rainfall: float, known: Floats) -> bool:
    """Whether `known` lacks more than `PROBED_SHORTFALL` of the failures that a search for every sample would find.

    It searches only a few: those that would be the last to fail if it did.
    """
    failures = int(np.count_nonzero(known < 1))
    first = int(np.ceil(failures / (1 - PROBED_SHORTFALL)))
    probed = np.argsort(known, kind="stable")[first : first + np.clip(failures // 10, *_PROBED_SAMPLES)]
    if not probed.size:
        return False
    samples = {key: values[probed] for key, values in scenario.samples(rainfall)[0].items()}
    found = SampleSolver(samples, probed.size).solve(scenario.sequence(rainfall), searched=True)
    return bool(np.mean(found < 1) > 0.5)
