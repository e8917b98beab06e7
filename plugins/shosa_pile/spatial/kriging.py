"""Ordinary kriging of a point, or of the mean over a vertical line (equations 3.23 to 3.28).

It is solved as simple kriging about the mean of all the layer's tests, which is the same thing. No ellipse then decides
which tests fix the mean, so the estimate does not jump where a borehole comes into range.
"""

from dataclasses import dataclass

import numpy as np

from shosa_pile.arrays import Floats, Integers
from shosa_pile.spatial import equations
from shosa_pile.spatial.layer import LayerModel
from shosa_pile.spatial.samples import Samples

# The half-axes of the thesis's search ellipse, in correlation distances.
SEARCH_RADIUS = 3.0
MOST_NEIGHBOURS = 200

# Beyond this many correlation distances, a test acts only through the mean.
_RANGE = 6.0
_SHORTEST_BLOCK = 1e-4
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


@dataclass(frozen=True)
class Estimates:
    """One entry for each target. Where `count` is 0 no sample is near, and the layer's statistics all but stand."""

    value: Floats
    error: Floats
    count: Integers


@dataclass(frozen=True)
class Systems:
    """The solved equations, a row for each target. Variances are in units of the layer's.

    `count` is of the tests within the search ellipse. `level` is the mean about which each target is kriged.
    """

    samples: Samples
    count: Integers
    weights: Floats
    covariances: Floats
    own_variance: Floats
    level: Floats
    level_variance: Floats
    least_variance: Floats

    @property
    def weighted_value(self) -> Floats:
        return self.weights @ self.samples.n_value

    @property
    def weighted_covariance(self) -> Floats:
        return np.asarray((self.weights * self.covariances).sum(axis=1))

    @property
    def level_weight(self) -> Floats:
        return np.asarray(1 - self.weights.sum(axis=1))


def krige(layer: LayerModel, station: float, tops: Floats, bottoms: Floats, offset: float = 0.0) -> Estimates:
    """The mean N from each of `tops` to each of `bottoms`. Where the two are equal, N at that point."""
    found = solve(layer, station, tops, bottoms, offset)
    rest = found.level_weight
    value = equations.kriged_value(found.weighted_value, rest, found.level)
    variance = equations.kriging_variance(found.own_variance, found.weighted_covariance, rest, found.level_variance)
    error = equations.kriging_error(layer.mean, layer.cov, np.maximum(variance, found.least_variance))
    return Estimates(np.maximum(value, 0), error, found.count)


def solve(layer: LayerModel, station: float, tops: Floats, bottoms: Floats, offset: float = 0.0) -> Systems:
    """The weights of the tests near a station, for each target."""
    horizontal, vertical = layer.correlation.horizontal_decay_length, layer.correlation.vertical_decay_length
    near = layer.samples.near(station, _RANGE * horizontal)
    across = np.hypot(near.station - station, near.offset - offset) / horizontal
    beyond = np.maximum(np.maximum(tops[:, None] - near.depth, near.depth - bottoms[:, None]), 0)
    lags = np.hypot(across, beyond / vertical)
    if len(near) > MOST_NEIGHBOURS:
        nearest = np.sort(np.argsort(lags.min(axis=0), kind="stable")[:MOST_NEIGHBOURS])
        near, across, lags = near[nearest], across[nearest], lags[:, nearest]

    covariances = _mean_correlation(across, near.depth / vertical, tops / vertical, bottoms / vertical)
    weights = np.linalg.solve(layer.covariance(near), covariances.T).T if len(near) else covariances
    local = equations.fading(lags.min(axis=1, initial=SEARCH_RADIUS), SEARCH_RADIUS / 2, SEARCH_RADIUS)
    level, variance = layer.level
    own = variance_of_mean((bottoms - tops) / vertical)
    far_variance = (1 / layer.sample_size if layer.sample_size else 0) if layer.typed else variance
    return Systems(
        samples=near,
        count=(lags <= SEARCH_RADIUS + 1e-9).sum(axis=1),
        weights=np.asarray(weights, dtype=float),
        covariances=covariances,
        own_variance=own,
        least_variance=own * layer.repeatability * layer.typed,
        level=equations.blend(local, level, layer.mean),
        level_variance=equations.blend(local, variance, far_variance),
    )


def variance_of_mean(length: Floats) -> Floats:
    """The variance of the mean over a line of `length` correlation distances, over that of a point."""
    span = np.maximum(length, _SHORTEST_BLOCK)
    return np.where(length > _SHORTEST_BLOCK, 2 * (span + np.expm1(-span)) / span**2, 1.0)


def _mean_correlation(across: Floats, depths: Floats, tops: Floats, bottoms: Floats) -> Floats:
    """Of each target with each test. All lengths are in correlation distances."""
    result = np.exp(-np.hypot(across, tops[:, None] - depths))
    if (block := bottoms - tops > _SHORTEST_BLOCK).any():
        ends, places = np.unique_inverse(np.array([tops[block], bottoms[block]]))
        upper, lower = _integral(across, ends[:, None] - depths)[places.reshape(2, -1)]
        result[block] = (lower - upper) / (bottoms - tops)[block, None]
    return np.asarray(result)


def _integral(across: Floats, end: Floats) -> Floats:
    """∫ exp(−√(across² + t²)) dt from 0 to `end`. With t = end·s², the nodes crowd at the peak."""
    end, nodes = np.clip(end, -16, 16), (_NODES + 1) / 2
    values = np.exp(-np.sqrt(across[..., None] ** 2 + (end[..., None] * nodes**2) ** 2))
    return np.asarray(end * (values @ (_WEIGHTS * nodes)))
