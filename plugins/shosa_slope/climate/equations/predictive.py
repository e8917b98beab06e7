"""The worst rainfall of a service life, averaged over the error of the Gumbel fit. The method is Shosa's own."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from shosa_slope.arrays import Floats
from shosa_slope.climate.equations.gumbel import Gumbel, reduced_level, return_level

# Of the fitted distribution. A short record leaves a far longer tail than its fit has.
_REDUCED_VARIATES = np.concatenate([np.linspace(-12, 6, 120, endpoint=False), np.geomspace(6, 300, 40)])
_STANDARD_ERRORS = 1.96
_TINY = 1e-300


@dataclass(frozen=True)
class TabulatedRainfall:
    """The `chances` that the rainfall exceeds each of `levels`, in mm."""

    levels: Floats
    chances: Floats

    def exceedance(self, level: ArrayLike) -> Floats:
        """The chance of more than `level` mm. Its logarithm is straight between the table's rows."""
        return np.asarray(np.exp(np.interp(np.asarray(level), self.levels, np.log(np.maximum(self.chances, _TINY)))))


def predictive_worst(
    annual: Gumbel, simulated: tuple[Floats, Floats], years: float
) -> tuple[TabulatedRainfall, TabulatedRainfall]:
    """The worst rainfall of `years`, and the same at the upper 95 % limit of the simulation's own error.

    A fit shifts and stretches with its data. So each `simulated` fit, whose truth is known, gives one truth that
    could have led to `annual`. Averaged over those, a level is exceeded just as often as its chance says.
    """
    locations, scales = simulated
    fitted = annual.worst_of(years)
    levels = return_level(fitted.location, fitted.scale, _REDUCED_VARIATES)
    true_variates = return_level(locations, scales, reduced_level(levels, annual.location, annual.scale)[:, None])
    chances = Gumbel(0, 1).worst_of(years).exceedance(true_variates)
    mean, error = chances.mean(axis=1), chances.std(axis=1) / math.sqrt(scales.size)
    return TabulatedRainfall(levels, mean), TabulatedRainfall(levels, np.minimum(mean + _STANDARD_ERRORS * error, 1))


def recorded_years(years: float, missing_share: float) -> float:
    """How many years of a record with gaps hold as many days as `years` whole ones."""
    return years / (1 - missing_share)
