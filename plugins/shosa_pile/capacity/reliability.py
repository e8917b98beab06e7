"""Reliability in the form of equation 2.2.a. The equations take arrays, or quantities for the sheet."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from shosa.checks.formula import exp, ln, sqrt
from shosa_pile.arrays import Flags, Floats
from shosa_pile.capacity.piles import Pile
from shosa_pile.capacity.posterior import PRIOR_MEANS


def resistance_cov(coefficient_cov: Any, n_cov: Any) -> Any:
    """Equation 3.32."""
    return sqrt(coefficient_cov**2 + n_cov**2)


def reliability_index(mean_resistance: Any, load: Any, resistance_cov: Any, load_cov: Any) -> Any:
    return ln(mean_resistance / load) / sqrt(resistance_cov**2 + load_cov**2)


def resistance_factor(ratio: Any, index: Any, resistance_cov: Any, load_cov: Any) -> Any:
    """The share of the calculated resistance that may be loaded: γ/n of equation 2.2.a."""
    return ratio / exp(index * sqrt(resistance_cov**2 + load_cov**2))


@dataclass(frozen=True)
class Scatter:
    """By trial length: the calculated resistance, P̄, V_α and V_N. The mean resistance is the first two's product."""

    calculated: Floats
    ratio: Floats
    coefficient_cov: Floats
    n_cov: Floats

    @property
    def mean(self) -> Floats:
        return self.calculated * self.ratio

    @property
    def cov(self) -> Floats:
        return np.asarray(resistance_cov(self.coefficient_cov, self.n_cov))

    def index(self, load: float, load_cov: float) -> Floats:
        """Minus infinity where there is no resistance."""
        with np.errstate(divide="ignore"):
            return np.asarray(reliability_index(self.mean, load, self.cov, load_cov))

    def factor(self, index: float, load_cov: float) -> Floats:
        return np.asarray(resistance_factor(self.ratio, index, self.cov, load_cov))

    def where(self, chosen: Flags, other: "Scatter") -> "Scatter":
        """This where `chosen`, and `other` elsewhere."""
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Scatter(*(np.where(chosen, ours, theirs) for ours, theirs in pairs))


def n_cov(pile: Pile, means: Floats = PRIOR_MEANS) -> Floats:
    """The error of N over the whole pile, with those of sand, clay and tip independent."""
    return _over(np.linalg.norm(pile.blow_area_errors * means, axis=1), (pile.blow_areas * means).sum(axis=1))


def untested(pile: Pile, calculated: Floats, ratio: float, ratio_cov: float) -> Scatter:
    return Scatter(calculated, np.full_like(calculated, ratio), np.full_like(calculated, ratio_cov), n_cov(pile))


def tested(pile: Pile, means: Floats, covariance: Floats) -> Scatter:
    """From each trial length's own moments of the coefficients."""
    areas = pile.blow_areas
    calculated, mean = areas @ PRIOR_MEANS, (areas * means).sum(axis=1)
    sd = np.sqrt(np.einsum("ki,kij,kj->k", areas, covariance, areas))
    return Scatter(calculated, _over(mean, calculated), _over(sd, mean), n_cov(pile, means))


def _over(numerator: Floats, denominator: Floats) -> Floats:
    return np.asarray(numerator / np.where(denominator > 0, denominator, np.inf))
