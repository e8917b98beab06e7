"""Finding the failures that the mean soil's critical surfaces miss.

A soil with little cohesion fails on a shallower surface than the mean soil does: over a wall, say, and not through it.
A layer that the mean soil's surface hardly touches may also fail by itself.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from shosa.checks import Work
from shosa_slope.arrays import Floats, Indices
from shosa_slope.climate.equations.gumbel import Gumbel
from shosa_slope.lifetime.equations import Fragility
from shosa_slope.lifetime.scenario import Lifetime, Scenario, on_mean_surfaces
from shosa_slope.slips.sequence import Samples, SlipSequence
from shosa_slope.slips.solver import SampleSolver

# The share of the failures that may go uncounted.
TOLERATED_SHORTFALL = 0.2
_PROBED_SAMPLES = (3, 7)
# Multiples of a rank, for finding roughly the strongest sample that fails.
_LADDER = 1.5 ** np.arange(12)
_MOST_WEAK_SAMPLES = 3
_SETTLED = 1.03
# The safety factors follow a layer's strength if the two are correlated as closely as this.
_FOLLOWED = 0.8


@dataclass(frozen=True)
class _Overlooked:
    """At one rainfall, the samples that count as `standing`, weakest first, and some of them that fail after all."""

    row: int
    standing: Indices
    failed: Indices


def assess_lifetime(scenario: Scenario, worst: Gumbel, work: Work) -> Lifetime:
    """On the mean soil's critical surfaces, and on weak samples' too if those alone miss many failures."""
    lifetime = on_mean_surfaces(scenario, worst, work)
    if scenario.rules.surface is not None or scenario.reliability.surface == "search" or lifetime.samples == 1:
        return lifetime
    if (overlooked := _overlooked(scenario, lifetime)) is None:
        return lifetime
    row, standing, failed = overlooked.row, overlooked.standing, overlooked.failed
    rainfall, counted = float(lifetime.fragility.rainfalls[row]), lifetime.samples - standing.size
    rank = counted + np.flatnonzero(standing == failed[-1]) + 1
    places = np.minimum(rank * _LADDER - counted, standing.size - 1).astype(int)
    sample = int(np.append(failed, _failing(scenario, rainfall, standing[np.unique(places)]))[-1])
    for _ in range(_MOST_WEAK_SAMPLES):
        before = lifetime.probability
        lifetime = _with_weak(lifetime, scenario.own_sequence(rainfall, sample))
        if lifetime.probability <= _SETTLED * before:
            break
        # The sample that only just stands is the one whose own surfaces would change the count.
        known = lifetime.fragility.factors[row]
        sample = int(np.argmin(np.where(known >= 1, known, np.inf)))
    if (overlooked := _overlooked(scenario, lifetime)) is None:
        return lifetime
    # A probe keeps the scars of the mean soil, which can wrong a sample. Its own slips settle the matter.
    own = scenario.own_sequence(float(lifetime.fragility.rainfalls[overlooked.row]), int(overlooked.failed[0]))
    return replace(lifetime, understated=own.factor < 1)


def _overlooked(scenario: Scenario, lifetime: Lifetime) -> _Overlooked | None:
    """None unless too many failures go uncounted.

    Only the few samples that would then be the last to fail are searched. That is done at the likeliest rainfall, and
    at the end of the range in which most failures occur.
    """
    fragility = lifetime.fragility
    last = fragility.rainfalls.size - 1
    likeliest = int(np.argmin(np.abs(fragility.rainfalls - lifetime.worst.location)))
    decisive = min(int(np.argmax(lifetime.contributions)) + 1, last) if lifetime.probability else last
    for row in dict.fromkeys((likeliest, decisive)):
        rainfall, known = float(fragility.rainfalls[row]), fragility.factors[row]
        failures = int(np.count_nonzero(known < 1))
        tolerated = math.ceil(failures / (1 - TOLERATED_SHORTFALL)) - failures
        for strengths in _measures_of_strength(known, scenario.samples(rainfall)):
            order = np.argsort(strengths, kind="stable")
            standing = order[known[order] >= 1]
            probed = standing[tolerated : tolerated + np.clip(failures // 10, *_PROBED_SAMPLES)]
            if probed.size and 2 * (failed := _failing(scenario, rainfall, probed)).size > probed.size:
                return _Overlooked(row, standing, failed)
    return None


def _measures_of_strength(factors: Floats, samples: Samples) -> Iterator[Floats]:
    """The safety factors, then the strength of each layer that they say little about."""
    yield factors
    for layer in dict.fromkeys(layer for layer, _ in samples):
        strengths = (samples.get((layer, key)) for key in ("cohesion", "friction_angle"))
        scattered = next((values for values in strengths if values is not None and np.ptp(values) > 0), None)
        if scattered is not None and (np.ptp(factors) < 1e-9 or np.corrcoef(scattered, factors)[0, 1] < _FOLLOWED):
            yield scattered


def _failing(scenario: Scenario, rainfall: float, chosen: Indices) -> Indices:
    """Those of the chosen samples that fail when each has a search of its own."""
    samples = {key: values[chosen] for key, values in scenario.samples(rainfall).items()}
    return chosen[SampleSolver(samples).solve(scenario.sequence(rainfall), searched=True) < 1]


def _with_weak(lifetime: Lifetime, weak: SlipSequence) -> Lifetime:
    """Samples fail at about the same strength under any rainfall, so one weak sample's slips serve for all."""
    scenario, fragility = lifetime.scenario, lifetime.fragility
    rows, unconverged, substituted = [], lifetime.unconverged, lifetime.substituted
    for rainfall, known in zip(fragility.rainfalls, fragility.factors, strict=True):
        solver = SampleSolver(scenario.samples(rainfall))
        rows.append(solver.solve(weak, known=known))
        unconverged, substituted = max(unconverged, solver.unconverged()), max(substituted, solver.substituted())
    return replace(
        lifetime,
        scenario=replace(scenario, weak=(*scenario.weak, weak)),
        fragility=Fragility(fragility.rainfalls, np.array(rows)),
        cut_short=lifetime.cut_short | weak.cut_short,
        unconverged=unconverged,
        substituted=substituted,
    )
