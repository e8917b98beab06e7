"""A minimum and a root in one variable, by Brent's methods.

They take the same steps as SciPy's, whose import takes several times as long as this whole check.
"""

import math
import sys
from collections.abc import Callable
from typing import NamedTuple

_GOLDEN = (3 - math.sqrt(5)) / 2
# No minimum can be placed more finely than the root of a float's precision.
_FINEST = math.sqrt(2.2e-16)
_MOST_STEPS = 500


class _Point(NamedTuple):
    x: float
    y: float


def minimum_between(function: Callable[[float], float], low: float, high: float, tolerance: float) -> float:
    """Where a function with one minimum is least, by parabolas where they close in and golden sections elsewhere."""
    best = second = third = _at(function, low + _GOLDEN * (high - low))
    step = earlier = 0.0
    for _ in range(_MOST_STEPS):
        middle, least = (low + high) / 2, _FINEST * abs(best.x) + tolerance / 3
        if abs(best.x - middle) <= 2 * least - (high - low) / 2:
            return best.x
        above, below = _to_vertex(best, second, third)
        inside = below * (low - best.x) < above < below * (high - best.x)
        if inside and least < abs(earlier) and abs(above) < abs(below * earlier) / 2:
            vertex = above / below
            at_an_end = min(best.x + vertex - low, high - (best.x + vertex)) < 2 * least
            earlier, step = step, math.copysign(least, middle - best.x) if at_an_end else vertex
        else:
            earlier = (low if best.x >= middle else high) - best.x
            step = _GOLDEN * earlier
        new = _at(function, best.x + max(abs(step), least) * (1 if step >= 0 else -1))
        if new.y <= best.y:
            low, high = (best.x, high) if new.x >= best.x else (low, best.x)
            best, second, third = new, best, second
            continue
        low, high = (new.x, high) if new.x < best.x else (low, new.x)
        if new.y <= second.y or second.x == best.x:
            second, third = new, second
        elif new.y <= third.y or third.x in (best.x, second.x):
            third = new
    raise ArithmeticError("the search for a minimum did not converge")


def root_between(function: Callable[[float], float], low: float, high: float, tolerance: float) -> float:
    """Where a function that changes sign is zero, by interpolation where that closes in and halving elsewhere."""
    last, best = _at(function, low), _at(function, high)
    if min(last.y, best.y) > 0 or max(last.y, best.y) < 0:
        raise ArithmeticError("the search for a root has no change of sign")
    across, step, earlier = last, best.x - last.x, best.x - last.x
    for _ in range(_MOST_STEPS):
        if min(last.y, best.y) < 0 < max(last.y, best.y):
            across, step, earlier = last, best.x - last.x, best.x - last.x
        if abs(across.y) < abs(best.y):
            last, best, across = best, across, best
        least, half = (tolerance + 4 * sys.float_info.epsilon * abs(best.x)) / 2, (across.x - best.x) / 2
        if best.y == 0 or abs(half) < least:
            return best.x
        guess = _to_zero(best, last, across) if abs(earlier) > least and abs(best.y) < abs(last.y) else math.inf
        closes_in = 2 * abs(guess) < min(abs(earlier), 3 * abs(half) - least)
        earlier, step = (step, guess) if closes_in else (half, half)
        last, best = best, _at(function, best.x + (step if abs(step) > least else math.copysign(least, half)))
    raise ArithmeticError("the search for a root did not converge")


def _at(function: Callable[[float], float], x: float) -> _Point:
    y = float(function(x))
    if math.isnan(y):
        raise ArithmeticError(f"a search met no number at {x}")
    return _Point(x, y)


def _to_vertex(best: _Point, second: _Point, third: _Point) -> tuple[float, float]:
    """The step from `best` to the vertex of the parabola through the three, as a fraction whose divisor may be zero."""
    one, other = (best.x - second.x) * (best.y - third.y), (best.x - third.x) * (best.y - second.y)
    above = (best.x - third.x) * other - (best.x - second.x) * one
    return -above if other > one else above, 2 * abs(other - one)


def _to_zero(best: _Point, last: _Point, across: _Point) -> float:
    """The step from `best` to the zero of the secant, or with three points of the inverse parabola."""
    if last.x == across.x:
        return -best.y * (best.x - last.x) / (best.y - last.y)
    near, far = ((point.y - best.y) / (point.x - best.x) for point in (last, across))
    divisor = far * near * (across.y - last.y)
    return -best.y * (across.y * far - last.y * near) / divisor if divisor else math.inf
