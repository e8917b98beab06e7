"""The strength on the slices' bases. Every law of strength enters here, and leaves as a c and a tan φ."""

import math

from shosa.mechanics.slices.kernels.decorators import apart, inner, shared
from shosa.mechanics.slices.kernels.layout import (
    ANGLES,
    BY_SLICE,
    COHESION,
    COHESION_FACTOR,
    COHESION_GRID,
    FRICTION,
    FRICTION_GRID,
    GAIN_GRID,
    GRADIENT,
    GRIDS_PER_LAYER,
    HOEK_BROWN,
    NO_COLUMN,
    NO_GRID,
    PER_LAYER,
    STRENGTH_RATIO,
    TINY,
    Floats,
    Grid,
    Records,
    Run,
    Slice,
    Soil,
    Variation,
)

_LAST_ANGLE = len(ANGLES) - 1
# A curve rises vertically from its foot, so below this share of the overburden it is replaced by its chord.
_FOOT = 0.01


@inner
def set_strength(variation: Variation, sample: Floats, run: Run, slices: Records[Slice]) -> None:
    """c in kPa, and tan φ. Stresses are set before it."""
    layer = run.cell.layer
    at, grids = layer * PER_LAYER, layer * GRIDS_PER_LAYER
    by_place = variation.grids[grids + COHESION_GRID].kind != NO_GRID or sample[at + GRADIENT] != 0
    by_place |= variation.grids[grids + FRICTION_GRID].kind != NO_GRID
    if by_place or not math.isnan(variation.by_angle[layer, 0, 0]):
        _set_varying_strength(variation, sample, run, slices)
        return
    cohesion, tan_friction = sample[at + COHESION] * sample[at + COHESION_FACTOR], sample[at + FRICTION]
    for s in slices:
        s.layer, s.cohesion, s.tan_friction = layer, cohesion, tan_friction


@apart
def _set_varying_strength(variation: Variation, sample: Floats, run: Run, slices: Records[Slice]) -> None:
    """c = factor × [(cohesion + gradient × depth) f(α) + s(α) Δσ]."""
    cell = run.cell
    layer, at, grids = cell.layer, cell.layer * PER_LAYER, cell.layer * GRIDS_PER_LAYER
    cohesion, gradient, factor = sample[at + COHESION], sample[at + GRADIENT], sample[at + COHESION_FACTOR]
    tan_friction = sample[at + FRICTION]
    cohesions, frictions = variation.grids[grids + COHESION_GRID], variation.grids[grids + FRICTION_GRID]
    gains, by_angle, mirror = variation.grids[grids + GAIN_GRID], variation.by_angle, run.settings.mirror
    directional = not math.isnan(by_angle[layer, 0, 0])
    for i in range(len(slices)):
        s = slices[i]
        s.layer, s.tan_friction = layer, tan_friction
        if cohesions.kind != NO_GRID:
            cohesion = _along_base(cohesions, sample, s, mirror, run.start + i)
        if frictions.kind != NO_GRID:
            s.tan_friction = _along_base(frictions, sample, s, mirror, run.start + i)
        strength = cohesion + gradient * max(0.0, cell.datum + cell.datum_slope * (s.x - run.strip.left) - s.y)
        if directional:
            place = (math.asin(max(-1.0, min(1.0, s.sin))) / math.pi + 0.5) * _LAST_ANGLE
            row = min(int(place), _LAST_ANGLE - 1)
            share = place - row
            strength *= by_angle[layer, 0, row] * (1 - share) + by_angle[layer, 0, row + 1] * share
            if gains.kind != NO_GRID:
                gain = by_angle[layer, 1, row] * (1 - share) + by_angle[layer, 1, row + 1] * share
                strength += gain * _bilinear(gains, variation.stresses, mirror * s.x, s.y)
        # A falling gradient stops at nothing, but FORM may give a negative cohesion on purpose.
        s.cohesion = factor * max(strength, min(0.0, cohesion))


@inner
def set_by_stress(soil: Soil, sample: Floats, slices: Records[Slice]) -> None:
    """c_u from σ′_v, which leaves out the loads on the ground, and the cohesion that suction adds."""
    if soil.law != STRENGTH_RATIO and soil.suction_at == NO_COLUMN:
        return
    for s in slices:
        if soil.law == STRENGTH_RATIO:
            strength = max(sample[soil.law_at + 1], sample[soil.law_at] * (s.overburden + s.pond - s.pore_pressure))
            s.cohesion = sample[s.layer * PER_LAYER + COHESION_FACTOR] * strength
        if soil.suction_at != NO_COLUMN:
            s.cohesion += min(s.suction, sample[soil.suction_at + 1]) * min(sample[soil.suction_at], s.tan_friction)


