"""The moments in the work at which a fill is judged."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from shosa_embankment.filling.equations.compression import Array
from shosa_embankment.filling.inputs.fill import FillingInputs
from shosa_embankment.filling.model.geometry import end_of_work, placing_days


@dataclass(frozen=True)
class State:
    """`progress` is by (stage placed, layer): the days since the placing began, or the degree given for the load."""

    progress: Array

    @property
    def stage(self) -> int:
        """The index of the last stage placed."""
        return len(self.progress) - 1

    def raised(self, inputs: FillingInputs) -> "State":
        """Once the next stage has been placed, with no further wait."""
        days = 0.0 if inputs.degrees_given else inputs.lifts[self.stage + 1].filling_time or 0.0
        return State(np.vstack([self.progress, np.zeros(self.progress.shape[1])]) + days)


def after_waiting(inputs: FillingInputs, stage: int, wait: float) -> State:
    """By theory, `wait` days after the placing of `stage` ended."""
    spans = placing_days(inputs)
    ages = [spans[stage][1] + wait - start for start, _ in spans[: stage + 1]]
    return State(np.outer(ages, np.ones(len(inputs.layers))))


def after_reaching(inputs: FillingInputs, stage: int, given: ArrayLike) -> State:
    """Once the load of `stage` has reached the `given` degrees. The older loads have then reached at least as much."""
    return State(np.maximum(on_placing(inputs, stage).progress, np.asarray(given, dtype=float)))


def at_end_of_wait(inputs: FillingInputs, stage: int) -> State:
    """The moment at which the planned wait after `stage` ends."""
    planned = inputs.lifts[stage]
    if planned.degree_of_consolidation is not None:
        return after_reaching(inputs, stage, planned.degree_of_consolidation)
    return after_waiting(inputs, stage, planned.waiting_time) if planned.waiting_time else on_placing(inputs, stage)


def on_placing(inputs: FillingInputs, stage: int) -> State:
    """The moment at which the placing of `stage` ends, which is its most critical."""
    before = at_end_of_wait(inputs, stage - 1) if stage else State(np.zeros((0, len(inputs.layers))))
    return before.raised(inputs)


def in_service(inputs: FillingInputs) -> State:
    """The finished fill once the last wait is over. A preload's time counts, but not the gain under its load."""
    last = len(inputs.stages) - 1
    if inputs.preload is None:
        return at_end_of_wait(inputs, last)
    return after_waiting(inputs, last, end_of_work(inputs) - placing_days(inputs)[last][1])
