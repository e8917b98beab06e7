"""Successive slips that work back towards an asset (section 4.2 of the paper).

Each slip is the critical one of the ground that the last left behind. At every stage one larger slip may instead reach
the asset at once, so there are several routes to failure. A route's safety factor is the greatest of its slips', since
all must fail, and the asset's is the least of its routes'.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol, TypeAlias

import numpy as np

from shosa.checks import OutOfScope, Text
from shosa.mechanics.lines import left_to_right, level
from shosa.mechanics.slices import (
    Circle,
    Method,
    PointForce,
    Polyline,
    SearchKind,
    SearchLimits,
    SearchResult,
    Slip,
    SlopeModel,
    analyse,
    search,
)
from shosa_slope.arrays import Floats, Indices
from shosa_slope.slips import profiles

MOST_SLIPS = 20
# A route is dropped if it is this much safer, at mean values, than another.
_HOPELESS = 1.1
_REACH_TOLERANCE = 1e-6
# A search slows with every corner of the ground, so a scar is drawn only to this share of its depth.
_SCAR_TOLERANCE = 0.002

Key: TypeAlias = tuple[str | int, str]
Samples: TypeAlias = dict[Key, Floats]
Resistance: TypeAlias = Callable[[Samples], Floats | float]


class Restraint(Protocol):
    """A structure whose resistance depends on the soil and on the ground left in front of it."""

    def survives(self, slip: Slip) -> bool: ...

    def action(self, model: SlopeModel) -> tuple[PointForce, Resistance]:
        """Its force at mean values, and the size of that force for any samples."""
        ...


@dataclass(frozen=True, kw_only=True)
class SlipRules:
    """How slips are found. `direction` is -1 where they slide to the left, away from `asset`."""

    method: Method
    kind: SearchKind
    surface: Circle | Polyline | None = None
    limits: SearchLimits | None = None
    asset: float | None = None
    direction: int = -1
    least_retreat: float = 0.5
    restraint: Restraint | None = None


@dataclass(frozen=True)
class Stage:
    """One slip with the ground it starts from. `resistance` is that of the last point force of `model`."""

    model: SlopeModel
    slip: Slip
    found: SearchResult | None
    resistance: Resistance | None


@dataclass(frozen=True)
class SlipSequence:
    """`steps` fall short of the asset. `finishes[n]` reaches it after the first n steps, where any slip can.

    A sequence that was `cut_short` counts as reaching the asset after its last step.
    """

    steps: tuple[Stage, ...]
    finishes: tuple[Stage | None, ...]
    cut_short: bool = False

    @property
    def governing(self) -> tuple[Stage, ...]:
        """The route with the least safety factor at mean values."""
        routes = [(*self.steps[:count], last) for count, last in enumerate(self.finishes) if last is not None]
        routes += [self.steps] if self.cut_short else []
        return min(routes, key=lambda route: max(stage.slip.factor for stage in route))

    @property
    def factor(self) -> float:
        return max(stage.slip.factor for stage in self.governing)

    def factors(self, ceiling: Floats, evaluate: Callable[[Stage, Indices], Floats]) -> Floats:
        """Each sample's safety factor, at most `ceiling`. `evaluate` gives one slip's, at some indices."""
        least, so_far, live = ceiling.copy(), np.zeros(ceiling.size), np.arange(ceiling.size)
        for index, last in enumerate(self.finishes):
            if last is not None:
                least[live] = np.minimum(least[live], np.maximum(so_far[live], evaluate(last, live)))
            if index < len(self.steps):
                so_far[live] = np.maximum(so_far[live], evaluate(self.steps[index], live))
            live = live[so_far[live] < least[live]]
            if not live.size:
                break
        return np.minimum(least, so_far) if self.cut_short else least


def slip_sequence(model: SlopeModel, rules: SlipRules) -> SlipSequence:
    """The slips of `model` at its mean values. Without an asset, the first slip is the failure."""
    restraint, limits = rules.restraint, rules.limits or SearchLimits()
    if rules.asset is not None:
        limits = towards(limits, rules.direction)
    stage = _stage(model, rules, restraint, limits, surface=rules.surface)
    if rules.asset is None:
        return SlipSequence((), (stage,))

    steps: list[Stage] = []
    finishes: list[Stage | None] = []
    so_far, least = 0.0, math.inf
    while not _reaches(stage.slip, rules.asset, rules.direction):
        last = None if stage.found is None else _behind(rules.asset, model, rules, restraint, limits)
        finishes.append(last)
        if last is not None:
            least = min(least, last.slip.factor)
        so_far = max(so_far, stage.slip.factor)
        if so_far >= _HOPELESS * least:
            return _pruned(steps, finishes)
        steps.append(stage)
        if len(steps) == MOST_SLIPS:
            return SlipSequence(tuple(steps), tuple(finishes), cut_short=True)

        model, limits = (
            after_slip(model, stage.slip),
            SearchLimits(least_depth=limits.least_depth, direction=limits.direction),
        )
        scarp = stage.slip.entry[0]
        if restraint is not None and not restraint.survives(stage.slip):
            restraint = None
        retreat = min(rules.least_retreat, abs(rules.asset - scarp))
        following = _behind(scarp - rules.direction * retreat, model, rules, restraint, limits)
        if following is None:
            return _pruned(steps, finishes)
        stage = following
    return _pruned(steps, [*finishes, stage])


def _pruned(steps: list[Stage], finishes: list[Stage | None]) -> SlipSequence:
    """Without the last slips that are too safe to matter, and the steps that lead only to them."""
    routes = [
        math.inf if last is None else max(stage.slip.factor for stage in (*steps[:count], last))
        for count, last in enumerate(finishes)
    ]
    if min(routes) == math.inf:
        raise OutOfScope(
            Text("No slip that the search can find reaches the asset. Check its position and search_limits.")
        )
    kept = [last if factor <= _HOPELESS * min(routes) else None for last, factor in zip(finishes, routes, strict=True)]
    count = max(index for index, last in enumerate(kept) if last is not None)
    return SlipSequence(tuple(steps[:count]), tuple(kept[: count + 1]))


def towards(limits: SearchLimits, direction: int) -> SearchLimits:
    """`limits`, for slips that slide in one direction only."""
    return limits.model_copy(update={"direction": "left" if direction < 0 else "right"})


def after_slip(model: SlopeModel, slip: Slip) -> SlopeModel:
    """The slipped mass is carried away, except what lies in a hollow below the slip's exit."""
    scar = left_to_right(profiles.points(slip.outline))
    scar = profiles.simplified(scar, _SCAR_TOLERANCE * slip.depth)
    floor = np.array([[scar[0, 0], slip.exit[1]], [scar[-1, 0], slip.exit[1]]])
    return with_ground(model, profiles.lowered(left_to_right(model.section.ground), profiles.raised(scar, floor)))


