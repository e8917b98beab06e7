"""Matsuo & Kuroda's equation 13, and what follows from it."""

from bisect import bisect_left
from typing import Any, Literal, TypeAlias

from shosa.checks.formula import sqrt
from shosa.mechanics.statistics import student_t

Conclusion: TypeAlias = Literal["enough", "take_more", "redesign", "over_conservative"]

_MOST_SAMPLES = 10**9


def half_width(cov: Any, t: Any, count: Any) -> Any:
    """Half the band of equation 13, as a fraction of the required mean."""
    return cov * t / sqrt(count - 1)


def samples_for(precision: float, cov: float, significance: float) -> int:
    """The fewest samples that bring the half-width within `precision`."""

    def suffices(count: int) -> bool:
        return bool(half_width(cov, student_t(count, significance), count) <= precision)

    return bisect_left(range(_MOST_SAMPLES), True, lo=2, key=suffices)


def conclude(mean: float, required: float, width: float, precision: float) -> Conclusion:
    if mean < required * (1 - width):
        return "redesign"
    if mean > required * (1 + width):
        return "over_conservative"
    return "enough" if width <= precision else "take_more"


def batch_ends(count: int, batch_size: int) -> list[int]:
    """How many tests there are after each batch. One test alone has no band."""
    return [end for end in (*range(batch_size, count, batch_size), count) if end > 1]
