"""The loads on the slices: soil, strip loads, earthquake, point forces, and water that stands outside the soil."""

from shosa.mechanics.slices.kernels.crossings import acting_on, base_level, slice_at
from shosa.mechanics.slices.kernels.decorators import inner
from shosa.mechanics.slices.kernels.layout import (
    PER_LAYER,
    SATURATED_WEIGHT,
    SLACK,
    WEIGHT,
    Floats,
    Path,
    Records,
    Run,
    Slice,
    Strip,
    Tables,
)


@inner
def set_loads(tables: Tables, sample: Floats, run: Run, slices: Records[Slice]) -> None:
    """The soil's weight and its seismic force, the strip loads and any pond."""
    # Each boundary above adds its step in unit weight times the height below it, so that the overburden is linear
    # in x and y, and its moment quadratic. Heights are from the first base, to keep their squares small.
    strip, cells = run.strip, tables.cells
    x0, y0 = slices[run.start].x, slices[run.start].y
    weight = stress = stress_x = moment = moment_x = moment_xx = 0.0
    for index in range(strip.first, run.cell + 1):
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
    seismic, load_slope = tables.settings[0].seismic, strip.pressure_slope
    load = strip.pressure + load_slope * (x0 - strip.left)
    pond, pond_slope = strip.pond + strip.pond_slope * (x0 - strip.left), strip.pond_slope
    ground_slope = cells[strip.first].slope
    ground = cells[strip.first].top + ground_slope * (x0 - strip.left) - y0
    only_vertical = seismic == 0 and strip.pond == 0 and pond_slope == 0
    for i in range(run.start, run.stop):
        s = slices[i]
        x, y, width = s.x - x0, s.y - y0, s.width
        overburden, ponded = max(0.0, stress + stress_x * x - weight * y), pond + pond_slope * x
        s.overburden, s.pond, s.total_stress = overburden, ponded, overburden + ponded + load + load_slope * x
        s.weight, s.vertical = overburden * width, s.total_stress * width
        s.pond_thrust = s.horizontal = s.moment = 0.0
        if not only_vertical:
            thrust = -ponded * ground_slope * width
            first_moment = moment + x * (moment_x + x * moment_xx) - y * (stress + stress_x * x - weight * y / 2)
            s.pond_thrust, s.horizontal = thrust, thrust + seismic * overburden * width
            s.moment = -thrust * (ground + ground_slope * x - y) - seismic * first_moment * width


@inner
def add_point_loads(tables: Tables, path: Path, slices: Records[Slice]) -> None:
    """The parts of the point forces that are not divided by F."""
    for index in range(len(tables.forces)):
        force = tables.forces[index]
        at, height = acting_on(force, path, slices)
        if at >= 0:
            s = slices[at]
            s.vertical += force.vertical
            s.horizontal += force.horizontal
            s.moment += force.vertical * (force.x - s.x) - force.horizontal * height


@inner
def add_face_water(tables: Tables, path: Path, slices: Records[Slice]) -> bool:
    """The thrust of a pond on vertical faces of the mass. Returns whether the surface enters through such a face."""
    x_exit, x_entry, at_entry = path.nodes[0].x, path.nodes[len(path.nodes) - 1].x, False
    for index in range(len(tables.faces)):
        face = tables.faces[index]
        behind = face.x + face.push * SLACK
        if x_exit < behind < x_entry:
            s = slices[slice_at(slices, behind)]
            foot, top = max(face.foot, base_level(s, face.x)), min(face.top, face.water)
            s.pond_thrust += _press(s, -face.push * tables.settings[0].water_weight, foot, top, face.water)
            at_entry |= face.push < 0 and face.x > x_entry - SLACK
    return at_entry


@inner
def add_crack_water(tables: Tables, path: Path, strip: Strip, last: Slice, by_head: bool) -> None:
    """A crack holds the water given for it, and at least the ground water. `strip` is the one with the entry.

    `by_head` says that the last base takes its pore pressure from a head other than the water table's.
    """
    settings, entry, ground = tables.settings[0], path.nodes[len(path.nodes) - 1], tables.cells[strip.first]
    top = ground.top + ground.slope * (entry.x - strip.left)
    if top > entry.y + SLACK:
        table = strip.water + strip.water_slope * (entry.x - strip.left)
        if by_head and last.pore_pressure > 0:
            table = max(table, min(top, last.y + last.pore_pressure / settings.water_weight))
        water = max(table, min(top, entry.y + settings.crack_water))
        _press(last, settings.water_weight, entry.y, min(top, water), water)
        last.pond_thrust += _thrust(settings.water_weight, entry.y, min(top, table), table)


@inner
def _thrust(unit_weight: float, foot: float, top: float, water: float) -> float:
    """The hydrostatic thrust between two levels, under water that stands at the level `water`."""
    return unit_weight * ((water - foot) ** 2 - (water - top) ** 2) / 2 if top > foot else 0.0


@inner
def _press(s: Slice, unit_weight: float, foot: float, top: float, water: float) -> float:
    """Adds the hydrostatic thrust between two levels to a slice, and returns it."""
    if top <= foot:
        return 0.0
    thrust = _thrust(unit_weight, foot, top, water)
    s.horizontal += thrust
    s.moment -= thrust * (water - s.y) - unit_weight * ((water - foot) ** 3 - (water - top) ** 3) / 3
    return thrust
