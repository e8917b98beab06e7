"""The likeliest ways in which a slope fails, as design points."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shosa.checks import NotConverged
from shosa.mechanics.lines import Array
from shosa.mechanics.reliability import DesignPoint, form
from shosa.mechanics.slices.limit_state import LimitState
from shosa.mechanics.slices.surfaces import Shape

_MOST_MECHANISMS = 24
_ROUNDS = 6
# Two design points are one if the cosine between them is above this.
_SAME_DIRECTION = 0.98
# A mechanism whose index exceeds the least by this much adds nothing that matters.
_REMOTE = 2.0
_LEAST_REACH, _FARTHEST_REACH = 3.0, 8.0
_HALVINGS = 4
_TRIAL_FIELDS = 24


class Mechanism(NamedTuple):
    """A surface, and a design point of it in the standard normals of the whole problem."""

    point: DesignPoint
    surface: Shape


def mechanisms(state: LimitState) -> tuple[list[Mechanism], Array]:
    """Distinct ways to fail, likeliest first, and rows of any other failing soils that none of them accounts for.

    The surface with the least factor need not have the least index, and the long tails of variables from few tests
    give one surface several design points. So FORM also starts from soils that are poor in each way in turn, and
    with a search it moves to the surface that is critical at its design point until β settles.
    Raises NotConverged if it finds no design point at all.
    """
    starts, failure = [], NotConverged("")
    try:
        starts.append(_mechanism(state, state.mean_surface))
    except NotConverged as error:
        failure = error
    if not state.has_several_modes:
        if not starts:
            raise failure
        return starts, np.zeros((0, state.size))

    reach = max([_LEAST_REACH, *(start.point.index + _REMOTE for start in starts)]) if starts else _FARTHEST_REACH
    poor, failing = _first_failures(state, reach)
    soils = poor
    if state.is_whole_slope and state.field_keys:
        # Exaggerated fields, whose weak places decide where they fail.
        soils = np.vstack([poor, 2 * np.random.default_rng(0).standard_normal((_TRIAL_FIELDS, state.size))])
    for soil, surface in zip(soils, state.critical_at(soils), strict=True):
        with suppress(NotConverged):
            starts.append(_mechanism(state, surface, soil))
    if not starts:
        raise failure
    found = _distinct(starts)
    if state.is_whole_slope:
        found = _distinct([_settled(state, mechanism) for mechanism in found] + (found if state.field_keys else []))
    explained = np.any([mechanism.point.fails(poor) for mechanism in found], axis=0)
    return found, poor[failing & ~explained]


def _first_failures(state: LimitState, reach: float) -> tuple[Array, NDArray[np.bool_]]:
    """In each poor direction, a soil just beyond failure, or else the one at `reach`; and which of them fail.

    Far beyond failure a soil may have no strength at all, and its critical surface would say nothing.
    """
    directions = state.poor_directions()
    standing, radii = np.zeros(len(directions)), np.full(len(directions), reach)
    failing = state(reach * directions).values < 0
    for _ in range(_HALVINGS if failing.any() else 0):
        middles = (standing + radii)[failing] / 2
        fails = state(middles[:, None] * directions[failing]).values < 0
        standing[failing], radii[failing] = np.where(fails, [standing[failing], middles], [middles, radii[failing]])
    return radii[:, None] * directions, failing


def _mechanism(state: LimitState, surface: Shape, start: Array | None = None) -> Mechanism:
    single = state.on_surface(surface)
    point = form(single.smooth, single.size, start=start if single.size == state.size else None)
    if not (state.is_whole_slope and state.field_keys):
        return Mechanism(point, surface)
    direction = state.direction_from(single, point.direction)
    return Mechanism(replace(point, standard=-point.index * direction, direction=direction), surface)


def _settled(state: LimitState, mechanism: Mechanism) -> Mechanism:
    with suppress(NotConverged):
        for _ in range(1 if state.field_keys else _ROUNDS):
            soil = mechanism.point.standard
            moved = _mechanism(state, state.critical_at(soil[None])[0], soil)
            if moved.point.index > mechanism.point.index - 1e-3:
                break
            mechanism = moved
    return mechanism


def _distinct(found: list[Mechanism]) -> list[Mechanism]:
    kept: list[Mechanism] = []
    for mechanism in sorted(found, key=lambda mechanism: mechanism.point.index):
        if kept and mechanism.point.index > kept[0].point.index + _REMOTE:
            break
        if all(mechanism.point.direction @ other.point.direction < _SAME_DIRECTION for other in kept):
            kept.append(mechanism)
    return kept[:_MOST_MECHANISMS]
