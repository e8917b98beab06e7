"""A strength against saturation: its mean, its scatter, and how well those are known."""

import math
from dataclasses import dataclass, replace
from typing import Literal, Self, TypeAlias

import numpy as np

from shosa.mechanics.statistics import spread_ratio
from shosa_slope.arrays import Floats
from shosa_slope.unsaturated_soil.equations import predictive_deviates

Distribution: TypeAlias = Literal["normal", "lognormal"]
# Student's tails would overflow a lognormal strength.
_FARTHEST_DEVIATE = 40.0


@dataclass(frozen=True, kw_only=True)
class Estimation:
    """The error of statistics that come from few tests.

    `errors` has a row for each of `saturations`; times independent standard normals, it gives the mean's error there.
    `share` of the standard deviation is estimated, on `degrees` of freedom. With None it is given.
    """

    saturations: Floats
    errors: Floats
    degrees: int | None
    share: float = 1.0

    def deviates(self, normals: Floats, saturation: float, sd: float, rng: np.random.Generator) -> Floats:
        """What takes the place of `normals` at a saturation where the standard deviation is `sd`."""
        others, spreads = rng.standard_normal((2, normals.size))
        ratios = 1.0 if self.degrees is None else spread_ratio(spreads, self.degrees + 1)
        errors = sum(
            np.interp(saturation, self.saturations, column) * rng.standard_normal(normals.size)
            for column in self.errors.T
        )
        return predictive_deviates(normals, others, ratios, self.share, errors / sd)


@dataclass(frozen=True)
class StrengthCurve:
    """The mean and standard deviation, linear between `saturations`. The mean may fall below zero."""

    saturations: Floats
    means: Floats
    sds: Floats
    distribution: Distribution = "normal"
    estimation: Estimation | None = None

    @property
    def kinks(self) -> Floats:
        """The saturations at which the mean changes its slope or reaches zero."""
        slopes = np.diff(self.means) / np.diff(self.saturations)
        return self.saturations[1:-1][(np.abs(np.diff(slopes)) > 1e-9) | (np.abs(self.means[1:-1]) < 1e-9)]

    def at(self, saturation: float) -> tuple[float, float]:
        """The mean and standard deviation at a saturation in per cent."""
        mean, sd = (float(np.interp(saturation, self.saturations, values)) for values in (self.means, self.sds))
        return mean, sd

    def draws(self, saturation: float, normals: Floats, rng: np.random.Generator | None = None) -> Floats:
        """The strength of each standard normal; a negative one counts as zero. With `rng` it is the predictive one."""
        mean, sd = self.at(saturation)
        if rng is not None and self.estimation is not None and sd > 0:
            normals = self.estimation.deviates(normals, saturation, sd, rng)
        if self.distribution == "normal":
            return np.maximum(mean + sd * normals, 0)
        if mean <= 0:
            return np.zeros_like(normals)
        spread = np.sqrt(np.log1p((sd / mean) ** 2))
        return np.asarray(mean * np.exp(spread * np.minimum(normals, _FARTHEST_DEVIATE) - spread**2 / 2))

    def from_tests(self, tested: Floats, saturations: Floats, weights: Floats, degrees: int | None) -> Self:
        """With the error of a mean that is, at each of `saturations`, a row of `weights` times the tests."""
        errors = weights * np.interp(tested, self.saturations, self.sds)
        # The triangular factor has the same covariance, with no more columns than rows.
        errors = np.linalg.qr(errors.T).R.T
        return replace(self, estimation=Estimation(saturations=saturations, errors=errors, degrees=degrees))

    def from_sample(self, size: int, share: float = 1.0) -> Self:
        """With the error of `share` of the scatter, and of the mean that goes with it, after `size` tests."""
        errors = share * self.sds[:, None] / math.sqrt(size)
        estimation = Estimation(saturations=self.saturations, errors=errors, degrees=size - 1, share=share)
        return replace(self, estimation=estimation)


def strength_curve(
    saturations: Floats, means: Floats, *, cov: float | None, sd: float | None, distribution: Distribution
) -> StrengthCurve:
    """A curve through `means` with either scatter. It gains a point wherever the mean passes zero."""
    cross = means[:-1] * means[1:] < 0
    zeros = saturations[:-1][cross] - means[:-1][cross] * np.diff(saturations)[cross] / np.diff(means)[cross]
    points = np.union1d(saturations, zeros)
    values = np.interp(points, saturations, means)
    sds = np.full_like(values, sd or 0.0) if cov is None else cov * np.maximum(values, 0)
    return StrengthCurve(points, values, sds, distribution)
