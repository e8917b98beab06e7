"""Cutting a sliding mass into slices.

A path is an array of three columns. Row 0 is the axis of moments and the radius. Each further row is a point from
the exit to the entry, with 1 where an arc about the axis leads on from it and 0 where a straight line does.
Slices break wherever the ground, a layer, the water or a load changes, so that none holds two materials.
"""

import math

from shosa.mechanics.slices.kernels.layout import (
    ANGLES,
    COHESION,
    COHESION_FACTOR,
    COHESION_GRID,
    FRICTION,
    FRICTION_GRID,
    GAIN_GRID,
    GRADIENT,
    PER_LAYER,
    PORE_RATIO,
    SATURATED_WEIGHT,
    WEIGHT,
    Floats,
    Records,
    Tables,
    inner,
    whole,
)

_LAST_ANGLE = len(ANGLES) - 1
_TINY = 1e-9
# How far, in metres, a surface may stray above the ground, or a force lie outside the mass, by rounding.
_SLACK = 1e-6


@inner
def cut(tables: Tables, sample: Floats, path: Floats, points: int, slices: Records) -> int:
    """Fills `slices` and returns their number, or 0 where the path is no slip surface."""
    settings, strips, cells = tables.settings[0], tables.strips, tables.cells
    xc, yc, radius = path[0, 0], path[0, 1], path[0, 2]
    total = 0.0
    for node in range(1, points):
        length = math.sqrt((path[node + 1, 0] - path[node, 0]) ** 2 + (path[node + 1, 1] - path[node, 1]) ** 2)
        total += 2 * radius * math.asin(min(1.0, length / (2 * radius))) if path[node, 2] else length
    count, k = whole(0), 0
    for node in range(1, points):
        x, y, arc, end = path[node, 0], path[node, 1], path[node, 2] > 0, path[node + 1, 0]
        slope = (path[node + 1, 1] - y) / (end - x)
        while x < end - _TINY:
            while strips[k].right <= x + _TINY and k + 1 < len(strips):
                k += 1
            strip = strips[k]
            stop = end if strip.right <= x + _TINY else min(end, strip.right)
            for index in range(strip.first + 1, strip.last):
                line = cells[index]
                height = line.top + line.slope * (x - strip.left)
                if arc:
                    first, second = _meet_circle(x - xc, height - yc, line.slope, radius)
                else:
                    first = second = (height - y) / (slope - line.slope)
                step = first if first > _SLACK else second
                if _SLACK < step < stop - x - _SLACK:
                    stop = x + step
            # An uneven share keeps this test off the point where a symmetrical arc touches a boundary.
            inside = x + 0.4 * (stop - x)
            if arc:
                y_stop = yc - math.sqrt(max(0.0, radius**2 - (stop - xc) ** 2))
                y_inside = yc - math.sqrt(max(0.0, radius**2 - (inside - xc) ** 2))
            else:
                y_stop, y_inside = y + slope * (stop - x), y + slope * (inside - x)
            if stop == end:
                y_stop = path[node + 1, 1]
            ground = cells[strip.first]
            surface = ground.top + ground.slope * (x - strip.left)
            if max(y - surface, y_stop - surface - ground.slope * (stop - x)) > _SLACK:
                return 0
            cell = strip.first
            for index in range(strip.first + 1, strip.last):
                if cells[index].top + cells[index].slope * (inside - strip.left) >= y_inside - _TINY:
                    cell = index
            start = count
            count = _divide(path, arc, x, y, stop, y_stop, settings.slices / total, slices, start)
            if count == 0:
                return 0
            _load(settings, strip, cells, cell, sample, slices, start, count)
            _strengthen(tables, strip, cells[cell], sample, slices, start, count)
            x, y = stop, y_stop
    if count:
        _add_forces(tables, sample, path, points, strips[k], slices, count)
    return count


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
    path: Floats, arc: bool, x: float, y: float, x_end: float, y_end: float, density: float, slices: Records, start: int
) -> int:
    """Lays slices with bases of equal length between two points. Returns the new count, or 0 if they do not fit."""
    xc, yc, radius = path[0, 0], path[0, 1], path[0, 2]
    chord = math.sqrt((x_end - x) ** 2 + (y_end - y) ** 2)
    angle = 2 * math.asin(min(1.0, chord / (2 * radius))) if arc else 0.0
    number = max(1, int((angle * radius if arc else chord) * density + 0.5))
    if start + number > len(slices):
        return 0
    if arc:
        half_sin = math.sin(angle / (2 * number))
        half_cos = math.sqrt(1 - half_sin * half_sin)
        turn_sin, turn_cos = 2 * half_sin * half_cos, 1 - 2 * half_sin * half_sin
        sin = ((x - xc) * half_cos + (yc - y) * half_sin) / radius
        cos = ((yc - y) * half_cos - (x - xc) * half_sin) / radius
        length, reach = 2 * radius * half_sin, radius * half_cos
        for i in range(start, start + number):
            s = slices[i]
            s.x, s.y, s.width, s.length = xc + reach * sin, yc - reach * cos, length * cos, length
            s.sin, s.cos, s.across, s.below = sin, cos, sin, cos
            sin, cos = sin * turn_cos + cos * turn_sin, cos * turn_cos - sin * turn_sin
    else:
        sin, cos, length, curvature = (y_end - y) / chord, (x_end - x) / chord, chord / number, 1 / radius
        for i in range(number):
            s = slices[start + i]
            s.x, s.y = x + (i + 0.5) * length * cos, y + (i + 0.5) * length * sin
            s.width, s.length, s.sin, s.cos = length * cos, length, sin, cos
            s.across, s.below = (s.x - xc) * curvature, (yc - s.y) * curvature
    return start + number


