"""Equations 4 to 6 of Kasama & Zen, and their sampling error. Each takes numbers, arrays or printed quantities."""

from typing import Any

from scipy import optimize

from shosa.checks.formula import exp, ln, normal_cdf, sqrt
from shosa.mechanics.statistics import student_t

CONFIDENCE = 0.95
# The paper's lower limit is exceeded with a probability of 99 %.
LOWER_LIMIT_PROBABILITY = 0.01
_WIDEST_ALLOWANCE = 20


def log_sd(cov: Any) -> Any:
    """Equation 5."""
    return sqrt(ln(1 + cov**2))


def log_mean(mean: Any, log_sd: Any) -> Any:
    """Equation 6."""
    return ln(mean) - log_sd**2 / 2


def reliability_index(reference: Any, overdesign: Any, log_mean: Any, log_sd: Any) -> Any:
    """Equation 4 is Φ of minus this."""
    return (log_mean - ln(reference / overdesign)) / log_sd


def lower_limit(log_mean: Any, log_sd: Any, index: Any) -> Any:
    """The bearing capacity factor that is exceeded with a probability of Φ(index)."""
    return exp(log_mean - index * log_sd)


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


def index_allowance(cov: float, index: Any, count: int) -> Any:
    """Half the width of the reliability index's confidence interval."""
    spread = log_sd(cov)
    return float(student_t(count, 1 - CONFIDENCE)) * limit_error(cov, leverage(cov, spread, index), count) / spread


def demonstrable_index(cov: float, target: float, count: int) -> float | None:
    """The index whose confidence interval just clears `target`. None if the sample is too small for any to."""

    def clearance(index: float) -> float:
        return float(index - index_allowance(cov, index, count) - target)

    if clearance(target + _WIDEST_ALLOWANCE) <= 0:
        return None
    # The last digits are rounded up, so that a design at this index passes.
    return float(optimize.brentq(clearance, target, target + _WIDEST_ALLOWANCE)) + 1e-9
