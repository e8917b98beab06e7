"""Judging a lifetime probability, and the warnings that go with it."""

from collections.abc import Iterable

import numpy as np

from shosa.checks import Quantity, Sheet, Text
from shosa_slope.lifetime.scenario import Lifetime
from shosa_slope.lifetime.sheet.setting import Setting
from shosa_slope.lifetime.weak_samples import TOLERATED_SHORTFALL
from shosa_slope.slips.sequence import MOST_SLIPS
from shosa_slope.unsaturated_soil.inputs import Wetting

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
    """Judges the upper confidence limit, or the probability itself where nothing was sampled."""
    if interval is None:
        sheet.require_at_most(limit_state, probability, target)
    else:
        sheet.require_sampled_probability(limit_state, probability, target, interval=interval, samples=samples)


def three_figures(probabilities: Iterable[float]) -> list[float]:
    """For a table: sampling gives no more."""
    return [float(f"{probability:.3g}") for probability in probabilities]


def probability_warnings(wetting: Wetting, setting: Setting, lifetime: Lifetime) -> list[Text]:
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
