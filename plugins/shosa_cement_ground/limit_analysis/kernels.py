"""The inner loops of the tuned solver. Arrays of two dimensions are `lane_array`s."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from shosa.mechanics.compiling import cached_kernel
from shosa_cement_ground.limit_analysis.lanes import larger, length, load, spread, store
from shosa_cement_ground.limit_analysis.mesh import Floats

RELAXATION = 1.85
_ONE = np.uint64(1)
# The rows of `Iterate.gauges`.
STEP, NEXT_STEP, MULTIPLIER, WORK, UTILISATION, DISSIPATION = range(6)


class Rows(NamedTuple):
    """A sparse matrix by rows. Unsigned indices spare Numba its test for negative ones."""

    starts: NDArray[np.uint32]
    columns: NDArray[np.uint32]
    values: Floats


class System(NamedTuple):
    """What all realisations share: the shear operator B, and BᵀB = L D Lᵀ."""

    first: Rows
    second: Floats  # the values of B's other component, on the pattern of `first`
    below: Rows
    above: Rows
    inverse_pivots: Floats
    load: Floats
    response: Floats  # (BᵀB)⁻¹ load
    compliance: float  # load · response
    is_upper: bool


class Iterate(NamedTuple):
    """The state of the realisations that are running, one in each lane."""

    capacities: Floats
    trial: Floats  # two rows for each cone
    unknowns: Floats
    residual: Floats
    gauges: Floats


@cached_kernel(Path(__file__).with_name("lanes.py"))
def advance(system: System, iterate: Iterate, iterations: int) -> None:
    """Two or more iterations. The last one fills in the gauges, and changes the step to the next."""
    for remaining in range(iterations - 1, -1, -1):
        _restore_balance(system, iterate)
        _sweep_cones(system, iterate, remaining)


@njit()
def _restore_balance(system: System, iterate: Iterate) -> None:
    """The least-squares step. Solving for a correction keeps the rounding of a graded mesh from building up."""
    unknowns, residual, gauges = iterate.unknowns, iterate.residual, iterate.gauges
    step = load(gauges, STEP)
    multiplier = load(gauges, MULTIPLIER) if system.is_upper else step
    size = len(residual)
    for row in range(size):
        store(residual, row, load(residual, row) + spread(system.load[row]) * multiplier)
    _substitute(system.below, residual, range(0, size, 1))
    for row in range(size):
        store(residual, row, load(residual, row) * spread(system.inverse_pivots[row]))
    _substitute(system.above, residual, range(size - 1, -1, -1))
    work = spread(0.0)
    for row in range(size):
        work = work + spread(system.load[row]) * (load(unknowns, row) + load(residual, row))
    # The upper bound fixes the work and finds the multiplier; the lower bound does the reverse.
    change = step - work / spread(system.compliance) if system.is_upper else spread(0.0)
    for row in range(size):
        store(unknowns, row, load(unknowns, row) + load(residual, row) + spread(system.response[row]) * change)
        store(residual, row, spread(0.0))
    store(gauges, MULTIPLIER, multiplier + change)
    store(gauges, WORK, work + spread(system.compliance) * change)


@njit()
def _substitute(triangle: Rows, values: Floats, rows: range) -> None:
    """Solve in place with a triangle whose diagonal is 1."""
    starts, columns, factors = triangle
    for row in rows:
        # Two running sums, so that one multiply-add need not wait for the last.
        even, odd = load(values, row), spread(0.0)
        term, stop = np.uint64(starts[row]), np.uint64(starts[row + 1])
        while term + _ONE < stop:
            even = even - spread(factors[term]) * load(values, columns[term])
            odd = odd - spread(factors[term + _ONE]) * load(values, columns[term + _ONE])
            term += _ONE + _ONE
        if term < stop:
            even = even - spread(factors[term]) * load(values, columns[term])
        store(values, row, even + odd)


@njit()
def _sweep_cones(system: System, iterate: Iterate, remaining: int) -> None:
    """One pass that applies B, updates the trial point, reflects it in the yield circle and applies Bᵀ.

    `trial` usually holds the next trial point less its share of B x, which saves a projection. Just before a
    gauged pass it holds the trial point itself.
    """
    (starts, columns, first), second = system.first, system.second
    capacities, trial, unknowns, residual, gauges = iterate
    one, relaxation = spread(1.0), spread(RELAXATION)
    kept, sign = spread(1.0 if system.is_upper else 0.0), spread(-1.0 if system.is_upper else 1.0)
    step_ratio = load(gauges, NEXT_STEP) / load(gauges, STEP)
    utilisation = dissipation = spread(0.0)
    for cone in range(len(capacities)):
        terms = range(np.uint64(starts[cone]), np.uint64(starts[cone + 1]))
        a = b = spread(0.0)
        for term in terms:
            unknown = load(unknowns, columns[term])
            a, b = a + spread(first[term]) * unknown, b + spread(second[term]) * unknown
        capacity, p, q = load(capacities, cone), load(trial, 2 * cone), load(trial, 2 * cone + 1)
        if remaining == 0:
            inside = capacity / larger(length(p, q), capacity)
            mirror = inside + inside - one
            stress_a, stress_b = a + kept * mirror * p, b + kept * mirror * q
            utilisation = larger(utilisation, length(stress_a, stress_b) / capacity)
            dissipation = dissipation + capacity * length(stress_a - mirror * p, stress_b - mirror * q)
            carried = one + relaxation * (kept * mirror - inside)
            p, q = carried * p, carried * q
        p, q = p + relaxation * a, q + relaxation * b
        inside = capacity / larger(length(p, q), capacity)
        if remaining == 0:
            # What lies outside the circle is the plastic flow times the step.
            stretch = inside + (one - inside) * step_ratio
            p, q, inside = p * stretch, q * stretch, inside / stretch
        mirror = inside + inside - one
        carried = one if remaining == 1 else one + relaxation * (kept * mirror - inside)
        store(trial, 2 * cone, carried * p)
        store(trial, 2 * cone + 1, carried * q)
        a, b = sign * mirror * p - a, sign * mirror * q - b
        for term in terms:
            column = columns[term]
            store(residual, column, load(residual, column) + spread(first[term]) * a + spread(second[term]) * b)
    store(gauges, UTILISATION, utilisation)
    store(gauges, DISSIPATION, dissipation)
