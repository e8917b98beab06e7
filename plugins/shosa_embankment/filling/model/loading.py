"""The load of each stage, and how much of it the ground has taken up as effective stress."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from shosa_embankment.filling.equations.consolidation import (
    between_toes,
)
from shosa_embankment.filling.equations.stress import vertical_stress
from shosa_embankment.filling.inputs.fill import FillingInputs
from shosa_embankment.filling.model.consolidation import Array, degrees


@dataclass(frozen=True)
class State:
    """A moment in the work. `progress` is by (stage placed, layer): the load's age in days, or its given degree."""

    progress: Array

    @property
    def stage(self) -> int:
        """The index of the last stage placed."""
        return len(self.progress) - 1

    def raised(self) -> "State":
        """The same moment, with the next stage placed."""
        return State(np.vstack([self.progress, np.zeros(self.progress.shape[1])]))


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


def effective_stress(
    inputs: FillingInputs, state: State, layer: int, x: ArrayLike, depth: ArrayLike, added: Array
) -> Array:
    """Σ Δp U (kPa) at points of a layer. `added` is `added_stresses` at the same `x` and `depth`."""
    under, beside = degrees(inputs, layer, state.progress[:, layer], depth)
    reached = np.where(between_toes(x, base_width(inputs)), under, beside)
    return np.asarray(np.sum(reached * added[: state.stage + 1], axis=0))


def start_days(inputs: FillingInputs) -> list[float]:
    """The day on which each stage is placed."""
    return [sum(stage.waiting_time or 0.0 for stage in inputs.stages[:count]) for count in range(len(inputs.stages))]


def after_waiting(inputs: FillingInputs, stage: int, wait: float) -> State:
    """By theory, `wait` days after `stage` was placed. Each stage's load keeps its own clock."""
    starts = start_days(inputs)
    ages = [starts[stage] + wait - start for start in starts[: stage + 1]]
    return State(np.outer(ages, np.ones(len(inputs.layers))))


def after_reaching(inputs: FillingInputs, stage: int, given: ArrayLike) -> State:
    """Once the load of `stage` has reached the `given` degrees. The older loads have then reached at least as much."""
    return State(np.maximum(on_placing(inputs, stage).progress, np.asarray(given, dtype=float)))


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
    return State(np.zeros((1, len(inputs.layers))))
