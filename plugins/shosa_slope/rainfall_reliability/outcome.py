"""Judging a lifetime probability, and the warnings that go with it. Countermeasures share them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from shosa.checks import Quantity, Sheet, Text
from shosa.mechanics.slices.sheet import warn_of_limits, warn_of_slip
from shosa_slope.rainfall_reliability.inputs import Wetting
from shosa_slope.rainfall_reliability.scenario import Lifetime
from shosa_slope.rainfall_reliability.sequence import MOST_SLIPS, Stage
from shosa_slope.rainfall_reliability.weak_samples import TOLERATED_SHORTFALL
from shosa_slope.rainfall_reliability.working import Setting

_NOTABLE_SHARE = 0.05


def require_probability(
    sheet: Sheet,
    limit_state: Text,
    probability: Quantity,
    target: float,
    *,
    interval: tuple[float, float] | None,
    samples: int,
) -> None:
    if interval is None:
        sheet.require_at_most(limit_state, probability, target)
    else:
        sheet.require_sampled_probability(limit_state, probability, target, interval=interval, samples=samples)


def warn_of_route(sheet: Sheet, route: Sequence[Stage], *, successive: bool) -> None:
    """The engine's warnings on the slips. Successive slips are meant to lie on the limits that they are given."""
    for stage in route:
        warn_of_slip(sheet, stage.slip)
        if stage.found is not None:
            touched = tuple(limit for limit in stage.found.on_limits if not successive or limit in ("edge", "base"))
            warn_of_limits(sheet, replace(stage.found, on_limits=touched))


def three_figures(probabilities: Iterable[float]) -> list[float]:
    """For a table: sampling gives no more."""
    return [float(f"{probability:.3g}") for probability in probabilities]


def doubts(wetting: Wetting, setting: Setting, lifetime: Lifetime) -> list[Text]:
    """Whatever makes the probability less sure than its confidence interval says."""
    found, wetted, rainfalls = [], lifetime.scenario.wetted, lifetime.fragility.rainfalls
    notable = _NOTABLE_SHARE * lifetime.probability
    if lifetime.substituted:
        found.append(
            Text(
                "The method had no solution for up to {count} samples. They take Bishop's factor on the same circle, "
                "or Janbu's on the same polyline. A tension crack often avoids this.",
                count=lifetime.substituted,
            )
        )
    if lifetime.unconverged:
        found.append(Text("Up to {count} samples did not converge, and count as failures.", count=lifetime.unconverged))
    touched = lifetime.cut_short | np.append(lifetime.cut_short[1:], False)
    if lifetime.contributions[touched].sum() > notable:
        found.append(
            Text(
                "After {count} slips the asset counts as reached, which overstates the probability. "
                "A larger asset.least_retreat would follow the slips all the way.",
                count=MOST_SLIPS,
            )
        )
    if lifetime.understated:
        found.append(
            Text(
                "Weak samples fail on surfaces other than those tried, which understates the "
                'probability by more than {percent} %. Set reliability.surface = "search".',
                percent=100 * TOLERATED_SHORTFALL,
            )
        )
    if tests := wetting.cohesion.tests:
        wettest = max(saturation for saturation, _ in tests)
        beyond = float(setting.worst.exceedance(wetted.rainfall(wettest)))
        if wettest < wetted.saturation(rainfalls[-1]) and beyond * lifetime.fragility.counted(np.inf) > notable:
            found.append(
                Text(
                    "The rain wets the layer beyond the wettest test, {wettest} %: the cohesion is extrapolated.",
                    wettest=wettest,
                )
            )
    return found
