"""`slope.stability` with the pore pressures of a flow."""

from dataclasses import replace

import numpy as np
import pytest

from shosa.checks import InputError
from shosa.testing import assert_falls, assert_steady
from shosa_slope.flow.analysis import Flow
from support import run_check, values, warnings
from support.flows import LOAM, falling_reservoir, flow_of, heads_at, soil, srivastava_yeh
from support.verification import verify

pytestmark = pytest.mark.long

CHECK = "slope.stability"
GROUND, CIRCLE = [[0, 0], [10, 0], [22, 6], [36, 6]], {"centre": [13, 10], "radius": 11}


def bank(pool=2, behind=2, **layer):
    pools = [{"line": "ground", "reservoir": pool}, {"line": "right", "reservoir": behind}]
    seepage = {"boundaries": pools, "mesh_size": 1.2}
    section = {"ground": GROUND, "base": -3, "layers": [soil(**layer)], "seepage": seepage}
    return {"section": section, "method": "bishop", "surface": CIRCLE, "required_safety_factor": 1.2}


def factor(**inputs):
    return values(run_check(CHECK, **inputs))["safety_factor"]


@pytest.mark.parametrize("layer", [{}, {"retention": LOAM, "unit_weight": 17, "saturated_unit_weight": 21}])
def test_still_water_is_a_level_water_table_with_its_pond_and_suction_adds_nothing(layer):
    flowing = bank(**layer)
    typed = {key: value for key, value in flowing["section"].items() if key != "seepage"}
    typed["water_table"] = [[0, 2], [36, 2]]
    assert factor(**flowing) == pytest.approx(factor(**flowing | {"section": typed}), rel=2e-3)


def test_a_pool_that_a_later_boundary_overrides_does_not_prop_the_slope():
    plain, overridden = bank(0.5, 4), bank(0.5, 4)
    plain["section"]["seepage"]["boundaries"][0]["between"] = [0, 30]
    overridden["section"]["seepage"]["boundaries"] = [
        {"line": "ground", "reservoir": 5.9},
        *plain["section"]["seepage"]["boundaries"],
    ]
    assert factor(**overridden) == pytest.approx(factor(**plain), rel=2e-3)


def test_more_water_behind_is_less_safe_and_a_millimetre_changes_nothing():
    assert_falls(CHECK, "section.seepage.boundaries[2].reservoir", [2, 5.5], example=bank())
    assert_steady(CHECK, {"section.ground": [*GROUND[:3], [36, 6.001]]}, example=bank(behind=5), tolerance=0.003)


def test_the_allowance_for_the_mesh_brings_a_coarse_answer_near_the_fine_one():
    coarse, fine = bank(0, 5.8), bank(0, 5.8)
    coarse["section"]["seepage"]["mesh_size"], fine["section"]["seepage"]["mesh_size"] = 2.5, 0.3
    result, settled = run_check(CHECK, **coarse), factor(**fine)
    without = next(step.value for step in result.steps if getattr(step, "symbol", "") == "F_0")
    assert abs(values(result)["safety_factor"] - settled) < min(without - settled, 0.005 * settled)


