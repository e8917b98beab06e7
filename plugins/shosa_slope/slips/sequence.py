"""Successive slips that work back towards an asset (section 4.2 of the paper).

Each slip is the critical one of the ground that the last left behind. At every stage one larger slip may instead reach
the asset at once, so there are several routes to failure. A route's safety factor is the greatest of its slips', since
all must fail, and the asset's is the least of its routes'.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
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
    continued_level,
    search,
)
from shosa_slope.arrays import Floats
from shosa_slope.slips import profiles

MOST_SLIPS = 20
# Slips are followed until one is this much safer than a slip that reaches the asset at once.
_HOPELESS = 1.1
_REACH_TOLERANCE = 1e-6
# A search slows with every corner of the ground, so a scar is drawn only to this share of its depth.
_SCAR_TOLERANCE = 0.002
_NO_SURFACE = Text("No surface within the section and the limits bounds a mass that could slide.")

Key: TypeAlias = tuple[str | int, str]
Span: TypeAlias = tuple[float, float]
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
    """How slips are found. `direction` is -1 where they slide to the left, away from `asset`.

    The first slip starts at least `first_retreat` behind the critical one. With `both_faces`, slips that slide the
    other way can reach the asset too.
    """

    method: Method
    kind: SearchKind
    surface: Circle | Polyline | None = None
    limits: SearchLimits | None = None
    asset: float | None = None
    direction: int = -1
    least_retreat: float = 0.5
    first_retreat: float = 0.0
    restraint: Restraint | None = None
    both_faces: bool = False

    @property
    def faces(self) -> tuple["SlipRules", ...]:
        """The rules for each direction of sliding. A restraint holds only the face that it was built for."""
        return (self, replace(self, direction=-self.direction, restraint=None)) if self.both_faces else (self,)


@dataclass(frozen=True)
class Stage:
    """One slip with the ground it starts from. `resistance` is that of the last point force of `model`."""

    model: SlopeModel
    slip: Slip
    found: SearchResult | None
    resistance: Resistance | None


@dataclass(frozen=True)
class Route:
    """Slips that must all fail. One that was `cut_short` counts as reaching the asset after its last slip."""

    stages: tuple[Stage, ...]
    cut_short: bool = False

    @property
    def factor(self) -> float:
        """For the soil that the slips were found in."""
        return max(stage.slip.factor for stage in self.stages)


def direct_slips(model: SlopeModel, rules: SlipRules) -> list[Stage]:
    """On each face, the critical slip of those that are a failure by themselves. Without an asset, any slip is."""
    limits = rules.limits or SearchLimits()
    if rules.asset is None:
        return [_stage(model, rules, rules.restraint, limits, surface=rules.surface)]
    if rules.surface is not None:
        given = _stage(model, rules, rules.restraint, limits, surface=rules.surface)
        return [given] if _reaches(given.slip, rules.asset, rules.direction) else []
    found = []
    for face in rules.faces:
        uphill, downhill = _sides(model, rules.asset, face.direction)
        # On the asset's own face, a slip from wholly above it counts as well.
        exit = None if face is rules else downhill
        found.append(_within(model, face, face.restraint, towards(limits, face.direction), uphill, exit, quick=False))
    return [stage for stage in found if stage is not None]


def runs_beyond_section(model: SlopeModel, rules: SlipRules) -> bool:
    """Whether the critical slip passes an end of the section, once the ground is continued level."""
    if rules.surface is not None and rules.asset is None:
        return False
    left, right = left_to_right(model.section.ground)[[0, -1], 0]
    beyond = direct_slips(continued_level(model), replace(rules, surface=None))
    return any(not left <= x <= right for stage in beyond for x, _ in (stage.slip.exit, stage.slip.entry))


def successive_routes(model: SlopeModel, rules: SlipRules) -> list[Route]:
    """The routes of two or more slips that the soil of `model` takes to the asset, at its mean values."""
    if rules.asset is None:
        return []
    return [route for face in rules.faces for route in _follow(model, face, rules.asset)]


def weakest_route(model: SlopeModel, rules: SlipRules) -> Route:
    """The route with the least safety factor at mean values. Raises OutOfScope if there is none."""
    routes = [*(Route((stage,)) for stage in direct_slips(model, rules)), *successive_routes(model, rules)]
    if not routes:
        raise unreachable()
    return min(routes, key=lambda route: route.factor)


def unreachable() -> OutOfScope:
    """What is raised where there is no route."""
    return OutOfScope(Text("No slip that the search can find reaches the asset. Check its position and search_limits."))


def _follow(model: SlopeModel, rules: SlipRules, asset: float) -> Iterator[Route]:
    restraint, limits = rules.restraint, towards(rules.limits or SearchLimits(), rules.direction)
    stage: Stage | None
    if rules.surface is None:
        stage = _within(model, rules, restraint, limits, None, _sides(model, asset, rules.direction)[1])
        if stage is not None and rules.first_retreat:
            stage = _behind(_back_from(stage, rules.first_retreat, asset), model, rules, restraint, limits)
    else:
        stage = _stage(model, rules, restraint, limits, surface=rules.surface)
    steps: list[Stage] = []
    so_far, least = 0.0, math.inf
    while stage is not None and not _reaches(stage.slip, asset, rules.direction):
        if stage.found is not None and (last := _behind(asset, model, rules, restraint, limits)) is not None:
            least = min(least, last.slip.factor)
            if steps:
                yield Route((*steps, last))
        so_far = max(so_far, stage.slip.factor)
        if so_far >= _HOPELESS * least:
            return
        steps.append(stage)
        if len(steps) == MOST_SLIPS:
            yield Route(tuple(steps), cut_short=True)
            return
        model = after_slip(model, stage.slip)
        limits = SearchLimits(least_depth=limits.least_depth, direction=limits.direction)
        if restraint is not None and not restraint.survives(stage.slip):
            restraint = None
        stage = _behind(_back_from(stage, rules.least_retreat, asset), model, rules, restraint, limits)
    if stage is not None and steps:
        yield Route((*steps, stage))


def _back_from(stage: Stage, retreat: float, asset: float) -> float:
    """The x that is `retreat` behind a slip's scarp, but not behind the asset."""
    scarp, direction = stage.slip.entry[0], stage.slip.direction
    return scarp - direction * min(retreat, (scarp - asset) * direction)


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


