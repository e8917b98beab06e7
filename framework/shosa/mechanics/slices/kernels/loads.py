"""The loads on the slices: soil, strip loads, earthquake, point forces, and water that stands outside the soil."""

from shosa.mechanics.slices.kernels.crossings import acting_on, base_level, slice_at
from shosa.mechanics.slices.kernels.decorators import inner
from shosa.mechanics.slices.kernels.layout import (
    PER_LAYER,
    SATURATED_WEIGHT,
    SLACK,
    WEIGHT,
    Cell,
    Face,
    Floats,
    Force,
    Path,
    Records,
    Run,
    Settings,
    Slice,
    Strip,
)


@inner
def set_loads(cells: Records[Cell], sample: Floats, run: Run, slices: Records[Slice]) -> None:
    """The soil's weight and its seismic force, the strip loads and any pond. `cells` are those over the bases."""
    # Each boundary above adds its step in unit weight times the height below it, so that the overburden is linear
    # in x and y, and its moment quadratic. Heights are from the first base, to keep their squares small.
    strip = run.strip
    x0, y0 = slices[0].x, slices[0].y
    weight = stress = stress_x = moment = moment_x = moment_xx = 0.0
    for above in cells:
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
    seismic, load_slope = run.settings.seismic, strip.pressure_slope
    load = strip.pressure + load_slope * (x0 - strip.left)
    pond, pond_slope = strip.pond + strip.pond_slope * (x0 - strip.left), strip.pond_slope
    for s in slices:
        x, y, width = s.x - x0, s.y - y0, s.width
        overburden, ponded = max(0.0, stress + stress_x * x - weight * y), pond + pond_slope * x
        s.overburden, s.pond, s.total_stress = overburden, ponded, overburden + ponded + load + load_slope * x
        s.vertical = s.total_stress * width
        s.pond_thrust = s.horizontal = s.moment = 0.0
    if seismic == 0 and strip.pond == 0 and pond_slope == 0:
        return
    ground_slope = cells[0].slope
    ground = cells[0].top + ground_slope * (x0 - strip.left) - y0
    for s in slices:
        x, y, thrust = s.x - x0, s.y - y0, -s.pond * ground_slope * s.width
        first_moment = moment + x * (moment_x + x * moment_xx) - y * (stress + stress_x * x - weight * y / 2)
        s.pond_thrust, s.horizontal = thrust, thrust + seismic * s.overburden * s.width
        s.moment = -thrust * (ground + ground_slope * x - y) - seismic * first_moment * s.width


@inner
def add_point_loads(forces: Records[Force], path: Path, slices: Records[Slice]) -> None:
    """The parts of the point forces that are not divided by F."""
    for force in forces:
        at, height = acting_on(force, path, slices)
        if at >= 0:
            s = slices[at]
            s.vertical += force.vertical
            s.horizontal += force.horizontal
            s.moment += force.vertical * (force.x - s.x) - force.horizontal * height


@inner
def add_face_water(faces: Records[Face], settings: Settings, path: Path, slices: Records[Slice]) -> bool:
    """The thrust of a pond on vertical faces of the mass. Returns whether the surface enters through such a face."""
    x_exit, x_entry, at_entry = path.nodes[0].x, path.nodes[len(path.nodes) - 1].x, False
    for face in faces:
        behind = face.x + face.push * SLACK
        if x_exit < behind < x_entry:
            s = slices[slice_at(slices, behind)]
            foot, top = max(face.foot, base_level(s, face.x)), min(face.top, face.water)
            s.pond_thrust += _press(s, -face.push * settings.water_weight, foot, top, face.water)
            at_entry |= face.push < 0 and face.x > x_entry - SLACK
    return at_entry


@inner
def add_crack_water(settings: Settings, strip: Strip, ground: Cell, path: Path, last: Slice, by_head: bool) -> None:
    """A crack holds the water given for it, and at least the ground water. `strip` is the one with the entry.

    `by_head` says that the last base takes its pore pressure from a head other than the water table's.
    """
    entry = path.nodes[len(path.nodes) - 1]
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