def test_an_infinite_slope_under_srivastava_and_yehs_rain():
    """The column's solution holds on a long slope, with lengths normal to it times cos β, and time times cos² β."""
    tan, cos2, k, days = 0.5, 0.8, 3e-6, 0.5
    curve = {"model": "exponential", "alpha": 2, "saturated_water_content": 0.3}
    mantle = soil("mantle", k, cohesion=1, retention=curve, suction_strength={"angle": 20, "limit": 100})
    rock = [[0, 0], [24, 12]]
    rain = {"line": "ground", "rainfall": [[0, 0.1 * k], [0, 0.9 * k]]}
    seepage = {"boundaries": [rain], "drains": [{"line": rock}], "duration": days, "mesh_size": 0.35}
    section = {
        "ground": [[0, 2], [24, 14]],
        "base": 0,
        "layers": [mantle, soil("rock", 1e-12, top=rock, retention=curve)],
    }

    def along_the_slope(depth, days=days):
        """The mean pressure head on a slip. From point to point it swings by 0.03 m, between nodes and at them."""
        x, flow = np.linspace(8, 14, 61), flow_of(section | {"seepage": seepage | {"duration": days}})
        level = tan * x + 2 - depth
        return np.mean(heads_at(flow.fine, np.column_stack([x, level])) - level)

    def exact(height, days=days):
        column = {"thickness": 2 * cos2, "alpha": 2, "permeability": k, "drainable": 0.3}
        return srivastava_yeh(height * cos2, days * 86_400 * cos2, before=0.1 * k, after=0.9 * k, **column)

    def infinite(pressure, depth=1.0):
        strength = 1 - 9.81 * pressure * np.tan(np.radians(20)) + 20 * depth * cos2 * np.tan(np.radians(30))
        return strength / (20 * depth * cos2 * tan)

    # Near saturation, a scheme that lets water down too freely stays 0.006 m too dry however long it rains.
    assert along_the_slope(1.0, days=10) == pytest.approx(exact(1.0, days=10), abs=0.003)
    quantity, source = "Safety factor of an infinite slope in rain", "Srivastava & Yeh (1991)"
    verify(
        "slope.seepage",
        quantity,
        kind="closed form",
        source=source,
        expected=infinite(exact(1.0)),
        ours=infinite(along_the_slope(1.0)),
        rel=0.003,
    )

    heights = np.linspace(0, 2, 21)
    heads = [
        [x, tan * x + up, tan * x + up + own]
        for x in range(25)
        for up, own in zip(heights, exact(heights), strict=True)
    ]
    slip = {"method": "janbu", "surface": {"points": [[4, 4], [7, 4.5], [14, 8], [14.5, 9.25]]}}
    result = run_check(CHECK, section=section | {"seepage": seepage}, **slip)
    found = values(result)
    assert "still falling at the end" in warnings(result)
    closed = factor(section=section | {"total_heads": np.array(heads).tolist()}, **slip)
    assert found["final_safety_factor"] == pytest.approx(closed, rel=0.01)
    assert (found["critical_time"], found["safety_factor"]) == pytest.approx((days, found["final_safety_factor"]))


def test_a_wetted_skin_that_is_thinner_than_an_element_has_no_suction():
    """The slip is 0.15 m deep. With neither cohesion nor suction, it has F = tan φ/tan β."""
    curve = {"model": "exponential", "alpha": 1, "saturated_water_content": 0.3}
    tight = soil("clay", 1e-7, cohesion=0, retention=curve, suction_strength={"angle": 20, "limit": 100})
    rain = {"line": "ground", "rainfall": [[0, 1e-6], [1, 1e-6], [1, 0]]}
    seepage = {"boundaries": [rain], "duration": 2, "initial_pressure_head": -5, "mesh_size": 2}
    section = {"ground": [[0, 4], [24, 16]], "base": 0, "layers": [tight], "seepage": seepage}
    slip = {"points": [[4, 6], [5, 6.35], [19, 13.35], [19.5, 13.75]]}
    assert factor(section=section, method="janbu", surface=slip) == pytest.approx(
        np.tan(np.radians(30)) / 0.5, rel=0.04
    )


def drawdown(**more):
    section = falling_reservoir(mesh_size=1.2)
    return {"section": section, "method": "bishop", "surface": {"centre": [7, 22], "radius": 21.7}} | more


def test_the_least_factor_over_time_is_judged_in_every_case_and_factor_set():
    case = {"name": "again", "required_safety_factor": 1.15}
    result = run_check(CHECK, **drawdown(required_safety_factor=1.15, load_cases=[case], factor_set="ec7-da2"))
    found = values(result)
    assert found["safety_factor"] < 1.15 < found["final_safety_factor"]
    assert 3.5 < found["critical_time"] <= 5
    assert [criterion.demand for criterion in result.criteria] == pytest.approx([found["safety_factor"]] * 4, rel=0.06)
    assert not any(criterion.met for criterion in result.criteria)


@pytest.mark.parametrize(("days", "required", "verdict"), [(1, 1.15, "fail"), (8, 1.0, "pass")])
def test_a_duration_that_ends_before_the_worst_passes_nothing(days, required, verdict):
    result = run_check(
        CHECK, **drawdown(section=falling_reservoir(days, mesh_size=1.2), required_safety_factor=required)
    )
    assert values(result)["safety_factor"] > required
    assert (result.verdict, "after the duration" in warnings(result)) == (verdict, verdict == "fail")


def test_a_probability_is_that_of_the_worst_time():
    inputs = drawdown(reliability={"method": "monte_carlo", "samples": 2000}, target_failure_probability=0.05)
    inputs["section"]["layers"][0]["cohesion"] = {"mean": 5, "cov": 0.3}
    result = run_check(CHECK, **inputs)
    assert values(result)["failure_probability"] > 0.05
    assert "different times" not in warnings(result)


