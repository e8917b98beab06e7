"""What an option's cut, wall and relocation do to the slope."""

import math
from dataclasses import dataclass, replace

import numpy as np

from shosa.checks import InputError
from shosa.mechanics.lines import left_to_right
from shosa.mechanics.slices import SlopeModel
from shosa_slope.arrays import Floats
from shosa_slope.flow.inputs.section import FlowSection
from shosa_slope.flow.outline import Outline
from shosa_slope.lifetime.scenario import Scenario
from shosa_slope.retaining.balance import trapezium_centroid
from shosa_slope.retaining.soil import Soil
from shosa_slope.slips import profiles
from shosa_slope.slips.sequence import with_ground
from shosa_slope.works.inputs import CutInput, Measures, WallInput
from shosa_slope.works.wall import Wall, ground_in_front

_LEAST_AREA = 1e-6
_DUG = 0.01


@dataclass(frozen=True, kw_only=True)
class Design:
    """The slope with an option built. Areas are those in the section, and `bar_length` is for each metre along it."""

    scenario: Scenario
    wall: Wall | None
    wall_outline: Floats | None
    wall_area: float
    backfill: Soil | None
    cut_area: float
    bar_length: float


def build(existing: Scenario, key: str, measures: Measures) -> Design:
    """The cut is made first, so that a wall may stand on it. `key` names the option in messages."""
    cut, given, relocation = measures.cut, measures.wall, measures.relocation
    model, rules, cut_area = existing.model, existing.rules, 0.0
    if cut is not None:
        model, cut_area = _cut(model, cut, key)
    wall, outline, wall_area = None, None, 0.0
    if given is not None:
        top_width = given.top_width or given.base_width
        wall_area = given.area or given.height * (given.base_width + top_width) / 2
        wall = _placed(model, given, given.weight or wall_area * given.unit_weight, rules.direction, key)
        model = _backfilled(model, wall, rules.direction, key)
        if curved := [layer.name for layer in wall.layers_about(model) if layer.law is not None]:
            raise InputError(f"{key}.wall needs a cohesion and a friction angle for '{curved[0]}', which it touches.")
        top = wall.foot + wall.height
        outline = np.array(
            [
                [wall.front, wall.foot],
                [wall.position, wall.foot],
                [wall.position, top],
                [wall.position + rules.direction * top_width, top],
            ]
        )
    model, bar_length = _reinforced(_drained(model, measures, key), measures, key)
    asset = rules.asset if relocation is None else relocation.position
    scenario = replace(existing, model=model, rules=replace(rules, asset=asset, restraint=wall))
    backfill = given.backfill.soil() if given and given.backfill else None
    return Design(
        scenario=scenario,
        wall=wall,
        wall_outline=outline,
        wall_area=wall_area,
        backfill=backfill,
        cut_area=cut_area,
        bar_length=bar_length,
    )


def removes_asset(built: Design, existing: Scenario) -> bool:
    """Whether the cut takes away the ground under the asset."""
    asset = built.scenario.rules.asset
    return asset is not None and bool(
        built.scenario.model.ground_level(asset) < existing.model.ground_level(asset) - _DUG
    )


def _drained(model: SlopeModel, measures: Measures, key: str) -> SlopeModel:
    section = model.section
    if not isinstance(section, FlowSection) or (seepage := section.seepage) is None:
        return model
    for name in ("drains", "sealing"):
        for number, works in enumerate(getattr(measures, name), start=1):
            try:
                works.require_within(Outline(section), f"{key}.{name}[{number}]")
            except ValueError as error:
                raise InputError(f"{error}.") from None
    added = {"drains": seepage.drains + measures.drains, "sealing": seepage.sealing + measures.sealing}
    return model.with_section(seepage=seepage.model_copy(update=added))


def _cut(model: SlopeModel, cut: CutInput, key: str) -> tuple[SlopeModel, float]:
    before = left_to_right(model.section.ground)
    after = profiles.lowered(before, left_to_right(cut.ground))
    area = profiles.area_under(before) - profiles.area_under(after)
    if area < _LEAST_AREA:
        raise InputError(f"{key}.cut.ground lies nowhere below the ground, so it removes nothing. Lower the line.")
    if after[:, 1].min() < model.section.base:
        raise InputError(f"{key}.cut.ground goes below the section's base. Raise the line, or lower the base.")
    return with_ground(model, after), area


def _reinforced(model: SlopeModel, measures: Measures, key: str) -> tuple[SlopeModel, float]:
    if not measures.reinforcement:
        return model, 0.0
    for number, bars in enumerate(measures.reinforcement, start=1):
        if not bars.has_bond:
            raise InputError(f"{key}.reinforcement[{number}] could never pull out. Give its bond or its diameter.")
    try:
        model = model.with_reinforcement(measures.reinforcement)
    except ValueError as error:
        raise InputError(f"{key}.{error}.") from None
    lengths = (
        (bars.length or math.dist(bars.head, bars.tip or bars.head)) * (bars.count or 1) / (bars.spacing or 1)
        for bars in measures.reinforcement
    )
    return model, math.fsum(lengths)


def _placed(model: SlopeModel, given: WallInput, weight: float, direction: int, key: str) -> Wall:
    front = given.position + direction * given.base_width
    left, right = left_to_right(model.section.ground)[[0, -1], 0]
    if not left < front < right:
        raise InputError(f"{key}.wall has its front at x = {front:g} m, outside the section. Extend the ground.")
    foot = ground_in_front(model, given.position, front) - given.embedment
    if foot <= model.section.base:
        raise InputError(
            f"{key}.wall is founded at y = {foot:g} m, at or below the section's base. "
            "Lower the base, and give the ground under the wall as a layer."
        )
    wall = Wall(position=given.position, front=front, foot=foot, height=given.height, weight=weight)
    if given.top_width is None or given.area or given.weight:
        return wall
    batter = (given.base_width - given.top_width) / given.height
    arm, _ = trapezium_centroid(given.height, given.top_width, given.base_width, batter)
    return replace(wall, offset=arm - given.base_width / 2)


def _backfilled(model: SlopeModel, wall: Wall, direction: int, key: str) -> SlopeModel:
    """Level fill from the top of the wall back to where it meets the slope."""
    ground, top = left_to_right(model.section.ground), wall.foot + wall.height
    behind = profiles.between(ground, wall.position, ground[-1 if direction < 0 else 0, 0])[::-direction]
    reached = np.flatnonzero(behind[:, 1] >= top - _LEAST_AREA)
    if not reached.size:
        raise InputError(f"{key}.wall has its top at y = {top:g} m, above all the ground behind it. Reduce its height.")
    if reached[0] == 0:
        return model
    fill = left_to_right([(wall.position, top), (behind[reached[0], 0], top)])
    return model.with_section(ground=profiles.points(profiles.raised(ground, fill)))
