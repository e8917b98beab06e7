"""The flow against closed forms, and where it is hard to solve."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, optimize, sparse
from scipy.sparse.linalg import spsolve

from shosa.checks import InputError, NotConverged
from shosa_slope.flow import analysis, curves, run
from shosa_slope.flow.mesh import meshing
from shosa_slope.flow.mesh.meshing import Plan, triangulate
from shosa_slope.flow.mesh.sizes import Sizes
from shosa_slope.flow.solver import steady, transient
from shosa_slope.flow.solver.factors import Factors
from shosa_slope.flow.solver.network import Network
from shosa_slope.flow.solver.newton import Forcing
from shosa_slope.flow.solver.pipes import pipe_conductance
from support.flows import (
    LOAM,
    box,
    clement,
    falling_reservoir,
    flow_of,
    heads_at,
    problem_of,
    soil,
    srivastava_yeh,
    tracy,
)
from support.verification import verify

TOPIC, DAY = "slope.seepage", 86_400
# Carsel & Parrish's mean sand.
SAND = {
    "model": "van_genuchten",
    "alpha": 14.5,
    "n": 2.68,
    "saturated_water_content": 0.43,
    "residual_water_content": 0.045,
}
SQUARE = {"side": 15.24, "alpha": 0.164, "permeability": 1e-5, "drainable": 0.3, "dry": -15.24}


def exponential(alpha, drainable):
    return {"model": "exponential", "alpha": alpha, "saturated_water_content": drainable}


def test_rain_on_a_column_follows_srivastava_and_yeh():
    k, heights = 2.77778e-6, np.array([0.25, 0.5, 0.75, 1])
    rain = {"line": "ground", "rainfall": [[0, 0.1 * k], [0, 0.9 * k]]}
    section = box(
        0.2,
        1,
        [soil(permeability=k, retention=exponential(10, 0.34))],
        rain,
        {"line": "base", "head": 0},
        duration="10 h",
    )
    ours = heads_at(flow_of(section).fine, [[0.1, y] for y in heights]) - heights
    exact = srivastava_yeh(
        heights, 36_000, thickness=1, alpha=10, permeability=k, drainable=0.34, before=0.1 * k, after=0.9 * k
    )
    assert ours == pytest.approx(exact, abs=1e-3)
    verify(
        TOPIC,
        "Pressure head in a column after 10 h of rain (m)",
        kind="closed form",
        source="Srivastava & Yeh (1991)",
        expected=exact[1],
        ours=ours[1],
        abs=1e-3,
    )


def tracy_error(size, time):
    """The root mean square error of the pressure head on an even mesh, within the square's edges."""
    side, dry = SQUARE["side"], SQUARE["dry"]
    layer = soil(retention=exponential(SQUARE["alpha"], SQUARE["drainable"]))
    problem = problem_of(box(side, side, [layer], {"line": "base", "head": dry}))
    mesh = triangulate(Plan(regions=problem.regions, anisotropies=[1.0]), Sizes(size))
    network, (x, y), nowhere = (
        Network(mesh, problem.soils),
        mesh.nodes.T,
        np.zeros(len(mesh.nodes)),
    )
    fixed = np.isin(np.arange(len(x)), mesh.outline)
    forcing = Forcing(fixed, np.where(y > side - 1e-6, tracy(x, y, np.inf, **SQUARE), dry), nowhere > 0, nowhere)
    if time == np.inf:
        pressure = steady.steady_state(network, forcing, (dry, side)).pressure
    else:
        schedule = transient.Schedule(
            forcing=lambda *_: forcing, stops=np.array([time]), heads=(dry, side), tolerance=1e-5 * size**3
        )
        pressure = list(transient.march(network, schedule, nowhere + dry))[-1].state.pressure
    centre = np.hypot(x - side / 2, y - 0.75 * side).argmin()
    exact = tracy(x, y, time, **SQUARE)
    return np.sqrt(np.mean((pressure - exact)[~fixed] ** 2)), pressure[centre], exact[centre]


