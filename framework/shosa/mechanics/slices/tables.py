"""A model's geometry, packed for the kernels."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from shosa.mechanics.lines import Array
from shosa.mechanics.slices.columns import Key, bar_records, soil_records
from shosa.mechanics.slices.geometry import TOLERANCE, Geometry
from shosa.mechanics.slices.grip import Ground, head_shares
from shosa.mechanics.slices.heads import NO_MESH
from shosa.mechanics.slices.kernels import layout
from shosa.mechanics.slices.kernels.layout import (
    Cell,
    Crossing,
    Face,
    Force,
    Grid,
    Records,
    Room,
    Settings,
    Slice,
    Strip,
    Tables,
    Variation,
    joined,
    records,
)
from shosa.mechanics.slices.members import Member
from shosa.mechanics.slices.section import Section
from shosa.mechanics.slices.strength import AngleTable, StrengthGain


class Field(NamedTuple):
    """A property of a layer that each sample gives at `size` places: on a grid with these axes, or at each slice."""

    layer: str
    key: str
    size: int
    axes: tuple[Array, Array] | None


class Strengths(NamedTuple):
    """What a model adds to the strength of its section's layers, which it knows by name."""

    directions: Mapping[str, AngleTable]
    gains: Mapping[str, StrengthGain]
    fields: Sequence[Field]


class Options(NamedTuple):
    """What a model adds to its section as a whole. `starts` has the first column of each further group in a sample."""

    seismic: float
    slices: int
    restraint: float
    corrected: bool
    members: Sequence[Member]
    starts: Mapping[Key, int]


def pack(ground: Ground, strengths: Strengths, options: Options, mirror: int) -> Tables:
    """With `mirror` = -1, x is reversed."""
    section, geometry, heads = ground
    crack_water = section.tension_crack.water_depth if section.tension_crack else 0.0
    curved = any(layer.power_curve or layer.hoek_brown for layer in section.layers)
    settings: list[tuple[Any, ...]] = []
    faces: list[tuple[Any, ...]] = []
    strips, cells = [], []
    for state in range(len(geometry.waters)):
        its_strips, its_cells = _strips_and_cells(section, geometry, state, mirror)
        for end in ("first", "last"):
            its_strips[end] = its_strips[end] + state * len(its_cells)
        its_faces = _faces(geometry, state, mirror)
        # The earthquake does not consolidate the soil before a drawdown.
        loads = (section.base, section.water_unit_weight, 0.0 if state else options.seismic, crack_water, mirror)
        ranges = (state * len(its_strips), (state + 1) * len(its_strips), len(faces), len(faces) + len(its_faces))
        settings.append((*loads, options.slices, options.restraint, options.corrected, curved, *ranges))
        strips.append(its_strips)
        cells.append(its_cells)
        faces += its_faces
    return Tables(
        records(Settings, settings),
        joined(strips),
        joined(cells),
        records(Face, faces),
        _forces(section, mirror),
        soil_records(section, options.starts),
        *bar_records(section, options.members, options.starts, mirror),
        heads.mesh if heads else NO_MESH,
        _variation(section, strengths),
    )


def _faces(geometry: Geometry, state: int, mirror: int) -> list[tuple[Any, ...]]:
    edges = mirror * geometry.edges[::mirror]
    ground, water = geometry.tops[0, ::mirror, ::mirror], geometry.waters[state][::mirror, ::mirror]
    return [
        (edges[k], min(left, right), max(left, right), pond, 1.0 if right > left else -1.0)
        for k, (left, right) in enumerate(zip(ground[:-1, 1], ground[1:, 0], strict=True), start=1)
        if abs(right - left) > TOLERANCE
        and (pond := water[k - 1, 1] if right > left else water[k, 0]) > min(left, right)
    ]


