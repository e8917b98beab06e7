"""Ordinary kriging of a point, or of the mean over a vertical line (equations 3.23 to 3.28)."""

from dataclasses import dataclass

import numpy as np

from shosa_pile.arrays import Floats, Integers
from shosa_pile.spatial.equations import kriging_error, kriging_variance
from shosa_pile.spatial.samples import Samples
from shosa_pile.spatial.statistics import LayerModel

# The half-axes of the search ellipse, in correlation distances.
SEARCH_RADIUS = 3.0
MOST_NEIGHBOURS = 300

# Lets coincident samples share their weight, where the system would be singular.
_NUGGET = 1e-9
_SHORTEST_BLOCK = 1e-4
_ELEMENTS_AT_ONCE = 2_000_000
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


@dataclass(frozen=True)
class Estimates:
    """One entry for each target. Where `count` is 0 no sample was in range, and the layer's statistics stand."""

    value: Floats
    error: Floats
    count: Integers


@dataclass(frozen=True)
class Systems:
    """The solved equations, a row for each target and in units of the layer's variance. Unused places weigh 0."""

    samples: Samples
    index: Integers
    count: Integers
    weights: Floats
    covariances: Floats
    multiplier: Floats
    own_variance: Floats

    @property
    def weighted_value(self) -> Floats:
        return np.asarray((self.weights * self.samples.n_value[self.index]).sum(axis=1))

    @property
    def weighted_covariance(self) -> Floats:
        return np.asarray((self.weights * self.covariances).sum(axis=1))


def krige(layer: LayerModel, station: float, tops: Floats, bottoms: Floats, offset: float = 0.0) -> Estimates:
    """The mean N from each of `tops` to each of `bottoms`. Where the two are equal, N at that point."""
    systems = solve(layer, station, tops, bottoms, offset)
    if systems is None:
        return Estimates(np.full(len(tops), layer.mean), np.full(len(tops), layer.sd), np.zeros(len(tops), np.intp))
    variance = np.maximum(kriging_variance(systems.own_variance, systems.weighted_covariance, systems.multiplier), 0)
    found = systems.count > 0
    return Estimates(
        np.where(found, np.maximum(systems.weighted_value, 0), layer.mean),
        kriging_error(layer.mean, layer.cov, np.where(found, variance, 1)),
        systems.count,
    )


def solve(layer: LayerModel, station: float, tops: Floats, bottoms: Floats, offset: float = 0.0) -> Systems | None:
    """None where no target has a sample within its ellipse."""
    correlation, radius = layer.correlation, SEARCH_RADIUS * (1 + 1e-9)
    near = layer.samples.near(station, radius * correlation.horizontal_decay_length)
    apart = np.hypot(near.station - station, near.offset - offset)
    beyond = np.maximum(np.maximum(tops[:, None] - near.depth, near.depth - bottoms[:, None]), 0)
    lags = correlation.lag(apart, beyond)
    count = np.minimum((lags <= radius).sum(axis=1), MOST_NEIGHBOURS)
    if not count.any():
        return None
    size = int(count.max())
    index = np.argsort(lags, axis=1, kind="stable")[:, :size]
    used = np.arange(size) < count[:, None]

    across, scale = apart[index] / correlation.horizontal_decay_length, correlation.vertical_decay_length
    start, length = (tops[:, None] - near.depth[index]) / scale, (bottoms - tops) / scale
    covariances = _mean_correlation(across, start, length) * used

    needed, places = np.unique_inverse(index)
    between = correlation.matrix(np.column_stack([near.station, near.offset, near.depth])[needed])
    places, solution = places.reshape(index.shape), np.empty((len(tops), size + 1))
    step = max(1, _ELEMENTS_AT_ONCE // size**2)
    for first in range(0, len(tops), step):
        rows = slice(first, first + step)
        solution[rows] = _solved(between, places[rows], used[rows].astype(float), covariances[rows])
    return Systems(near, index, count, solution[:, :-1], covariances, -solution[:, -1], variance_of_mean(length))


def variance_of_mean(length: Floats) -> Floats:
    """The variance of the mean over a line of `length` correlation distances, over that of a point."""
    span = np.maximum(length, _SHORTEST_BLOCK)
    return np.where(length > _SHORTEST_BLOCK, 2 * (span + np.expm1(-span)) / span**2, 1.0)


def _solved(between: Floats, places: Integers, used: Floats, covariances: Floats) -> Floats:
    """Equation 3.22 for many targets at once. A place that a target does not use gets a row of the identity."""
    targets, size = places.shape
    matrix, diagonal = np.zeros((targets, size + 1, size + 1)), np.arange(size)
    matrix[:, :-1, :-1] = between[places[:, :, None], places[:, None, :]] * used[:, :, None] * used[:, None, :]
    matrix[:, diagonal, diagonal] = 1 + _NUGGET
    matrix[:, -1, :-1] = matrix[:, :-1, -1] = used
    matrix[:, -1, -1] = 1 - used[:, 0]
    known = np.column_stack([covariances, np.ones(targets)])
    return np.asarray(np.linalg.solve(matrix, known[:, :, None])[:, :, 0], dtype=float)


def _mean_correlation(across: Floats, start: Floats, length: Floats) -> Floats:
    result = np.exp(-np.hypot(across, start))
    if (block := length > _SHORTEST_BLOCK).any():
        span = length[block, None]
        ends = _integral(across[block], start[block] + span), _integral(across[block], start[block])
        result[block] = (ends[0] - ends[1]) / span
    return result


def _integral(across: Floats, end: Floats) -> Floats:
    """∫ exp(−√(across² + t²)) dt from 0 to `end`. With t = end·s², the nodes crowd at the peak."""
    end, nodes = np.clip(end, -16, 16), (_NODES + 1) / 2
    values = np.exp(-np.sqrt(across[..., None] ** 2 + (end[..., None] * nodes**2) ** 2))
    return np.asarray(end * (values @ (_WEIGHTS * nodes)))