def test_samples_that_fail_at_different_times_pass_no_target():
    """The left face is weakest as the pool falls, and the right one under the flood before."""
    left = soil("left", 1e-6, cohesion={"mean": 14, "cov": 0.3}, friction_angle=25, specific_yield=0.2)
    right = left | {"name": "right", "polygon": [[14, -1], [30, -1], [30, 9], [14, 9]]}
    pools = [
        {"line": "ground", "between": [0, 14], "reservoir": [[0, 5], [1, 0]]},
        {"line": "ground", "between": [14, 28], "reservoir": [[0, 0], [1, 5]]},
    ]
    seepage = {"boundaries": pools, "duration": 1, "mesh_size": 1.5}
    section = {"ground": [[0, 0], [12, 6], [16, 6], [28, 0]], "base": 0, "layers": [left, right], "seepage": seepage}
    sampled = {"reliability": {"method": "monte_carlo", "samples": 300}, "target_failure_probability": 0.2}
    result = run_check(CHECK, section=section, method="bishop", search="circular", **sampled)
    assert values(result)["failure_probability"] < 0.1
    assert result.verdict == "fail"
    assert "different times" in warnings(result)


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        (bank() | {"load_cases": [{"name": "flood", "water_table": [[0, 4], [36, 4]]}]}, "only one of seepage"),
        (drawdown(back_analysis={"layer": "fill", "solve_for": "cohesion"}), "leave out seepage.duration"),
        (
            bank(permeability={"mean": 1e-5, "cov": 1, "distribution": "lognormal"}, cohesion={"mean": 5, "cov": 0.2})
            | {"reliability": {"method": "form"}},
            "scatter of a permeability",
        ),
    ],
)
def test_what_the_flow_would_silently_override_is_refused(inputs, message):
    with pytest.raises(InputError, match=message):
        run_check(CHECK, **inputs)


@pytest.mark.parametrize("size", [1, 2])
def test_rain_perches_on_dry_clay_however_coarse_the_mesh(size):
    """The mantle has room for 226 mm of the 240, and clay of 1e-10 m/s takes a few. A saturated one has F = 0.84."""
    ground, rain = [[0, 0], [10, 0], [30, 10], [45, 10]], 0.24 / 86_400
    curve = LOAM | {"alpha": 1, "n": 1.5, "saturated_water_content": 0.4, "residual_water_content": 0.05}
    clay = soil("clay", 1e-10, cohesion=50, top=[[x, y - 1] for x, y in ground], retention=curve)
    boundaries = [{"line": "ground", "rainfall": [[0, rain], [1, rain], [1, 0]]}]
    seepage = {"boundaries": boundaries, "initial_pressure_head": -3, "duration": 1.5, "mesh_size": size}
    layers = [soil("mantle", 2e-5, cohesion=2, retention=LOAM), clay]
    slip = {"method": "janbu", "surface": {"points": [[11, 0.5], [14, 1.05], [26, 7.05], [28, 9]]}}
    found = factor(section={"ground": ground, "base": -4, "layers": layers, "seepage": seepage}, **slip)
    assert found == pytest.approx(0.84, abs=0.06)


def test_a_fall_that_only_the_fine_mesh_shows_gives_no_pass(monkeypatch):
    def as_at_the_end(flow):
        after = aftermath(flow)
        still = replace(after.fine, pressures=np.tile(flow.coarse.pressures[-1], (len(after.fine.times), 1)))
        return replace(after, fine=still, coarse=still)

    aftermath, rising = Flow.aftermath, {"line": "right", "head": [[0, 0], [2, 4]]}
    monkeypatch.setattr(Flow, "aftermath", as_at_the_end)
    seepage = {"boundaries": [rising, {"line": "left", "head": 0}], "duration": 1, "mesh_size": 1}
    section = {"ground": [[0, 0], [4, 0], [12, 4], [18, 4]], "base": -2, "layers": [soil("sand", 1e-3, retention=LOAM)]}
    slip = {"method": "bishop", "surface": {"centre": [6, 7], "radius": 8.5}, "required_safety_factor": 1}
    result = run_check(CHECK, section=section | {"seepage": seepage}, **slip)
    assert values(result)["safety_factor"] > 1
    assert (result.verdict, "Lengthen seepage.duration" in warnings(result)) == ("out_of_scope", True)