def restaged(route: Route, model: SlopeModel, rules: SlipRules) -> Route:
    """The same slips and scars, in the soil and the water of `model`."""
    stages = []
    for stage in route.stages:
        scarred, resistance = with_ground(model, left_to_right(stage.model.section.ground)), None
        if stage.resistance is not None and rules.restraint is not None:
            force, resistance = rules.restraint.action(scarred)
            scarred = scarred.with_section(point_forces=(*scarred.section.point_forces, force))
        stages.append(replace(stage, model=scarred, resistance=resistance))
    return replace(route, stages=tuple(stages))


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
    return _within(model, rules, restraint, limits, *_sides(model, x, rules.direction))


def _sides(model: SlopeModel, x: float, direction: int) -> tuple[Span, Span]:
    """The section uphill of `x`, and downhill of it."""
    ground = left_to_right(model.section.ground)
    left, right = (float(ground[0, 0]), x), (x, float(ground[-1, 0]))
    return (right, left) if direction < 0 else (left, right)


def _within(
    model: SlopeModel,
    rules: SlipRules,
    restraint: Restraint | None,
    limits: SearchLimits,
    entry: Span | None,
    exit: Span | None,
    *,
    quick: bool = True,
) -> Stage | None:
    for key, span, limit in (("entry", entry, limits.entry), ("exit", exit, limits.exit)):
        if span is not None:
            low, high = span if limit is None else (max(span[0], min(limit)), min(span[1], max(limit)))
            if low > high or (low == high and limit is None):
                return None
            limits = limits.model_copy(update={key: (low, high)})
    try:
        return _stage(model, rules, restraint, limits, quick=quick)
    except OutOfScope as stop:
        if stop.reason != _NO_SURFACE:
            raise
        return None
