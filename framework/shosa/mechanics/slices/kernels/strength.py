"""The strength on the slices' bases. Every law of strength enters here, and leaves as a c and a tan φ."""

import math

from shosa.mechanics.slices.kernels.decorators import inner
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
    NO_GRID,
    PER_LAYER,
    TINY,
    Floats,
    Grid,
    Records,
    Run,
    Slice,
    Tables,
)

_LAST_ANGLE = len(ANGLES) - 1


@inner
def set_strength(tables: Tables, sample: Floats, run: Run, slices: Records[Slice]) -> None:
    """c = factor × [(cohesion + gradient × depth) f(α) + s(α) Δσ] in kPa, and tan φ. Stresses are set before it."""
    cell = tables.cells[run.cell]
    layer, at, grids = cell.layer, cell.layer * PER_LAYER, cell.layer * GRIDS_PER_LAYER
    cohesion, gradient, factor = sample[at + COHESION], sample[at + GRADIENT], sample[at + COHESION_FACTOR]
    tan_friction = sample[at + FRICTION]
    cohesions, frictions = tables.grids[grids + COHESION_GRID], tables.grids[grids + FRICTION_GRID]
    gains, by_angle, mirror = tables.grids[grids + GAIN_GRID], tables.by_angle, tables.settings[0].mirror
    directional = not math.isnan(by_angle[layer, 0, 0])
    if not (directional or gradient or cohesions.kind != NO_GRID or frictions.kind != NO_GRID):
        for i in range(run.start, run.stop):
            s = slices[i]
            s.layer, s.cohesion, s.tan_friction = layer, cohesion * factor, tan_friction
        return
    for i in range(run.start, run.stop):
        s = slices[i]
        s.layer, s.tan_friction = layer, tan_friction
        if cohesions.kind != NO_GRID:
            cohesion = _along_base(cohesions, sample, s, mirror, i)
        if frictions.kind != NO_GRID:
            s.tan_friction = _along_base(frictions, sample, s, mirror, i)
        strength = cohesion + gradient * max(0.0, cell.datum + cell.datum_slope * (s.x - run.strip.left) - s.y)
        if directional:
            place = (math.asin(max(-1.0, min(1.0, s.sin))) / math.pi + 0.5) * _LAST_ANGLE
            row = min(int(place), _LAST_ANGLE - 1)
            share = place - row
            strength *= by_angle[layer, 0, row] * (1 - share) + by_angle[layer, 0, row + 1] * share
            if gains.kind != NO_GRID:
                gain = by_angle[layer, 1, row] * (1 - share) + by_angle[layer, 1, row + 1] * share
                strength += gain * _bilinear(gains, tables.stresses, mirror * s.x, s.y)
        # A falling gradient stops at nothing, but FORM may give a negative cohesion on purpose.
        s.cohesion = factor * max(strength, min(0.0, cohesion))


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