@pytest.mark.parametrize(("time", "what"), [(np.inf, "steady"), (DAY, "after a day")])
def test_tracys_square_converges_at_second_order(time, what):
    errors = [tracy_error(SQUARE["side"] / count, time) for count in (8, 16, 32)]
    orders = -np.diff(np.log2([error for error, _, _ in errors]))
    assert orders.min() > 1.7
    _, ours, exact = errors[-1]
    verify(
        TOPIC,
        f"Pressure head in a wetted square, {what} (m)",
        kind="closed form",
        source="Tracy (2006)",
        expected=exact,
        ours=ours,
        abs=0.004,
    )


@pytest.mark.parametrize("vertical", [None, 1e-6, 1e-4])
def test_a_free_surface_carries_charnys_flow_whatever_the_vertical_permeability(vertical):
    layer = soil() | ({"vertical_permeability": vertical} if vertical else {})
    flow = flow_of(box(10, 10, [layer], {"line": "left", "reservoir": 9}, {"line": "right", "reservoir": 2}))
    ours, change = flow.with_error(lambda one: one.balance.inflow)
    exact = 1e-5 * (81 - 4) / 20
    assert ours == pytest.approx(exact, rel=0.006)
    assert abs(ours - exact) <= 1.5 * abs(change) + 1e-3 * exact
    if vertical is None:
        verify(
            TOPIC,
            "Flow under a free surface (m³/s/m)",
            kind="closed form",
            source="Charny's exact result",
            expected=exact,
            ours=ours,
            rel=0.006,
        )


def sheet_pile(**seepage):
    ground = [[-80, 20], [-0.02, 20], [0, 10], [0.02, 20], [80, 20]]
    ponds = [{"line": "ground", "between": ends, "head": head} for ends, head in (([-80, -0.02], 30), ([0.02, 80], 20))]
    return {"ground": ground, "base": 0, "layers": [soil()], "seepage": {"boundaries": ponds, **seepage}}


def test_the_estimate_of_the_mesh_error_covers_the_true_one_at_a_sheet_pile():
    flow = flow_of(sheet_pile())
    ours, change = flow.with_error(lambda one: one.balance.inflow)
    verify(
        TOPIC,
        "Flow under a sheet pile (m³/s/m)",
        kind="closed form",
        source="Pavlovsky, after Harr (1962)",
        expected=5e-5,
        ours=ours,
        rel=0.01,
    )
    assert 0.5 < (5e-5 - ours) / change < 1.5


@pytest.mark.parametrize("contrast", [1e-6, 1e6])
def test_layers_a_million_times_apart_in_series_and_side_by_side(contrast):
    layers = [soil("upper", 1e-7), soil("lower", 1e-7 * contrast, top=[[0, 1], [5, 1]])]
    series = flow_of(box(5, 4, layers, {"line": "ground", "head": 9}, {"line": "base", "head": 5}, mesh_size=0.5))
    assert series.fine.balance.inflow == pytest.approx(5 * 4 * 1e-7 / (3 + 1 / contrast), rel=1e-6)
    beside = flow_of(box(5, 4, layers, {"line": "left", "head": 9}, {"line": "right", "head": 5}, mesh_size=0.5))
    assert beside.fine.balance.inflow == pytest.approx(4 / 5 * 1e-7 * (3 + contrast), rel=1e-6)


@pytest.mark.parametrize("retention", [None, SAND])
def test_a_core_a_million_times_tighter_than_its_shells_takes_the_whole_head(retention):
    core = soil("core", 1e-9, polygon=[[9, 0], [13, 0], [13, 10], [9, 10]])
    shell = soil("shell", 1e-3) | ({"retention": retention} if retention else {})
    flow = flow_of(box(22, 10, [shell, core], {"line": "left", "reservoir": 8}, {"line": "right", "reservoir": 1}))
    assert flow.fine.balance.inflow == pytest.approx(1e-9 * (64 - 1) / 8, rel=0.02)
    assert heads_at(flow.fine, [[8, 3], [16, 0.5]]) == pytest.approx([8, 1], abs=0.02)


