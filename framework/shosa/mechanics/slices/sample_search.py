"""A fresh search for each of many samples."""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from shosa.mechanics.lines import Array
from shosa.mechanics.slices import circle_search, polyline_search
from shosa.mechanics.slices.analysis import factors
from shosa.mechanics.slices.circle_search import CircleSearch, circles_of
from shosa.mechanics.slices.frame import Frame
from shosa.mechanics.slices.kernels.circles import FACTOR, GROUP
from shosa.mechanics.slices.model import Key, Method, Samples, SlopeModel
from shosa.mechanics.slices.polyline_search import PolylineSearch, chains_on_circles, polyline_of
from shosa.mechanics.slices.searching import Leads, SearchResult
from shosa.mechanics.slices.surfaces import Circle, Shape

# For each sample, a factor and its surface. The factor is infinite where there is none.
_Minima: TypeAlias = tuple[Array, list[Circle] | list[Shape]]

# A search for each sample starts from the best trials at the mean values, and from some of all the others.
_BEST_PER_GROUP = 3
_EVERY = 12
_SAMPLES_AT_ONCE = 200
_MAY_HAVE_NO_ROOT = ("spencer", "morgenstern_price")


def least_factors(model: SlopeModel, found: SearchResult, samples: Samples) -> Array:
    """The least safety factor for each set of soil properties, by a shorter search that sets out from `found`.

    Bishop's factor counts on a circle where the method has no solution. It is NaN where no surface has one.
    """
    return critical_surfaces(model, found, samples)[0]


def critical_surfaces(model: SlopeModel, found: SearchResult, samples: Samples) -> tuple[Array, list[Shape]]:
    """`least_factors`, and the surface of each."""
    rows = model.sample_rows(samples)
    least, surfaces = np.full(len(rows), np.inf), [found.critical.surface] * len(rows)
    for leads in found.leads:
        frame = Frame(model, leads.direction, found.limits, composite=found.kind != "circular")
        starts = _short_list(leads, everything=bool(model.fields))
        for first in range(0, len(rows) if len(starts) else 0, _SAMPLES_AT_ONCE):
            batch = slice(first, first + _SAMPLES_AT_ONCE)
            for minima, shapes in _minima(frame, found.critical.method, rows[batch], starts, leads.chains):
                for index in np.flatnonzero(minima < least[batch]):
                    least[first + index], surfaces[first + index] = minima[index], shapes[index]
    return np.where(np.isfinite(least), least, np.nan), surfaces


def solved_factors(model: SlopeModel, surface: Shape, method: Method, samples: Samples) -> Array:
    """As `factors`, but by `simpler_method` for each sample on which the method has no solution."""
    found = factors(model, surface, method, samples)
    unsolved = np.isnan(found)
    if unsolved.any() and method in _MAY_HAVE_NO_ROOT:
        found[unsolved] = factors(model, surface, simpler_method(surface, method), chosen(samples, unsolved))
    return found


def simpler_method(surface: Shape, method: Method) -> Method:
    """The nearest method that always has a solution."""
    return method if method not in _MAY_HAVE_NO_ROOT else "bishop" if isinstance(surface, Circle) else "janbu"


def chosen(samples: Samples, which: np.ndarray) -> dict[Key, Array]:
    """Some of the samples, by their indices or a mask."""
    arrays = {key: np.asarray(values) for key, values in samples.items()}
    return {key: values[which] if values.ndim else values for key, values in arrays.items()}


def _minima(frame: Frame, method: Method, rows: Array, starts: Array, chains: Array | None) -> Iterator[_Minima]:
    # A random field has weak places anywhere, so the mean values are no guide to them.
    rounds = circle_search.BRISK if frame.model.fields else circle_search.PER_SAMPLE
    among_circles = CircleSearch(frame, method, rows, or_bishop=True)
    best = among_circles.refine(among_circles.evaluate(starts), rounds)
    yield best[:, 0, FACTOR], circles_of(frame, best[:, 0])
    if chains is not None:
        yield _adapt_polylines(frame, method, rows, chains, best)


def _adapt_polylines(frame: Frame, method: Method, rows: Array, chains: Array, best_circles: Array) -> _Minima:
    walker = PolylineSearch(frame, method, rows)
    ((count, corners, steps, moves),) = polyline_search.PER_SAMPLE
    with np.errstate(invalid="ignore"):
        arcs = walker.mend(chains_on_circles(frame, best_circles, corners))
    starts = np.concatenate([np.tile(chains, (len(rows), 1, 1, 1)), arcs], axis=1)
    best, least = walker.best_of(walker.walk(walker.best_of(starts, count)[0], steps, moves, 0.05), 1)
    shapes: list[Shape] = [polyline_of(frame, chain) for chain in best[:, 0]]
    return least[:, 0], shapes


def _short_list(leads: Leads, *, everything: bool) -> Array:
    trials = leads.trials[np.isfinite(leads.trials[:, FACTOR])]
    trials = trials[np.lexsort((trials[:, FACTOR], trials[:, GROUP]))]
    rank = np.arange(len(trials)) - np.searchsorted(trials[:, GROUP], trials[:, GROUP])
    listed = np.vstack([leads.circles, trials[everything | (rank < _BEST_PER_GROUP) | (rank % _EVERY == 0)]])
    return listed[np.argsort(listed[:, GROUP], kind="stable")]
