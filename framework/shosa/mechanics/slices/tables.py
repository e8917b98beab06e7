"""A model's geometry, packed for the kernels."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from shosa.mechanics.lines import Array
from shosa.mechanics.slices.geometry import TOLERANCE, Geometry
from shosa.mechanics.slices.kernels import layout
from shosa.mechanics.slices.kernels.layout import (
    Cell,
    Face,
    Force,
    Grid,
    Records,
    Settings,
    Slice,
    Strip,
    Tables,
    records,
)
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


def pack(
    section: Section, geometry: Geometry, strengths: Strengths, seismic: float, slices: int, mirror: int
) -> Tables:
    """With `mirror` = -1, x is reversed."""
    crack_water = section.tension_crack.water_depth if section.tension_crack else 0.0
    settings = (section.base, section.water_unit_weight, seismic, crack_water, mirror, slices)
    edges = mirror * geometry.edges[::mirror]
    tops, water = geometry.tops[:, ::mirror, ::mirror], geometry.water[::mirror, ::mirror]
    strips, cells = _strips_and_cells(section, edges, tops, water, geometry.pressure[::mirror])
    faces = [
        (edges[k], min(left, right), max(left, right), pond, 1.0 if right > left else -1.0)
        for k, (left, right) in enumerate(zip(tops[0, :-1, 1], tops[0, 1:, 0], strict=True), start=1)
        if abs(right - left) > TOLERANCE
        and (pond := water[k - 1, 1] if right > left else water[k, 0]) > min(left, right)
    ]
    grids, by_angle, stresses = _strength_tables(section, strengths)
    return Tables(
        records(Settings, [settings]),
        strips,
        cells,
        records(Face, faces),
        _forces(section, mirror),
        grids,
        by_angle,
        stresses,
    )


def _strips_and_cells(
    section: Section, edges: Array, tops: Array, water: Array, pressure: Array
) -> tuple[Records[Strip], Records[Cell]]:
    widths = np.diff(edges)

    def slope(ends: Array) -> Array:
        return (ends[..., 1] - ends[..., 0]) / widths

    # Each layer has a part above the water table and a part below it; most of these are empty.
    upper, lower = tops[:-1], tops[1:]
    split = np.clip(water, lower, upper)
    bands = np.stack([upper, split], axis=1).reshape(-1, *water.shape)
    present = -np.diff(np.concatenate([bands, tops[-1:]]).mean(axis=2), axis=0) > TOLERANCE
    present[0] |= ~present.any(axis=0)
    strip, band = np.nonzero(present.T)
    datums = upper.copy()
    for index, layer in enumerate(section.layers):
        if layer.cohesion_datum is not None:
            datums[index] = layer.cohesion_datum

    cells = records(Cell, len(band))
    cells["top"], cells["slope"] = bands[band, strip, 0], slope(bands)[band, strip]
    cells["datum"], cells["datum_slope"] = datums[band // 2, strip, 0], slope(datums)[band // 2, strip]
    cells["layer"], cells["submerged"] = band // 2, band % 2

    pond = section.water_unit_weight * np.maximum(water - tops[0], 0)
    strips = records(Strip, len(widths))
    strips["left"], strips["right"], strips["pressure"] = edges[:-1], edges[1:], pressure
    strips["water"], strips["water_slope"] = water[:, 0], slope(water)
    strips["pond"], strips["pond_slope"] = pond[:, 0], slope(pond)
    strips["last"] = np.cumsum(present.sum(axis=0))
    strips["first"] = strips["last"] - present.sum(axis=0)
    return strips, cells


def _forces(section: Section, mirror: int) -> Records[Force]:
    rows = []
    for place, force in enumerate(section.point_forces, start=len(section.layers) * layout.PER_LAYER):
        lowest, highest = sorted(force.reach) if force.reach else (-np.inf, force.y)
        rows.append((mirror * force.x, force.y, -mirror * force.horizontal, force.vertical, lowest, highest, place))
    return records(Force, rows)


def _strength_tables(section: Section, strengths: Strengths) -> tuple[Records[Grid], Array, Array]:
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
    return records(Grid, [grid for of_layer in grids for grid in of_layer]), by_angle, np.concatenate(stresses)


def _grid(x: Array, y: Array, start: int) -> tuple[Any, ...]:
    return x[0], y[0], x[1] - x[0], y[1] - y[0], len(x), len(y), start, layout.IN_SPACE


def slice_buffer(tables: Tables, points: int = 4) -> Records[Slice]:
    """Room for the slices of any path of so many points: each piece of it may round its share up by one."""
    deepest = int((tables.strips["last"] - tables.strips["first"]).max())
    return records(Slice, int(tables.settings["slices"][0]) + 2 * len(tables.cells) + 2 * points * deepest)
