"""The mesh fills every layer, and carries a uniform flow exactly."""

import numpy as np
import pytest
import shapely

from shosa_slope.flow.analysis import mesh_for
from shosa_slope.flow.mesh import skeleton
from shosa_slope.flow.solver.network import Network
from support.flows import problem_of, soil


def random_section(seed):
    """Rough ground with a vertical face, crossing layers of several anisotropies, a lens and a drain."""
    rng = np.random.default_rng(seed)
    x = np.sort(rng.uniform(0, 40, 6))
    x[3] = x[2]
    ground = np.column_stack([[0, *x, 40], rng.uniform(5, 14, 8)]).tolist()
    layers = [soil("top")]
    for number in range(2):
        top = [[0, rng.uniform(1, 7 - 3 * number)], [rng.uniform(10, 30), 6 - 3 * number], [40, rng.uniform(1, 4)]]
        layers.append(soil(f"layer {number}", top=top, vertical_permeability=1e-5 / rng.choice([1, 4, 30])))
    layers.append(soil("lens", polygon=(rng.uniform(-1, 1, (3, 2)) + np.array([[15, 2], [25, 2], [20, 7]])).tolist()))
    seepage = {"boundaries": [{"line": "left", "head": 3}], "drains": [{"line": [[-1, 2], [18, 3]]}]}
    return {"ground": ground, "base": 0, "layers": layers, "seepage": seepage}


def assert_conforms(problem, mesh):
    assert np.bincount(mesh.layers, mesh.areas) == pytest.approx(shapely.area(problem.regions), abs=1e-3)
    # A crack, or a node in the middle of another triangle's side, would lengthen the outline.
    length = np.hypot(*np.diff(mesh.nodes[mesh.outline], axis=1)[:, 0].T).sum()
    assert length == pytest.approx(shapely.LineString(problem.outline.ring).length, abs=1e-3)


@pytest.mark.parametrize("seed", range(8))
def test_the_mesh_follows_the_layers_and_hardly_any_link_faces_an_obtuse_angle(seed):
    problem = problem_of(random_section(seed))
    mesh = mesh_for(problem, 1.5)
    assert_conforms(problem, mesh)
    links = Network(mesh, problem.soils).arrays.links
    assert np.mean(links["conductance"] < 0) < 0.02


@pytest.mark.parametrize("seed", range(3))
def test_edges_that_delaunay_misses_are_put_back(seed, monkeypatch):
    monkeypatch.setattr(skeleton, "_ALIGNING_ROUNDS", 0)
    problem = problem_of(random_section(seed))
    assert_conforms(problem, mesh_for(problem, 5))


def test_a_plane_is_interpolated_and_contoured_exactly():
    mesh = mesh_for(problem_of(random_section(0)), 2)
    plane, points = mesh.nodes @ (0.3, -2.0), np.random.default_rng(0).uniform((0, 0), (40, 5), (200, 2))
    places = mesh.locate(np.vstack([points, [[20, 30]]]))
    assert places.of(plane)[:-1] == pytest.approx(points @ (0.3, -2.0), abs=1e-3)
    assert places.inside.tolist() == [True] * 200 + [False]
    assert mesh.contour(plane, -1.0) @ (0.3, -2.0) == pytest.approx(-1)
    assert mesh.gradients(plane) == pytest.approx(np.tile((0.3, -2.0), (len(mesh.areas), 1)), abs=1e-6)
