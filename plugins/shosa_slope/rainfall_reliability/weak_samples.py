"""Finding the failures that the mean soil's critical surfaces miss.

A soil with little cohesion fails on a shallower surface than the mean soil does: over a wall, say, and not through it.
"""

import math
from dataclasses import replace

import numpy as np

from shosa.checks import Work
from shosa_slope.design_rainfall.gumbel import Gumbel
from shosa_slope.rainfall_reliability.lifetime import Fragility
from shosa_slope.rainfall_reliability.scenario import Lifetime, Scenario, on_mean_surfaces
from shosa_slope.rainfall_reliability.sequence import Indices, SlipSequence
from shosa_slope.rainfall_reliability.solver import SampleSolver

# The share of the failures that may go uncounted.
TOLERATED_SHORTFALL = 0.2
_PROBED_SAMPLES = (3, 7)
# Multiples of a rank, for finding roughly the strongest sample that fails.
_LADDER = 1.5 ** np.arange(12)
_MOST_WEAK_SAMPLES = 3
_SETTLED = 1.03


def assess_lifetime(scenario: Scenario, worst: Gumbel, work: Work) -> Lifetime:
    """On the mean soil's critical surfaces, and on weak samples' too if those alone miss many failures."""
    lifetime = on_mean_surfaces(scenario, worst, work)
    if scenario.rules.surface is not None or scenario.reliability.surface == "search" or lifetime.samples == 1:
        return lifetime
    if (overlooked := _overlooked(scenario, lifetime)) is None:
        return lifetime
    row, failed = overlooked
    rainfall = float(lifetime.fragility.rainfalls[row])
    order = np.argsort(lifetime.fragility.factors[row], kind="stable")
    ranks = np.minimum((np.flatnonzero(order == failed[-1]) + 1) * _LADDER, order.size - 1).astype(int)
    sample = int(np.append(failed, _failing(scenario, rainfall, order[np.unique(ranks)]))[-1])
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
    row, failed = overlooked
    own = scenario.own_sequence(float(lifetime.fragility.rainfalls[row]), int(failed[0]))
    return replace(lifetime, understated=own.factor < 1)


def _overlooked(scenario: Scenario, lifetime: Lifetime) -> tuple[int, Indices] | None:
    """If too many failures go uncounted: a row of the fragility, and some samples that fail there after all.

    Only the few samples that would then be the last to fail are searched. That is done at the likeliest rainfall, and
    at the end of the range in which most failures occur.
    """
    fragility = lifetime.fragility
    last = fragility.rainfalls.size - 1
    likeliest = int(np.argmin(np.abs(fragility.rainfalls - lifetime.worst.location)))
    decisive = min(int(np.argmax(lifetime.contributions)) + 1, last) if lifetime.probability else last
    for row in dict.fromkeys((likeliest, decisive)):
        rainfall, known = float(fragility.rainfalls[row]), fragility.factors[row]
        order, failures = np.argsort(known, kind="stable"), int(np.count_nonzero(known < 1))
        first = math.ceil(failures / (1 - TOLERATED_SHORTFALL))
        probed = order[first : first + np.clip(failures // 10, *_PROBED_SAMPLES)]
        if probed.size and 2 * (failed := _failing(scenario, rainfall, probed)).size > probed.size:
            return row, failed
    return None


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
