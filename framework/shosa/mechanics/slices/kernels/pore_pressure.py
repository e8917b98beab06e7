"""The pore pressure on the slices' bases. Every source of it enters here."""

import math

from shosa.mechanics.slices.kernels.decorators import inner, kernel
from shosa.mechanics.slices.kernels.layout import (
    NO_COLUMN,
    PER_LAYER,
    PORE_RATIO,
    Floats,
    Mesh,
    Records,
    Run,
    Slice,
    Soil,
)


@inner
def set_pore_pressure(soil: Soil, mesh: Mesh, sample: Floats, run: Run, slices: Records[Slice]) -> None:
    """u and suction in kPa: from the layer's r_u or piezometric line, or else a field of heads or the water table."""
    cell, settings = run.cell, run.settings
    ratio = sample[cell.layer * PER_LAYER + PORE_RATIO]
    if ratio >= 0:
        for s in slices:
            # A pond presses on the pore water as well, or its weight would strengthen the layer.
            _set_pressure(s, ratio * s.overburden + s.pond)
    elif len(mesh.boxes) and soil.own_water == 0:
        for s in slices:
            _set_pressure(s, settings.water_weight * (_head_at(mesh, settings.mirror * s.x, s.y) - s.y))
    elif cell.submerged == 0 and soil.suction_at == NO_COLUMN and run.lowest >= settings.base:
        # A surface may stray below the base by rounding, and so out of a dry cell.
        for s in slices:
            s.pore_pressure = 0.0
    else:
        x0, y0, slope = slices[0].x, slices[0].y, cell.water_slope
        head, water_weight = cell.water + slope * (x0 - run.strip.left) - y0, settings.water_weight * cell.head_share
        for s in slices:
            _set_pressure(s, water_weight * (head + slope * (s.x - x0) - (s.y - y0)))


@inner
def _set_pressure(s: Slice, pressure: float) -> None:
    # Water can lift the soil, but cannot pull on the slip surface.
    s.pore_pressure, s.suction = min(s.total_stress, max(0.0, pressure)), max(0.0, -pressure)


@kernel
def heads_at(mesh: Mesh, x: Floats, y: Floats, heads: Floats) -> None:
    """Fills `heads` for each point."""
    for i in range(len(heads)):
        heads[i] = _head_at(mesh, x[i], y[i])


@inner
def _head_at(mesh: Mesh, x: float, y: float) -> float:
    """The total head, in m. Outside the mesh, that on the edge of a triangle nearby."""
    boxes = mesh.boxes[0]
    across = max(0.0, min(float(boxes.columns), (x - boxes.x) / boxes.dx))
    up = max(0.0, min(float(boxes.rows), (y - boxes.y) / boxes.dy))
    x, y = boxes.x + across * boxes.dx, boxes.y + up * boxes.dy
    box = min(int(up), boxes.rows - 1) * boxes.columns + min(int(across), boxes.columns - 1)
    best, head = -math.inf, 0.0
    for place in range(mesh.listed[box], mesh.listed[box + 1]):
        t = mesh.triangles[mesh.listed[place]]
        second = t.second_x * (x - t.x) + t.second_y * (y - t.y)
        third = t.third_x * (x - t.x) + t.third_y * (y - t.y)
        first = 1 - second - third
        inside = min(first, second, third)
        if inside > best:
            best, first, second, third = inside, max(0.0, first), max(0.0, second), max(0.0, third)
            head = (first * t.first_head + second * t.second_head + third * t.third_head) / (first + second + third)
            if inside >= 0:
                break
    return head
