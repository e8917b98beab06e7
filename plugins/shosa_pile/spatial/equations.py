"""The closed forms of Matsui's chapter 3. They take numbers, arrays or quantities for the sheet."""

import math
from typing import Any

from scipy import special

from shosa.checks.formula import exp, ln, sqrt
from shosa_pile.arrays import lesser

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


def kriging_variance(own: Any, explained: Any, multiplier: Any) -> Any:
    """Equations 3.25 and 3.28, in units of the layer's variance."""
    return own - explained + multiplier


def kriging_error(mean: Any, cov: Any, variance: Any) -> Any:
    """σ_E in blows, from `kriging_variance`."""
    return mean * cov * sqrt(variance)


def straight_line(first: Any, second: Any, to_first: Any, to_second: Any) -> Any:
    """N between two boreholes, from the distance to each (section 3.3(3))."""
    return (first * to_second + second * to_first) / (to_first + to_second)


def error_ratio(distance: Any, correlation_distance: Any) -> Any:
    """V_Ni/V_N of equation 3.29, at a distance from the nearer borehole. It is at most 1."""
    return lesser(AT_BOREHOLE + PER_DISTANCE * distance / correlation_distance, 1)