@inner
def _load(
    settings: Records, strip: Records, cells: Records, cell: int, sample: Floats, slices: Records, start: int, stop: int
) -> None:
    """Weights, water and loads of slices whose bases lie in one cell."""
    # Each boundary above adds its step in unit weight times the height below it, so that the overburden is linear
    # in x and y, and its moment quadratic. Heights are from the first base, to keep their squares small.
    x0, y0 = slices[start].x, slices[start].y
    weight = stress = stress_x = moment = moment_x = moment_xx = 0.0
    for index in range(strip.first, cell + 1):
        above = cells[index]
        at = above.layer * PER_LAYER
        wet = above.submerged != 0 and sample[at + SATURATED_WEIGHT] >= 0
        step = sample[at + (SATURATED_WEIGHT if wet else WEIGHT)] - weight
        height = above.top + above.slope * (x0 - strip.left) - y0
        weight += step
        stress += step * height
        stress_x += step * above.slope
        moment += step * height * height / 2
        moment_x += step * height * above.slope
        moment_xx += step * above.slope * above.slope / 2
    ratio = sample[cells[cell].layer * PER_LAYER + PORE_RATIO]
    water_weight = settings.water_weight if ratio < 0 and cells[cell].submerged != 0 else 0.0
    # A pond presses on the pore water as well, or its weight would strengthen a layer that has a ratio.
    pond_share = 0.0 if ratio < 0 else 1.0
    ratio, seismic, load = max(ratio, 0.0), settings.seismic, strip.pressure
    water, water_slope = strip.water + strip.water_slope * (x0 - strip.left) - y0, strip.water_slope
    pond, pond_slope = strip.pond + strip.pond_slope * (x0 - strip.left), strip.pond_slope
    ground_slope = cells[strip.first].slope
    ground = cells[strip.first].top + ground_slope * (x0 - strip.left) - y0
    plain = seismic == 0 and strip.pond == 0 and pond_slope == 0
    for i in range(start, stop):
        s = slices[i]
        x, y, width = s.x - x0, s.y - y0, s.width
        overburden = max(0.0, stress + stress_x * x - weight * y)
        ponded = pond + pond_slope * x
        pressure = overburden + ponded + load
        s.weight, s.vertical = overburden * width, pressure * width
        by_ratio = ratio * overburden + pond_share * ponded
        # Water can lift the soil, but cannot pull on the slip surface.
        s.pore_pressure = min(pressure, by_ratio + water_weight * max(0.0, water + water_slope * x - y))
        s.resistance = s.resistance_moment = s.pond_thrust = s.horizontal = s.moment = 0.0
        if not plain:
            thrust = -ponded * ground_slope * width
            first_moment = moment + x * (moment_x + x * moment_xx) - y * (stress + stress_x * x - weight * y / 2)
            s.pond_thrust, s.horizontal = thrust, thrust + seismic * overburden * width
            s.moment = -thrust * (ground + ground_slope * x - y) - seismic * first_moment * width


@inner
def _strengthen(
    tables: Tables, strip: Records, cell: Records, sample: Floats, slices: Records, start: int, stop: int
) -> None:
    layer, at = cell.layer, cell.layer * PER_LAYER
    cohesion, gradient, factor = sample[at + COHESION], sample[at + GRADIENT], sample[at + COHESION_FACTOR]
    tan_friction = sample[at + FRICTION]
    grids, by_angle, mirror = tables.grids, tables.by_angle, tables.settings[0].mirror
    directional = not math.isnan(by_angle[layer, 0, 0])
    if not (
        directional or gradient or grids[layer, COHESION_GRID].start >= 0 or grids[layer, FRICTION_GRID].start >= 0
    ):
        for i in range(start, stop):
            s = slices[i]
            s.layer, s.cohesion, s.tan_friction = layer, cohesion * factor, tan_friction
        return
    for i in range(start, stop):
        s = slices[i]
        s.layer, s.tan_friction = layer, tan_friction
        if grids[layer, COHESION_GRID].start >= 0:
            cohesion = sample[_nearest(grids[layer, COHESION_GRID], mirror * s.x, s.y, i)]
        if grids[layer, FRICTION_GRID].start >= 0:
            s.tan_friction = sample[_nearest(grids[layer, FRICTION_GRID], mirror * s.x, s.y, i)]
        strength = cohesion + gradient * max(0.0, cell.datum + cell.datum_slope * (s.x - strip.left) - s.y)
        if directional:
            place = (math.asin(max(-1.0, min(1.0, s.sin))) / math.pi + 0.5) * _LAST_ANGLE
            row = min(int(place), _LAST_ANGLE - 1)
            share = place - row
            strength *= by_angle[layer, 0, row] * (1 - share) + by_angle[layer, 0, row + 1] * share
            if grids[layer, GAIN_GRID].start >= 0:
                gain = by_angle[layer, 1, row] * (1 - share) + by_angle[layer, 1, row + 1] * share
                strength += gain * _bilinear(grids[layer, GAIN_GRID], tables.stresses, mirror * s.x, s.y)
        # A falling gradient stops at nothing, but FORM may give a negative cohesion on purpose.
        s.cohesion = factor * max(strength, min(0.0, cohesion))


