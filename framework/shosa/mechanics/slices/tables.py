"""A model's geometry, packed for the kernels."""

from typing import TYPE_CHECKING

import numpy as np

from shosa.mechanics.lines import Array
from shosa.mechanics.slices.geometry import TOLERANCE
from shosa.mechanics.slices.kernels import layout
from shosa.mechanics.slices.kernels.layout import Records, Tables

if TYPE_CHECKING:
    from shosa.mechanics.slices.model import SlopeModel
    from shosa.mechanics.slices.section import Section


def pack(model: "SlopeModel", mirror: int) -> Tables:
    """With `mirror` = -1, x is reversed."""
    section, geometry = model.section, model.geometry
    crack_water = section.tension_crack.water_depth if section.tension_crack else 0.0
    settings = (section.base, section.water_unit_weight, model.seismic_coefficient, crack_water, mirror, model.slices)
    edges = mirror * geometry.edges[::mirror]
    tops, water = geometry.tops[:, ::mirror, ::mirror], geometry.water[::mirror, ::mirror]
    strips, cells = _strips_and_cells(section, edges, tops, water, geometry.pressure[::mirror])
    faces = [
        (edges[k], min(left, right), max(left, right), pond, 1.0 if right > left else -1.0)
        for k, (left, right) in enumerate(zip(tops[0, :-1, 1], tops[0, 1:, 0], strict=True), start=1)
        if abs(right - left) > TOLERANCE
        and (pond := water[k - 1, 1] if right > left else water[k, 0]) > min(left, right)
    ]
    grids, by_angle, stresses = _strength_tables(model)
    return Tables(
        np.array([settings], layout.SETTINGS),
        strips,
        cells,
        np.array(faces, layout.FACE),
        _forces(section, mirror),
        grids,
        by_angle,
        stresses,
    )


def _strips_and_cells(
    section: "Section", edges: Array, tops: Array, water: Array, pressure: Array
) -> tuple[Records, Records]:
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

    cells = np.zeros(len(band), layout.CELL)
    cells["top"], cells["slope"] = bands[band, strip, 0], slope(bands)[band, strip]
    cells["datum"], cells["datum_slope"] = datums[band // 2, strip, 0], slope(datums)[band // 2, strip]
    cells["layer"], cells["submerged"] = band // 2, band % 2

    pond = section.water_unit_weight * np.maximum(water - tops[0], 0)
    strips = np.zeros(len(widths), layout.STRIP)
    strips["left"], strips["right"], strips["pressure"] = edges[:-1], edges[1:], pressure
    strips["water"], strips["water_slope"] = water[:, 0], slope(water)
    strips["pond"], strips["pond_slope"] = pond[:, 0], slope(pond)
    strips["last"] = np.cumsum(present.sum(axis=0))
    strips["first"] = strips["last"] - present.sum(axis=0)
    return strips, cells


def _forces(section: "Section", mirror: int) -> Records:
    rows = []
    for place, force in enumerate(section.point_forces, start=len(section.layers) * layout.PER_LAYER):
        lowest, highest = sorted(force.reach) if force.reach else (-np.inf, force.y)
        rows.append((mirror * force.x, force.y, -mirror * force.horizontal, force.vertical, lowest, highest, place))
    return np.array(rows, layout.FORCE)


def _strength_tables(model: "SlopeModel") -> tuple[Records, Array, Array]:
    layers = model.section.layers
    grids = np.zeros((len(layers), 3), layout.GRID)
    grids["start"] = -1
    by_angle = np.full((len(layers), 2, len(layout.ANGLES)), np.nan)
    stresses = [np.zeros(0)]
    for index, layer in enumerate(layers):
        direction, gain = model.directions.get(layer.name), model.gains.get(layer.name)
        if direction:
            by_angle[index, 0] = direction(layout.ANGLES)
        elif layer.anisotropy:
            by_angle[index, 0] = layer.anisotropy.on_plane(layout.ANGLES, layer.friction_angle.mean)
        elif gain:
            by_angle[index, 0] = 1
        if gain:
            by_angle[index, 1] = gain.ratio(layout.ANGLES)
            grids[index, layout.GAIN_GRID] = _grid(gain.x, gain.y, sum(map(len, stresses)))
            stresses.append(np.ravel(gain.stress))
    start = len(layers) * layout.PER_LAYER + len(model.section.point_forces)
    for (name, key), places in model.fields.items():
        slot = layout.COHESION_GRID if key == "cohesion" else layout.FRICTION_GRID
        grid = (0, 0, 0, 0, places.size, 0, start) if places.axes is None else _grid(*places.axes, start)
        grids[model.section.layer_index(str(name)), slot] = grid
        start += places.size
    return grids, by_angle, np.concatenate(stresses)


def _grid(x: Array, y: Array, start: int) -> tuple[float, float, float, float, int, int, int]:
    return x[0], y[0], x[1] - x[0], y[1] - y[0], len(x), len(y), start


def slice_buffer(tables: Tables, points: int = 4) -> Records:
    """Room for the slices of any path of so many points: each piece of it may round its share up by one."""
    deepest = int((tables.strips["last"] - tables.strips["first"]).max())
    return np.empty(int(tables.settings["slices"][0]) + 2 * len(tables.cells) + 2 * points * deepest, layout.SLICE)