def _strips_and_cells(
    section: Section, geometry: Geometry, state: int, mirror: int
) -> tuple[Records[Strip], Records[Cell]]:
    edges = mirror * geometry.edges[::mirror]
    widths = np.diff(edges)

    def seen(ends: Array) -> Array:
        return ends[..., ::mirror, ::mirror]

    def start_and_slope(ends: Array) -> tuple[Array, Array]:
        return ends[..., 0], (ends[..., 1] - ends[..., 0]) / widths

    # Each band has a part above the water and a part below it; most of these are empty. Every state of the water
    # parts it alike, so that a surface has the same slices in each.
    bands, water = seen(geometry.bands), seen(geometry.waters[state])
    splits = [np.clip(seen(geometry.saturation(each)), bands[1:], bands[:-1]) for each in range(len(geometry.waters))]
    ordered = splits if len(splits) == 1 else [np.maximum(*splits), np.minimum(*splits)]
    parts = np.stack([bands[:-1], *ordered], axis=1).reshape(-1, *water.shape)
    present = -np.diff(np.concatenate([parts, bands[-1:]]).mean(axis=2), axis=0) > TOLERANCE
    present[0] |= ~present.any(axis=0)
    strip, part = np.nonzero(present.T)
    band = part // (1 + len(splits))
    layer = geometry.owners[:, ::mirror][band, strip]
    datums = seen(geometry.uppers).copy()
    for index, soil in enumerate(section.layers):
        if soil.cohesion_datum is not None:
            datums[index] = soil.cohesion_datum

    cells = records(Cell, len(part))
    cells["top"], cells["slope"] = (each[part, strip] for each in start_and_slope(parts))
    cells["datum"], cells["datum_slope"] = (each[layer, strip] for each in start_and_slope(datums))
    cells["water"], cells["water_slope"] = (each[band, strip] for each in start_and_slope(seen(geometry.heads(state))))
    cells["head_share"] = head_shares(section, geometry, state)[::mirror][strip]
    for index in geometry.own_waters:
        cells["head_share"][layer == index] = 1
    cells["layer"] = layer
    cells["submerged"] = (parts[part, strip] - splits[state][band, strip]).sum(axis=1) <= TOLERANCE

    strips = records(Strip, len(widths))
    strips["left"], strips["right"] = edges[:-1], edges[1:]
    strips["pressure"], strips["pressure_slope"] = start_and_slope(seen(geometry.pressure))
    strips["water"], strips["water_slope"] = start_and_slope(water)
    strips["pond"], strips["pond_slope"] = start_and_slope(section.water_unit_weight * np.maximum(water - bands[0], 0))
    strips["last"] = np.cumsum(present.sum(axis=0))
    strips["first"] = strips["last"] - present.sum(axis=0)
    return strips, cells


def _forces(section: Section, mirror: int) -> Records[Force]:
    rows = []
    for place, force in enumerate(section.point_forces, start=len(section.layers) * layout.PER_LAYER):
        lowest, highest = sorted(force.reach) if force.reach else (-np.inf, force.y)
        rows.append((mirror * force.x, force.y, -mirror * force.horizontal, force.vertical, lowest, highest, place))
    return records(Force, rows)


def _variation(section: Section, strengths: Strengths) -> Variation:
    layers = section.layers
    no_grid: tuple[Any, ...] = (0, 0, 0, 0, 0, 0, 0, layout.NO_GRID)
    grids = [[no_grid] * layout.GRIDS_PER_LAYER for _ in layers]
    by_angle = np.full((len(layers), 2, len(layout.ANGLES)), np.nan)
    stresses = [np.zeros(0)]
    for index, layer in enumerate(layers):
        direction, gain = strengths.directions.get(layer.name), strengths.gains.get(layer.name)
        if direction:
            by_angle[index, 0] = direction(layout.ANGLES)
        elif layer.anisotropy:
            by_angle[index, 0] = layer.anisotropy.on_plane(layout.ANGLES, layer.friction_angle.mean)
        elif gain:
            by_angle[index, 0] = 1
        if gain:
            by_angle[index, 1] = gain.ratio(layout.ANGLES)
            grids[index][layout.GAIN_GRID] = _grid(gain.x, gain.y, sum(map(len, stresses)))
            stresses.append(np.ravel(gain.stress))
    start = len(layers) * layout.PER_LAYER + len(section.point_forces)
    for field in strengths.fields:
        slot = layout.COHESION_GRID if field.key == "cohesion" else layout.FRICTION_GRID
        grid = (0, 0, 0, 0, field.size, 1, start, layout.BY_SLICE) if field.axes is None else _grid(*field.axes, start)
        grids[section.layer_index(field.layer)][slot] = grid
        start += field.size
    return Variation(records(Grid, [grid for own in grids for grid in own]), by_angle, np.concatenate(stresses))


def _grid(x: Array, y: Array, start: int) -> tuple[Any, ...]:
    return x[0], y[0], x[1] - x[0], y[1] - y[0], len(x), len(y), start, layout.IN_SPACE


def slice_buffer(tables: Tables, points: int = 4) -> Room:
    """Room for the slices of any path of so many points: each piece of it may round its share up by one.

    It serves these tables alone, since the kernels leave at 0 the fields for which they have no use.
    """
    deepest = int((tables.strips["last"] - tables.strips["first"]).max())
    count = int(tables.settings["slices"][0]) + 2 * len(tables.cells) + 2 * points * deepest
    return Room(records(Slice, count), records(Crossing, len(tables.bars)))
