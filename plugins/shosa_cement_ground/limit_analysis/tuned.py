"""ADMM on one factorisation, for many realisations at once.

Every iterate holds a feasible point of the program and one of its dual, so the optimum is always bracketed.
A realisation is finished when its bracket is narrow enough, and the next one takes over its lane.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from shosa_cement_ground.limit_analysis import kernels
from shosa_cement_ground.limit_analysis.footing import Footing
from shosa_cement_ground.limit_analysis.lanes import LANES, lane_array
from shosa_cement_ground.limit_analysis.mesh import Floats, Integers, distance_to_footing_edge
from shosa_cement_ground.limit_analysis.programs import Program

MOST_ITERATIONS = 2000
_ITERATIONS_PER_GAUGING = 5
# A realisation that is still running by then is usually creeping, and long steps free it.
_ITERATIONS_PER_CYCLE = 500


class TunedSolver:
    """One program, factorised once for any number of strength fields."""

    def __init__(self, program: Program, footing: Footing) -> None:
        self._program = program
        # ADMM converges fastest if each cone is weighted by its likely plastic flow over its strength.
        nearest = max(0.02, min(np.diff(footing.mesh.y)))
        emphasis = 1 / ((distance_to_footing_edge(program.places) + nearest) * footing.trend(program.places) ** 2)
        if program.bound == "lower":
            row_scales = self._capacity_scales = np.sqrt(program.areas * emphasis)
        else:
            row_scales = np.sqrt(program.areas / emphasis) / program.spans
            self._capacity_scales = 1 / row_scales
        self._system, self._positions = _factorise(program, row_scales)
        size = np.linalg.norm(self._capacity_scales * program.mean_capacities)
        self._unit_step = float(size / np.sqrt(self._system.compliance))

    def solve(self, strengths: Floats, *, tolerance: float) -> Iterator[tuple[int, Floats | None]]:
        """The number and the unknowns of each row of relative `strengths`, as they finish.

        Each is within `tolerance` of the program's optimum, or None if `MOST_ITERATIONS` did not prove that.
        """
        cones, unknowns = self._program.first.shape
        iterate = kernels.Iterate(*map(lane_array, (cones, 2 * cones, unknowns, unknowns, 6)))
        iterate.capacities[:] = 1
        waiting = list(reversed(range(len(strengths))))
        running: dict[int, _Bracket] = {}
        ages = np.zeros(LANES, dtype=int)
        while waiting or running:
            for lane in [lane for lane in range(LANES) if lane not in running][: len(waiting)]:
                running[lane], ages[lane] = _Bracket(waiting.pop(), self._system.is_upper), 0
                for array in iterate:
                    array[:, lane] = 0
                capacities = self._program.capacities(strengths[running[lane].number])
                iterate.capacities[:, lane] = self._capacity_scales * capacities
            iterate.gauges[kernels.STEP] = self._step(ages)
            ages += _ITERATIONS_PER_GAUGING
            iterate.gauges[kernels.NEXT_STEP] = self._step(ages)
            kernels.advance(self._system, iterate, _ITERATIONS_PER_GAUGING)
            for lane, bracket in list(running.items()):
                bracket.narrow(iterate, lane)
                proven = bracket.high <= (1 + tolerance) * bracket.low
                if proven or ages[lane] >= MOST_ITERATIONS:
                    del running[lane]
                    yield bracket.number, bracket.best[self._positions] if proven else None

    def _step(self, ages: Integers) -> Floats:
        """Long steps find the mechanism; short ones then bring the stresses inside the yield surface."""
        return np.asarray(self._unit_step * (0.006 + 0.2 / (1 + ages % _ITERATIONS_PER_CYCLE / 9)))


class _Bracket:
    """The best limits so far on one realisation's optimum, and the unknowns that give the wanted one."""

    def __init__(self, number: int, is_upper: bool) -> None:
        self.number, self._is_upper = number, is_upper
        self.low, self.high = 0.0, np.inf
        self.best: Floats = np.empty(0)

    def narrow(self, iterate: kernels.Iterate, lane: int) -> None:
        gauges = iterate.gauges[:, lane]
        carried, moved = (kernels.MULTIPLIER, kernels.WORK) if self._is_upper else (kernels.WORK, kernels.MULTIPLIER)
        low, high = gauges[carried] / gauges[kernels.UTILISATION], gauges[kernels.DISSIPATION] / gauges[moved]
        if not np.isfinite(low + high):
            return
        if high < self.high if self._is_upper else low > self.low:
            self.best = iterate.unknowns[:, lane].copy()
        self.low, self.high = max(self.low, low), min(self.high, high)


def _factorise(program: Program, row_scales: Floats) -> tuple[kernels.System, Integers]:
    """The system in a fill-reducing order, and where each of the program's unknowns lies in that order."""
    # As complex numbers, the two components share one pattern.
    shear = sparse.csr_array(sparse.diags_array(row_scales) @ (program.first + 1j * program.second))
    normal = sparse.csc_array(shear.real.T @ shear.real + shear.imag.T @ shear.imag)
    factors = splu(normal, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    order = np.argsort(factors.perm_c)
    shear = sparse.csr_array(shear[:, order])
    below = sparse.csr_array(sparse.tril(factors.L, -1))
    response = factors.solve(program.load)
    system = kernels.System(
        first=_rows(shear),
        second=shear.data.imag.copy(),
        below=_rows(below),
        above=_rows(sparse.csr_array(below.T)),
        inverse_pivots=1 / factors.U.diagonal(),
        load=program.load[order],
        response=response[order],
        compliance=float(program.load @ response),
        is_upper=program.bound == "upper",
    )
    return system, factors.perm_c.astype(np.int64)


def _rows(matrix: sparse.csr_array) -> kernels.Rows:
    return kernels.Rows(matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32), matrix.data.real.copy())
