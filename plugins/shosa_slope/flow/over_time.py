"""The least safety factor of a slope while its pore pressures change."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

import numpy as np

from shosa.mechanics.slices import Slip, SlopeModel
from shosa_slope.arrays import Floats
from shosa_slope.flow.analysis import Flow
from shosa_slope.flow.run import thinned
from shosa_slope.flow.water import Water
from shosa_slope.slips.solver import factors_or_simpler

_MOST_SOLVED = 30


class HasSlip(Protocol):
    @property
    def slip(self) -> Slip: ...


Found = TypeVar("Found", bound=HasSlip)


@dataclass(frozen=True)
class History(Generic[Found]):
    """What was found at some of a run's frames, in order."""

    solved: dict[int, Found]

    @property
    def worst(self) -> int:
        return min(self.solved, key=lambda frame: self.solved[frame].slip.factor)


class Wetted:
    """A flow's pore pressures at each of its times, with the allowance for their error."""

    def __init__(self, flow: Flow) -> None:
        self.flow, self.times = flow, flow.fine.times
        self.water, self._pressures = Water(flow.problem, flow.fine.mesh), flow.cautious_pressures()

    def at(self, model: SlopeModel, frame: int) -> SlopeModel:
        return self.water.on(model, self._pressures[frame], float(self.times[frame]))

    def on_coarser_mesh(self, model: SlopeModel, slip: Slip, frame: int) -> float:
        """The least factor on a slip's surface in the coarse run, at its times next to that of `frame`."""
        run = self.flow.coarse
        water, next_one = Water(self.flow.problem, run.mesh), int(np.searchsorted(run.times, self.times[frame]))
        near = range(max(next_one - 1, 0), min(next_one + 2, len(run.times)))
        return min(_factor(water.on(model, run.pressures[one], float(run.times[one])), slip) for one in near)

    def history(
        self, model: SlopeModel, solve: Callable[[SlopeModel], Found], most: int = _MOST_SOLVED
    ) -> History[Found]:
        """Solves the frames that best describe the flow, and then any other at which the worst slip is worse still."""
        times, frames = self.times.tolist(), list(self._pressures)
        while len(times) > most:
            times, frames = thinned(times, frames)
        solved = {int(frame): solve(self.at(model, frame)) for frame in np.searchsorted(self.times, times)}
        if others := {frame: self.at(model, frame) for frame in range(len(self.times)) if frame not in solved}:
            slip = solved[History(solved).worst].slip
            factors = {frame: _factor(wet, slip) for frame, wet in others.items()}
            if factors[least := min(factors, key=factors.__getitem__)] < slip.factor:
                solved[least] = solve(others[least])
        return History(dict(sorted(solved.items())))


def _factor(model: SlopeModel, slip: Slip) -> float:
    found: Floats = factors_or_simpler(model, slip, {})[0]
    return math.inf if math.isnan(found[0]) else float(found[0])