def with_ground(model: SlopeModel, ground: Floats) -> SlopeModel:
    """Ground water that the new ground lays bare drains away, so that it does not prop the face as a pond."""
    changes = {"ground": profiles.points(ground)}
    if model.section.water_table is not None:
        before = left_to_right(model.section.ground)
        water = profiles.between(left_to_right(model.section.water_table), before[0, 0], before[-1, 0])
        x = np.union1d(water[:, 0], before[:, 0])
        levels = level(water, x, "left")
        ponded = levels > np.minimum(level(before, x, "left"), level(before, x, "right")) + 1e-6
        highest = ground
        if ponded.any():
            highest = profiles.raised(ground, np.column_stack([before[[0, -1], 0], [levels[ponded].max()] * 2]))
        changes["water_table"] = profiles.points(profiles.lowered(water, highest))
    return model.with_section(**changes)


def _reaches(slip: Slip, asset: float, direction: int) -> bool:
    return bool((asset - slip.entry[0]) * direction >= -_REACH_TOLERANCE)


def _stage(
    model: SlopeModel,
    rules: SlipRules,
    restraint: Restraint | None,
    limits: SearchLimits,
    *,
    surface: Circle | Polyline | None = None,
    quick: bool = False,
) -> Stage:
    resistance = None
    if restraint is not None:
        force, resistance = restraint.action(model)
        model = model.with_section(point_forces=(*model.section.point_forces, force))
    if surface is not None:
        return Stage(model, analyse(model, surface, rules.method), None, resistance)
    found = search(model, rules.method, rules.kind, limits, quick=quick)
    return Stage(model, found.critical, found, resistance)


def _behind(
    x: float, model: SlopeModel, rules: SlipRules, restraint: Restraint | None, limits: SearchLimits
) -> Stage | None:
    """The critical slip of those that start at or behind `x` and come out in front of it, if there is any."""
    ground = left_to_right(model.section.ground)
    left, right = (float(ground[0, 0]), x), (x, float(ground[-1, 0]))
    uphill, downhill = (right, left) if rules.direction < 0 else (left, right)
    entry, exit = _overlap(uphill, limits.entry), _overlap(downhill, limits.exit)
    if entry is None or exit is None:
        return None
    try:
        return _stage(model, rules, restraint, limits.model_copy(update={"entry": entry, "exit": exit}), quick=True)
    except OutOfScope:
        return None


def _overlap(first: tuple[float, float], second: tuple[float, float] | None) -> tuple[float, float] | None:
    low, high = first if second is None else (max(first[0], min(second)), min(first[1], max(second)))
    return (low, high) if low < high else None
