"""The water balance of each node, compiled.

Along a link the flow is T [G(ψ_upper + rise) − G(ψ_lower)], where G′ is the relative permeability at the link's middle
if the water stood at rest from that end. So still water stays still, and more pressure at one end never sends less
water to the other, which is why Newton's method copes with dry soil. As the upper end nears saturation, a further term
leads to the flow of linear elements. Downward flow is also held to what gravity and suction could draw from the upper
end, which is exact where the mesh is coarser than the soil's curve.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from shosa.mechanics.compiling import cached_kernel
from shosa_slope.arrays import Floats

_Function = TypeVar("_Function", bound=Callable[..., Any])
_ARITHMETIC: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract", "nsz"}}
kernel = cached_kernel(nogil=True, **_ARITHMETIC)

# A soil's table has a row at each suction of (row)⁴ × its first step. `potential` is ∫ k_r dψ from the dry end.
KNOTS = 2000
KNOT = np.dtype([(name, "f8") for name in ("suction", "per_width", "potential", "relative", "draining", "saturation")])
# `table` is the first row of the soil's table, and `per_step` is 0 for a soil with a free surface.
# `leak` is a trace of conductance that never dries. `middle` is half the rise, or 0 with a free surface. `wet` is G
# where the middle is just saturated, and `lacking` is how much less G gains than ψ from ψ = 0 to there.
LINK = np.dtype(
    [(name, "u8") for name in ("upper", "lower", "table")]
    + [(name, "f8") for name in ("per_step", "conductance", "leak", "rise", "length", "middle", "wet", "lacking")]
)
# The part of one soil that a node stands for. `pores` is the water that can drain from it, over `height` if it has a
# free surface, and `elastic` is the water that it takes in for 1 m of pressure.
CELL = np.dtype([("table", "u8")] + [(name, "f8") for name in ("per_step", "pores", "elastic", "height")])
# `drain` is the flow into pipes for 1 m of pressure. Over a change of `linear` in ψ, the curves are nearly straight.
NODE = np.dtype(
    [(name, "u8") for name in ("first_link", "last_link", "first_cell", "last_cell")]
    + [(name, "f8") for name in ("drain", "linear")]
)
_LONGEST_DRYING = 4.0
_CLOSE_ENOUGH = 0.1


class Arrays(NamedTuple):
    """A network, as the kernels take it. `links_of` lists the links of each node in turn."""

    knots: NDArray[Any]
    links: NDArray[Any]
    cells: NDArray[Any]
    nodes: NDArray[Any]
    links_of: NDArray[np.uint64]


def _inner(function: _Function) -> _Function:
    return cast(_Function, numba.njit(forceinline=True, **_ARITHMETIC)(function))


@_inner
def _row(knots: Any, owner: Any, suction: float) -> tuple[Any, float]:
    """The row on the wet side of a suction, and the share of the way to the next."""
    row = owner.table + np.uint64(min(math.sqrt(math.sqrt(suction * owner.per_step)), KNOTS - 2.0))
    return row, min((suction - knots[row].suction) * knots[row].per_width, 1.0)


@_inner
def _potential(knots: Any, link: Any, suction: float) -> tuple[float, float]:
    row, share = _row(knots, link, suction)
    wetter = knots[row]
    drier = knots[row + np.uint64(1)]
    relative = wetter.relative + share * (drier.relative - wetter.relative)
    return drier.potential + (drier.suction - suction) * (relative + drier.relative) / 2, relative


@_inner
def _driving(knots: Any, link: Any, pressure: float) -> tuple[float, float]:
    """G and G′, for a pressure head at the link's lower end."""
    if pressure >= link.middle:
        return pressure - link.middle + link.wet, 1.0
    return _potential(knots, link, link.middle - pressure) if link.per_step else (0.0, 0.0)


@_inner
def _flow(knots: Any, link: Any, upper: float, lower: float) -> tuple[float, float, float]:
    """From the upper end to the lower, and its derivatives by the pressure head at each."""
    fall = upper + link.rise - lower
    if upper >= 0 and lower >= 0:
        return (link.conductance + link.leak) * fall, link.conductance + link.leak, -link.conductance - link.leak
    high, by_upper = _driving(knots, link, upper + link.rise)
    low, by_lower = _driving(knots, link, lower)
    flow = high - low
    if upper > -link.middle and lower < link.middle and link.middle > 0:
        # Falling water wets the middle more than still water would. The square is exact if k_r is linear in ψ.
        share = min(1 + upper / link.middle, 1.0)
        extra = low - (lower - link.middle + link.wet) if lower > 0 else link.lacking
        flow += share * share * extra
        by_upper += 2 * share * extra / link.middle if upper < 0 else 0.0
        by_lower += share * share * (1 - by_lower) if lower > 0 else 0.0
    by_lower = -by_lower
    if flow > 0 and upper < 0 and link.rise > 0 and link.per_step > 0:
        row, share = _row(knots, link, -upper)
        wetter = knots[row]
        drier = knots[row + np.uint64(1)]
        change = (wetter.draining - drier.draining) * link.rise
        most, most_by_upper, most_by_lower = (
            wetter.draining * link.rise - share * change,
            change * wetter.per_width,
            0.0,
        )
        if flow > most and upper > lower:
            high, wetter_slope = _potential(knots, link, -upper)
            low, drier_slope = _potential(knots, link, -lower)
            most, most_by_upper, most_by_lower = most + high - low, most_by_upper + wetter_slope, -drier_slope
        if flow > most:
            flow, by_upper, by_lower = most, most_by_upper, most_by_lower
    if link.conductance < 0:
        # A link that faces an obtuse angle would draw on dry soil, so it fades as either end dries.
        fade = max(0.0, 1 + min(upper, lower) / link.length)
        fading = flow / link.length if fade > 0 else 0.0
        flow = flow * fade
        by_upper = by_upper * fade + (fading if upper < lower else 0.0)
        by_lower = by_lower * fade + (0.0 if upper < lower else fading)
    conductance, leak = link.conductance, link.leak
    return conductance * flow + leak * fall, conductance * by_upper + leak, conductance * by_lower - leak


