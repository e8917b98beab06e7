"""The shape of the fill at each stage, its stresses, and the days on which it is placed.

The left toe is the origin, and a preload counts as one more stage.
"""

from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from shosa_embankment.filling.equations.compression import Array
from shosa_embankment.filling.equations.stress import vertical_stress
from shosa_embankment.filling.inputs.fill import FillingInputs

Outline: TypeAlias = Sequence[tuple[float, float]]


def outline(inputs: FillingInputs, stage: int, make_up: float = 0.0) -> list[tuple[float, float]]:
    """From toe to toe. `make_up` (m) raises the last stage's crest between the same shoulders."""
    slope, last, berm = inputs.side_slope, len(inputs.stages) - 1, inputs.berm
    height = inputs.stages[min(stage, last)].height
    left = [(0.0, 0.0)]
    if berm and height > berm.height:
        left += [(slope * berm.height, berm.height), (slope * berm.height + berm.width, berm.height)]
    shoulder = slope * height + (berm.width if berm and height > berm.height else 0)
    left.append((shoulder, height + (make_up if stage >= last else 0)))
    if inputs.preload and stage > last:
        left.append((shoulder + slope * inputs.preload.height, left[-1][1] + inputs.preload.height))
    return [*left, *((inputs.base_width - x, y) for x, y in reversed(left))]


def influences(
    inputs: FillingInputs,
    x: ArrayLike,
    depth: ArrayLike,
    make_up: float = 0.0,
    stress: Callable[[Outline, ArrayLike, ArrayLike], Array] = vertical_stress,
) -> Array:
    """The stress that each stage adds, along the first axis, for a unit weight of 1."""
    totals = [stress(outline(inputs, stage, make_up), x, depth) for stage in range(len(inputs.lifts))]
    return np.diff(totals, axis=0, prepend=0)


def drained_span(inputs: FillingInputs) -> tuple[float, float]:
    """Drains stand between the toes that the fill would have without berms."""
    berm = inputs.berm.width if inputs.berm else 0.0
    return berm, inputs.base_width - berm


def placing_days(inputs: FillingInputs) -> list[tuple[float, float]]:
    """The days on which the placing of each stage starts and ends."""
    lengths = [(stage.filling_time or 0.0) + (stage.waiting_time or 0.0) for stage in inputs.lifts]
    starts = accumulate(lengths, initial=0.0)
    return [(start, start + (stage.filling_time or 0.0)) for start, stage in zip(starts, inputs.lifts, strict=False)]


def end_of_work(inputs: FillingInputs) -> float:
    """The day on which the last wait ends, and any preload is removed."""
    return placing_days(inputs)[-1][1] + (inputs.lifts[-1].waiting_time or 0.0)


def treated_modulus(inputs: FillingInputs, x: float, depth: Array) -> Array:
    """The constrained modulus (kPa) of the treated zone at each depth under `x`, and nil where there is none."""
    modulus, from_toe = np.zeros(depth.shape), min(x, inputs.base_width - x)
    for zone in inputs.treated_zones:
        start, end = zone.span(inputs.base_width)
        if start <= from_toe <= end + 1e-9:
            modulus = np.maximum(modulus, np.where(depth < zone.depth, zone.constrained_modulus or 0.0, 0.0))
    return modulus


def least_modulus_under_crest(inputs: FillingInputs, depth: Array) -> Array:
    """A zone stiffens the centre line only as far as the whole crest is treated."""
    shoulder, centre = (inputs.base_width - inputs.crest_width) / 2, inputs.base_width / 2
    edges = [edge for zone in inputs.treated_zones for edge in zone.span(inputs.base_width)]
    corners = np.unique(np.clip([shoulder, centre, *edges], shoulder, centre))
    # A gap of a few centimetres between two zones is rounding.
    middles = ((corners[:-1] + corners[1:]) / 2)[np.diff(corners) > min(0.05, inputs.crest_width / 100)]
    return np.asarray(np.min([treated_modulus(inputs, x, depth) for x in middles], axis=0))
