"""Consolidation of a column of ground in time, by finite volumes.

Each cell loses the water that flows to its neighbours and to the drains:

    ∂ε/∂t = −∂/∂z (K ∂u/∂z) + r ∫ K dσ′,   with K = k_v/γ_w, and the integral from σ′ to σ′ + u.

With constant m_v that is Terzaghi's equation with Hansbo's drains. Each step is Alexander's two-stage implicit
Runge-Kutta method, which is of second order and damps what it cannot follow.
"""

import math
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from shosa.checks import NotConverged, Text
from shosa.mechanics.compiling import cached_kernel
from shosa_embankment.filling.equations.compression import Array, Soil, respond

_kernel = cached_kernel(Path(__file__).with_name("compression.py"), error_model="numpy")

_STAGE = 1 - math.sqrt(0.5)
_GROWTH = 1.2
# Euler's method takes the first steps after a change of load: it cannot overshoot, and so preloads no cell.
_PLAIN_STEPS = 4
_MOST_ITERATIONS = 200
_TOLERANCE = 1e-6


class Flow(NamedTuple):
    """By cell: K (m²/day/kPa), which is nil where the cell drains at once, and r (1/m²).

    Beyond the stress `knee`, K falls as 1/σ′. `sealed` is by face, from the top of the first cell.
    """

    thickness: Array
    conductivity: Array
    knee: Array
    radial: Array
    sealed: NDArray[np.bool_]


class Steps(NamedTuple):
    """The `days` at which steps end. A repeated day is a sudden change of load, and `placed` is by (day, load)."""

    days: Array
    placed: Array
    plain: NDArray[np.bool_]


def steps(spans: ArrayLike, wanted: ArrayLike, first: float, fineness: float) -> Steps:
    """Steps that grow from `first` days after each change of load, and end on each day `wanted`, the last included.

    `spans` has each load's first and last day of placing.
    """
    begins, ends = np.asarray(spans, dtype=float).T
    wanted = np.asarray(wanted, dtype=float)
    events = np.unique(np.minimum([0, *begins, *ends, wanted.max()], wanted.max()))
    growth, days, sudden, plain = _GROWTH ** (1 / fineness), [[0.0, 0.0]], [[False, True]], [[True, True]]
    for start, end in pairwise(events):
        scale = first / (_GROWTH - 1)
        count = math.ceil(math.log1p((end - start) / scale) / math.log(growth))
        inside = np.concatenate([start + scale * (growth ** np.arange(1, count) - 1), wanted])
        inside = np.unique(inside[(inside > start) & (inside < end)])
        days.append([*inside, end, end])
        sudden.append([True] * inside.size + [False, True])
        plain.append([number < _PLAIN_STEPS for number in range(inside.size + 2)])
    day, after = np.concatenate(days)[:, None], np.concatenate(sudden)[:, None]
    ramped = np.clip((day - begins) / np.where(ends > begins, ends - begins, 1), 0, 1)
    placed = np.where(ends > begins, ramped, (day > begins) | ((day == begins) & after))
    return Steps(day[:, 0], placed, np.concatenate(plain))


def consolidate(soil: Soil, flow: Flow, timing: Steps, added: Array) -> tuple[Array, Array]:
    """The added effective stress (kPa) and the strain, by (day, cell), under the stresses `added` by (load, cell)."""
    loads = timing.placed @ added
    stress, strain = np.empty_like(loads), np.empty_like(loads)
    if not _march(soil, flow, timing, loads, stress, strain):
        raise NotConverged(Text("The consolidation found no solution. Check the units of the layers' properties."))
    return stress - soil.initial, strain - strain[0]


def potential(stress: Array, knee: Array) -> Array:
    """∫ K dσ′ over K before the knee, in kPa."""
    below = np.minimum(stress, knee)
    return np.asarray(below * (1 + np.log(stress / below)))


