"""Correlograms of N, and the correlation distances of equations 3.7 and 3.11."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shosa_pile.arrays import Floats, Integers
from shosa_pile.spatial.equations import distance_at_no_spacing, intercept_through
from shosa_pile.spatial.samples import Samples

LAG_TOLERANCE = 0.1
THESIS_SLOPE = 0.00736
LEAST_HOLES = 5
LEAST_PAIRS = 30

_TEST_INTERVAL = 1.0
_LONGEST_VERTICAL_LAG = 10.0
_LONGEST_LAG_IN_SPACINGS = 5
# Below this at the shortest lag, the correlation has died out over less than the tests can resolve.
_LEAST_CORRELATION = 0.1
_SAME_POSITION = 0.25


@dataclass(frozen=True)
class Correlogram:
    """`distance` is that of the fitted exponential, or None where the data do not determine one."""

    lags: Floats
    correlations: Floats
    pairs: Integers
    distance: float | None


@dataclass(frozen=True)
class Stage:
    """The horizontal correlogram as it appears at one mean spacing of the boreholes."""

    spacing: float
    correlogram: Correlogram


@dataclass(frozen=True)
class Extrapolation:
    """a = exp(intercept + slope ΔL) through `points` of (ΔL, a). Without `fitted`, the slope is equation 3.11's."""

    points: tuple[tuple[float, float], ...]
    intercept: float
    slope: float
    fitted: bool

    @property
    def distance(self) -> float:
        return float(distance_at_no_spacing(self.intercept))


def fit_distance(lags: Floats, correlations: Floats, pairs: Integers) -> float | None:
    """The a of exp(−Δ/a) by least squares, each lag weighted by its number of pairs."""
    if len(lags) < 2 or pairs.sum() < LEAST_PAIRS:
        return None
    shortest, longest = -lags[0] / math.log(_LEAST_CORRELATION), 10 * lags[-1]
    low, high = shortest, longest
    # A grid that closes in on its best point is not caught by a local minimum of a noisy correlogram.
    for _ in range(4):
        trials = np.exp(np.linspace(math.log(low), math.log(high), 41))
        best = int(np.argmin((np.exp(-lags / trials[:, None]) - correlations) ** 2 @ pairs))
        low, high = trials[max(best - 1, 0)], trials[min(best + 1, 40)]
    return float(trials[best]) if 1.001 * shortest < trials[best] < longest / 1.001 else None


def vertical_correlogram(samples: Samples) -> Correlogram:
    """From pairs of tests within one borehole, in classes of 1 m."""
    scores = _scores(samples.n_value)
    found = []
    for shift in range(1, len(samples)):
        lag = samples.depth[shift:] - samples.depth[:-shift]
        near = (samples.hole[shift:] == samples.hole[:-shift]) & (lag <= _LONGEST_VERTICAL_LAG)
        if not near.any():
            break
        near &= lag >= _SAME_POSITION
        found.append((lag[near], (scores[shift:] * scores[:-shift])[near], np.ones(near.sum())))
    lags, products, pairs = _joined(found)
    return _correlogram(np.floor(lags / _TEST_INTERVAL + 0.5), lags, products, pairs)


def horizontal_stages(samples: Samples, depth_in_layer: Floats) -> list[Stage]:
    """The correlogram of every borehole, of every second and of every fourth, as far as there are enough."""
    holes, rows = len(samples.hole_starts), np.floor(depth_in_layer / _TEST_INTERVAL + 0.5).astype(int)
    if holes < LEAST_HOLES:
        return []
    cells = samples.hole_rank, np.unique_inverse(rows)[1]
    sums, counts = np.zeros((2, holes, cells[1].max() + 1))
    np.add.at(sums, cells, _scores(samples.n_value))
    np.add.at(counts, cells, 1)
    scores, tested = sums / np.maximum(counts, 1), counts > 0
    plan = np.column_stack([samples.station, samples.offset])[samples.hole_starts]
    strides = [stride for stride in (1, 2, 4) if len(plan[::stride]) >= LEAST_HOLES]
    return [_stage(plan[::stride], scores[::stride], tested[::stride].astype(float)) for stride in strides]


def extrapolate(points: Sequence[tuple[float, float]]) -> Extrapolation:
    """The straight line of ln a against the spacing ΔL, as in figure 3.8. One spacing borrows the thesis's slope."""
    spacings, distances = np.array(points, dtype=float).T
    if np.ptp(spacings) > 0:
        slope, intercept = np.polyfit(spacings, np.log(distances), 1)
        if slope > 0:
            return Extrapolation(tuple(points), float(intercept), float(slope), fitted=True)
    spacing, distance = min(points)
    return Extrapolation(tuple(points), intercept_through(spacing, distance, THESIS_SLOPE), THESIS_SLOPE, fitted=False)


def _stage(plan: Floats, scores: Floats, tested: Floats) -> Stage:
    spacing = max(float(np.hypot(*np.diff(plan, axis=0).T).mean()), _SAME_POSITION)
    longest = (1 + LAG_TOLERANCE) * spacing * min(_LONGEST_LAG_IN_SPACINGS, (len(plan) - 1) / 2)
    found = []
    for shift in range(1, len(plan)):
        apart = plan[shift:] - plan[:-shift]
        if apart[:, 0].min() > longest:
            break
        lag, pairs = np.hypot(*apart.T), (tested[shift:] * tested[:-shift]).sum(axis=1)
        near = (lag >= _SAME_POSITION) & (lag <= longest) & (pairs > 0)
        found.append((lag[near], (scores[shift:] * scores[:-shift]).sum(axis=1)[near], pairs[near]))
    lags, products, pairs = _joined(found)
    # The lags are the multiples of the mean spacing. Pairs that fit none go into further classes of ±10 %.
    multiples = np.maximum(np.round(lags / spacing), 1)
    regular = np.abs(lags / (multiples * spacing) - 1) <= LAG_TOLERANCE
    width = math.log((1 + LAG_TOLERANCE) / (1 - LAG_TOLERANCE))
    others = np.floor(np.log(lags / ((1 - LAG_TOLERANCE) * spacing)) / width)
    classes = np.where(regular, multiples, others + 0.5)
    return Stage(spacing, _correlogram(classes, lags, products, pairs))


def _scores(values: Floats) -> Floats:
    return np.asarray((values - values.mean()) / values.std()) if np.ptp(values) > 0 else np.zeros_like(values)


def _joined(found: list[tuple[Floats, Floats, Floats]]) -> list[Floats]:
    return [np.concatenate([np.empty(0), *(part[column] for part in found)]) for column in range(3)]


def _correlogram(classes: Floats, lags: Floats, products: Floats, pairs: Floats) -> Correlogram:
    index = np.unique_inverse(classes)[1]
    counts = np.bincount(index, pairs).astype(np.intp)
    mean_lags = np.asarray(np.bincount(index, lags * pairs) / counts, dtype=float)
    correlations = np.asarray(np.bincount(index, products) / counts, dtype=float)
    order = np.argsort(mean_lags)
    mean_lags, correlations, counts = mean_lags[order], correlations[order], counts[order]
    return Correlogram(mean_lags, correlations, counts, fit_distance(mean_lags, correlations, counts))