def test_a_thin_seam_carries_its_own_flow_without_a_fine_mesh():
    layers = [
        soil("a", 1e-9),
        soil("seam", 1e-3, top=[[0, 2.001], [20, 3.001]]),
        soil("b", 1e-9, top=[[0, 2], [20, 3]]),
    ]
    flow = flow_of(box(20, 5, layers, {"line": "left", "head": 9}, {"line": "right", "head": 7}, mesh_size=0.7))
    assert flow.fine.balance.inflow == pytest.approx((1e-3 * 0.001 / (1 + 0.05**2) + 5e-9) * 2 / 20, rel=2e-3)
    assert len(flow.fine.mesh.nodes) < 600


def test_still_water_stays_still():
    ground = [[0, 0], [8, 0], [17, 6.3], [30, 7]]
    layers = [
        soil("sand", 1e-3, retention=SAND),
        soil("clay", 1e-9, top=[[0, -1], [30, 4]], vertical_permeability=1e-10),
    ]
    pools = [{"line": "ground", "reservoir": 2.2}, {"line": "right", "reservoir": 2.2}]
    flow = flow_of({"ground": ground, "base": -3, "layers": layers, "seepage": {"boundaries": pools, "mesh_size": 1}})
    assert flow.fine.heads()[flow.fine.pressures[0] > 0] == pytest.approx(2.2, abs=1e-4)
    assert flow.fine.balance.inflow < 1e-13


def sand_column(rain, minutes, size=0.02):
    layer = soil("sand", 8.25e-5, retention=SAND)
    rain = {"line": "ground", "rainfall": rain}
    return flow_of(box(0.08, 2, [layer], rain, duration=f"{minutes} min", initial_pressure_head=-100, mesh_size=size))


@pytest.mark.parametrize("size", [0.02, 0.1])
def test_heavy_rain_on_dry_sand_moves_down_as_a_front_at_the_speed_that_gravity_sets(size):
    """Behind the front the permeability equals the rain, and all the rain is stored."""
    rain = 100 / 3.6e6
    suction = optimize.brentq(lambda s: 8.25e-5 * curves.van_genuchten(s, 14.5, 2.68)[1] - rain, 1e-6, 1)
    depth = rain * 3 * 3600 / (0.385 * curves.van_genuchten(suction, 14.5, 2.68)[0])
    found = sand_column(rain, 180, size).fine
    levels = np.linspace(0, 2, 401)
    pressure = heads_at(found, [[0.04, y] for y in levels]) - levels
    assert pressure[-20] == pytest.approx(-suction, rel=0.03)
    assert 2 - levels[pressure > -0.2].min() == pytest.approx(depth, abs=0.03 + size)
    assert found.balance.stored == pytest.approx(0.08 * 0.3, rel=2e-3)
    assert found.balance.run_off == 0
    assert pressure[0] < -90


def test_rain_beyond_what_the_sand_can_take_runs_off():
    """The sand ponds at once, so Green and Ampt's rule holds, with the suction at the front as ∫ k_r dψ."""
    found, k = sand_column(1e-3, 30).fine, 8.25e-5
    draw = 0.385 * integrate.quad(lambda s: float(curves.van_genuchten(s, 14.5, 2.68)[1]), 0, 1)[0]
    soaked = optimize.brentq(lambda depth: depth - draw * np.log(1 + depth / draw) - k * 1800, 1e-6, 1)
    assert found.balance.inflow / 0.08 == pytest.approx(soaked, rel=0.12)
    assert (
        found.balance.rain == pytest.approx(0.08 * 1.8) == pytest.approx(found.balance.inflow + found.balance.run_off)
    )
    assert found.highest.max() < 1e-6


