"""The figures of `cement_ground.columns`."""

import math
from itertools import accumulate, pairwise

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Area, Axis, Level, Line, Mark, Plot
from shosa_cement_ground.columns.equations.block import Block
from shosa_cement_ground.columns.inputs import ColumnsInputs

_COLUMNS_DRAWN = 7


def _box(left: float, right: float, top: float, bottom: float) -> tuple[list[float], list[float]]:
    return [left, right, right, left, math.nan], [top, top, bottom, bottom, math.nan]


def section_plot(inputs: ColumnsInputs) -> Plot:
    """One side of the fill. The columns are drawn at their area ratio, not at their size."""
    depth, height = inputs.treated_depth, inputs.fill_height or 0.0
    shoulder = height * (inputs.side_slope or 0)
    inner = inputs.walls.width if inputs.walls else shoulder
    reach = 1.5 * (inputs.base_depth + height)
    left, right = (-reach / 2 if shoulder else 0), max(inner, shoulder) + reach
    marks: list[Mark] = []
    bounds = pairwise([0, *accumulate(layer.thickness for layer in inputs.layers)])
    for number, (layer, (top, bottom)) in enumerate(zip(inputs.layers, bounds, strict=True), start=1):
        x, y = _box(left, right, -top, -bottom)
        label = f"{number}. {layer.name}" if layer.name else Text("Layer {number}", number=number)
        marks.append(Area(x=x, y=y, label=label, material="sand" if layer.friction_angle else "clay"))
    if height:
        marks.append(Area(x=[0, shoulder, right, right], y=[0, height, height, 0], label=Text("Fill"), material="fill"))
    pitch = (right - inner) / _COLUMNS_DRAWN
    middles, half = inner + pitch * (np.arange(_COLUMNS_DRAWN) + 0.5), pitch * inputs.area_ratio / 2
    boxes = [_box(middle - half, middle + half, 0, -depth) for middle in middles]
    if inputs.walls:
        boxes.append(_box(0, inner, 0, -depth))
    x, y = ([value for box in boxes for value in box[axis]] for axis in (0, 1))
    marks.append(Area(x=x, y=y, label=Text("Treated soil"), material="structure"))
    if inputs.walls and inputs.water_depth < inputs.base_depth:
        marks.append(Level(y=-inputs.water_depth, label=Text("Water table")))
    return Plot(
        x=Axis(label=Text("$x$ (m)"), limits=(left, right)),
        y=Axis(label=Text("Height above the ground (m)")),
        marks=tuple(marks),
        to_scale=True,
    )


def pressure_plot(block: Block, depth: float) -> Plot:
    """The pressures on both faces, from the ground to the tips."""
    marks = []
    for label, pressures in (
        (Text("Active, on the inner face"), block.active_pressures),
        (Text("Passive, on the outer face"), block.passive_pressures),
    ):
        depths, values = zip(*(point for stratum in block.above(depth) for point in pressures(stratum)), strict=True)
        marks.append(Line(x=values, y=depths, label=label))
    return Plot(
        x=Axis(label=Text("Horizontal pressure (kPa)")),
        y=Axis(label=Text("Depth (m)"), inverted=True),
        marks=tuple(marks),
        height=45,
    )
