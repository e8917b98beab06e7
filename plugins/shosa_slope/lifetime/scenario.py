"""One slope under every rainfall of its service life."""

from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from shosa.checks import RandomVariable, Text, Work
from shosa.mechanics.slices import Reliability, SlopeModel, draw
from shosa_slope.arrays import Floats
from shosa_slope.climate.equations.gumbel import Gumbel
from shosa_slope.lifetime.equations import Fragility, lifetime_interval, rainfall_nodes
from shosa_slope.slips.sequence import Samples, SlipRules, SlipSequence, slip_sequence
from shosa_slope.slips.solver import SampleSolver
from shosa_slope.unsaturated_soil.equations import SATURATED
from shosa_slope.unsaturated_soil.layer import STAND_IN, WettedLayer, for_drawing


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """At each rainfall, the slips in `weak` are tried besides the critical ones of the mean soil."""

    model: SlopeModel
    wetted: WettedLayer
    rules: SlipRules
    reliability: Reliability
    weak: tuple[SlipSequence, ...] = ()
    _sequences: dict[float, SlipSequence] = field(default_factory=dict, init=False, compare=False)

    def __getstate__(self) -> dict[str, Any]:
        # Leaves out what is only remembered, so that equal scenarios pickle alike.
        return self.__dict__ | {"_sequences": {}}

    def wet(self, rainfall: float) -> SlopeModel:
        return self.wetted.applied(self.model, self.wetted.saturation(rainfall))

    def sequence(self, rainfall: float) -> SlipSequence:
        """The slips at mean values."""
        saturation = self.wetted.saturation(rainfall)
        if saturation not in self._sequences:
            self._sequences[saturation] = slip_sequence(self.wet(rainfall), self.rules)
        return self._sequences[saturation]

    def own_sequence(self, rainfall: float, sample: int) -> SlipSequence:
        """The slips of one sample's soil."""
        model = self.wet(rainfall)
        for (layer, key), values in self.samples(rainfall).items():
            change = {key: RandomVariable(mean=float(values[sample]))}
            model = model.with_layer(str(layer), **change) if layer else model.with_section(**change)
        return slip_sequence(model, self.rules)

    def samples(self, rainfall: float) -> Samples:
        """The soil of every sample; with no scatter there is one. Each keeps its quantiles under every rainfall."""
        key, cohesion = (self.wetted.name, "cohesion"), self.wetted.cohesion
        saturation = self.wetted.saturation(rainfall)
        samples: Samples = dict(draw(for_drawing(self.model, self.wetted.name), self.reliability))
        count = self.reliability.samples if len(samples) > 1 or cohesion.sds.any() else 1
        samples[key] = cohesion.draws(saturation, samples[key][:count] - STAND_IN.mean)
        samples[self.wetted.name, "unit_weight"] = np.full(count, self.wetted.unit_weight(saturation))
        return samples


@dataclass(frozen=True, kw_only=True)
class Lifetime:
    """`interval` is None where the soil has no scatter. The other arrays go with `fragility.rainfalls`."""

    scenario: Scenario
    fragility: Fragility
    worst: Gumbel
    mean_factors: Floats
    slips: Floats
    cut_short: NDArray[np.bool_]
    unconverged: int
    substituted: int
    understated: bool = False

    @cached_property
    def contributions(self) -> Floats:
        return self.fragility.contributions(self.worst)

    @property
    def probability(self) -> float:
        return min(1.0, float(self.contributions.sum()))

    @property
    def samples(self) -> int:
        return int(self.fragility.factors.shape[1])

    @property
    def interval(self) -> tuple[float, float] | None:
        return None if self.samples == 1 else lifetime_interval(self.probability, self.samples)


def on_mean_surfaces(scenario: Scenario, worst: Gumbel, work: Work) -> Lifetime:
    """Every sample under every rainfall, on the slips of the mean soil."""
    wetted = scenario.wetted
    rainfalls = rainfall_nodes(
        worst,
        saturating=wetted.rainfall(SATURATED),
        per_percent=wetted.rainfall_per_percent,
        kinks=wetted.rainfall(wetted.cohesion.kinks),
    )
    states = list(work.map(partial(under_rainfall, scenario), rainfalls.tolist(), label=Text("Saturations")))
    return Lifetime(
        scenario=scenario,
        worst=worst,
        fragility=Fragility(rainfalls, np.array([state["factors"] for state in states])),
        mean_factors=np.array([state["mean_factor"] for state in states]),
        slips=np.array([state["slips"] for state in states]),
        cut_short=np.array([state["cut_short"] for state in states]),
        unconverged=max(state["unconverged"] for state in states),
        substituted=max(state["substituted"] for state in states),
    )


def under_rainfall(scenario: Scenario, rainfall: float) -> dict[str, Any]:
    """The safety factor of every sample, with what a report says about them."""
    sequence, solver = scenario.sequence(rainfall), SampleSolver(scenario.samples(rainfall))
    found = solver.solve(sequence, searched=scenario.reliability.surface == "search")
    for weak in scenario.weak:
        found = solver.solve(weak, known=found)
    return {
        "factors": found,
        "unconverged": solver.unconverged(),
        "substituted": solver.substituted(),
        "mean_factor": sequence.factor,
        "slips": len(sequence.governing),
        "cut_short": sequence.cut_short,
    }
