"""The search for the critical surface. It needs no starting guess, and looks at both directions of sliding."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from shosa.checks import NotConverged, OutOfScope, Text
from shosa.mechanics.lines import Array
from shosa.mechanics.slices import circle_search, polyline_search
from shosa.mechanics.slices.analysis import Slip, analyse
from shosa.mechanics.slices.circle_search import CircleSearch, circles_of
from shosa.mechanics.slices.frame import Frame
from shosa.mechanics.slices.kernels import circles
from shosa.mechanics.slices.kernels.circles import ENTRY, EXIT, FACTOR
from shosa.mechanics.slices.limits import SearchLimits
from shosa.mechanics.slices.model import Method, SlopeModel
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
Limit: TypeAlias = Literal["entry", "exit", "least_depth", "below", "edge", "base", "surface"]

# Ratios of the factor found to Bishop's on a circle that had no solution.
_NOTABLE_GAP, _LARGEST_GAP = 1.02, 1.15
_NONCIRCULAR_METHODS = ("janbu", "spencer", "morgenstern_price")


@dataclass(frozen=True, eq=False)
class Leads:
    """What a search found for one direction of sliding. `chains` is None for circles."""

    direction: int
    trials: Array
    circles: Array
    chains: Array | None
    chain_factors: Array
    unsolved_factor: float


@dataclass(frozen=True, eq=False)
class SearchResult:
    """The critical slip, and how it was found.

    A surface is rejected as `inadmissible` (outside the ground or the limits, or of a shape that cannot slide),
    `not_driven` or `not_converged`. `on_limits` names each limit on which the critical surface lies.
    `unsolved_factor` is Bishop's factor on a circle where the method has no solution, if that is clearly the lower.
    """

    critical: Slip
    kind: SearchKind
    limits: SearchLimits
    tried: int
    inadmissible: int
    not_driven: int
    not_converged: int
    on_limits: tuple[Limit, ...]
    unsolved_factor: float | None
    leads: tuple[Leads, ...]

    @property
    def rejected(self) -> int:
        """How many of the surfaces tried have no factor."""
        return self.inadmissible + self.not_driven + self.not_converged


def search(
    model: SlopeModel,
    method: Method,
    kind: SearchKind = "circular",
    limits: SearchLimits | None = None,
    *,
    quick: bool = False,
) -> SearchResult:
    """Raises OutOfScope where no surface could slide, and NotConverged where none has a solution.

    A `quick` search looks only at the ground's main corners, and can miss a slip of a small step.
    """
    if kind == "noncircular" and method not in _NONCIRCULAR_METHODS:
        raise OutOfScope(
            Text(
                "A non-circular search needs Janbu's, Spencer's or Morgenstern & Price's method, which need no centre."
            )
        )
    limits = limits or SearchLimits()
    directions = {"left": (-1,), "right": (1,), None: (-1, 1)}[limits.direction]
    frames = [Frame(model, direction, limits, composite=kind != "circular") for direction in directions]
    tally = np.zeros(4, np.int64)
    found = [(frame, leads) for frame in frames if (leads := _search_frame(frame, method, kind, quick, tally))]
    minima = [(factor, shape, frame) for frame, leads in found for factor, shape in _minima(frame, leads)]
    minima.sort(key=lambda minimum: minimum[0])
    if not minima:
        if tally[circles.NOT_CONVERGED]:
            raise NotConverged(Text("This method has no solution on any surface tried. Try Bishop's method."))
        raise OutOfScope(Text("No surface within the section and the limits bounds a mass that could slide."))
    critical, frame = _first_solved(model, method, minima)
    unsolved = min(leads.unsolved_factor for _, leads in found)
    if critical.factor > _LARGEST_GAP * unsolved:
        raise NotConverged(
            Text(
                "This method has no solution on the critical circles, where Bishop's gives {bishop:.3f}. The least "
                "factor that it does find, {found:.3f}, would mislead. Add a tension crack, or use Bishop's method.",
                bishop=unsolved,
                found=critical.factor,
            )
        )
    return SearchResult(
        critical=critical,
        kind=kind,
        limits=limits,
        tried=int(tally[circles.TRIED]),
        inadmissible=int(tally[circles.NO_SURFACE]),
        not_driven=int(tally[circles.NOT_DRIVEN]),
        not_converged=int(tally[circles.NOT_CONVERGED]),
        on_limits=_limits_touched(critical, frame),
        unsolved_factor=unsolved if critical.factor > _NOTABLE_GAP * unsolved else None,
        leads=tuple(leads for _, leads in found),
    )


def _first_solved(model: SlopeModel, method: Method, minima: list[tuple[float, Shape, Frame]]) -> tuple[Slip, Frame]:
    """A minimum may lie on the very edge of the surfaces that have a solution, where rounding can lose it."""
    for _, surface, frame in minima:
        with suppress(NotConverged):
            slip = analyse(model, surface, method)
            if slip.factor <= 1.005 * minima[0][0] + 1e-6:
                return slip, frame
    raise NotConverged(
        Text("This method has no solution on this surface. Add a tension crack, or use Bishop's method.")
    )


def _search_frame(
    frame: Frame, method: Method, kind: SearchKind, quick: bool, tally: NDArray[np.int64]
) -> Leads | None:
    rows, starts = frame.model.sample_rows(), starting_trials(frame, quick=quick)
    rounds = circle_search.BRISK if quick else circle_search.THOROUGH
    if not len(starts):
        return None
    among_circles = CircleSearch(frame, method, rows)
    trials = among_circles.evaluate(starts)
    best = guides = among_circles.refine(trials, rounds)[0]
    unsolved = np.inf
    if method in ("spencer", "morgenstern_price") and among_circles.tally[circles.NOT_CONVERGED]:
        # Bishop's method always has a solution, so it shows whether the circles that had none matter.
        by_bishop = CircleSearch(frame, "bishop", rows)
        guides = by_bishop.refine(by_bishop.evaluate(starts), rounds)[0]
        again = among_circles.evaluate(guides)
        unsolved = guides[np.isinf(again[0, :, FACTOR]), FACTOR].min(initial=np.inf)
        best = np.vstack([best, among_circles.refine(again, rounds[1:])[0]])
        best = best[np.argsort(best[:, FACTOR], kind="stable")]
    tally += among_circles.tally
    best, guides = best[np.isfinite(best[:, FACTOR])], guides[np.isfinite(guides[:, FACTOR])]
    if not len(guides):
        return None
    chains, factors = None, np.zeros(0)
    if kind == "noncircular":
        chains, factors = _search_polylines(frame, method, rows, trials[0], guides, tally)
    return Leads(frame.direction, trials[0], best, chains, factors, float(unsolved))


def _minima(frame: Frame, leads: Leads) -> list[tuple[float, Shape]]:
    found: list[tuple[float, Shape]] = list(
        zip(leads.circles[:, FACTOR].tolist(), circles_of(frame, leads.circles), strict=True)
    )
    if leads.chains is not None:
        pairs = zip(leads.chain_factors.tolist(), leads.chains, strict=True)
        found += [(factor, polyline_of(frame, chain)) for factor, chain in pairs if factor < np.inf]
    return found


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


def _limits_touched(slip: Slip, frame: Frame) -> tuple[Limit, ...]:
    limits, edges, near = frame.limits, frame.model.geometry.edges, 2e-3 * slip.length

    def on(x: float, span: tuple[float, float] | None) -> bool:
        return span is not None and span[0] != span[1] and min(abs(x - span[0]), abs(x - span[1])) < near

    lowest = slip.outline[:, 1].min()
    thin = slip.depth < 1.02 * frame.least_depth
    skin = limits.least_depth is None and slip.area < 5 * frame.least_depth * max(slip.length, slip.depth) * 2 / 3
    touched: dict[Limit, bool] = {
        "entry": on(slip.entry[0], limits.entry),
        "exit": on(slip.exit[0], limits.exit),
        "least_depth": thin and not skin,
        "below": limits.below is not None and lowest > limits.below - near / 2,
        "edge": not skin and any(on(x, (edges[0], edges[-1])) for x in (slip.entry[0], slip.exit[0])),
        "base": lowest < frame.model.section.base + near / 2,
        "surface": skin,
    }
    return tuple(limit for limit, is_touched in touched.items() if is_touched)
