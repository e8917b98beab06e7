"""Equations 4 to 6 of Kasama & Zen, and their sampling error. Each takes numbers, arrays or printed quantities."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import optimize

from shosa.checks.formula import PI, Quantity, exp, ln, normal_cdf, normal_quantile, sqrt
from shosa.mechanics.statistics import predictive_probability, student_t
from shosa_cement_ground.samples.equations import deviation_ratios

CONFIDENCE = 0.95
# The paper's lower limit is exceeded with a probability of 99 %.
LOWER_LIMIT_PROBABILITY = 0.01
PRANDTL_FACTOR = 2 + PI
# No design reaches this far, so a root beyond it counts as none.
_WIDEST_ALLOWANCE = 20


@dataclass(frozen=True)
class StrengthTests:
    """The `count` tests behind the strength's mean and `cov`. `reference` is N_c of that ground with no scatter."""

    count: int
    cov: float
    reference: float


@dataclass(frozen=True)
class Fit:
    """The lognormal distribution of N_c. `count` is the size of the sample behind it, where that is known."""

    cov: Quantity
    log_mean: Quantity
    log_sd: Quantity
    count: Quantity | None
    tests: StrengthTests | None = None


def log_sd(cov: Any) -> Any:
    """Equation 5: the standard deviation of a lognormal variable's logarithm."""
    return sqrt(ln(1 + cov**2))


def log_mean(mean: Any, log_sd: Any) -> Any:
    """Equation 6: the mean of a lognormal variable's logarithm."""
    return ln(mean) - log_sd**2 / 2


def reliability_index(reference: Any, overdesign: Any, log_mean: Any, log_sd: Any) -> Any:
    """Equation 4 is Φ of minus this."""
    return (log_mean - ln(reference / overdesign)) / log_sd


def failure_probability(index: Any) -> Any:
    """Equation 4, from the reliability index."""
    return normal_cdf(-index)


def target_index(probability: Any) -> Any:
    """The reliability index of a failure probability."""
    return -normal_quantile(probability)


def probability_below(factor: Any, log_mean: Any, log_sd: Any) -> Any:
    """The probability that N_c falls below `factor`: equation 4 with no overdesign."""
    return normal_cdf((ln(factor) - log_mean) / log_sd)


def lower_limit(log_mean: Any, log_sd: Any, index: Any) -> Any:
    """The bearing capacity factor that is exceeded with a probability of Φ(index)."""
    return exp(log_mean - index * log_sd)


def required_factor(reference: Any, log_mean: Any, log_sd: Any, index: Any) -> Any:
    """Equation 4, solved for the overdesign factor that gives `index`. `reference` is N_c with no scatter."""
    return reference / lower_limit(log_mean, log_sd, index)


def percent_defective(strength_log_sd: Any, overdesign: Any) -> Any:
    """How much of a lognormal strength falls below its mean over the overdesign factor."""
    return 100 * normal_cdf((strength_log_sd**2 / 2 - ln(overdesign)) / strength_log_sd)


def leverage(cov: Any, log_sd: Any, index: Any) -> Any:
    """An auxiliary of `limit_error`."""
    return cov**2 * (1 + index / log_sd)


def limit_error(cov: Any, leverage: Any, count: Any) -> Any:
    """The standard error of ln(lower_limit), by the delta method for a lognormal fitted by its first two moments.

    For a small COV it tends to the normal distribution's V √((1 + index²/2)/(n − 1)).
    """
    return sqrt((cov**2 * (1 - leverage) + leverage**2 * ((1 + 0.5 * cov**2) ** 2 - 0.5)) / (count - 1))


def student_factor(count: int) -> float:
    """Student's t of the two-sided confidence interval, for `count` realisations."""
    return float(student_t(count, 1 - CONFIDENCE))


def half_width(student: Any, error: Any, log_sd: Any) -> Any:
    """Half the width of the reliability index's confidence interval, from `limit_error`. Shosa's own."""
    return student * error / log_sd


def index_allowance(cov: float, index: Any, count: int) -> Any:
    """`half_width`, straight from the COV of N_c and the number of realisations."""
    spread = log_sd(cov)
    return half_width(student_factor(count), limit_error(cov, leverage(cov, spread, index), count), spread)


def demonstrable_index(cov: float, target: float, count: int) -> float | None:
    """The index whose confidence interval just clears `target`. None if the sample is too small for any to."""
    return _least_index(lambda index: index - index_allowance(cov, index, count) - target, target)


def predictive_failure(fit: Fit, index: float) -> float:
    """Equation 4 with the error of the estimated statistics. Shosa's own.

    The realisations turn Φ into Student's predictive distribution (Geisser 1993). The strength's tests add the error
    of its mean, and leave its scatter uncertain. The scatter of ln N_c, and the loss of its mean to weak spots, are
    both taken as proportional to that scatter.
    """
    count = None if fit.count is None else int(fit.count.value)
    if fit.tests is None:
        return float(predictive_probability(-index, count))
    scatter, spread = log_sd(fit.tests.cov), fit.log_sd.value
    loss = log_mean(fit.tests.reference, scatter) - fit.log_mean.value
    ratios, weights = deviation_ratios(fit.tests.count)
    indices = ((index * spread + loss) * ratios - loss) / np.sqrt(spread**2 + scatter**2 / fit.tests.count)
    return float(weights @ predictive_probability(-indices, count))


def predictive_index(fit: Fit, probability: float) -> float | None:
    """The index of equation 4 whose predictive probability just meets the target. None if the data are too few."""
    return _least_index(lambda index: probability - predictive_failure(fit, index), target_index(probability))


def laboratory_target(in_place: Any, field_to_laboratory: Any) -> Any:
    """What the laboratory mix must reach to give `in_place`, by the strength ratio of section 2."""
    return in_place / field_to_laboratory


def _least_index(clearance: Callable[[float], float], start: float) -> float | None:
    if clearance(start) >= 0:
        return start
    if clearance(start + _WIDEST_ALLOWANCE) <= 0:
        return None
    # The last digits are rounded up, so that a design at this index passes.
    return float(optimize.brentq(clearance, start, start + _WIDEST_ALLOWANCE)) + 1e-9


def strength_for_cores(design_strength: Any, governing: Any, required: Any) -> Any:
    """The strength that has the allowable percent defective when the ground has the `governing` overdesign factor.

    The allowable value belongs to the paper's `required` factor, so this carries the other criteria. Shosa's own.
    """
    return design_strength * governing / required