def test_pressure_spreads_through_saturated_clay_as_in_terzaghis_series():
    clay = soil("clay", 1e-8, specific_storage=1e-3)
    top = {"line": "ground", "head": [[0, 12], [0, 10]]}
    found = flow_of(box(0.5, 2, [clay], top, duration="80000 s", mesh_size=0.1)).fine
    modes = np.pi * (np.arange(50) + 0.5)
    assert heads_at(found, [[0.2, 0]]) - 10 == pytest.approx(
        2 * (2 / modes * np.sin(modes) * np.exp(-0.2 * modes**2)).sum(), rel=0.01
    )


def test_a_free_surface_gives_up_its_specific_yield():
    pool = {"line": "left", "reservoir": [[0, 4], [1, 1]]}
    section = box(6, 5, [soil(permeability=1e-4, specific_yield=0.25)], pool, duration=30, mesh_size=0.25)
    assert flow_of(section).fine.balance.outflow == pytest.approx(6 * 3 * 0.25, rel=0.02)
    del section["layers"][0]["specific_yield"]
    with pytest.raises(InputError, match=r"moves through layer 'soil'\. Give it specific_yield"):
        flow_of(section)


def test_a_row_of_pipes_takes_what_one_pipe_takes_in_the_section_across_them():
    """Across the pipes, half a pipe is a notch in the side of a strip that is half the spacing wide."""
    pipes = {"line": [[0, 5], [1, 5]], "spacing": 2, "diameter": 0.2}
    row = flow_of(
        box(
            1, 10, [soil()], {"line": "ground", "head": 30}, {"line": "base", "head": 30}, drains=[pipes], mesh_size=0.3
        )
    )
    # A slot of height 2d draws as a pipe of diameter d does. Its own head varies a little from top to bottom.
    slot = {"line": "left", "between": [4.8, 5.2], "head": 5}
    one = flow_of(
        box(1, 10, [soil()], {"line": "ground", "head": 30}, {"line": "base", "head": 30}, slot, mesh_size=0.15)
    )
    assert row.fine.balance.outflow == pytest.approx(one.fine.balance.outflow, rel=0.01)
    assert row.fine.balance.outflow < 0.9 * 2 * 1e-5 * 25 / 5


def test_pipes_in_thin_soil_draw_as_from_a_long_strip():
    """The mean head is q [s/12D + ln(D/πd)/2π]/k for a pipe that takes q from the middle of a strip."""
    found = pipe_conductance(np.full(2, 1e-5), np.full(2, 0.5), 10, 0.1)
    assert found == pytest.approx(1e-5 / 10 / (10 / 12 + np.log(1 / (0.1 * np.pi)) / (2 * np.pi)), rel=0.01)
    thick = pipe_conductance(np.array([1e-5, 3e-5]), np.full(2, 20.0), 2, 0.1)
    assert thick == pytest.approx(2 * np.pi * 2e-5 / (2 * np.log(2 / (0.1 * np.pi))))


@pytest.mark.parametrize(("level", "spacing"), [(1, 8), (1.5, 8), (3, 4)])
def test_perched_water_between_pipes_stands_as_high_as_in_the_section_across_them(level, spacing):
    """The rock's top is at y = 1. Across the pipes, half a pipe is a slot in the side of the strip."""
    layers, rain = [soil(), soil("rock", 1e-11, top=[[0, 1], [9, 1]])], {"line": "ground", "rainfall": 5e-7}
    pipes = {"line": [[0, level], [1, level]], "spacing": spacing, "diameter": 0.1}
    (row,) = heads_at(flow_of(box(1, 5, layers, rain, drains=[pipes], mesh_size=0.25)).fine, [[0.5, level]])
    slot = {"line": "left", "between": [level - 0.1, level + 0.1], "head": level}
    across = flow_of(box(spacing / 2, 5, layers, rain, slot, mesh_size=0.15)).fine
    mean = heads_at(across, [[x, level] for x in np.linspace(0, spacing / 2, 41)]).mean()
    assert 0.98 < (row - level) / (mean - level) < 1.3


