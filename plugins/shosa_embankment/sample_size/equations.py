"""Matsuo & Kuroda's equation 13, and what follows from it."""

from bisect import bisect_left
from typing import Any, Literal, TypeAlias

from scipy import special

from shosa.checks.formula import sqrt
from shosa.mechanics.statistics import student_t

Conclusion: TypeAlias = Literal["enough", "take_more", "redesign", "over_conservative"]

_MOST_SAMPLES = 10**9


def required_mean(safety_factor: Any, shear_stress: Any) -> Any:
    """The middle of the band of equation 13: the mean strength (kPa) that the design needs."""
    return safety_factor * shear_stress


def half_width(cov: Any, t: Any, count: Any) -> Any:
    """Half the band of equation 13, as a fraction of the required mean."""
    return cov * t / sqrt(count - 1)


def lower_edge(required: Any, width: Any) -> Any:
    """The left side of equation 13, in kPa."""
    return required * (1 - width)


def upper_edge(required: Any, width: Any) -> Any:
    """The right side of equation 13, in kPa."""
    return required * (1 + width)


def scatters_more(observed: float, assumed: float, count: int, significance: float) -> bool:
    """Whether the COV of `count` tests is significantly above the assumed one, by a one-sided chi-squared test."""
    freedom = count - 1
    return bool(special.chdtrc(freedom, freedom * (observed / assumed) ** 2) < significance)


def samples_for(precision: float, cov: float, significance: float) -> int:
    """The fewest samples that bring the half-width within `precision`."""

    def suffices(count: int) -> bool:
        return bool(half_width(cov, student_t(count, significance), count) <= precision)

    return bisect_left(range(_MOST_SAMPLES), True, lo=2, key=suffices)


def conclude(mean: float, required: float, width: float, precision: float) -> Conclusion:
    """Shosa's own rule: a mean (kPa) inside the band is enough only once `width` is within `precision`."""
    if mean < lower_edge(required, width):
        return "redesign"
    if mean > upper_edge(required, width):
        return "over_conservative"
    return "enough" if width <= precision else "take_more"


def batch_ends(count: int, batch_size: int) -> list[int]:
    """How many tests there are after each batch. One test alone has no band."""
    return [end for end in (*range(batch_size, count, batch_size), count) if end > 1]
