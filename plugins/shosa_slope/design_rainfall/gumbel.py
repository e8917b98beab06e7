"""The Gumbel distribution: its three fits and the confidence limits of its return levels."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Fit: TypeAlias = Literal["gumbel", "l_moments", "likelihood"]

SIMULATED_RECORDS = 10_000
# Further below the mode than this the distribution function is 0 in floating point, and exp would overflow.
_LEAST_REDUCED = -40.0


@dataclass(frozen=True)
class Gumbel:
    """The paper's x_0 is `location`, and its a is 1/`scale`."""

    location: float
    scale: float

    def exceedance(self, level: ArrayLike) -> Floats:
        return -np.expm1(-self._rate(level))

    def density(self, level: ArrayLike) -> Floats:
        rate = self._rate(level)
        return rate * np.exp(-rate) / self.scale

    def level(self, exceedance: ArrayLike) -> Floats:
        return self.location + self.scale * reduced_variate(exceedance)

    def worst_of(self, years: float) -> "Gumbel":
        """The largest of `years` independent annual maxima (equation 20), which is Gumbel too."""
        return Gumbel(self.location + self.scale * math.log(years), self.scale)

    def _rate(self, level: ArrayLike) -> Floats:
        reduced = (np.asarray(level, dtype=float) - self.location) / self.scale
        return np.asarray(np.exp(-np.maximum(reduced, _LEAST_REDUCED)))


def reduced_variate(exceedance: ArrayLike) -> Floats:
    """y of equation 18."""
    return np.asarray(-np.log(-np.log1p(-np.asarray(exceedance, dtype=float))))


def plotting_positions(count: int) -> Floats:
    """The reduced variates of a sample in rising order, at the probabilities i/(n + 1)."""
    return reduced_variate(np.arange(count, 0, -1) / (count + 1))


def second_l_moment(maxima: Floats) -> Floats:
    count = maxima.shape[-1]
    weights = (2 * np.arange(count) - count + 1) / (count * (count - 1))
    return np.asarray(np.sort(maxima) @ weights)


# Each fit takes records along the last axis, and returns their locations and scales.


def _by_gumbels_method(maxima: Floats) -> tuple[Floats, Floats]:
    reduced = plotting_positions(maxima.shape[-1])
    scale = maxima.std(axis=-1) / reduced.std()
    return maxima.mean(axis=-1) - reduced.mean() * scale, scale


def _by_l_moments(maxima: Floats) -> tuple[Floats, Floats]:
    scale = second_l_moment(maxima) / math.log(2)
    return maxima.mean(axis=-1) - np.euler_gamma * scale, scale


def _by_likelihood(maxima: Floats) -> tuple[Floats, Floats]:
    least = maxima.min(axis=-1)
    excess = maxima - least[..., None]
    mean = excess.mean(axis=-1)
    scale = _by_l_moments(maxima)[1]
    for _ in range(100):
        weights = np.exp(-excess / scale[..., None])
        total = weights.sum(axis=-1)
        first = (weights * excess).sum(axis=-1) / total
        second = (weights * excess**2).sum(axis=-1) / total
        step = (scale - mean + first) / (1 + (second - first**2) / scale**2)
        if np.all(np.abs(step) <= 1e-11 * scale):
            return least - scale * np.log(total / maxima.shape[-1]), scale
        scale = np.maximum(scale - step, scale / 2)
    raise ArithmeticError("the likelihood equations did not converge")


_FITS: dict[Fit, Callable[[Floats], tuple[Floats, Floats]]] = {
    "gumbel": _by_gumbels_method,
    "l_moments": _by_l_moments,
    "likelihood": _by_likelihood,
}


def fit_gumbel(maxima: ArrayLike, fit: Fit) -> Gumbel:
    location, scale = _FITS[fit](np.asarray(maxima, dtype=float))
    return Gumbel(float(location), float(scale))


def confidence_factors(reduced: Floats, years: int, fit: Fit, confidence: float, seed: int) -> tuple[Floats, Floats]:
    """Lower and upper k at each reduced variate: the confidence limits are the fitted level + k × the fitted scale.

    Every fit shifts and stretches with its data, so (true level − fitted level)/fitted scale has one distribution
    whatever the true parameters. Simulating it gives limits that hold for short records too.
    """
    locations, scales = _FITS[fit](np.random.default_rng(seed).gumbel(size=(SIMULATED_RECORDS, years)))
    errors = (reduced[:, None] - locations) / scales - reduced[:, None]
    lower, upper = np.quantile(errors, [(1 - confidence) / 2, (1 + confidence) / 2], axis=1)
    return lower, upper