@_kernel
def _march(soil: Soil, flow: Flow, timing: Steps, loads: Array, stresses: Array, strains: Array) -> bool:
    size = soil.initial.size
    stress, peak = soil.initial.copy(), soil.yielding.copy()
    total, base, strain, work = np.empty(size), np.empty(size), np.empty(size), np.zeros((7, size + 2))
    respond(soil, stress, peak, strain, base)
    for step in range(timing.days.size):
        last = max(step - 1, 0)
        length = timing.days[step] - timing.days[last]
        stages = 1 if timing.plain[step] or length == 0 else 2
        for stage in range(stages):
            share = _STAGE if stage < stages - 1 else 1.0
            for cell in range(size):
                total[cell] = soil.initial[cell] + loads[last, cell] + share * (loads[step, cell] - loads[last, cell])
                base[cell] = strain[cell] if stage == 0 else base[cell] + (strain[cell] - base[cell]) * (1 / _STAGE - 1)
            weight = length if stages == 1 else _STAGE * length
            if not _balance(soil, flow, (total, base, peak), weight, stress, strain, work):
                return False
        for cell in range(size):
            peak[cell] = max(peak[cell], stress[cell])
            stresses[step, cell], strains[step, cell] = stress[cell], strain[cell]
    return True


@_kernel
def _balance(
    soil: Soil, flow: Flow, given: tuple[Array, Array, Array], days: float, stress: Array, strain: Array, work: Array
) -> bool:
    """Newton's method for the `stress` at which the strain beyond `base` is the water that leaves in `days`."""
    total, base, peak = given
    size, tangent, change = stress.size, work[0], work[6]
    for cell in range(size):
        if flow.conductivity[cell] == 0:
            stress[cell] = total[cell]
    settled = days == 0
    for iteration in range(_MOST_ITERATIONS):
        respond(soil, stress, peak, strain, tangent)
        if settled:
            return True
        _corrections(flow, (total, base, stress, strain), days, work)
        settled = True
        # Half steps end any cycling about a corner of the compression curve.
        share = 1.0 if iteration < 20 else 0.5
        for cell in range(size):
            if not abs(change[cell + 1]) <= _TOLERANCE * total[cell]:
                settled = False
            moved = stress[cell] + share * change[cell + 1]
            stress[cell] = min(max(moved, stress[cell] / 3), 4 * stress[cell]) if soil.logarithmic[cell] else moved
    return False


@_kernel
def _corrections(flow: Flow, state: tuple[Array, Array, Array, Array], days: float, work: Array) -> None:
    """One step of Newton's method, by Thomas's elimination, into the last row of `work`.

    The rows after the first run from a place above the column to one below it, where there is no excess pressure.
    """
    total, base, stress, strain = state
    tangent, excess, resistance, rise = work[0], work[1], work[2], work[3]
    upper, right, change, size = work[4], work[5], work[6], stress.size
    for cell in range(size):
        half = flow.thickness[cell] / (2 * flow.conductivity[cell]) if flow.conductivity[cell] else 0.0
        rise[cell + 1] = half / flow.knee[cell] if stress[cell] > flow.knee[cell] else 0.0
        resistance[cell + 1] = max(half, rise[cell + 1] * stress[cell])
        excess[cell + 1] = total[cell] - stress[cell]
    for cell in range(size):
        at, thickness, knee = cell + 1, flow.thickness[cell], flow.knee[cell]
        if flow.conductivity[cell] == 0:
            upper[at] = right[at] = 0.0
            continue
        up = 0.0 if flow.sealed[cell] else 1 / (resistance[at] + resistance[at - 1])
        down = 0.0 if flow.sealed[at] else 1 / (resistance[at] + resistance[at + 1])
        out_up, out_down = up * (excess[at] - excess[at - 1]), down * (excess[at] - excess[at + 1])
        leaving = out_up + out_down
        slope = up * (1 + out_up * rise[at]) + down * (1 + out_down * rise[at])
        drains = flow.radial[cell] * flow.conductivity[cell] * thickness
        if drains > 0:
            start, end = stress[cell], total[cell]
            beyond = knee * math.log(max(end, knee) / max(start, knee)) if max(start, end) > knee else 0.0
            leaving = leaving + drains * (min(end, knee) - min(start, knee) + beyond)
            slope = slope + drains * (knee / start if start > knee else 1.0)
        lower = -days * up * (1 - out_up * rise[at - 1])
        pivot = thickness * tangent[cell] + days * slope - lower * upper[at - 1]
        upper[at] = -days * down * (1 - out_down * rise[at + 1]) / pivot
        right[at] = (days * leaving - thickness * (strain[cell] - base[cell]) - lower * right[at - 1]) / pivot
    for at in range(size, 0, -1):
        change[at] = right[at] - upper[at] * change[at + 1]
