"""Bayesian updating of the three resistance coefficients.

A pile's coefficient is the site's mean m times a lognormal scatter of mean 1. The three m are lognormal and independent
beforehand, as table 2.3 gives them. A measured coefficient updates its m in closed form. A resistance at the head
measures their weighted sum, and is brought in by quadrature, which leaves them correlated.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shosa_pile.arrays import Floats
from shosa_pile.sources import COEFFICIENT_COVS, COEFFICIENT_MEANS

PRIOR_MEANS = np.array(COEFFICIENT_MEANS)
PRIOR_COVS = np.array(COEFFICIENT_COVS)

_NODES = 49
_HALF_WIDTH = 6.0


@dataclass(frozen=True)
class Measurement:
    """One test: `coefficients` with NaN for those not measured, or else `resistance` at the head.

    `blow_areas` are what the coefficients multiply in the test pile, and `n_cov` is the error of its N.
    """

    coefficients: Floats
    resistance: float | None
    blow_areas: Floats
    n_cov: float = 0.0

    @property
    def calculated(self) -> float:
        return float(self.blow_areas @ PRIOR_MEANS)

    @property
    def shares(self) -> Floats:
        return np.asarray(self.blow_areas * PRIOR_MEANS / self.calculated)


@dataclass(frozen=True)
class Coefficients:
    """The means and the covariance matrix for a new pile."""

    means: Floats
    covariance: Floats

    @property
    def covs(self) -> Floats:
        return np.asarray(np.sqrt(np.diag(self.covariance)) / self.means)


PRIOR = Coefficients(PRIOR_MEANS, np.diag((PRIOR_MEANS * PRIOR_COVS) ** 2))


def observed_scatter(tests: Sequence[Measurement]) -> Floats:
    """The COV of each coefficient between the tests. NaN where they do not give it."""
    scatter = np.full(3, math.nan)
    heads = [(test.resistance / test.calculated, test.shares) for test in tests if test.resistance is not None]
    if len(heads) > 1:
        # Three independent coefficients partly average out at the head, so each scatters more than their sum.
        averaging = np.mean([shares @ shares for _, shares in heads])
        scatter[:] = _sample_cov(np.array([ratio for ratio, _ in heads])) / math.sqrt(averaging)
    for index, values in enumerate(np.array([test.coefficients for test in tests]).T):
        if np.isfinite(values).sum() > 1:
            scatter[index] = np.fmax(scatter[index], _sample_cov(values[np.isfinite(values)]))
    return scatter


def update(tests: Sequence[Measurement], scatter: Floats) -> Coefficients:
    """`scatter` is the COV of each coefficient within the site."""
    within, prior = np.log1p(scatter**2), np.log1p(PRIOR_COVS**2)
    logarithms = np.log([test.coefficients for test in tests]) + within / 2
    variance = 1 / (1 / prior + np.isfinite(logarithms).sum(axis=0) / within)
    centre = variance * ((np.log(PRIOR_MEANS) - prior / 2) / prior + np.nansum(logarithms, axis=0) / within)
    if heads := [test for test in tests if test.resistance is not None]:
        means, products = _moments_given_heads(centre, variance, heads, scatter)
    else:
        means = np.exp(centre + variance / 2)
        products = np.outer(means, means) * np.exp(np.diag(variance))
    return Coefficients(means, products * (1 + np.diag(scatter**2)) - np.outer(means, means))


def _moments_given_heads(
    centre: Floats, variance: Floats, heads: Sequence[Measurement], scatter: Floats
) -> tuple[Floats, Floats]:
    """E[m] and E[m mᵀ] on a grid of ln m, which closes in on the posterior in three passes."""
    middle, spread = centre, np.sqrt(variance)
    for _ in range(3):
        axes = middle[:, None] + spread[:, None] * np.linspace(-_HALF_WIDTH, _HALF_WIDTH, _NODES)
        grid = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, 3)
        site_means, log_weights = np.exp(grid), -((grid - centre) ** 2) @ (0.5 / variance)
        for test in heads:
            noise = math.log1p(float(np.sum((test.shares * scatter) ** 2)) + test.n_cov**2)
            misfit = math.log(test.resistance or 0) + noise / 2 - np.log(site_means @ test.blow_areas)
            log_weights -= misfit**2 / (2 * noise)
        weights = np.exp(log_weights - log_weights.max())
        weights /= weights.sum()
        middle = weights @ grid
        spread = np.maximum(np.sqrt(weights @ (grid - middle) ** 2), spread / 8)
    return weights @ site_means, (site_means.T * weights) @ site_means


def _sample_cov(values: Floats) -> float:
    return math.sqrt(math.expm1(float(np.var(np.log(values), ddof=1))))
