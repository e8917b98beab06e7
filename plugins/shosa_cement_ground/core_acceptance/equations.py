"""The percent defective of a sample of cores (Kasama & Zen, section 2), and Shosa's rule for judging it."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special

from shosa.checks.formula import normal_cdf, normal_quantile
from shosa.mechanics.statistics import predictive_probability
from shosa_cement_ground.samples.equations import deviation_ratios

LEAST_CORES = 3
# Shosa's own: the scatter that is assumed with no design to give it, and the chance that sets `weakest_deviate`.
DEFAULT_COV = 0.3
WEAKEST_CORE_CHANCE = 0.2
# Beyond this multiple of the assumed scatter, the confidence limit loses much of its confidence.
WIDE_SCATTER = 1.25


def defective_count(strengths: NDArray[np.float64], design_strength: float) -> int:
    """A core at the design strength is not defective."""
    return int(np.sum(strengths < design_strength))


def sound_count(strengths: NDArray[np.float64], design_strength: float) -> int:
    """The sample size that is judged. Defective cores are left out of it, so that finding one adds no confidence."""
    return max(LEAST_CORES, len(strengths) - defective_count(strengths, design_strength))


def observed_percent(defective: Any, count: Any) -> Any:
    """The observed percent defective."""
    return 100 * defective / count


def margin(mean: Any, sd: Any, limit: Any) -> Any:
    """How many standard deviations the mean lies above the limit, in strengths or in their logarithms."""
    return (mean - limit) / sd


def predicted_percent(margin: Any) -> Any:
    """The percent defective of the fitted distribution."""
    return 100 * normal_cdf(-margin)


def defective_interval(margin: float, count: int, confidence: float) -> tuple[float, float]:
    """Exact, from the noncentral t distribution. `margin` is (sample mean − limit) / sample standard deviation."""
    # SciPy's noncentral t gives NaN far in its tails, so integrate over the ratio of sample to true deviation.
    ratios, weights = deviation_ratios(count)
    root = math.sqrt(count)

    def excess(true_margin: float, probability: float) -> float:
        return float(weights @ special.ndtr(root * (margin * ratios - true_margin))) - probability

    reach, tail = abs(margin) * ratios.max() + 10, (1 - confidence) / 2
    low, high = (special.ndtr(-optimize.brentq(excess, -reach, reach, args=(p,))) for p in (tail, 1 - tail))
    return float(low), float(high)


def predictive_percent(margin: float, count: int) -> float:
    """The chance, in per cent, that one more core is defective, by Student's predictive distribution."""
    return 100 * float(predictive_probability(-margin, count))


def surface_equivalent(strength: Any, depth: Any, rise: Any) -> Any:
    """A core's strength brought to the surface, where the mean rises by the share `rise` in each metre of depth."""
    return strength / (1 + rise * depth)


def strength_cap(values: NDArray[np.float64], allowed_sd: Callable[[float], float]) -> float:
    """The highest level at which the capped `values` scatter no more than `allowed_sd` of their mean.

    Of all samples that are nowhere stronger and scatter no more, the capped one has the greatest mean. That mean
    therefore never falls when a value rises.
    """

    def excess(level: float) -> float:
        capped = np.minimum(values, level)
        return float(capped.std(ddof=1) - allowed_sd(capped.mean()))

    if excess(values.max()) <= 0:
        return float(values.max())
    return float(optimize.brentq(excess, values.min(), values.max()))


def weakest_deviate(count: Any) -> Any:
    """The weakest of `count` normal values lies this many deviations below the mean with `WEAKEST_CORE_CHANCE`."""
    return normal_quantile((1 - WEAKEST_CORE_CHANCE) ** (1 / count))


def weakest_margin(weakest: Any, sd: Any, limit: Any, deviate: Any) -> Any:
    """The greatest margin of the mean that the weakest core supports."""
    return margin(weakest, sd, limit) + deviate


def weakest_normal_margin(weakest: Any, cov: Any, limit: Any, deviate: Any) -> Any:
    """`weakest_margin` where the deviation is `cov` times the mean, so that the mean is at most weakest/(1 − a V)."""
    return (1 - (1 - deviate * cov) * limit / weakest) / cov
