"""The least safety factor of many samples over all surfaces, with a search of only a few. The method is Shosa's own."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from shosa.mechanics.lines import Array
from shosa.mechanics.slices.model import Key, Samples, SlopeModel
from shosa.mechanics.slices.sample_search import chosen, critical_surfaces
from shosa.mechanics.slices.searching import SearchResult
from shosa.mechanics.slices.surface_pool import NEAR_FAILURE, Find, SurfacePool
from shosa.mechanics.slices.uncertainty import is_harmful

# How many of the samples nearest to failure are searched in a round, and how many of the poorest in each respect.
_NEAREST, _POOREST = 16, 2
# Rounds beyond the usual are spent only while searches still find gaps as large as `_HIDDEN_GAP`.
_USUAL_ROUNDS, _MOST_ROUNDS = 5, 12
_HIDDEN_GAP = 0.1
# A search has a gap: the share by which the pool's factor exceeds its own. With a gap above the first of these its
# surface joins the pool, and above the second it has shown a new way to fail, which calls for another round.
_USEFUL_GAP, _SURPRISING_GAP = 0.001, 0.02
# The search of the samples ends once the doubt is within this many standard deviations of the count of failures.
_TOLERATED_DOUBT = 0.5


@dataclass(frozen=True, eq=False)
class ScreenedFactors:
    """`factors` belong to real surfaces, so a sample below 1 is certain to fail. NaN means that none has a solution.

    `searched` marks the samples that had a search of their own. The others' least factor may be a little lower, and
    `allowance` is the share that makes up for it in a count of failures.
    """

    factors: Array
    searched: NDArray[np.bool_]
    allowance: float

    @property
    def cautious(self) -> Array:
        """The factors lowered by what may have been missed, for the upper limit of a probability."""
        return np.where(self.searched, self.factors, self.factors / (1 + self.allowance))


def screened_factors(model: SlopeModel, found: SearchResult, samples: Samples) -> ScreenedFactors:
    """As `least_factors`, at a small part of its cost, and most exact near F = 1.

    Samples are solved on a pool of surfaces. Each round searches the standing samples that are nearest to failure,
    and those with the poorest soil of each kind, and adds their surfaces. What it finds measures what the pool missed.
    """
    given = {key: np.asarray(values, dtype=float) for key, values in samples.items()}
    count = max((len(values) for values in given.values() if values.ndim), default=1)
    if count <= 2 * _NEAREST:
        return ScreenedFactors(critical_surfaces(model, found, given)[0], np.ones(count, bool), 0.0)
    soils = {key: np.broadcast_to(values, (count, *values.shape[1:])) for key, values in given.items()}
    pool, weaknesses = SurfacePool(model, found.critical.method, soils, count), _weaknesses(soils)
    searched, allowance = np.zeros(count, bool), 0.0

    def search(probes: NDArray[np.intp]) -> list[Find]:
        least, surfaces = critical_surfaces(model, found, chosen(soils, probes))
        return list(map(Find, surfaces, probes.tolist(), least.tolist()))

    pool.add([Find(found.critical.surface, 0, math.nan), *search(np.unique(weaknesses.argmax(axis=1)))])
    for number in range(1, _MOST_ROUNDS + 1):
        unsearched = np.flatnonzero((pool.least >= 1) & ~searched)
        if not unsearched.size:
            break
        nearest = _least(unsearched, pool.least[unsearched], _NEAREST)
        poorest = [_least(unsearched, -weakness[unsearched], _POOREST) for weakness in weaknesses]
        probes = np.unique(np.concatenate([nearest, *poorest]))
        finds = search(probes)
        least = np.array([find.factor for find in finds])
        gaps = _gaps(pool.least[probes], least)
        pool.least[probes], searched[probes] = np.fmin(pool.least[probes], least), True
        pool.add(find for find, gap in zip(finds, gaps, strict=True) if gap > _USEFUL_GAP)

        # An extreme sample's gap is no measure of the others', unless it may be one of many failures still hidden.
        telling = gaps[np.isin(probes, nearest) | (least < 1)]
        allowance, doubtful = _allowance(telling, pool.least[(pool.least >= 1) & ~searched])
        surprised = np.any((gaps > _SURPRISING_GAP) & (least < 1 + NEAR_FAILURE))
        if doubtful <= _TOLERATED_DOUBT * math.sqrt(np.sum(pool.least < 1)) and not surprised:
            break
        if number >= _USUAL_ROUNDS and telling.max() < _HIDDEN_GAP:
            break
    return ScreenedFactors(pool.least, searched, allowance)


def _weaknesses(soils: dict[Key, Array]) -> Array:
    """Rows that measure how poor each sample is: in each variable, and in all those of each layer together.

    Safe soils form a nearly convex set, so if any standing sample fails on a surface yet unknown, an extreme one does.
    """
    rows: dict[Key, Array] = {}
    for key, values in soils.items():
        average = values.reshape(len(values), -1).mean(axis=1)
        if average.min() < average.max():
            rows[key] = (average - average.mean()) / average.std() * (1 if is_harmful(key) else -1)
    layers = dict.fromkeys(name for name, _ in rows)
    together = [sum(row for (name, _), row in rows.items() if name == layer) for layer in layers]
    # A light soil is the poor one where it holds down a toe, or stands in water.
    light = [-row for (_, quantity), row in rows.items() if quantity.endswith("weight")]
    return np.array([*rows.values(), *together, *light] or [np.zeros(len(average))])


def _least(indices: NDArray[np.intp], values: Array, count: int) -> NDArray[np.intp]:
    return indices if len(indices) <= count else indices[np.argpartition(values, count)[:count]]


def _gaps(pooled: Array, searched: Array) -> Array:
    """From 0 to 1. A search that finds no surface shows no gap."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.asarray(np.nan_to_num(pooled / searched - 1).clip(0, 1))


def _allowance(gaps: Array, standing: Array) -> tuple[float, int]:
    """The allowance, and how many of the unsearched `standing` factors it takes below 1.

    Were they all to have one of the `gaps`, so many would fail. The mean of those counts is the number expected to be
    missed, and it is raised by two standard errors. The gaps were found before the pool last grew, so they err high.
    """
    margins = np.sort(standing[standing <= 1 + gaps.max()]) - 1
    doubtful = math.ceil(_upper_mean(np.searchsorted(margins, gaps)))
    reaching = float(margins[:doubtful].max(initial=0)) * (1 + 1e-9)
    return max(reaching, min(_upper_mean(gaps), float(gaps.max()))), doubtful


def _upper_mean(values: np.ndarray) -> float:
    return float(values.mean() + 2 * values.std() / math.sqrt(max(1, len(values) - 1)))
