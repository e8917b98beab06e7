"""Matsuo & Kuroda's equation 13, and what follows from it."""

from bisect import bisect_left
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from scipy import special

from shosa.checks.formula import sqrt
from shosa.mechanics.statistics import student_t
from shosa_embankment.sources import LEAST_OBSERVED_COV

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


def least_mean(mean: Any, cov: Any, t: Any, count: Any) -> Any:
    """The left side of equation 12: the lower confidence limit (kPa) of the clay's mean strength."""
    return mean * (1 - cov * t / sqrt(count))


@dataclass(frozen=True)
class Rule:
    """Shosa's own rule for concluding from the tests, against the `required` mean in kPa.

    `cov` is the V_c of equation 13. Where it is an estimate, or the tests contradict it, `cautious_cov` stands for it
    in whatever can give a pass. The lower edge keeps `cov`, so that more doubt never lets a low mean in.
    """

    required: float
    cov: float
    cautious_cov: float | None
    significance: float
    precision: float

    @property
    def needed(self) -> int:
        """The number of tests that reaches the precision."""
        return samples_for(self.precision, self.cautious_cov or self.cov, self.significance)

    def conclude(self, mean: float, count: int) -> Conclusion:
        """From the mean (kPa) of `count` tests."""
        t = student_t(count, self.significance)
        width = half_width(self.cov, t, count)
        if mean < lower_edge(self.required, width):
            return "redesign"
        shown = self.cautious_cov is None or least_mean(mean, self.cautious_cov, t, count) > self.required
        if mean > upper_edge(self.required, width) and shown:
            return "over_conservative"
        return "enough" if count >= self.needed else "take_more"


def cautious_cov(cov: float, observed: float, *, estimated: bool, contradicted: bool) -> float | None:
    """What stands for a V_c that is not known: the tests' own, and never less than any that the paper found."""
    return max(cov, observed, LEAST_OBSERVED_COV) if estimated or contradicted else None


def batch_ends(count: int, batch_size: int) -> list[int]:
    """How many tests there are after each batch. One test alone has no band."""
    return [end for end in (*range(batch_size, count, batch_size), count) if end > 1]
