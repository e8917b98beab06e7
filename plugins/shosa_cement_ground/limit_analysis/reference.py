"""One interior-point solve by Clarabel for each bound and realisation."""

from typing import Any

import clarabel
import numpy as np
from scipy import sparse

from shosa_cement_ground.limit_analysis.mesh import Floats
from shosa_cement_ground.limit_analysis.programs import Program


def solve_reference(program: Program, capacities: Floats) -> Floats | None:
    """The unknowns at the optimum for one realisation, or None if Clarabel finds none."""
    cones, unknowns = program.first.shape
    # Without this scaling the smallest elements of a graded mesh swamp the rest, and Clarabel breaks down.
    scales = np.sqrt(program.areas) / program.spans
    if program.bound == "lower":
        scales /= scales.max()
    first, second = (sparse.diags_array(scales) @ part for part in (program.first, program.second))
    interleaved = np.arange(3 * cones).reshape(3, cones).T.ravel()
    limits = np.zeros(3 * cones)
    kinds = [clarabel.SecondOrderConeT(3)] * cones
    if program.bound == "lower":
        shears = sparse.vstack([sparse.csr_array((cones, unknowns)), first, second], format="csr")
        matrix, cost = shears[interleaved], -program.load
        limits[::3] = capacities * scales
    else:
        blocks: list[list[Any]] = [[None, -sparse.eye_array(cones)], [first, None], [second, None]]
        power = sparse.csr_array(np.concatenate([program.load, np.zeros(cones)])[None])
        matrix = sparse.vstack([sparse.block_array(blocks, format="csr")[interleaved], power])
        cost = np.concatenate([np.zeros(unknowns), capacities / scales])
        limits, kinds = np.append(limits, 1), [*kinds, clarabel.ZeroConeT(1)]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.direct_solve_method = "qdldl"
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-6
    no_quadratic = sparse.csc_array((len(cost), len(cost)))
    solution = clarabel.DefaultSolver(no_quadratic, cost, sparse.csc_array(matrix), limits, kinds, settings).solve()
    if solution.status not in (clarabel.SolverStatus.Solved, clarabel.SolverStatus.AlmostSolved):
        return None
    return np.array(solution.x[:unknowns])