@inner
def _nearest(grid: Records, x: float, y: float, slice_number: int) -> int:
    if grid.rows == 0:
        return int(grid.start + min(slice_number, grid.columns - 1))
    column = max(0, min(grid.columns - 1, int((x - grid.x) / grid.dx + 0.5)))
    row = max(0, min(grid.rows - 1, int((y - grid.y) / grid.dy + 0.5)))
    return int(grid.start + row * grid.columns + column)


@inner
def _bilinear(grid: Records, values: Floats, x: float, y: float) -> float:
    across = max(0.0, min(grid.columns - 1 - _TINY, (x - grid.x) / grid.dx))
    up = max(0.0, min(grid.rows - 1 - _TINY, (y - grid.y) / grid.dy))
    low = grid.start + int(up) * grid.columns + int(across)
    high, across, up = low + grid.columns, across - int(across), up - int(up)
    lower = values[low] + across * (values[low + 1] - values[low])
    return float(lower + up * (values[high] + across * (values[high + 1] - values[high]) - lower))


@inner
def _add_forces(
    tables: Tables, sample: Floats, path: Floats, points: int, strip: Records, slices: Records, count: int
) -> None:
    """Point forces, and water against vertical faces and in the crack."""
    settings = tables.settings[0]
    x_exit, x_entry, y_entry = path[1, 0], path[points, 0], path[points, 1]
    for index in range(len(tables.forces)):
        force = tables.forces[index]
        if x_exit - _SLACK <= force.x < x_entry - _SLACK:
            s = slices[_slice_at(slices, count, force.x)]
            passing = s.y + (force.x - s.x) * s.sin / s.cos
            if force.lowest - _SLACK <= passing <= force.highest + _SLACK:
                height = max(force.y, passing) - s.y
                s.vertical += force.vertical
                s.horizontal += force.horizontal
                s.moment += force.vertical * (force.x - s.x) - force.horizontal * height
                s.resistance += sample[force.resistance_at]
                # Above the axis a resistance would drive the slip, which no wall does.
                s.resistance_moment += sample[force.resistance_at] * min(height, path[0, 1] - s.y)
    for index in range(len(tables.faces)):
        face = tables.faces[index]
        behind = face.x + face.push * _SLACK
        if x_exit < behind < x_entry:
            s = slices[_slice_at(slices, count, behind)]
            foot = max(face.foot, s.y + (face.x - s.x) * s.sin / s.cos)
            thrust = _press(s, -face.push * settings.water_weight, foot, min(face.top, face.water), face.water)
            s.pond_thrust += thrust
    ground = tables.cells[strip.first]
    top = ground.top + ground.slope * (x_entry - strip.left)
    if top > y_entry + _SLACK:
        # A crack holds the water given for it, or that of a pond above it.
        last = slices[count - 1]
        pond = (strip.pond + strip.pond_slope * (x_entry - strip.left)) / settings.water_weight
        water = top + pond if pond > _SLACK else min(top, y_entry + settings.crack_water)
        thrust = _press(last, settings.water_weight, y_entry, min(top, water), water)
        if pond > _SLACK:
            last.pond_thrust += thrust


@inner
def _press(s: Records, unit_weight: float, foot: float, top: float, water: float) -> float:
    """Adds the hydrostatic thrust between two levels to a slice, and returns it."""
    if top <= foot:
        return 0.0
    deep, shallow = water - foot, water - top
    thrust = unit_weight * (deep * deep - shallow * shallow) / 2
    s.horizontal += thrust
    s.moment -= thrust * (water - s.y) - unit_weight * (deep**3 - shallow**3) / 3
    return thrust


@inner
def _slice_at(slices: Records, count: int, x: float) -> int:
    index = 0
    while index + 1 < count and slices[index].x + slices[index].width / 2 < x + _TINY:
        index += 1
    return index