def test_a_drain_above_the_water_gives_none_back():
    plain, drained = (
        flow_of(
            box(
                10,
                8,
                [soil()],
                {"line": "left", "reservoir": 4},
                {"line": "right", "reservoir": 2},
                drains=drains,
                mesh_size=0.5,
            )
        )
        for drains in ([], [{"line": [[2, 6], [10, 6]]}])
    )
    assert drained.fine.balance.inflow == pytest.approx(plain.fine.balance.inflow, rel=2e-3)


def test_sealing_turns_away_its_share_of_the_rain():
    rain, seal = {"line": "ground", "rainfall": 1e-7}, {"start": 1.3, "end": 7.3, "leakage": 0.25}
    found = flow_of(
        box(10, 4, [soil(retention=LOAM)], rain, {"line": "base", "head": 0}, sealing=[seal], mesh_size=0.6)
    )
    assert found.fine.balance.outflow == pytest.approx(1e-7 * (4 + 6 * 0.25), rel=1e-4)


def test_marching_reaches_the_steady_state_where_newton_alone_does_not(monkeypatch):
    direct = flow_of(clement(mesh_size=1)).fine
    monkeypatch.setattr(steady, "_STEADY", steady._STEADY._replace(iterations=1))
    assert flow_of(clement(mesh_size=1)).fine.balance.inflow == pytest.approx(direct.balance.inflow, rel=1e-4)
    monkeypatch.setattr(steady, "_MOST_STEPS", 1)
    with pytest.raises(NotConverged, match="steady flow did not converge"):
        flow_of(clement(mesh_size=1))


def test_a_poor_balance_too_many_steps_and_too_many_nodes_are_refused(monkeypatch):
    problem = problem_of(falling_reservoir(mesh_size=2))
    with pytest.raises(InputError, match="limit is 250,000"):
        analysis.solve_flow(replace(problem, mesh_size=0.01))
    monkeypatch.setattr(transient, "totals", lambda state, forcing, true=transient.totals: 1.03 * true(state, forcing))
    with pytest.raises(NotConverged, match="water balance is out by 2"):
        analysis.solve_flow(problem)
    monkeypatch.setattr(transient, "MOST_STEPS", 5)
    with pytest.raises(NotConverged, match="over 5 steps"):
        analysis.solve_flow(problem)


def test_a_mesh_with_a_crack_is_refused(monkeypatch):
    def cracked(nodes, triangles, layers):
        middle = np.hypot(*(nodes[triangles[:, 0]] - 5).T).argmin()
        nodes, triangles[middle, 0] = np.vstack([nodes, nodes[triangles[middle, 0]]]), len(nodes)
        return tidied(nodes, triangles, layers)

    tidied = meshing._tidied
    monkeypatch.setattr(meshing, "_tidied", cracked)
    with pytest.raises(NotConverged, match="could not be meshed"):
        flow_of(clement())


def test_thinning_the_frames_keeps_a_brief_peak():
    times, frames = list(map(float, range(200))), [np.array([1.0 + (time == 77)]) for time in range(200)]
    while len(frames) > 12:
        times, frames = run.thinned(times, frames)
    assert {0, 77, 199} <= set(times)


def test_the_factors_solve_as_superlu_does():
    rng, count = np.random.default_rng(1), 60
    pairs = np.array([(one, other) for one, other in rng.integers(count, size=(200, 2)) if one != other])
    couplings, diagonal, right = -rng.random((len(pairs), 2)), 20 + rng.random(count), rng.random(count)
    held, factors = np.arange(count) % 7 == 0, Factors(pairs, count)
    factors.factorise(diagonal, couplings, held)
    matrix = sparse.coo_array((couplings.ravel(), (pairs.ravel(), pairs[:, ::-1].ravel())), shape=(count, count))
    matrix = (matrix + sparse.diags_array(diagonal)).tocsc()[~held][:, ~held]
    found = factors.solve(right)
    assert found[~held] == pytest.approx(spsolve(matrix, right[~held]), rel=1e-12)
    assert not found[held].any()
