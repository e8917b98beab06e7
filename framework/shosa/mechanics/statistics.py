"""Statistics of samples."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy  # Its subpackages load on first use.
from numpy.typing import ArrayLike, NDArray

LEAST_EXPECTED_PER_CLASS = 5
# Two fitted parameters and the total use up three degrees of freedom, so the test needs four classes.
LEAST_FOR_CHI_SQUARED = 4 * LEAST_EXPECTED_PER_CLASS
# Further out, a quantile from two tests would overflow in later arithmetic.
_FARTHEST_NORMAL = 20.0


@dataclass(frozen=True)
class ChiSquaredTest:
    """Pearson's test on classes of equal probability. `edges` are the limits between the classes."""

    edges: tuple[float, ...]
    observed: tuple[int, ...]
    expected: float
    statistic: float
    degrees_of_freedom: int
    p_value: float


def chi_squared_test(
    values: ArrayLike, quantile: Callable[[NDArray[np.float64]], NDArray[np.float64]]
) -> ChiSquaredTest | None:
    """Test a two-parameter distribution fitted to `values`, given by its quantile function. None if too few."""
    sample = np.asarray(values, dtype=float)
    if sample.size < LEAST_FOR_CHI_SQUARED:
        return None
    classes = min(sample.size // LEAST_EXPECTED_PER_CLASS, math.ceil(2 * sample.size**0.4))
    edges = quantile(np.arange(1, classes) / classes)
    observed = np.bincount(np.searchsorted(edges, sample), minlength=classes)
    expected = sample.size / classes
    statistic = float(np.sum((observed - expected) ** 2) / expected)
    p_value = float(scipy.special.chdtrc(classes - 3, statistic))
    return ChiSquaredTest(tuple(edges.tolist()), tuple(observed.tolist()), expected, statistic, classes - 3, p_value)


def binomial_interval(count: int, trials: int, confidence: float = 0.95) -> tuple[float, float]:
    """Clopper and Pearson's exact two-sided interval for a probability seen `count` times in `trials`."""
    tail = (1 - confidence) / 2
    low = scipy.special.betaincinv(count, trials - count + 1, tail) if count > 0 else 0.0
    high = scipy.special.betaincinv(count + 1, trials - count, 1 - tail) if count < trials else 1.0
    return float(low), float(high)


def student_t(count: Any, significance: float) -> Any:
    """The two-sided limit for the mean of `count` values, with count − 1 degrees of freedom. Takes arrays too."""
    return -scipy.special.stdtrit(count - 1, significance / 2)


def predictive_deviate(normal: ArrayLike, sample_size: int | None) -> NDArray[np.float64]:
    """How many estimated standard deviations a new value lies from the estimated mean, at the quantile Φ(`normal`).

    It is t √(1 + 1/n), where t is Student's with n − 1 degrees of freedom: the usual prediction interval.
    For a lognormal variable it applies to the logarithm. With no `sample_size` the statistics are exact.
    """
    z = np.asarray(normal, dtype=float)
    if sample_size is None:
        return z
    # The lower tail keeps its precision, and the distribution is symmetrical.
    t = scipy.special.stdtrit(sample_size - 1, scipy.special.ndtr(-np.minimum(np.abs(z), _FARTHEST_NORMAL)))
    return np.asarray(np.copysign(t, z) * math.sqrt(1 + 1 / sample_size))


def predictive_probability(deviate: ArrayLike, sample_size: int | None) -> NDArray[np.float64]:
    """The chance that a new value is below the estimated mean plus `deviate` estimated standard deviations.

    It is T(deviate/√(1 + 1/n)) with n − 1 degrees of freedom, or Φ(deviate) with no `sample_size`.
    """
    k = np.asarray(deviate, dtype=float)
    if sample_size is None:
        return np.asarray(scipy.special.ndtr(k))
    return np.asarray(scipy.special.stdtr(sample_size - 1, k / math.sqrt(1 + 1 / sample_size)))


def spread_ratio(normal: ArrayLike, sample_size: int) -> NDArray[np.float64]:
    """The true standard deviation over the estimated one, √((n − 1)/χ²), at the quantile Φ(`normal`)."""
    z, half = np.clip(np.asarray(normal, dtype=float), -_FARTHEST_NORMAL, _FARTHEST_NORMAL), (sample_size - 1) / 2
    tail = scipy.special.ndtr(-np.abs(z))
    return np.asarray(
        np.sqrt(half / np.where(z > 0, scipy.special.gammaincinv(half, tail), scipy.special.gammainccinv(half, tail)))
    )
