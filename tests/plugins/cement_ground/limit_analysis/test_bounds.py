import math
import sys

import numba
import numpy as np
import pytest

from shosa.mechanics.random_field import ExponentialCorrelation, RandomField
from shosa_cement_ground.limit_analysis import bounds, tuned
from shosa_cement_ground.limit_analysis.admissibility import Inadmissible
from shosa_cement_ground.limit_analysis.bounds import lower_analysis, upper_analysis
from shosa_cement_ground.limit_analysis.footing import Footing
from shosa_cement_ground.limit_analysis.mesh import Mesh, named_mesh, uniform_mesh

SMALL = uniform_mesh(1 / 4, half_width=2, depth=1)
ANALYSES = pytest.mark.parametrize("analysis", [lower_analysis, upper_analysis])


def fields(count, cov=0.6, scale=1.0):
    correlation = ExponentialCorrelation(horizontal_scale=2 * scale, vertical_scale=scale) if scale else None
    return RandomField(SMALL.centroids, correlation).lognormal(4, range(count), mean=1, cov=cov)


def factors(analysis, strengths, solver="tuned"):
    solved = analysis.solve(strengths, solver=solver, tolerance=0.008)
    assert all(item.by_clarabel == (solver == "clarabel") for item in solved)
    return np.array([item.bound.factor for item in solved])


@pytest.mark.parametrize(
    ("inclination", "gradient", "cov", "scale"), [(0, 0, 0.4, 1), (0, 0, 1, 0), (12, 0, 1, 1), (-30, 5, 0.6, 0.25)]
)
def test_the_tuned_bounds_are_as_close_to_clarabel_as_promised(inclination, gradient, cov, scale):
    footing, strengths = Footing(SMALL, inclination, gradient), fields(2, cov, scale)
    lower, upper = lower_analysis(footing), upper_analysis(footing)
    best_lower, best_upper = factors(lower, strengths, "clarabel"), factors(upper, strengths, "clarabel")
    assert np.all(best_lower <= best_upper * (1 + 1e-6))
    for ratios in (best_lower / factors(lower, strengths), factors(upper, strengths) / best_upper):
        assert np.all((ratios > 1 - 1e-4) & (ratios <= 1.008))


@ANALYSES
def test_a_result_does_not_depend_on_the_other_realisations_of_its_batch(analysis):
    solver, strengths = analysis(Footing(SMALL)), fields(40)
    together = factors(solver, strengths)
    assert factors(solver, strengths[::-1])[::-1].tolist() == together.tolist()
    assert factors(solver, strengths[37:38])[0] == together[37]


@ANALYSES
def test_mirroring_the_ground_and_the_load_changes_nothing(analysis):
    strengths = fields(1)
    mirrored = strengths[:, SMALL.locate(SMALL.centroids * [-1, 1])]
    right = factors(analysis(Footing(SMALL, 10)), strengths, "clarabel")
    assert factors(analysis(Footing(SMALL, -10)), mirrored, "clarabel") == pytest.approx(right, rel=1e-4)


@ANALYSES
def test_a_flat_load_slides_on_the_strength_just_below_the_footing(analysis):
    strengths = np.where(SMALL.centroids[:, 1] > -0.25, 0.5, 1.0)[None]
    assert factors(analysis(Footing(SMALL, 60)), strengths) == pytest.approx(0.5 / math.tan(math.pi / 3), rel=0.008)


@ANALYSES
def test_clarabel_takes_over_when_the_tuned_solver_runs_out_of_iterations(analysis, monkeypatch):
    monkeypatch.setattr(tuned, "MOST_ITERATIONS", 5)
    solver, strengths = analysis(Footing(SMALL)), fields(1)
    (solved,) = solver.solve(strengths, solver="tuned", tolerance=0.008)
    assert solved.by_clarabel
    assert solved.bound.factor == factors(solver, strengths, "clarabel")[0]


@pytest.mark.parametrize("broken", ["import", "compilation"])
def test_clarabel_takes_over_when_numba_cannot_build_the_tuned_solver(broken, monkeypatch):
    if broken == "import":
        monkeypatch.setitem(sys.modules, tuned.__name__, None)
    else:
        monkeypatch.setattr(tuned.kernels, "advance", numba.njit(lambda system, iterate, count: system.absent))
    solver, strengths = lower_analysis(Footing(SMALL)), fields(1)
    with pytest.warns(RuntimeWarning, match="Clarabel takes over"):
        (solved,) = solver.solve(strengths, solver="tuned", tolerance=0.008)
    assert solved.by_clarabel
    assert solved.bound.factor == factors(solver, strengths, "clarabel")[0]


@ANALYSES
def test_there_is_no_bound_when_both_solvers_fail(analysis, monkeypatch):
    monkeypatch.setattr(tuned, "MOST_ITERATIONS", 5)
    monkeypatch.setattr(bounds, "solve_reference", lambda *_: None)
    with pytest.raises(Inadmissible, match="did not converge"):
        analysis(Footing(SMALL)).solve(fields(1), solver="tuned", tolerance=0.008)


@ANALYSES
def test_both_solvers_cope_with_a_steeply_graded_mesh(analysis):
    offsets = [1 / 256, 1 / 64, 1 / 16]
    x = {side / 2 + sign * offset for side in (-1, 1) for sign in (-1, 1) for offset in offsets}
    mesh = Mesh(tuple(sorted(x.union(SMALL.x))), tuple(sorted({-offset for offset in offsets}.union(SMALL.y))))
    solver, strengths = analysis(Footing(mesh)), fields(1)[:, SMALL.locate(mesh.centroids)]
    assert factors(solver, strengths) == pytest.approx(factors(solver, strengths, "clarabel"), rel=0.008)


def test_more_slip_lines_tighten_the_upper_bound_in_rough_ground():
    strengths = fields(2, cov=1, scale=0)
    few, many = (factors(upper_analysis(Footing(SMALL, slip_radius=radius)), strengths) for radius in (0.3, 1.25))
    assert np.all(factors(lower_analysis(Footing(SMALL)), strengths) < many)
    assert np.all(many < 0.95 * few)


def test_the_standard_mesh_is_the_papers():
    mesh = named_mesh("standard")
    assert len(mesh.triangles) == 48 * 16 * 4
    assert mesh.areas.sum() == pytest.approx(6 * 2)
    assert mesh.edges.lengths.max() == 1 / 8
    assert mesh.edges.lengths[mesh.edges.footing].sum() == 1


def test_the_fine_mesh_samples_every_triangle_of_the_standard_one():
    standard, fine = named_mesh("standard"), named_mesh("fine")
    assert standard.locate(standard.centroids).tolist() == list(range(3072))
    assert set(standard.locate(fine.centroids)) == set(range(3072))
