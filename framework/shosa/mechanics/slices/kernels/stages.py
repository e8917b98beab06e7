"""The safety factor of one surface, in as many stages as its strengths need.

A curved envelope is replaced by its tangent at each base's normal stress, until F settles. A rapid drawdown takes the
three stages of Duncan, Wright & Wong (1990). A plain section is cut once and solved once.
"""

import math
from typing import NamedTuple, TypeAlias

from shosa.mechanics.slices.kernels.cutting import cut
from shosa.mechanics.slices.kernels.decorators import apart, apart_if, inner, plain_int
from shosa.mechanics.slices.kernels.equilibrium import Root, solve
from shosa.mechanics.slices.kernels.layout import (
    BISHOP,
    GIVEN,
    JANBU,
    MODIFIED_FELLENIUS,
    NO_COLUMN,
    POWER_CURVE,
    STRENGTH_RATIO,
    TINY,
    TRIAL_CIRCLE_OR_BISHOP,
    Crossing,
    Floats,
    Path,
    Records,
    Room,
    Slice,
    Soil,
    Tables,
)
from shosa.mechanics.slices.kernels.linking import Lent
from shosa.mechanics.slices.kernels.resistance import has_bars
from shosa.mechanics.slices.kernels.strength import set_tangent, undrained_strength
from shosa.mechanics.slices.kernels.terms import ordinary_normal

# The method and the role.
_How: TypeAlias = tuple[int, int]

# States of the water.
_NOW, _BEFORE_DRAWDOWN = 0, 1
_MOST_TANGENTS = 30
_SETTLED = 2e-5
# Janbu's b_1 with cohesion alone, with both, and with friction alone, as xslope has them.
_COHESIVE, _MIXED, _FRICTIONAL = 0.67, 0.5, 0.31
# b_1 reaches that for both once the lesser part is this share of the strength, so that a trace of it changes nothing.
_TRACE = 0.02


class Found(NamedTuple):
    """The number of `slices` is 0 where the path is no slip surface. `factor` includes Janbu's `correction`.

    `scale` is λ. `before` and `undrained` are the factors of a drawdown's first and second stages.
    """

    slices: int
    factor: float
    scale: float
    correction: float
    before: float
    undrained: float


def _is_drawn_down(tables: Tables) -> bool:
    return len(tables.settings) > 1


def _is_staged(tables: Tables) -> bool:
    return _is_drawn_down(tables) or bool(tables.settings["curved"][0])


@inner
def evaluate(section: Lent[Tables], sample: Floats, path: Path, how: _How, room: Room) -> Found:
    """The slices of the stage that governs are left in `room`."""
    if len(section[0].bars):
        return _with_bars_that_help(section, sample, path, how, room)
    return _in_stages(section, sample, path, how, room)


@apart_if(has_bars)
def _with_bars_that_help(section: Lent[Tables], sample: Floats, path: Path, how: _How, room: Room) -> Found:
    """Bars that the slip shortens add friction, but also push it on. They count only where that raises F."""
    (method, role), crossings, shortened = how, room.crossings, 0
    _set_slack(crossings, plain_int(0))
    taut = _in_stages(section, sample, path, how, room)
    for crossing in crossings:
        shortened += crossing.shortened
    if shortened == 0 or taut.slices == 0:
        return taut
    _set_slack(crossings, plain_int(1))
    # Without its bars a steep slip may have no root, so the comparison falls back on Bishop's method.
    if not _in_stages(section, sample, path, (method, TRIAL_CIRCLE_OR_BISHOP), room).factor > taut.factor:
        if role != GIVEN:
            return taut
        _set_slack(crossings, plain_int(0))
    return _in_stages(section, sample, path, how, room)


@inner
def _set_slack(crossings: Records[Crossing], slack: int) -> None:
    for crossing in crossings:
        crossing.slack = slack


@apart
def _in_stages(section: Lent[Tables], sample: Floats, path: Path, how: _How, room: Room) -> Found:
    states = section[0].settings
    if len(states) > 1:
        count, factor, scale, _, before, undrained = _drawn_down(section, sample, path, how, room)
    else:
        count, factor, scale = cut(section, _NOW, sample, path, room), math.nan, 0.0
        before = undrained = math.nan
        if count and states[0].curved:
            factor, scale = _settled(section, sample, room.slices[:count], path.axis.radius, how)
        elif count:
            factor, scale = solve(room.slices[:count], path.axis.radius, how[0], how[1])
    correction = 1.0
    if count and how[0] == JANBU and states[0].corrected:
        correction = _janbu_correction(path, room.slices[:count])
    return Found(count, factor * correction, scale, correction, before * correction, undrained * correction)


@apart_if(_is_drawn_down)
def _drawn_down(section: Lent[Tables], sample: Floats, path: Path, how: _How, room: Room) -> Found:
    """Every state of the water gives the same slices, so each keeps what the stage before left in it."""
    count = cut(section, _BEFORE_DRAWDOWN, sample, path, room)
    slices, radius, soils = room.slices[:count], path.axis.radius, section[0].soils
    before, scale = _settled(section, sample, slices, radius, how) if count else (math.nan, 0.0)
    if math.isnan(before):
        return Found(count, before, scale, 1.0, math.nan, math.nan)
    _consolidate(soils, sample, slices, before)
    cut(section, _NOW, sample, path, room)
    _set_strengths_after(soils, slices, False)
    undrained, scale = _settled(section, sample, slices, radius, how)
    if math.isnan(undrained):
        return Found(count, undrained, scale, 1.0, before, math.nan)
    _set_strengths_after(soils, slices, True)
    factor, scale = _settled(section, sample, slices, radius, how)
    if before < min(1.0, factor, undrained) and not math.isnan(factor):
        cut(section, _BEFORE_DRAWDOWN, sample, path, room)
    elif factor > undrained * (1 + _SETTLED):
        _set_strengths_after(soils, slices, False)
    else:
        return Found(count, factor, scale, 1.0, before, undrained)
    # An earlier stage governs, and the slices must show it.
    factor, scale = _settled(section, sample, slices, radius, how)
    return Found(count, factor, scale, 1.0, before, undrained)


