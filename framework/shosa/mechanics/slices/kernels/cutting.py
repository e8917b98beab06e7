"""Cutting a sliding mass into slices.

Slices break wherever the ground, a layer, the water or a load changes, so that none holds two materials.
"""

import math

from shosa.mechanics.slices.kernels.decorators import apart, inner, plain_int
from shosa.mechanics.slices.kernels.layout import (
    PER_LAYER,
    PORE_RATIO,
    SLACK,
    TINY,
    Axis,
    Floats,
    Path,
    Records,
    Room,
    Run,
    Slice,
    Tables,
)
from shosa.mechanics.slices.kernels.linking import Lent
from shosa.mechanics.slices.kernels.loads import add_crack_water, add_face_water, add_point_loads, set_loads
from shosa.mechanics.slices.kernels.pore_pressure import set_pore_pressure
from shosa.mechanics.slices.kernels.resistance import add_bars, set_resistance
from shosa.mechanics.slices.kernels.strength import set_by_stress, set_strength


@apart
def cut(section: Lent[Tables], state: int, sample: Floats, path: Path, memory: Room) -> int:
    """Fills the first slices of `memory` and returns their number, or 0 where the path is no slip surface.

    `state` is that of the water: 1 before a drawdown, and else 0.
    """
    tables = section[0]
    settings, strips, cells = tables.settings[state], tables.strips, tables.cells
    nodes, room = path.nodes, memory.slices
    xc, yc, radius = path.axis.x, path.axis.y, path.axis.radius
    length = _length(path)
    density = settings.slices / length
    count, k = plain_int(0), settings.first_strip
    for node in range(len(nodes) - 1):
        x, y, arc, end = nodes[node].x, nodes[node].y, nodes[node].arc > 0, nodes[node + 1].x
        slope = (nodes[node + 1].y - y) / (end - x)
        while x < end - TINY:
            while strips[k].right <= x + TINY and k + 1 < settings.last_strip:
                k += 1
            strip = strips[k]
            stop = end if strip.right <= x + TINY else min(end, strip.right)
            for index in range(strip.first + 1, strip.last):
                line = cells[index]
                height = line.top + line.slope * (x - strip.left)
                if arc:
                    first, second = _meet_circle(x - xc, height - yc, line.slope, radius)
                else:
                    first = second = (height - y) / (slope - line.slope)
                step = first if first > SLACK else second
                if SLACK < step < stop - x - SLACK:
                    stop = x + step
            # An uneven share keeps this test off the point where a symmetrical arc touches a boundary.
            inside = x + 0.4 * (stop - x)
            if arc:
                y_stop = yc - math.sqrt(max(0.0, radius**2 - (stop - xc) ** 2))
                y_inside = yc - math.sqrt(max(0.0, radius**2 - (inside - xc) ** 2))
            else:
                y_stop, y_inside = y + slope * (stop - x), y + slope * (inside - x)
            if stop == end:
                y_stop = nodes[node + 1].y
            ground = cells[strip.first]
            surface = ground.top + ground.slope * (x - strip.left)
            if max(y - surface, y_stop - surface - ground.slope * (stop - x)) > SLACK:
                return 0
            cell = strip.first
            for index in range(strip.first + 1, strip.last):
                if cells[index].top + cells[index].slope * (inside - strip.left) >= y_inside - TINY:
                    cell = index
            start = count
            count = _divide(path.axis, arc, (x, y, stop, y_stop), density, room, start)
            if count == 0:
                return 0
            lowest = yc - radius if arc and x < xc < stop else min(y, y_stop)
            run, slices = Run(settings, strip, cells[cell], start, lowest), room[start:count]
            soil = tables.soils[run.cell.layer]
            set_loads(cells[strip.first : cell + 1], sample, run, slices)
            set_pore_pressure(soil, tables.mesh, sample, run, slices)
            set_strength(tables.variation, sample, run, slices)
            set_by_stress(soil, sample, slices)
            x, y = stop, y_stop
    if count:
        slices, last = room[:count], room[count - 1]
        add_point_loads(tables.forces, path, slices)
        if settings.restraint or len(tables.forces) or len(tables.bars):
            set_resistance(tables.forces, settings.restraint / length, sample, path, slices)
        if len(tables.bars):
            add_bars(tables.bars, tables.pieces, sample, path, slices, memory.crossings)
        if not add_face_water(tables.faces[settings.first_face : settings.last_face], settings, path, slices):
            by_head = tables.soils[last.layer].own_water != 0 or len(tables.mesh.boxes) > 0
            by_head &= sample[last.layer * PER_LAYER + PORE_RATIO] < 0
            add_crack_water(settings, strips[k], cells[strips[k].first], path, last, by_head)
    return count


@inner
def _length(path: Path) -> float:
    total, radius = 0.0, path.axis.radius
    for node in range(len(path.nodes) - 1):
        start, end = path.nodes[node], path.nodes[node + 1]
        chord = math.sqrt((end.x - start.x) ** 2 + (end.y - start.y) ** 2)
        total += 2 * radius * math.asin(min(1.0, chord / (2 * radius))) if start.arc else chord
    return total


@inner
def _meet_circle(x: float, y: float, slope: float, radius: float) -> tuple[float, float]:
    """How far along x a line through (x, y) meets the circle about the origin."""
    a, b = 1 + slope * slope, x + slope * y
    square = b * b - a * (x * x + y * y - radius * radius)
    if square <= 0:
        return -1.0, -1.0
    return (-b - math.sqrt(square)) / a, (-b + math.sqrt(square)) / a


@inner
def _divide(
    axis: Axis, arc: bool, ends: tuple[float, float, float, float], density: float, room: Records[Slice], start: int
) -> int:
    """Lays slices with bases of equal length between two points. Returns the new count, or 0 if they do not fit."""
    x, y, x_end, y_end = ends
    xc, yc, radius = axis.x, axis.y, axis.radius
    chord = math.sqrt((x_end - x) ** 2 + (y_end - y) ** 2)
    angle = 2 * math.asin(min(1.0, chord / (2 * radius))) if arc else 0.0
    number = max(1, int((angle * radius if arc else chord) * density + 0.5))
    if start + number > len(room):
        return 0
    if arc:
        half_sin = math.sin(angle / (2 * number))
        half_cos = math.sqrt(1 - half_sin * half_sin)
        turn_sin, turn_cos = 2 * half_sin * half_cos, 1 - 2 * half_sin * half_sin
        sin = ((x - xc) * half_cos + (yc - y) * half_sin) / radius
        cos = ((yc - y) * half_cos - (x - xc) * half_sin) / radius
        length, reach = 2 * radius * half_sin, radius * half_cos
        for i in range(start, start + number):
            s = room[i]
            s.x, s.y, s.width, s.length = xc + reach * sin, yc - reach * cos, length * cos, length
            s.sin, s.cos, s.across, s.below = sin, cos, sin, cos
            sin, cos = sin * turn_cos + cos * turn_sin, cos * turn_cos - sin * turn_sin
    else:
        sin, cos, length, curvature = (y_end - y) / chord, (x_end - x) / chord, chord / number, 1 / radius
        for i in range(number):
            s = room[start + i]
            s.x, s.y = x + (i + 0.5) * length * cos, y + (i + 0.5) * length * sin
            s.width, s.length, s.sin, s.cos = length * cos, length, sin, cos
            s.across, s.below = (s.x - xc) * curvature, (yc - s.y) * curvature
    return start + number
