"""Marching through time by the backward formula of second order, with each step as long as its error allows."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from shosa.checks import NotConverged, Text
from shosa_slope.arrays import Floats
from shosa_slope.flow.solver.network import Network
from shosa_slope.flow.solver.newton import Accuracy, Forcing, State, Storing, balanced, totals

MOST_STEPS = 50_000
_STEP = Accuracy(flow=1e-3, head=1e-4, iterations=16)
# As shares of the duration: the first step, the longest, one too short to be judged, and one too short to go on with.
_FIRST, _LONGEST, _INSTANT, _HOPELESS = 1e-3, 0.08, 1e-7, 1e-13
# The formula is stable while steps grow by less than 1 + √2.
_GROWTH = 2.3


@dataclass(frozen=True, kw_only=True)
class Schedule:
    """`forcing` takes the end of a step, and the time of its rain. Every one of `stops` ends a step; the last, all.

    `tolerance` is the mean error of one step, as a saturation or as a share of the height.
    """

    forcing: Callable[[float, float], Forcing]
    stops: Floats
    heads: tuple[float, float]
    tolerance: float


class Step(NamedTuple):
    """The state at `time`, with the step's share of each of `totals`, in m³/m."""

    time: float
    state: State
    volumes: Floats


def march(network: Network, schedule: Schedule, pressure: Floats) -> Iterator[Step]:
    """Each step from time 0, when the pressure heads are `pressure`. Raises NotConverged."""
    duration, tries, time = float(schedule.stops[-1]), 0, 0.0
    water, wanted = network.water(pressure), _FIRST * duration
    rate, gained, moved, volumes = np.zeros_like(water), np.zeros_like(water), np.zeros_like(water), np.zeros(4)
    for stop in schedule.stops:
        # The past says nothing of the time after a boundary changes.
        last = math.inf
        while time < stop:
            if (tries := tries + 1) > MOST_STEPS:
                raise NotConverged(Text("The flow needs over {count} steps. Shorten its duration.", count=MOST_STEPS))
            pieces = math.ceil((stop - time) / min(wanted, _GROWTH * last, _LONGEST * duration) - 1e-9)
            length = (stop - time) / max(pieces, 1)
            ratio, end = length / last, stop if pieces <= 1 else time + length
            # Soil that is running dry cannot go on losing water as it did, so it needs the formula of first order.
            if (water + ratio**2 / (1 + 2 * ratio) * gained < -1e-6 * network.pores).any():
                ratio = 0.0
            memory, weight = ratio**2 / (1 + 2 * ratio), length * (1 + ratio) / (1 + 2 * ratio)
            forcing = schedule.forcing(end, end if ratio else end - length / 2)
            storing = Storing(schedule.heads, 1 / weight, np.maximum(water + memory * gained, 0))
            trend = ratio * moved
            guess = pressure + np.where((pressure > 0) | (np.abs(trend) < -0.3 * pressure), trend, 0.0)
            if (state := balanced(network, forcing, storing, guess, _STEP)) is None:
                wanted = _shorter(length, duration, time)
                continue
            new_rate = (state.water - storing.before) / weight
            # The trapezium rule would have stored this much more.
            missed = length * (rate + new_rate) / 2 - (state.water - water)
            error = _error(network, state, missed / weight) / schedule.tolerance
            wanted = length * min(4.0, max(0.2, 0.9 * (error + 1e-9) ** (-1 / 3 if ratio else -1 / 2)))
            if error > 2 and length > _INSTANT * duration:
                continue
            wanted = max(wanted, _INSTANT * duration / 2) if length > _INSTANT * duration / 8 else 2 * length
            volumes = memory * volumes + weight * totals(state, forcing)
            gained, moved = state.water - water, state.pressure - pressure
            time, last, pressure, water, rate = end, length, state.pressure, state.water, new_rate
            yield Step(time, state, volumes)


def _shorter(length: float, duration: float, time: float) -> float:
    if length < _HOPELESS * duration:
        raise NotConverged(
            Text("The flow did not converge after {days:.4g} days. Try another seepage.mesh_size.", days=time / 86_400)
        )
    return length / 4


def _error(network: Network, state: State, imbalance: Floats) -> float:
    """The root mean square, over the area, of what an imbalance does to the saturation and to the pressure."""
    change = network.factors.solve(np.where(state.held, 0.0, imbalance))
    effect = change * np.where(state.pressure < 0, state.capacity / network.pores, 1 / network.height)
    return math.sqrt(np.minimum(effect**2, 1) @ network.volumes / network.volumes.sum())
