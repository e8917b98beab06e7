"""Shosa's own fit of a curve to uneven readings, and the range of curves that they allow.

S_0 and A enter linearly, so they and the size of the errors integrate in closed form. That leaves a grid over τ and
over how much of the error drifts from one reading to the next. The priors are flat in S_0, A, ln τ and ln σ.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import special

from shosa_embankment.settlement_forecast.equations.curves import Curve, Shape

Array: TypeAlias = NDArray[np.float64]

# Rounding to the millimetre leaves this error (m), however well a curve fits.
LEAST_ERROR = 0.0003
# The variance of the drifting error over that of the survey, and the share of the record over which it fades.
_DRIFT_RATIOS = np.array([0, 0.3, 1, 3, 10, 30, 100])
_DRIFT_REACH = 1 / 3
# τ lies within this factor of the record's length.
_TIME_RANGE = 300
_GRID, _REFINEMENTS = 160, 3
# A likelihood this many e-folds below the best counts for nothing.
_NEGLIGIBLE = 12
_DRAWS = 4000


class _Grid(NamedTuple):
    """Generalised least squares. Each array has a row for each drift ratio, and a column for each of `times`."""

    times: Array
    mean: Array
    mean_share: Array
    amplitude: Array
    mean_weight: Array
    amplitude_weight: Array
    squares: Array
    log_likelihood: Array


@dataclass(frozen=True, eq=False)
class Fit:
    """`best` is by ordinary least squares. `draws` are equally likely curves, each with the `error` (m) of a reading.

    `support` is the greatest log-likelihood, for comparing shapes.
    """

    best: Curve
    draws: Curve
    error: Array
    support: float


class Record:
    """Readings under a constant load, in days and m."""

    def __init__(self, days: Array, settlements: Array) -> None:
        self.days, self.settlements = days, settlements
        self.span = float(days[-1] - days[0])
        # On the axes of the drift's correlation, the errors are independent whatever the drift ratio.
        variances, self._axes = np.linalg.eigh(np.exp(-np.abs(days[:, None] - days) / (_DRIFT_REACH * self.span)))
        self._weights = 1 / (1 + _DRIFT_RATIOS[:, None] * variances)

    def support(self, share: Callable[[Any], Any]) -> float:
        """The greatest log-likelihood of the curves S_0 + A `share`(t/τ)."""
        return _support(self._refined(share, _support_by_time))

    def fit(self, shape: Shape) -> Fit:
        """The best curve of this shape, and the others that the readings allow."""
        plain = self._refined(shape.share, lambda grid: -1e3 * grid.squares[0] / grid.squares[0].min())
        cell = 0, int(plain.squares[0].argmin())
        initial = plain.mean[cell] - plain.amplitude[cell] * plain.mean_share[cell]
        best = Curve(shape, self.days[0], initial, plain.amplitude[cell], plain.times[cell[1]])
        grid = self._refined(shape.share, _support_by_time)
        return Fit(best, *self._draws(shape, grid), _support(grid))

    def _refined(self, share: Callable[[Any], Any], score: Callable[[_Grid], Array]) -> _Grid:
        """The grid, closed in on the values of τ whose `score` is not negligible."""
        low, high = self.span / _TIME_RANGE, self.span * _TIME_RANGE
        for _ in range(_REFINEMENTS):
            grid = self._grid(share, np.geomspace(low, high, _GRID))
            scores = score(grid)
            kept = np.flatnonzero(scores > scores.max() - _NEGLIGIBLE)
            low, high = grid.times[max(0, kept[0] - 1)], grid.times[min(_GRID - 1, kept[-1] + 1)]
        return grid

    def _grid(self, share: Callable[[Any], Any], times: Array) -> _Grid:
        count, weights = len(self.days), self._weights
        shares = share((self.days - self.days[0]) / times[:, None])
        ones, readings, columns = self._axes.sum(axis=0), self.settlements @ self._axes, shares @ self._axes
        total = (weights @ ones**2)[:, None]
        mean, mean_share = (weights @ (ones * readings))[:, None] / total, weights @ (ones * columns).T / total
        readings = readings - mean * ones
        spread = weights @ (columns**2).T - total * mean_share**2
        amplitude = (weights * readings) @ columns.T / spread
        squares = (weights * readings**2).sum(axis=1, keepdims=True) - spread * amplitude**2
        squares = np.maximum(squares, 0) + (count - 3) * LEAST_ERROR**2
        # The prior is flat in the settlement over the record, not in A, which would favour a long τ without limit.
        volume = np.log(total * spread / shares[:, -1] ** 2) - np.log(weights).sum(axis=1, keepdims=True)
        likelihood = -(volume + (count - 2) * np.log(squares)) / 2
        mean, total = (np.broadcast_to(values, spread.shape) for values in (mean, total))
        return _Grid(times, mean, mean_share, amplitude, total, spread, squares, likelihood)

    def _draws(self, shape: Shape, grid: _Grid) -> tuple[Curve, Array]:
        chances = np.cumsum(np.exp(grid.log_likelihood - grid.log_likelihood.max()))
        places = np.searchsorted(chances, chances[-1] * (np.arange(_DRAWS) + 0.5) / _DRAWS)
        cell = np.unravel_index(places, grid.squares.shape)
        error = np.sqrt(grid.squares[cell] / _chi_squares(len(self.days) - 2))
        amplitude = grid.amplitude[cell] + error * _normals(3) / np.sqrt(grid.amplitude_weight[cell])
        mean = grid.mean[cell] + error * _normals(5) / np.sqrt(grid.mean_weight[cell])
        curves = Curve(shape, self.days[0], mean - amplitude * grid.mean_share[cell], amplitude, grid.times[cell[1]])
        return curves, error * np.sqrt(1 + _DRIFT_RATIOS[cell[0]])


def interval(draws: Array, confidence: float) -> tuple[float, float]:
    """The two-sided interval of equally likely values, which may be infinite."""
    low, high = np.quantile(draws, [(1 - confidence) / 2, (1 + confidence) / 2], method="inverted_cdf")
    return float(low), float(high)


def reading_interval(fit: Fit, day: float, confidence: float) -> tuple[float, float]:
    """The interval (m) of a reading on `day`, with its own error."""
    return interval(fit.draws.at(day) + fit.error * _normals(7), confidence)


def _support_by_time(grid: _Grid) -> Array:
    return np.asarray(np.logaddexp.reduce(grid.log_likelihood, axis=0))


def _support(grid: _Grid) -> float:
    return float(_support_by_time(grid).max())


@cache
def _chi_squares(freedom: int) -> Array:
    return np.asarray(special.chdtri(freedom, _even(2)))


@cache
def _normals(prime: int) -> Array:
    return np.asarray(special.ndtri(_even(prime)))


def _even(prime: int) -> Array:
    """Weyl's sequence, which covers 0 to 1 evenly and needs no seed. Those of different primes are independent."""
    return np.asarray(np.arange(1, _DRAWS + 1) * math.sqrt(prime) % 1)
