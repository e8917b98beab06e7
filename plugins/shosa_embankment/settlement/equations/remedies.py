"""The widest drains, and the lowest preload, that meet the criteria."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import cache

from shosa.checks import OutOfScope, Work
from shosa_embankment.filling.limits import refuse_great_strain, refuse_overload
from shosa_embankment.filling.model.settling import Settling
from shosa_embankment.settlement.equations.outcome import days_asked, settlements
from shosa_embankment.settlement.equations.scatter import exceedance
from shosa_embankment.settlement.inputs import SettlementInputs

# In m.
STEP, CLOSEST, WIDEST, HIGHEST = 0.05, 0.5, 6.0, 10.0


def widest_spacing(inputs: SettlementInputs, work: Work) -> float | None:
    """In m, to a whole `STEP`. None if no spacing from `CLOSEST` to `WIDEST` will do."""
    drains = inputs.drains
    assert drains is not None
    closest = max(CLOSEST, drains.smear_diameter or 0, drains.diameter + STEP)

    def spaced(spacing: float) -> SettlementInputs:
        return inputs.model_copy(update={"drains": drains.model_copy(update={"spacing": spacing})})

    return _first(_steps(closest, WIDEST)[::-1], spaced, work)


def least_preload(inputs: SettlementInputs, work: Work) -> float | None:
    """In m, to a whole `STEP`, with its times as planned. None if none that fits on the crest will do."""
    preload = inputs.preload
    assert preload is not None

    def raised(height: float) -> SettlementInputs:
        return inputs.model_copy(update={"preload": preload.model_copy(update={"height": height})})

    return _first(_steps(0, min(HIGHEST, inputs.crest_width / (2 * inputs.side_slope) - STEP / 2)), raised, work)


def _steps(least: float, most: float) -> list[float]:
    return [
        round(count * STEP, 2) for count in range(math.ceil(least / STEP - 1e-9), math.floor(most / STEP + 1e-9) + 1)
    ]


def _first(values: Sequence[float], changed: Callable[[float], SettlementInputs], work: Work) -> float | None:
    """More drains or preload add to the final settlement as they take from the residual, so each value is tried."""

    @cache
    def at_means(value: float) -> tuple[float, float] | None:
        return _within_limits(changed(value))

    def likely_enough(value: float) -> bool:
        inputs, found = changed(value), at_means(value)
        target = inputs.target_failure_probability or 1.0
        return found is not None and exceedance(inputs, found, work).interval[1] <= target

    first = next((value for value in values if at_means(value)), None)
    if first is None or changed(first).target_failure_probability is None:
        return first
    # Sampling is too slow for every value. It strides on until one passes, and then halves the last stride.
    rest, failed, stride = [value for value in values[values.index(first) :] if at_means(value)], -1, 2
    while failed < len(rest) - 1:
        tried = min(failed + stride, len(rest) - 1)
        if likely_enough(rest[tried]):
            return rest[bisect_left(rest, True, lo=failed + 1, hi=tried, key=likely_enough)]
        failed, stride = tried, 2 * stride
    return None


def _within_limits(inputs: SettlementInputs) -> tuple[float, float] | None:
    settling = Settling(inputs)
    try:
        refuse_overload(settling)
        history = settling.history(days_asked(inputs))
        refuse_great_strain(settling.column, history.final)
    except OutOfScope:
        return None
    found = settlements(inputs, history)
    return (
        found if all(value <= (limit or math.inf) for value, limit in zip(found, inputs.limits, strict=True)) else None
    )
