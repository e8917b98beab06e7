"""Negative friction down to a neutral plane. Stresses are in kPa, and lengths in m."""

import math
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from shosa_pile.capacity.equations.formats import WATER_UNIT_WEIGHT
from shosa_pile.capacity.equations.neighbourhood import Neighbourhood
from shosa_pile.capacity.equations.piles import Pile, shaft_resistance
from shosa_pile.capacity.inputs.tables import NegativeFriction
from shosa_pile.ground.profiles import RESOLUTION, Ground

SOFT_CLAY_N = 4


class Stretch(NamedTuple):
    """Of shaft, by depth below the head, with σ'_v at its ends. `upward` is the rule's friction, and `downward` f_n."""

    layer: str
    top: float
    length: float
    top_stress: float
    bottom_stress: float
    upward: float
    downward: float


class Drag(NamedTuple):
    """The neutral plane's depth below the head, the shaft above it, Σ l f_n in kN/m, and R_nf in kN."""

    neutral_depth: float
    stretches: list[Stretch]
    friction: float
    load: float


def effective_stress(fill: NegativeFriction, depth: float) -> float:
    """σ'_v once the ground has consolidated. Above the ground, it is that at the base of the fill."""
    below_water = max(depth - fill.water_depth, 0)
    return fill.fill_pressure + fill.unit_weight * max(depth, 0) - WATER_UNIT_WEIGHT * below_water


def mean_drag(at_top: float, at_bottom: float, least: float) -> float:
    """The mean of the greater of `least`, and a friction that rises linearly from `at_top` to `at_bottom`."""
    if least <= at_top:
        return (at_top + at_bottom) / 2
    return least if least >= at_bottom else least + (at_bottom - least) ** 2 / (2 * (at_bottom - at_top))


def load_at_neutral_plane(permanent: Any, drag: Any) -> Any:
    """The greatest axial force, in kN."""
    return permanent + drag


def soft_base(pile: Pile, ground: Ground, overconsolidated_depth: float | None) -> float:
    """The depth below the ground at which the deepest soft ground ends, or 0 with none (own method).

    That is half a metre or more of peat, fill, or clay of N ≤ 4, which is not stated to be overconsolidated.
    """
    stated = math.inf if overconsolidated_depth is None else overconsolidated_depth - ground.head_depth
    base = thickness = 0.0
    for layer, n_value in zip(pile.layers, pile.n_value[-1].tolist(), strict=True):
        end = min(layer.bottom, ground.depth, {True: 0.0, False: math.inf, None: stated}[layer.overconsolidated])
        is_soft = layer.soil in ("clay", "unknown") and n_value <= SOFT_CLAY_N + 1e-6 and end > layer.top
        thickness = thickness + end - layer.top if is_soft else 0.0
        if thickness >= RESOLUTION - 1e-6:
            base = ground.head_depth + end
    return base


def drag_on(around: Neighbourhood, fill: NegativeFriction, neutral_depth: float, head_depth: float) -> Drag:
    """f_n is β_n σ'_v, and at least the rule's own friction (own method). Both depths are below the ground."""
    pile, plane = around.pile, neutral_depth - head_depth
    row = min(int(np.searchsorted(pile.lengths, plane)), len(pile.lengths) - 1)
    edges = np.unique(np.clip([*pile.tops, -head_depth, fill.water_depth - head_depth, plane], 0, plane)).tolist()
    stretches = []
    for top, bottom in pairwise(edges):
        place = int(np.searchsorted(pile.tops, top, side="right")) - 1
        upper, lower = (effective_stress(fill, head_depth + depth) for depth in (top, bottom))
        upward = float(np.nan_to_num(around.resistance.unit_shaft[row, place]))
        downward = mean_drag(fill.drag_coefficient * upper, fill.drag_coefficient * lower, upward)
        stretches.append(Stretch(pile.layers[place].name, top, bottom - top, upper, lower, upward, downward))
    friction = sum(stretch.length * stretch.downward for stretch in stretches)
    return Drag(plane, stretches, friction, float(shaft_resistance(pile.diameter, friction)))
