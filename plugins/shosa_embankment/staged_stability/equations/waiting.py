"""The shortest wait that lets the next stage pass."""

import math
from bisect import bisect_left
from collections.abc import Callable

from shosa_embankment.filling.inputs.fill import FillingInputs
from shosa_embankment.filling.model.loading import State, after_reaching, after_waiting

LONGEST_WAIT = 36_500


def shortest_wait(inputs: FillingInputs, stage: int, passes: Callable[[State], bool]) -> int | None:
    """Whole days after `stage`, with the earlier waits as planned. None if a century would not do."""
    planned = math.ceil(inputs.lifts[stage].waiting_time or 0)
    return _least(planned, LONGEST_WAIT, lambda days: passes(after_waiting(inputs, stage, days).raised(inputs)))


def least_degree(inputs: FillingInputs, stage: int, passes: Callable[[State], bool]) -> float | None:
    """The degree of consolidation that every layer must reach under `stage`, to a whole per cent."""
    percent = _least(100, 100, lambda percent: passes(after_reaching(inputs, stage, percent / 100).raised(inputs)))
    return None if percent is None else percent / 100


def _least(guess: int, most: int, suffices: Callable[[int], bool]) -> int | None:
    # Strength never falls with time, so bisection finds the first that suffices.
    low, high = 0, max(1, guess)
    while not suffices(high):
        if high >= most or (low == 0 and not suffices(most)):
            return None
        low, high = high + 1, min(most, 4 * high)
    return bisect_left(range(high), True, lo=low, key=suffices)
