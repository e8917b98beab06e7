"""The Gumbel distribution: its three fits and the confidence limits of its return levels."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from shosa.checks import Expression
from shosa.checks.formula import exp, ln
from shosa_slope.arrays import Floats

Fit: TypeAlias = Literal["gumbel", "l_moments", "likelihood"]

SIMULATED_RECORDS = 10_000
# Further below the mode than this the distribution function is 0 in floating point, and exp would overflow.
_LEAST_REDUCED = -40.0
_FAR_TAIL = 15


@dataclass(frozen=True)
class Gumbel:
    """The paper's x_0 is `location`, and its a is 1/`scale`."""

    location: float
    scale: float

    def exceedance(self, level: ArrayLike) -> Floats:
        """The chance of more than `level` mm."""
        return -np.expm1(-self._rate(level))

    def density(self, level: ArrayLike) -> Floats:
        """Per mm."""
        rate = self._rate(level)
        return rate * np.exp(-rate) / self.scale

    def level(self, exceedance: ArrayLike) -> Floats:
        """The rainfall, in mm, that is exceeded with this chance."""
        return np.asarray(return_level(self.location, self.scale, reduced_variate(np.asarray(exceedance, dtype=float))))

    def worst_of(self, years: float) -> "Gumbel":
        """The largest of `years` independent annual maxima (equation 20), which is Gumbel too."""
        return Gumbel(worst_mode(self.location, self.scale, years), self.scale)

    def _rate(self, level: ArrayLike) -> Floats:
        reduced = reduced_level(np.asarray(level, dtype=float), self.location, self.scale)
        return np.asarray(np.exp(-np.maximum(reduced, _LEAST_REDUCED)))


def reduced_variate(exceedance: Any) -> Any:
    """y of equation 18, from the chance that a year's maximum is greater."""
    # log1p keeps the figures of a tiny chance, but cannot be printed.
    return -ln(-(ln(1 - exceedance) if isinstance(exceedance, Expression) else np.log1p(-exceedance)))


def return_level(location: Any, scale: Any, reduced: Any) -> Any:
    """Equation 18: the rainfall at a reduced variate, in mm."""
    return location + scale * reduced


def reduced_level(level: Any, location: Any, scale: Any) -> Any:
    """Equation 18, solved for y. All three are in mm."""
    return (level - location) / scale


def return_period(reduced: Expression) -> Expression:
    """Equation 18, solved for T in years. Far in the tail it is exp(y), where the full form would lose its figures."""
    return exp(reduced) if reduced.value > _FAR_TAIL else 1 / (1 - exp(-exp(-reduced)))


def worst_mode(location: Any, scale: Any, years: Any) -> Any:
    """Equation 28: the likeliest worst rainfall of `years`, in mm."""
    return return_level(location, scale, ln(years))


def scale_by_spread(spread: Any, reduced_spread: Any) -> Any:
    """The scale, in mm, that stretches a measure of the reduced variates' spread to that of the maxima."""
    return spread / reduced_spread


def fitted_location(mean: Any, reduced_mean: Any, scale: Any) -> Any:
    """The location, in mm, that shifts the reduced variates' mean to that of the maxima."""
    return mean - reduced_mean * scale


def plotting_positions(count: int) -> Floats:
    """The reduced variates of a sample in rising order, at the probabilities i/(n + 1)."""
    return np.asarray(reduced_variate(np.arange(count, 0, -1) / (count + 1)))


def second_l_moment(maxima: Floats) -> Floats:
    """λ₂ of records along the last axis: half the mean difference of their pairs."""
    count = maxima.shape[-1]
    weights = (2 * np.arange(count) - count + 1) / (count * (count - 1))
    return np.asarray(np.sort(maxima) @ weights)


# Each fit takes records along the last axis, and returns their locations and scales.


def _by_gumbels_method(maxima: Floats) -> tuple[Floats, Floats]:
    reduced = plotting_positions(maxima.shape[-1])
    scale = scale_by_spread(maxima.std(axis=-1), reduced.std())
    return fitted_location(maxima.mean(axis=-1), reduced.mean(), scale), scale


def _by_l_moments(maxima: Floats) -> tuple[Floats, Floats]:
    scale = scale_by_spread(second_l_moment(maxima), math.log(2))
    return fitted_location(maxima.mean(axis=-1), np.euler_gamma, scale), scale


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
    """The distribution of one record's maxima, in mm."""
    location, scale = _FITS[fit](np.asarray(maxima, dtype=float))
    return Gumbel(float(location), float(scale))


def simulated_fits(years: int, fit: Fit, seed: int) -> tuple[Floats, Floats]:
    """The locations and scales fitted to many records whose true ones are 0 and 1."""
    return _FITS[fit](np.random.default_rng(seed).gumbel(size=(SIMULATED_RECORDS, years)))


def confidence_factors(reduced: Floats, years: int, fit: Fit, confidence: float, seed: int) -> tuple[Floats, Floats]:
    """Lower and upper k at each reduced variate: the confidence limits are the fitted level + k × the fitted scale.

    Every fit shifts and stretches with its data, so (true level − fitted level)/fitted scale has one distribution
    whatever the true parameters. Simulating it gives limits that hold for short records too.
    """
    locations, scales = simulated_fits(years, fit, seed)
    errors = (reduced[:, None] - locations) / scales - reduced[:, None]
    lower, upper = np.quantile(errors, [(1 - confidence) / 2, (1 + confidence) / 2], axis=1)
    return lower, upper
