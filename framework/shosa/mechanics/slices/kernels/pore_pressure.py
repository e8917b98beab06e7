"""The pore pressure on the slices' bases. Every source of it enters here."""

import math

from shosa.mechanics.slices.kernels.decorators import inner, kernel
from shosa.mechanics.slices.kernels.layout import (
    PER_LAYER,
    PORE_RATIO,
    Extras,
    Floats,
    Mesh,
    Records,
    Run,
    Slice,
    Tables,
)


@inner
def set_pore_pressure(tables: Tables, extras: Extras | None, sample: Floats, run: Run, slices: Records[Slice]) -> None:
    """u and suction in kPa: from the layer's r_u or piezometric line, or else a field of heads or the water table."""
    strip, cell, settings = run.strip, tables.cells[run.cell], tables.settings[0]
    ratio, water_weight = sample[cell.layer * PER_LAYER + PORE_RATIO], settings.water_weight * cell.head_share
    x0, y0 = slices[run.start].x, slices[run.start].y
    head = cell.water + cell.water_slope * (x0 - strip.left) - y0
    for i in range(run.start, run.stop):
        s = slices[i]
        pressure = water_weight * (head + cell.water_slope * (s.x - x0) - (s.y - y0))
        if ratio >= 0:
            # A pond presses on the pore water as well, or its weight would strengthen the layer.
            pressure, s.suction = ratio * s.overburden + s.pond, 0.0
        elif extras is not None:
            if len(extras.mesh.boxes) and extras.soils[cell.layer].own_water == 0:
                pressure = settings.water_weight * (_head_at(extras.mesh, settings.mirror * s.x, s.y) - s.y)
            s.suction = max(0.0, -pressure)
        # Water can lift the soil, but cannot pull on the slip surface.
        s.pore_pressure = min(s.total_stress, max(0.0, pressure))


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
