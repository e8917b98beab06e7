"""The search for the critical surface. It needs no starting guess, and looks at both directions of sliding."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from shosa.checks import NotConverged, OutOfScope, Text
from shosa.mechanics.slices import circle_search, polyline_search
from shosa.mechanics.slices.analysis import Slip, analyse
from shosa.mechanics.slices.circle_search import CircleSearch, circle_of
from shosa.mechanics.slices.frame import Frame
from shosa.mechanics.slices.kernels import circles
from shosa.mechanics.slices.kernels.circles import ENTRY, EXIT, FACTOR, FLOOR, GROUP
from shosa.mechanics.slices.limits import SearchLimits
from shosa.mechanics.slices.lines import Array
from shosa.mechanics.slices.model import Method, Samples, SlopeModel
from shosa.mechanics.slices.polyline_search import (
    PolylineSearch,
    chains_on_circles,
    chains_on_floor,
    polyline_of,
    with_corners,
)
from shosa.mechanics.slices.surfaces import Shape
from shosa.mechanics.slices.trials import starting_trials

SearchKind: TypeAlias = Literal["circular", "composite", "noncircular"]
Limit: TypeAlias = Literal["entry", "exit", "least_depth", "edge", "base", "surface"]

# A search for each sample starts from the best trials at the mean values, and from some of all the others.
_BEST_PER_GROUP = 3
_EVERY = 12
_SAMPLES_AT_ONCE = 200


@dataclass(frozen=True, eq=False)
class Leads:
    """What a search found for one direction of sliding. `chains` is None for circles."""

    direction: int
    trials: Array
    circles: Array
    chains: Array | None


@dataclass(frozen=True, eq=False)
class SearchResult:
    """`minima` are the surfaces of the local minima, least first, and `minimum_factors` their factors.

    A surface is rejected as `inadmissible` (outside the ground or the limits, or of a shape that cannot slide),
    `not_driven` or `not_converged`. `on_limits` names each limit on which the critical surface lies.
    """

    critical: Slip
    kind: SearchKind
    limits: SearchLimits
    tried: int
    inadmissible: int
    not_driven: int
    not_converged: int
    on_limits: tuple[Limit, ...]
    minima: tuple[Shape, ...]
    minimum_factors: tuple[float, ...]
    leads: tuple[Leads, ...]

    @property
    def rejected(self) -> int:
        return self.inadmissible + self.not_driven + self.not_converged


def search(
    model: SlopeModel, method: Method, kind: SearchKind = "circular", limits: SearchLimits | None = None
) -> SearchResult:
    """Raises OutOfScope where no surface could slide, and NotConverged where none has a solution."""
    limits = limits or SearchLimits()
    rows, tally = model.sample_rows(), np.zeros(4, np.int64)
    leads, minima = [], []
    for direction in (-1, 1):
        frame = Frame(model, direction, limits, composite=kind != "circular")
        trials = starting_trials(frame)
        if not len(trials):
            continue
        # Bishop's method is a sure and cheap guide to where the polylines should start.
        among_circles = CircleSearch(frame, "bishop" if kind == "noncircular" else method, rows)
        trials = among_circles.evaluate(trials)
        best = among_circles.refine(trials, circle_search.THOROUGH)[0]
        best, chains = best[np.isfinite(best[:, FACTOR])], None
        if kind == "noncircular" and len(best):
            chains, factors = _search_polylines(frame, method, rows, trials[0], best, tally)
            minima += [(f, polyline_of(frame, c), frame) for c, f in zip(chains, factors, strict=True) if f < np.inf]
        else:
            tally += among_circles.tally
            minima += [(trial[FACTOR], circle_of(frame, trial), frame) for trial in best]
        if len(best):
            leads.append(Leads(direction, trials[0], best, chains))
    if not minima:
        if tally[circles.NOT_CONVERGED]:
            raise NotConverged(Text("This method has no solution on any surface tried. Try Bishop's method."))
        raise OutOfScope(Text("No surface within the section and the limits bounds a mass that could slide."))
    minima.sort(key=lambda found: found[0])
    critical = analyse(model, minima[0][1], method)
    return SearchResult(
        critical=critical,
        kind=kind,
        limits=limits,
        tried=int(tally[circles.TRIED]),
        inadmissible=int(tally[circles.NO_SURFACE]),
        not_driven=int(tally[circles.NOT_DRIVEN]),
        not_converged=int(tally[circles.NOT_CONVERGED]),
        on_limits=_limits_touched(critical, minima[0][2]),
        minima=tuple(shape for _, shape, _ in minima),
        minimum_factors=tuple(float(factor) for factor, _, _ in minima),
        leads=tuple(leads),
    )


def least_factors(model: SlopeModel, found: SearchResult, samples: Samples) -> Array:
    """The least safety factor for each set of soil properties, by a shorter search that sets out from `found`.

    It is NaN where no surface has a solution.
    """
    rows, method = model.sample_rows(samples), found.critical.method
    least = np.full(len(rows), np.inf)
    for leads in found.leads:
        frame = Frame(model, leads.direction, found.limits, composite=found.kind != "circular")
        starts = _short_list(leads)
        for first in range(0, len(rows), _SAMPLES_AT_ONCE):
            batch = slice(first, first + _SAMPLES_AT_ONCE)
            among_circles = CircleSearch(frame, method if leads.chains is None else "bishop", rows[batch])
            best = among_circles.refine(among_circles.evaluate(starts), circle_search.QUICK)
            factors = best[:, 0, FACTOR]
            if leads.chains is not None:
                factors = _adapt_polylines(frame, method, rows[batch], leads.chains, best)
            least[batch] = np.minimum(least[batch], factors)
    return np.where(np.isfinite(least), least, np.nan)


def _search_polylines(
    frame: Frame, method: Method, rows: Array, trials: Array, minima: Array, tally: NDArray[np.int64]
) -> tuple[Array, Array]:
    walker = PolylineSearch(frame, method, rows)
    pairs = np.unique(np.vstack([trials, minima])[:, [EXIT, ENTRY]], axis=0)
    families = [chains_on_floor(frame, pairs, floor) for floor in frame.floors]
    families.append(chains_on_circles(frame, trials[np.isfinite(trials[:, FACTOR])], 5))
    starts = [walker.best_of(walker.mend(family[None]), 3)[0] for family in families]
    chains = np.concatenate([walker.mend(chains_on_circles(frame, minima[None, :6], 5)), *starts], axis=1)
    for number, (count, corners, steps, moves) in enumerate(polyline_search.THOROUGH):
        arcs = walker.mend(chains_on_circles(frame, minima[None, :2], corners))
        chains = np.concatenate([with_corners(frame, chains, corners), arcs], axis=1)
        chains = walker.walk(walker.best_of(chains, count)[0], steps, moves, 0.15 / 2**number)
        if number == 0:
            others = with_corners(frame, chains, polyline_search.THOROUGH[-1][1])
    chains, factors = walker.best_of(np.concatenate([chains, others], axis=1), 24)
    tally += walker.tally
    return chains[0], factors[0]


def _adapt_polylines(frame: Frame, method: Method, rows: Array, chains: Array, best_circles: Array) -> Array:
    walker = PolylineSearch(frame, method, rows)
    ((count, corners, steps, moves),) = polyline_search.QUICK
    with np.errstate(invalid="ignore"):
        arcs = walker.mend(chains_on_circles(frame, best_circles, corners))
    starts = np.concatenate([np.tile(chains, (len(rows), 1, 1, 1)), arcs], axis=1)
    return np.asarray(walker.evaluate(walker.walk(walker.best_of(starts, count)[0], steps, moves, 0.05)).min(axis=1))


def _short_list(leads: Leads) -> Array:
    trials = leads.trials[np.isfinite(leads.trials[:, FACTOR])]
    trials = trials[np.lexsort((trials[:, FACTOR], trials[:, GROUP]))]
    rank = np.arange(len(trials)) - np.searchsorted(trials[:, GROUP], trials[:, GROUP])
    chosen = np.vstack([leads.circles, trials[(rank < _BEST_PER_GROUP) | (rank % _EVERY == 0)]])
    return chosen[np.argsort(chosen[:, GROUP], kind="stable")]


def _limits_touched(slip: Slip, frame: Frame) -> tuple[Limit, ...]:
    limits, edges, near = frame.limits, frame.model.geometry.edges, 2e-3 * slip.length

    def on(x: float, span: tuple[float, float] | None) -> bool:
        return span is not None and span[0] != span[1] and min(abs(x - span[0]), abs(x - span[1])) < near

    thin = slip.depth < 1.02 * frame.least_depth
    skin = limits.least_depth is None and slip.depth < 5 * frame.least_depth
    touched: dict[Limit, bool] = {
        "entry": on(slip.entry[0], limits.entry),
        "exit": on(slip.exit[0], limits.exit),
        "least_depth": thin and not skin,
        "edge": not skin and any(on(x, (edges[0], edges[-1])) for x in (slip.entry[0], slip.exit[0])),
        "base": slip.outline[:, 1].min() < frame.model.section.base + near / 2,
        "surface": skin,
    }
    return tuple(limit for limit, is_touched in touched.items() if is_touched)
