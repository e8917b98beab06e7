"""The closed forms of Matsui's chapter 3. They take numbers, arrays or quantities for the sheet."""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import special

from shosa.checks.formula import exp, ln, sqrt
from shosa.mechanics.statistics import predictive_deviate
from shosa_pile.arrays import greater, lesser

# The two constants of equation 3.29.
AT_BOREHOLE = 0.331
PER_DISTANCE = 0.264


def coefficient_of_variation(sd: Any, mean: Any) -> Any:
    """V_N of a layer, or V_Ni of an estimate."""
    return sd / mean


def standard_deviation(cov: Any, mean: Any) -> Any:
    """In blows."""
    return cov * mean


def grubbs_limit(count: int, significance: float) -> float:
    """The one-sided limit of table 3.1, from Student's t."""
    t = float(special.stdtrit(count - 2, 1 - significance / count))
    return (count - 1) / math.sqrt(count) * t / math.sqrt(count - 2 + t**2)


def intercept_through(spacing: Any, distance: Any, slope: Any) -> Any:
    """c_0 of ln a = c_0 + c_1 ΔL (equation 3.11), for the line through one survey. Lengths are in m."""
    return ln(distance) - slope * spacing


def distance_at_no_spacing(intercept: Any) -> Any:
    """a of equation 3.11 at ΔL = 0, in m."""
    return exp(intercept)


def kriged_value(weighted: Any, level_weight: Any, level: Any) -> Any:
    """Equations 3.24 and 3.27: Σ λ N of the tests nearby, and the layer's mean for the rest of the weight."""
    return weighted + level_weight * level


def kriging_variance(own: Any, explained: Any, level_weight: Any, level_variance: Any) -> Any:
    """Equations 3.25 and 3.28, in units of the layer's variance. The last term is the error of the layer's mean."""
    return own - explained + level_weight**2 * level_variance


def kriging_error(mean: Any, cov: Any, variance: Any) -> Any:
    """σ_E in blows, from `kriging_variance`."""
    return mean * cov * sqrt(variance)


def straight_line(first: Any, second: Any, to_first: Any, to_second: Any) -> Any:
    """N between two boreholes, from the distance to each (section 3.3(3))."""
    return (first * to_second + second * to_first) / (to_first + to_second)


def error_ratio(distance: Any, correlation_distance: Any) -> Any:
    """V_Ni/V_N of equation 3.29, at a distance from the nearer borehole. It is at most 1."""
    return lesser(AT_BOREHOLE + PER_DISTANCE * distance / correlation_distance, 1)


def point_error_ratio(distance: Any, correlation_distance: Any) -> Any:
    """As `error_ratio`, for N at one point: at least what the correlation with the borehole leaves (own method)."""
    return greater(error_ratio(distance, correlation_distance), sqrt(1 - exp(-2 * distance / correlation_distance)))


def fading(distance: Any, start: float, end: float) -> Any:
    """A weight that is 1 up to `start`, and falls in a straight line to 0 at `end`."""
    return np.clip((end - distance) / (end - start), 0, 1)


def blend(weight: Any, near: Any, far: Any) -> Any:
    """`near` with this weight, and `far` with the rest."""
    return weight * near + (1 - weight) * far


@lru_cache(maxsize=256)
def widening(index: float, sample_size: int | None) -> float:
    """The factor on a standard deviation from this many tests, to hold `index` of them as an exact one would."""
    index = max(index, 0.01)
    return float(predictive_deviate(index, sample_size)) / index
