"""The load of each stage, and how much of it the ground has taken up as effective stress."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from shosa_embankment.filling.equations.consolidation import (
    barron_degree,
    between_toes,
    combined_degree,
    drains_reach,
    terzaghi_degree,
    time_factor,
)
from shosa_embankment.filling.equations.stress import vertical_stress
from shosa_embankment.filling.inputs.fill import FillingInputs

Array: TypeAlias = NDArray[np.float64]


class Progress(NamedTuple):
    """Time factors and degrees of consolidation of one layer. The radial ones are None without drains."""

    vertical_factor: float
    vertical: float
    radial_factor: float | None = None
    radial: float | None = None

    @property
    def degree(self) -> float:
        """With the flow in both directions."""
        return self.vertical if self.radial is None else combined_degree(self.vertical, self.radial)


@dataclass(frozen=True)
class State:
    """A moment in the work: degrees of consolidation by (stage placed, layer), `under` the fill and `beside` it."""

    under: Array
    beside: Array

    @property
    def stage(self) -> int:
        """The index of the last stage placed."""
        return len(self.under) - 1

    def raised(self) -> "State":
        """The same moment, with the next stage placed."""
        fresh = np.zeros(self.under.shape[1])
        return State(np.vstack([self.under, fresh]), np.vstack([self.beside, fresh]))


def base_width(inputs: FillingInputs) -> float:
    """From toe to toe, in m."""
    return inputs.crest_width + 2 * inputs.side_slope * inputs.stages[-1].height


def outline(inputs: FillingInputs, stage: int) -> list[tuple[float, float]]:
    """The fill from toe to toe, with the left toe at the origin."""
    height, width = inputs.stages[stage].height, base_width(inputs)
    run = inputs.side_slope * height
    return [(0.0, 0.0), (run, height), (width - run, height), (width, 0.0)]


def added_stresses(inputs: FillingInputs, x: ArrayLike, depth: ArrayLike) -> Array:
    """The total vertical stress that each stage adds, along the first axis."""
    loads = (
        [(at, y * inputs.fill_unit_weight.mean) for at, y in outline(inputs, n)] for n in range(len(inputs.stages))
    )
    return np.diff([vertical_stress(load, x, depth) for load in loads], axis=0, prepend=0)


def gaining_stress(inputs: FillingInputs, state: State, layer: int, x: ArrayLike, added: Array) -> Array:
    """Σ Δp U of a layer, less its overconsolidation. `added` is from `added_stresses`, with `x` as its last axis."""
    placed = added[: state.stage + 1]
    under, beside = (np.tensordot(degrees[:, layer], placed, 1) for degrees in (state.under, state.beside))
    stress = np.where(between_toes(x, base_width(inputs)), under, beside)
    return np.asarray(np.maximum(stress - (inputs.layers[layer].preoverburden or 0), 0))


def start_days(inputs: FillingInputs) -> list[float]:
    """The day on which each stage is placed."""
    return [sum(stage.waiting_time or 0.0 for stage in inputs.stages[:count]) for count in range(len(inputs.stages))]


def progress(inputs: FillingInputs, index: int, age: float) -> Progress:
    """How far a layer has consolidated, `age` days after a load was placed."""
    layer, drains = inputs.layers[index], inputs.drains
    if layer.consolidation_coefficient is None or layer.drainage_path is None:
        return Progress(0.0, 0.0)
    factor = time_factor(layer.consolidation_coefficient, age, layer.drainage_path)
    vertical = float(terzaghi_degree(factor))
    if drains is None or not drains_reach(inputs.depths[index] + layer.thickness / 2, drains.depth):
        return Progress(factor, vertical)
    coefficient = layer.horizontal_consolidation_coefficient or layer.consolidation_coefficient
    radial_factor = time_factor(coefficient, age, drains.influence_diameter)
    radial = float(barron_degree(radial_factor, drains.influence_diameter / drains.diameter))
    return Progress(factor, vertical, radial_factor, radial)


def after_waiting(inputs: FillingInputs, stage: int, wait: float) -> State:
    """By theory, `wait` days after `stage` was placed. Each stage's load keeps its own clock."""
    starts = start_days(inputs)
    ages = [starts[stage] + wait - start for start in starts[: stage + 1]]
    rows = [[progress(inputs, layer, age) for layer in range(len(inputs.layers))] for age in ages]
    return State(
        np.array([[item.degree for item in row] for row in rows]),
        np.array([[item.vertical for item in row] for row in rows]),
    )


def after_reaching(inputs: FillingInputs, stage: int, degrees: ArrayLike) -> State:
    """Once the load of `stage` has reached `degrees`. The older loads have then reached at least as much."""
    reached = np.maximum(on_placing(inputs, stage).under, np.asarray(degrees, dtype=float))
    return State(reached, reached)


def at_end_of_wait(inputs: FillingInputs, stage: int) -> State:
    """The moment at which the planned wait after `stage` ends."""
    planned = inputs.stages[stage]
    if planned.degree_of_consolidation is not None:
        return after_reaching(inputs, stage, planned.degree_of_consolidation)
    return after_waiting(inputs, stage, planned.waiting_time) if planned.waiting_time else on_placing(inputs, stage)


def on_placing(inputs: FillingInputs, stage: int) -> State:
    """The moment at which `stage` is placed, which is its most critical."""
    if stage > 0:
        return at_end_of_wait(inputs, stage - 1).raised()
    fresh = np.zeros((1, len(inputs.layers)))
    return State(fresh, fresh)