@inner
def set_tangent(soil: Soil, sample: Floats, s: Slice) -> None:
    """c and tan φ of the tangent to a curved envelope, at the base's effective normal stress."""
    at, factor = soil.law_at, sample[s.layer * PER_LAYER + COHESION_FACTOR]
    is_rock = soil.law == HOEK_BROWN
    tension = sample[at] * sample[at + 2] / sample[at + 1] if is_rock else sample[at + 2]
    least = _FOOT * s.overburden + 1e-6
    stress = max(least, s.normal_stress + tension)
    if is_rock:
        strength, slope = hoek_brown(sample[at], sample[at + 1], sample[at + 3], stress)
    else:
        strength, slope = power_curve(sample[at], sample[at + 1], stress)
    if stress == least:
        slope = strength / stress
    s.cohesion, s.tan_friction = factor * (strength - slope * (stress - tension)), factor * slope


@shared
def power_curve(a: float, b: float, stress: float) -> tuple[float, float]:
    """τ = a σ^b and its slope, at a normal stress in kPa that is measured from the tensile strength."""
    strength = a * stress**b
    return strength, b * strength / stress


@shared
def hoek_brown(intact: float, m: float, a: float, stress: float) -> tuple[float, float]:
    """τ and its slope, at a normal stress that is measured from the tensile strength.

    With x = m_b σ_3/σ_ci + s and k = dσ_1/dσ_3, that stress is σ_ci [x/m_b + x^a/(k + 1)] and τ = σ_ci x^a √k/(k + 1).
    The bracket is nearly proportional to x, so three passes find the point of contact.
    """
    x, reached, ratio, k = stress * m / (2 * intact), stress, 0.0, 0.0
    for _ in range(3):
        x *= stress / reached
        ratio = x ** (a - 1)
        k = 1 + a * m * ratio
        reached = intact * x * (1 / m + ratio / (k + 1))
    root = math.sqrt(k)
    slope = (k - 1) / (2 * root)
    return intact * x * ratio * root / (k + 1) + slope * (stress - reached), slope


@inner
def undrained_strength(s: Slice, factor: float, intercept: float, tan_angle: float) -> float:
    """After Duncan, Wright & Wong (1990): between the envelopes at K_c = 1 and at K_f, by the K_c before drawdown.

    `factor` is the safety factor then. Where a principal stress would not be positive, the lower envelope is taken.
    """
    stress, cohesion, tan = max(0.0, s.normal_stress), s.cohesion, s.tan_friction
    isotropic, drained = intercept + stress * tan_angle, cohesion + stress * tan
    cos = 1 / math.sqrt(1 + tan * tan)
    sin, shear = tan * cos, drained / max(1.0, factor)
    minor = stress + shear * (sin - 1) / cos
    if min(minor, stress - cohesion * cos, drained) <= 0:
        return min(isotropic, drained)
    ratio = (stress + shear * (sin + 1) / cos) / minor
    at_failure = (stress + cohesion * cos) * (1 + sin) / ((stress - cohesion * cos) * (1 - sin))
    return isotropic + (drained - isotropic) * (ratio - 1) / (at_failure - 1)


@inner
def _along_base(grid: Grid, sample: Floats, s: Slice, mirror: float, slice_number: int) -> float:
    """A random field's mean over the cells that a slice's base crosses, each by its share of the length.

    With the value at the middle alone, a search would thread the middles through the weak cells.
    """
    if grid.kind == BY_SLICE:
        return float(sample[grid.start + min(slice_number, grid.columns - 1)])
    run, rise = mirror * s.width / grid.dx, s.length * s.sin / grid.dy
    across = (mirror * s.x - grid.x) / grid.dx + 0.5 - run / 2
    up = (s.y - grid.y) / grid.dy + 0.5 - rise / 2
    column, row = math.floor(across), math.floor(up)
    total = done = 0.0
    while done < 1:
        to_column = (column + (run > 0) - across) / run if run else 1.0
        to_row = (row + (rise > 0) - up) / rise if rise else 1.0
        reached = min(1.0, to_column, to_row)
        cell = max(0, min(grid.rows - 1, row)) * grid.columns + max(0, min(grid.columns - 1, column))
        total += (reached - done) * sample[grid.start + cell]
        done = reached
        if to_column < to_row:
            column += 1 if run > 0 else -1
        else:
            row += 1 if rise > 0 else -1
    return total


@inner
def _bilinear(grid: Grid, values: Floats, x: float, y: float) -> float:
    across = max(0.0, min(grid.columns - 1 - TINY, (x - grid.x) / grid.dx))
    up = max(0.0, min(grid.rows - 1 - TINY, (y - grid.y) / grid.dy))
    low = grid.start + int(up) * grid.columns + int(across)
    high, across, up = low + grid.columns, across - int(across), up - int(up)
    lower = values[low] + across * (values[low + 1] - values[low])
    return float(lower + up * (values[high] + across * (values[high + 1] - values[high]) - lower))