@apart_if(_is_staged)
def _settled(section: Lent[Tables], sample: Floats, slices: Records[Slice], radius: float, how: _How) -> Root:
    """Like `solve`, on envelopes that may be curved. Leaves the normal stresses in the slices."""
    (method, role), curved, soils = how, section[0].settings[0].curved != 0, section[0].soils
    # The first tangents are rough, so they are solved by a method that always has a root.
    now, factor, scale = min(method, BISHOP) if curved and method != JANBU else method, math.inf, math.nan
    if curved:
        _set_normal_stresses(slices, min(now, BISHOP), factor, scale)
    for _ in range(_MOST_TANGENTS):
        if curved:
            _set_tangents(soils, sample, slices)
        last = factor
        factor, scale = solve(slices, radius, now, role)
        _set_normal_stresses(slices, now, factor, scale)
        if not curved or (now == method and not (0 < factor < math.inf and abs(factor - last) > _SETTLED * factor)):
            return factor, scale
        now = method
    return math.nan, scale


@apart_if(_is_staged)
def _set_normal_stresses(slices: Records[Slice], method: int, factor: float, scale: float) -> None:
    """N′/l, from each slice's own equilibrium. With no factor, as if no strength were mobilised."""
    k = 1 / factor if 0 < factor < math.inf else 0.0
    thrust = shear = 0.0
    for s in slices:
        vertical, uplift = s.vertical + k * s.resistance_down, s.pore_pressure * s.length
        if method <= MODIFIED_FELLENIUS:
            normal = max(0.0, ordinary_normal(s, method == MODIFIED_FELLENIUS)) + k * s.resistance_normal
        elif method <= JANBU or k == 0 or math.isnan(scale):
            strength = s.cohesion * s.width + (vertical - uplift * s.cos) * s.tan_friction
            m_alpha = max(s.cos + k * s.tan_friction * s.sin, s.floor * s.cos) if k else 1.0
            normal = (vertical - k * strength * s.sin / m_alpha) / s.cos - uplift
        else:
            sideways = s.horizontal - k * s.resistance + s.thrust - thrust
            normal = (vertical + scale * s.shape * s.thrust - shear) * s.cos - sideways * s.sin - uplift
            thrust, shear = s.thrust, scale * s.shape * s.thrust
        s.normal_stress = normal / s.length


@inner
def _set_tangents(soils: Records[Soil], sample: Floats, slices: Records[Slice]) -> None:
    for s in slices:
        if soils[s.layer].law >= POWER_CURVE:
            set_tangent(soils[s.layer], sample, s)


@inner
def _consolidate(soils: Records[Soil], sample: Floats, slices: Records[Slice], factor: float) -> None:
    """Keeps the strength that the stresses before the drawdown give to each base that cannot drain."""
    for s in slices:
        at = soils[s.layer].undrained_at
        s.drained_cohesion, s.drained_tan_friction = s.cohesion, s.tan_friction
        s.undrained = s.cohesion if at == NO_COLUMN else undrained_strength(s, factor, sample[at], sample[at + 1])


@apart_if(_is_drawn_down)
def _set_strengths_after(soils: Records[Soil], slices: Records[Slice], drains: bool) -> None:
    """The undrained strengths, or if the soil `drains`, the drained one wherever that is lower."""
    for s in slices:
        if soils[s.layer].undrained_at != NO_COLUMN or soils[s.layer].law == STRENGTH_RATIO:
            s.cohesion, s.tan_friction = s.undrained, 0.0
            if drains and s.drained_cohesion + s.normal_stress * s.drained_tan_friction < s.undrained:
                s.cohesion, s.tan_friction = s.drained_cohesion, s.drained_tan_friction


@inner
def _janbu_correction(path: Path, slices: Records[Slice]) -> float:
    """f_0 = 1 + b_1 [d/L − 1.4 (d/L)²], where L is the surface's chord and d its depth below that."""
    start, end = path.nodes[0], path.nodes[len(path.nodes) - 1]
    run, rise = end.x - start.x, end.y - start.y
    depth = cohesive = frictional = 0.0
    for s in slices:
        depth = max(depth, (s.x + s.width / 2 - start.x) * rise - (s.y + s.length * s.sin / 2 - start.y) * run)
        cohesive += abs(s.cohesion) * s.length
        frictional += abs(s.vertical * s.tan_friction)
    # The fitted curve would fall again beyond its peak.
    ratio = min(depth / (run * run + rise * rise), 1 / 2.8)
    pure = _COHESIVE if cohesive > frictional else _FRICTIONAL
    mixed = min(1.0, min(cohesive, frictional) / (_TRACE * (cohesive + frictional) + TINY))
    return 1 + (pure + (_MIXED - pure) * mixed) * ratio * (1 - 1.4 * ratio)
