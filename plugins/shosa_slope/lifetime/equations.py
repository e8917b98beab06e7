"""Equation 29: from safety factors at a few rainfalls to the failure probability of a service life.

`factors` holds one row for each of `rainfalls` and one column for each sample of the soil. The same soil meets every
rainfall, so a column can be interpolated to the rainfall at which that sample fails.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from shosa.checks.formula import normal_cdf
from shosa.mechanics.statistics import binomial_interval
from shosa_slope.arrays import Floats
from shosa_slope.climate.equations.gumbel import Gumbel, return_level

# Of the lifetime's worst rainfall, which lies below the first 5 times in 10⁶ and above the last once in 10⁹.
_REDUCED_VARIATES = (-2.5, -1, 0, 1, 2, 3.5, 5, 7, 10, 14, 21)
# In per cent of saturation.
_WIDEST_STEP, _NARROWEST_LAST_STEP = 6.0, 1.0
_QUADRATURE_POINTS = 400


def rainfall_nodes(worst: Gumbel, *, saturating: float, per_percent: float, kinks: Floats) -> Floats:
    """The rainfalls to analyse: none, then the range of `worst` as far as `saturating`, beyond which nothing changes.

    `per_percent` is the rainfall that adds 1 % of saturation, and `kinks` are where the strength changes its slope.
    """
    levels = np.clip(return_level(worst.location, worst.scale, np.array(_REDUCED_VARIATES)), 0, saturating)
    levels[levels > saturating - _NARROWEST_LAST_STEP * per_percent] = saturating
    levels = np.unique(np.concatenate([levels, kinks[(kinks > levels[0]) & (kinks < levels[-1])]]))
    steps = (
        np.linspace(low, high, int(np.ceil((high - low) / per_percent / _WIDEST_STEP)) + 1)
        for low, high in pairwise(levels)
    )
    return np.unique(np.concatenate([[0.0], levels, *steps]))


def normal_fit_probability(mean: Any, sd: Any) -> Any:
    """Equation 13, from the mean and standard deviation of the safety factor."""
    return normal_cdf((1 - mean) / sd)


@dataclass(frozen=True)
class Fragility:
    """Safety factors, linear in the rainfall between `rainfalls` and constant beyond the last."""

    rainfalls: Floats
    factors: Floats

    def counted(self, rainfall: float) -> float:
        """The share of the samples that fail under one rainfall."""
        place = float(np.interp(rainfall, self.rainfalls, np.arange(self.rainfalls.size)))
        below, above = self.factors[int(place)], self.factors[int(np.ceil(place))]
        return float(np.mean(below + (place % 1) * (above - below) < 1))

    def normal_fit(self, rainfalls: Floats) -> Floats:
        """Equations 11 to 13."""
        mean = np.interp(rainfalls, self.rainfalls, self.factors.mean(axis=1))
        sd = np.interp(rainfalls, self.rainfalls, self.factors.std(axis=1))
        return np.asarray(normal_fit_probability(mean, np.maximum(sd, 1e-12)))

    def contributions(self, worst: Gumbel) -> Floats:
        """The part of equation 29 from each rainfall to the next, or onwards from the last. They sum to the whole."""
        exceedances = worst.exceedance(self.rainfalls)
        # A Gumbel variable can be negative. That is a life with no rain to speak of.
        parts = np.zeros(self.rainfalls.size)
        parts[0] = (1 - exceedances[0]) * np.mean(self.factors[0] < 1)
        for index, (drier, wetter) in enumerate(pairwise(self.factors)):
            low, high = self.rainfalls[index : index + 2]
            from_low, from_high = exceedances[index : index + 2]
            crosses = (drier < 1) != (wetter < 1)
            start, end = drier[crosses], wetter[crosses]
            from_crossing = worst.exceedance(low + (high - low) * (1 - start) / (end - start))
            partly = np.where(end < 1, from_crossing - from_high, from_low - from_crossing).sum()
            wholly = np.count_nonzero((drier < 1) & (wetter < 1)) * (from_low - from_high)
            parts[index] += (partly + wholly) / drier.size
        parts[-1] += exceedances[-1] * np.mean(self.factors[-1] < 1)
        return parts

    def normal_fit_lifetime(self, worst: Gumbel) -> float:
        """Equation 29 with the normal fit as the conditional probability."""
        pieces = (np.linspace(low, high, _QUADRATURE_POINTS, endpoint=False) for low, high in pairwise(self.rainfalls))
        edges = np.concatenate([*pieces, self.rainfalls[-1:]])
        shares = -np.diff(np.concatenate([[1.0], worst.exceedance(edges), [0.0]]))
        middles = np.concatenate([edges[:1], (edges[:-1] + edges[1:]) / 2, edges[-1:]])
        return float(shares @ self.normal_fit(middles))

    def rainfall_for(self, probability: float) -> float | None:
        """The least rainfall whose conditional probability is `probability`. None where rain makes no difference."""
        reached = np.flatnonzero(np.mean(self.factors < 1, axis=1) >= probability * (1 - 1e-12))
        if not reached.size or reached[0] == 0:
            return None
        low, high = self.rainfalls[reached[0] - 1 : reached[0] + 1]
        for _ in range(30):
            middle = (low + high) / 2
            low, high = (low, middle) if self.counted(middle) >= probability * (1 - 1e-12) else (middle, high)
        return float(high)


def lifetime_interval(probability: float, samples: int) -> tuple[float, float]:
    """A 95 % confidence interval for the mean of `samples` probabilities.

    A number between 0 and 1 scatters no more than one that is either 0 or 1, so the binomial interval errs on the wide
    side. It is taken at the whole counts on either side, and so stays open when no sample fails.
    """
    count = min(probability, 1.0) * samples
    return binomial_interval(int(count), samples)[0], binomial_interval(int(np.ceil(count)), samples)[1]
