"""Safety factors below a search's least, on surfaces that the search had to leave out."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from typing import Literal, TypeAlias

import numpy as np

from shosa.checks import NotConverged, OutOfScope
from shosa.mechanics.lines import Point, left_to_right
from shosa.mechanics.slices.analysis import Slip
from shosa.mechanics.slices.layer import Layer
from shosa.mechanics.slices.loads import StripLoad
from shosa.mechanics.slices.model import SlopeModel
from shosa.mechanics.slices.searching import SearchResult, search
from shosa.mechanics.slices.weak_layers import along_weak_layer, among_polylines

Cause: TypeAlias = Literal["unsolved", "edge", "crack", "weak_layer", "wedge"]

# Two searches of one slope can differ by this much.
_LOWER = 0.999
# Polylines do this much better than circles in any ground.
_CLEARLY_LOWER = 0.98
# The ground is continued by this multiple of the section's height above its base.
_CONTINUED = 4.0


@dataclass(frozen=True, eq=False)
class LowerFactor:
    """A factor below a search's least, and the model on which it was found. The `cause` is one of:

    - `unsolved`: it is Bishop's factor on a circle where the search's method has no solution;
    - `edge`: the slip runs beyond an end of the section, which `model` continues level;
    - `crack`: `model` has no tension crack, as well;
    - `weak_layer`: a polyline follows a thin weak layer, which the search could not;
    - `wedge`: a polyline runs behind the bars or under the piles, or crosses them where they hold least.

    `slip` is that surface, where the factor is its own.
    """

    cause: Cause
    factor: float
    model: SlopeModel
    slip: Slip | None = None


def lower_factors(found: SearchResult) -> tuple[LowerFactor, ...]:
    """Least first. While there is one, `found` overstates the slope's safety, and cannot pass by itself.

    It takes one more search, and more with a tension crack, a thin weak layer or bars. The user's limits are kept.
    """
    model, wider = found.critical.model, continued_level(found.critical.model)
    cases = [LowerFactor("unsolved", _unsolved(found), model)]
    if beyond := _search_again(wider, found):
        ends = (beyond.critical.exit[0], beyond.critical.entry[0])
        if min(ends) < model.geometry.edges[0] or max(ends) > model.geometry.edges[-1]:
            cases.append(_least_of("edge", beyond))
    uncracked = wider.with_section(tension_crack=None)
    if model.section.tension_crack and (whole := _search_again(uncracked, found)):
        cases.append(_least_of("crack", whole))
    if seam := along_weak_layer(beyond or found):
        cases.append(LowerFactor("weak_layer", seam.critical.factor, seam.critical.model, seam.critical))
    wedge = search_for_wedges(beyond or found)
    if wedge and wedge.critical.factor < _CLEARLY_LOWER * (beyond or found).critical.factor:
        cases.append(LowerFactor("wedge", wedge.critical.factor, wedge.critical.model, wedge.critical))
    lower = [case for case in cases if case.factor < _LOWER * found.critical.factor]
    return tuple(sorted(lower, key=lambda case: case.factor))


def search_for_wedges(found: SearchResult) -> SearchResult | None:
    """A non-circular search, if the section has bars or piles and `found` is among circles.

    A circle that passes behind long bars must go deep as well. A wedge need not, and can be far weaker.
    """
    model, method = found.critical.model, found.critical.method
    if not model.members or found.kind == "noncircular":
        return None
    with suppress(NotConverged):
        return among_polylines(found, method if method in ("janbu", "morgenstern_price") else "spencer")
    return among_polylines(found, "janbu")


def _least_of(cause: Cause, found: SearchResult) -> LowerFactor:
    slip, unsolved = found.critical, _unsolved(found)
    return LowerFactor(cause, min(slip.factor, unsolved), slip.model, slip if slip.factor <= unsolved else None)


def _unsolved(found: SearchResult) -> float:
    return min(leads.unsolved_factor for leads in found.leads)


def _search_again(model: SlopeModel, found: SearchResult) -> SearchResult | None:
    try:
        return search(model, found.critical.method, found.kind, found.limits)
    except OutOfScope:
        return None
    except NotConverged:
        return search(model, "bishop", "circular" if found.kind == "circular" else "composite", found.limits)


def continued_level(model: SlopeModel) -> SlopeModel:
    """The model with its ground, and each layer and strip load that reaches an end of it, running on level."""
    section, ground = model.section, model.geometry.ground
    left, right = ground[0, 0], ground[-1, 0]
    reach, near = _CONTINUED * (ground[:, 1].max() - section.base), 0.005 * (right - left)

    def moved(x: float) -> float:
        return float(min(x, left - reach) if x <= left + near else max(x, right + reach) if x >= right - near else x)

    def line(points: Sequence[Point]) -> tuple[Point, ...]:
        given = left_to_right(points)
        first, last = min(given[0, 0], moved(given[0, 0])), max(given[-1, 0], moved(given[-1, 0]))
        longer = np.vstack([(first, given[0, 1]), given, (last, given[-1, 1])])
        return tuple((x, y) for x, y in longer[np.diff(longer, axis=0, prepend=np.inf).any(axis=1)].tolist())

    def outline(corners: Sequence[Point]) -> tuple[Point, ...]:
        def side(corner: Point) -> int:
            return int(corner[0] >= right - near) - int(corner[0] <= left + near)

        first = next((index for index, corner in enumerate(corners) if side(corner) != side(corners[index - 1])), 0)
        longer: list[Point] = []
        for at_end, run in groupby([*corners[first:], *corners[:first]], side):
            kept = list(run)
            longer += [kept[0], *((moved(x), y) for x, y in (kept[0], kept[-1])), kept[-1]] if at_end else kept
        return tuple(longer)

    def soil(layer: Layer) -> Layer:
        top, polygon = layer.top and line(layer.top), layer.polygon and outline(layer.polygon)
        return layer.model_copy(update={"top": top, "polygon": polygon})

    def loads(load: StripLoad) -> list[StripLoad]:
        (start, first), (end, last) = sorted(zip((load.start, load.end), load.pressures, strict=True))
        before, beyond = min(start, moved(start)), max(end, moved(end))
        if first == last:
            return [load.model_copy(update={"start": before, "end": beyond})]
        tails = ((before, start, first), (end, beyond, last))
        return [load, *(StripLoad(start=a, end=b, pressure=q, variable=load.variable) for a, b, q in tails if a < b)]

    return model.with_section(
        ground=line(ground.tolist()),
        layers=tuple(map(soil, section.layers)),
        strip_loads=tuple(part for load in section.strip_loads for part in loads(load)),
    )