@_inner
def _water(knots: Any, cells: Any, node: Any, pressure: float) -> tuple[float, float]:
    """What a node holds above its residual water, in m³/m, and the derivative of that."""
    water = capacity = 0.0
    for index in range(node.first_cell, node.last_cell):
        cell = cells[index]
        if pressure >= 0:
            water, capacity = water + cell.pores + cell.elastic * pressure, capacity + cell.elastic
        elif cell.per_step > 0:
            row, share = _row(knots, cell, -pressure)
            wetter = knots[row]
            drier = knots[row + np.uint64(1)]
            change = cell.pores * (wetter.saturation - drier.saturation)
            water += cell.pores * wetter.saturation - share * change
            capacity += change * wetter.per_width
        elif -pressure < cell.height:
            water, capacity = water + cell.pores * (1 + pressure / cell.height), capacity + cell.pores / cell.height
    return water, capacity


@kernel
def balance(arrays: Arrays, pressure: Floats, by_node: Floats, by_link: Floats) -> None:
    """Fills the rows of `by_node` with the outflow to links and pipes, its derivative, the water, and its derivative.

    Each row of `by_link` gets the derivative of the upper end's outflow by the lower's pressure, and the reverse.
    """
    knots, links, cells, nodes, _ = arrays
    for index in range(len(nodes)):
        drain = nodes[index].drain if pressure[index] >= 0 else 0.0
        by_node[0, index], by_node[1, index] = drain * pressure[index], drain
        by_node[2, index], by_node[3, index] = _water(knots, cells, nodes[index], pressure[index])
    for index in range(len(links)):
        link = links[index]
        flow, by_upper, by_lower = _flow(knots, link, pressure[link.upper], pressure[link.lower])
        by_node[0, link.upper] += flow
        by_node[0, link.lower] -= flow
        by_node[1, link.upper] += by_upper
        by_node[1, link.lower] -= by_lower
        by_link[index, 0], by_link[index, 1] = by_lower, -by_upper


@kernel
def advance(arrays: Arrays, pressure: Floats, per_time: float, step: Floats, moved: Floats) -> None:
    """Takes a Newton step, with each node's length set so that its own balance changes as the step foretold.

    A dry node would otherwise overshoot by orders of magnitude. The rows of `step` are the change of pressure head,
    each node's own balance, its derivative, and the least and the greatest pressure head. `moved` gets the result.
    """
    knots, links, cells, nodes, links_of = arrays
    for index in range(len(nodes)):
        node = nodes[index]
        start, change = pressure[index], step[0, index]
        straight = moved[index] = min(max(start + change, step[3, index]), step[4, index])
        if abs(straight - start) <= node.linear or min(start, straight) >= 0:
            continue
        foretold, trial, short = change * step[2, index], straight, start
        long = straight if change > 0 else max(start + _LONGEST_DRYING * change, step[3, index])
        overshot = False
        for _ in range(30):
            water, capacity = _water(knots, cells, node, trial)
            drain = node.drain if trial >= 0 else 0.0
            own, slope = per_time * water + drain * trial, per_time * capacity + drain
            for place in range(node.first_link, node.last_link):
                link = links[links_of[place]]
                is_upper = link.upper == index
                upper, lower = (trial, pressure[link.lower]) if is_upper else (pressure[link.upper], trial)
                flow, by_upper, by_lower = _flow(knots, link, upper, lower)
                own, slope = (own + flow, slope + by_upper) if is_upper else (own - flow, slope - by_lower)
            ratio = (own - step[1, index]) / foretold
            if abs(ratio - 1) < _CLOSE_ENOUGH:
                moved[index] = trial
                break
            if ratio > 1:
                long, overshot = trial, True
                moved[index] = trial
            elif trial == long:
                break
            else:
                short = trial
            # Newton's rule on the logarithm suits a curve that rises by orders of magnitude.
            guess = trial - foretold * ratio * math.log(ratio) / slope if ratio > 0 else math.nan
            if not (guess - short) * (long - guess) > 0:
                guess = trial - foretold * (ratio - 1) / slope
            trial = guess if (guess - short) * (long - guess) > 0 else (short + long) / 2 if overshot else long
