"""All that estimation needs to know of one layer."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from shosa.mechanics.random_field import ExponentialCorrelation
from shosa_pile.arrays import Floats
from shosa_pile.spatial.equations import standard_deviation
from shosa_pile.spatial.samples import Samples

# The repeatability of the test (section 2.3).
REPEATABILITY = 0.06

# In correlation distances. Tests closer than this should agree, so what they differ by is noise.
_TWIN_LAG = 0.2
_TESTS_AT_ONCE = 200
# Lets equal tests at one place share their weight, where the system would be singular.
_EXACT = 1e-9


class Level(NamedTuple):
    """The mean that kriging finds for a layer, and its variance in units of the layer's."""

    mean: float
    variance: float


@dataclass(frozen=True)
class LayerModel:
    """`sample_size` is the number of tests behind `cov`, or None where that is exact.

    `typed` says that `mean` was given, and is not that of `samples`.
    """

    samples: Samples
    mean: float
    cov: float
    correlation: ExponentialCorrelation
    sample_size: int | None = None
    typed: bool = False

    @property
    def sd(self) -> float:
        return float(standard_deviation(self.cov, self.mean))

    @property
    def repeatability(self) -> float:
        """As a variance, in units of the layer's."""
        return min(REPEATABILITY / self.cov, 1) ** 2

    @cached_property
    def noise(self) -> float:
        """The variance of a test's own error, in units of the layer's (own method).

        It is the repeatability, or what neighbouring tests differ by beyond their correlation, if that is more.
        With typed statistics the weights are the thesis's, and only tests that disagree have noise.
        """
        least, samples = _EXACT if self.typed else self.repeatability, self.samples
        if len(samples) < 2 or not self.sd:
            return least
        horizontal, vertical = self.correlation.horizontal_decay_length, self.correlation.vertical_decay_length
        places = samples.places / (horizontal, horizontal, vertical)
        lags, others = map(np.asarray, KDTree(places).query(places, k=2))
        other = np.where(others[:, 1] == np.arange(len(samples)), others[:, 0], others[:, 1])
        excess = ((samples.n_value - samples.n_value[other]) / self.sd) ** 2 / 2 + np.expm1(-lags[:, 1])
        weights = np.maximum(1 - lags[:, 1] / _TWIN_LAG, 0)
        # However many the pairs, their say fades as they draw apart.
        return max(least, float(min(2 * weights.max(), 1) * weights @ excess / max(weights.sum(), 2)))

    @property
    def least_error_ratio(self) -> float:
        """V_Ni/V_N that is left in the mean of two tests which disagree. 0 where they only repeat as usual."""
        return math.sqrt(min(max(self.noise - self.repeatability, 0) / 2, 1))

    @cached_property
    def level(self) -> Level:
        """By generalised least squares, so that a cluster of tests counts for less. Long routes go in stretches."""
        precision = weighted = 0.0
        for first in range(0, len(self.samples), _TESTS_AT_ONCE):
            stretch = self.samples[first : first + _TESTS_AT_ONCE]
            weights = np.linalg.solve(self.covariance(stretch), np.ones(len(stretch)))
            precision, weighted = precision + weights.sum(), weighted + float(weights @ stretch.n_value)
        return Level(weighted / precision, 1 / precision)

    def covariance(self, samples: Samples) -> Floats:
        """Between tests, with their noise, in units of the layer's variance."""
        return np.asarray(self.correlation.matrix(samples.places) + self.noise * np.eye(len(samples)))
