"""Safety factors below a search's least, on surfaces that the search had to leave out."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from shosa.checks import NotConverged, OutOfScope
from shosa.mechanics.lines import Point, left_to_right
from shosa.mechanics.slices.model import SlopeModel
from shosa.mechanics.slices.searching import SearchResult, search
from shosa.mechanics.slices.weak_layers import along_weak_layer

Cause: TypeAlias = Literal["unsolved", "edge", "crack", "weak_layer"]

# Two searches of one slope can differ by this much.
_LOWER = 0.999
# The ground is continued by this multiple of the section's height above its base.
_CONTINUED = 4.0


@dataclass(frozen=True, eq=False)
class LowerFactor:
    """A factor below a search's least, and the model on which it was found. The `cause` is one of:

    - `unsolved`: it is Bishop's factor on a circle where the search's method has no solution;
    - `edge`: the slip runs beyond an end of the section, which `model` continues level;
    - `crack`: `model` has no tension crack, as well;
    - `weak_layer`: a polyline follows a thin weak layer, which the search could not.
    """

    cause: Cause
    factor: float
    model: SlopeModel


def lower_factors(found: SearchResult) -> tuple[LowerFactor, ...]:
    """Least first. While there is one, `found` overstates the slope's safety, and cannot pass by itself.

    It takes one more search, and more with a tension crack or a thin weak layer. Limits that the user set are kept.
    """
    model, wider = found.critical.model, continued_level(found.critical.model)
    cases = [LowerFactor("unsolved", _unsolved(found), model)]
    if beyond := _search_again(wider, found):
        ends = (beyond.critical.exit[0], beyond.critical.entry[0])
        if min(ends) < model.geometry.edges[0] or max(ends) > model.geometry.edges[-1]:
            cases.append(LowerFactor("edge", min(beyond.critical.factor, _unsolved(beyond)), wider))
    uncracked = wider.with_section(tension_crack=None)
    if model.section.tension_crack and (whole := _search_again(uncracked, found)):
        cases.append(LowerFactor("crack", min(whole.critical.factor, _unsolved(whole)), uncracked))
    if seam := along_weak_layer(beyond or found):
        cases.append(LowerFactor("weak_layer", seam.critical.factor, seam.critical.model))
    lower = [case for case in cases if case.factor < _LOWER * found.critical.factor]
    return tuple(sorted(lower, key=lambda case: case.factor))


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

    def span(start: float, end: float) -> dict[str, float]:
        return {"start": min(start, moved(start)), "end": max(end, moved(end))}

    return model.with_section(
        ground=line(ground.tolist()),
        layers=tuple(layer.model_copy(update={"top": layer.top and line(layer.top)}) for layer in section.layers),
        strip_loads=tuple(
            load.model_copy(update=span(*sorted((load.start, load.end)))) for load in section.strip_loads
        ),
    )
