"""A fresh search for each of many samples."""

import numpy as np

from shosa.mechanics.lines import Array
from shosa.mechanics.slices import circle_search, polyline_search
from shosa.mechanics.slices.circle_search import CircleSearch
from shosa.mechanics.slices.frame import Frame
from shosa.mechanics.slices.kernels.circles import FACTOR, GROUP
from shosa.mechanics.slices.model import Method, Samples, SlopeModel
from shosa.mechanics.slices.polyline_search import (
    PolylineSearch,
    chains_on_circles,
)
from shosa.mechanics.slices.searching import Leads, SearchResult

# A search for each sample starts from the best trials at the mean values, and from some of all the others.
_BEST_PER_GROUP = 3
_EVERY = 12
_SAMPLES_AT_ONCE = 200


def least_factors(model: SlopeModel, found: SearchResult, samples: Samples) -> Array:
    """The least safety factor for each set of soil properties, by a shorter search that sets out from `found`.

    It is NaN where no surface has a solution.
    """
    rows, method = model.sample_rows(samples), found.critical.method
    least = np.full(len(rows), np.inf)
    # A random field has weak places anywhere, so the mean values are no guide to them.
    rounds = circle_search.THOROUGH if model.fields else circle_search.PER_SAMPLE
    for leads in found.leads:
        frame = Frame(model, leads.direction, found.limits, composite=found.kind != "circular")
        starts = _short_list(leads, everything=bool(model.fields))
        for first in range(0, len(rows) if len(starts) else 0, _SAMPLES_AT_ONCE):
            batch = slice(first, first + _SAMPLES_AT_ONCE)
            among_circles = CircleSearch(frame, method, rows[batch])
            best = among_circles.refine(among_circles.evaluate(starts), rounds)
            factors = best[:, 0, FACTOR]
            if leads.chains is not None:
                factors = np.minimum(factors, _adapt_polylines(frame, method, rows[batch], leads.chains, best))
            least[batch] = np.minimum(least[batch], factors)
    return np.where(np.isfinite(least), least, np.nan)


def _adapt_polylines(frame: Frame, method: Method, rows: Array, chains: Array, best_circles: Array) -> Array:
    walker = PolylineSearch(frame, method, rows)
    ((count, corners, steps, moves),) = polyline_search.PER_SAMPLE
    with np.errstate(invalid="ignore"):
        arcs = walker.mend(chains_on_circles(frame, best_circles, corners))
    starts = np.concatenate([np.tile(chains, (len(rows), 1, 1, 1)), arcs], axis=1)
    return np.asarray(walker.evaluate(walker.walk(walker.best_of(starts, count)[0], steps, moves, 0.05)).min(axis=1))


def _short_list(leads: Leads, *, everything: bool) -> Array:
    trials = leads.trials[np.isfinite(leads.trials[:, FACTOR])]
    trials = trials[np.lexsort((trials[:, FACTOR], trials[:, GROUP]))]
    rank = np.arange(len(trials)) - np.searchsorted(trials[:, GROUP], trials[:, GROUP])
    chosen = np.vstack([leads.circles, trials[everything | (rank < _BEST_PER_GROUP) | (rank % _EVERY == 0)]])
    return chosen[np.argsort(chosen[:, GROUP], kind="stable")]
