"""Reliability in the form of equation 2.2.a. The equations take arrays, or quantities for the sheet."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from shosa.checks.formula import exp, ln, normal_cdf, sqrt
from shosa_pile.arrays import Flags, Floats
from shosa_pile.capacity.equations.piles import Pile
from shosa_pile.capacity.equations.posterior import PRIOR_MEANS


def mean_resistance(ratio: Any, calculated: Any) -> Any:
    """P̄ R_c of equation 2.2.a, in kN."""
    return ratio * calculated


def combined_cov(errors: Sequence[Any], resistance: Any) -> Any:
    """Independent errors over the resistance that they belong to, all in kN."""
    return sqrt(sum((error**2 for error in errors[1:]), start=errors[0] ** 2)) / resistance


def resistance_cov(coefficient_cov: Any, n_cov: Any) -> Any:
    """Equation 3.32."""
    return sqrt(coefficient_cov**2 + n_cov**2)


def reliability_index(mean_resistance: Any, load: Any, resistance_cov: Any, load_cov: Any) -> Any:
    """β for a lognormal resistance and load, both in kN (equation 2.2.a)."""
    return ln(mean_resistance / load) / sqrt(resistance_cov**2 + load_cov**2)


def resistance_factor(ratio: Any, index: Any, resistance_cov: Any, load_cov: Any) -> Any:
    """The share of the calculated resistance that may be loaded: γ/n of equation 2.2.a."""
    return ratio / exp(index * sqrt(resistance_cov**2 + load_cov**2))


def failure_probability(index: Any) -> Any:
    """P_F = Φ(−β)."""
    return normal_cdf(-index)


def factored_resistance(factor: Any, calculated: Any) -> Any:
    """R_β in kN: the load at which β equals its target."""
    return factor * calculated


def correction_factor(safety_factor: Any, factor: Any) -> Any:
    """γ of equation 2.2.a."""
    return safety_factor * factor


def gain(after: Any, before: Any) -> Any:
    """G: R_β with the load tests over R_β without them."""
    return after / before


@dataclass(frozen=True)
class Distribution:
    """By trial length: the calculated resistance, P̄, V_α and V_N. The mean resistance is the first two's product."""

    calculated: Floats
    ratio: Floats
    coefficient_cov: Floats
    n_cov: Floats

    @property
    def mean(self) -> Floats:
        return np.asarray(mean_resistance(self.ratio, self.calculated))

    @property
    def cov(self) -> Floats:
        return np.asarray(resistance_cov(self.coefficient_cov, self.n_cov))

    def index(self, load: float, load_cov: float) -> Floats:
        """Minus infinity where there is no resistance."""
        with np.errstate(divide="ignore"):
            return np.asarray(reliability_index(self.mean, load, self.cov, load_cov))

    def factor(self, index: float, load_cov: float) -> Floats:
        """φ for a target β."""
        return np.asarray(resistance_factor(self.ratio, index, self.cov, load_cov))

    def where(self, chosen: Flags, other: "Distribution") -> "Distribution":
        """This where `chosen`, and `other` elsewhere."""
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Distribution(*(np.where(chosen, ours, theirs) for ours, theirs in pairs))


def n_cov(pile: Pile, means: Floats = PRIOR_MEANS) -> Floats:
    """The error of N over the whole pile, with those of sand, clay and tip independent."""
    resistance = (pile.blow_areas * means).sum(axis=1)
    return np.asarray(
        combined_cov(list((pile.blow_area_errors * means).T), np.where(resistance > 0, resistance, np.inf))
    )


def untested(pile: Pile, calculated: Floats, ratio: float, ratio_cov: float) -> Distribution:
    """With a fixed mean and COV of measured over calculated resistance, as in table 2.4."""
    return Distribution(calculated, np.full_like(calculated, ratio), np.full_like(calculated, ratio_cov), n_cov(pile))


def tested(pile: Pile, means: Floats, covariance: Floats) -> Distribution:
    """From each trial length's own moments of the coefficients."""
    areas = pile.blow_areas
    calculated, mean = areas @ PRIOR_MEANS, (areas * means).sum(axis=1)
    sd = np.sqrt(np.einsum("ki,kij,kj->k", areas, covariance, areas))
    return Distribution(calculated, _over(mean, calculated), _over(sd, mean), n_cov(pile, means))


def _over(numerator: Floats, denominator: Floats) -> Floats:
    return np.asarray(numerator / np.where(denominator > 0, denominator, np.inf))
