import statistics

import numpy as np
import pytest

from shosa import InputError
from support import run_check, values, warnings
from support.verification import verify

CHECK = "embankment.base_failure"
PAPER = "Matsuo & Kuroda (1971)"
CASE_STUDY = {
    "fill_height": 3,
    "side_slope": 1.8,
    "clay_thickness": 12,
    "fill_unit_weight": {"mean": "1.95 tf/m3", "cov": 0.0806},
    "undrained_strength": {"mean": "1.55 tf/m2", "cov": 0.377},
}


def run(**changes):
    return run_check(CHECK, **(CASE_STUDY | changes))


@pytest.mark.parametrize(("height", "printed"), [(3, 1.47), (4, 1.11)])
def test_the_case_study(height, printed):
    ours = values(run(fill_height=height))["safety_factor"]
    verify(CHECK, f"F at a height of {height} m", source=f"{PAPER}, 4(2)", expected=printed, ours=ours, abs=0.005)


@pytest.mark.parametrize(("strength_cov", "stress_cov", "printed"), [(0.1, 0.015, 0.01), (0.25, 0.04, 0.18)])
def test_the_failure_probabilities_at_a_factor_of_1_3(strength_cov, stress_cov, printed):
    strength = 1.3 * values(run())["shear_stress"]
    found = run(
        undrained_strength={"mean": strength, "cov": strength_cov},
        fill_unit_weight={"mean": "1.95 tf/m3", "cov": stress_cov},
    )
    ours = values(found)["failure_probability"]
    verify(
        CHECK, f"P_F at F = 1.3, V_c = {strength_cov}", source=f"{PAPER}, 4(3)", expected=printed, ours=ours, abs=0.001
    )


def test_a_steep_low_fill_on_deep_clay_gives_the_bearing_capacity_of_a_circle():
    found = values(run(fill_height=1, side_slope=0.01, fill_unit_weight=20))
    ours = 20 / found["shear_stress"]
    verify(CHECK, "γH/c at failure, deep clay", source="Fellenius's circle", expected=5.52, ours=ours, abs=0.001)


def test_the_failure_probability_agrees_with_sampling():
    found, random = values(run()), np.random.default_rng(1)
    stress = random.normal(1, 0.0806, 1_000_000) * found["shear_stress"]
    strength = random.normal(1, 0.377, 1_000_000) * found["strength_mean"]
    assert found["failure_probability"] == pytest.approx(np.mean(stress > strength), abs=0.0015)


@pytest.mark.parametrize(
    ("criteria", "verdict"),
    [
        ({}, "info"),
        ({"required_safety_factor": 1.3}, "pass"),
        ({"required_safety_factor": 1.5}, "fail"),
        ({"target_failure_probability": "25 %"}, "pass"),
        ({"required_safety_factor": 1.3, "target_failure_probability": 0.05}, "fail"),
    ],
)
def test_verdicts(criteria, verdict):
    assert run(**criteria).verdict == verdict


def test_the_greatest_height_just_meets_the_target():
    found = values(run(target_failure_probability=0.05, required_safety_factor=1.3))
    again = values(run(fill_height=found["greatest_fill_height"]))
    assert again["failure_probability"] == pytest.approx(0.05, rel=1e-6)
    assert again["safety_factor"] == pytest.approx(found["safety_factor_for_target"], rel=1e-6)


def test_the_greatest_height_meets_the_stricter_criterion():
    height = values(run(target_failure_probability=0.25, required_safety_factor=2))["greatest_fill_height"]
    assert values(run(fill_height=height))["safety_factor"] == pytest.approx(2, rel=1e-6)


def test_a_target_beyond_reach_is_said_to_be():
    result = run(target_failure_probability=0.001, required_safety_factor=1.3)
    assert (result.verdict, values(result)["target_reachable"]) == ("fail", False)
    assert "greatest_fill_height" not in values(result)
    assert "No safety factor or fill height meets the target" in warnings(result)


def test_thin_clay_sets_no_height_and_is_flagged():
    result = run(clay_thickness=0.6, required_safety_factor=1.3)
    assert "greatest_fill_height" not in values(result)
    assert "non-circular" in warnings(result)


@pytest.mark.parametrize(("name", "cov"), list(zip("abcde", (0.01, 0.0175, 0.0412, 0.039, 0.075), strict=True)))
def test_the_papers_fill_classes(name, cov):
    assert values(run(fill_unit_weight=18, fill_class=name))["stress_cov"] == cov


def test_a_short_crest_is_reported():
    needed = values(run())["needed_crest_width"]
    assert "the circle needs 15.7 m" in warnings(run(crest_width=needed - 0.01))
    assert warnings(run(crest_width=needed + 0.01)) == ""


def test_strength_from_tests_is_half_of_their_sample_statistics():
    tests = [31, 42, 28, 36, 33]
    result = run(undrained_strength=None, unconfined_strengths=tests)
    found = values(result)
    assert (found["strength_mean"], found["strength_sd"]) == pytest.approx((17, statistics.stdev(tests) / 2))
    assert "cannot be tested" in warnings(result)


def test_tests_from_two_layers_fail_the_normality_test():
    tests = np.random.default_rng(1).normal([30, 60] * 20, 2).tolist()
    assert "not normally distributed" in warnings(run(undrained_strength=None, unconfined_strengths=tests))


@pytest.mark.parametrize(
    "strength", [{"undrained_strength": 15}, {"undrained_strength": None, "unconfined_strengths": [30.1] * 3}]
)
def test_no_scatter_gives_a_factor_but_no_probability(strength):
    found = values(run(**strength))
    assert "safety_factor" in found
    assert "failure_probability" not in found


def test_a_lognormal_strength_is_out_of_scope():
    result = run(undrained_strength={"mean": 15, "cov": 0.3, "distribution": "lognormal"}, required_safety_factor=1)
    assert result.verdict == "out_of_scope"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"undrained_strength": None}, "give one of"),
        ({"unconfined_strengths": [30, 40]}, "only one of"),
        ({"undrained_strength": None, "unconfined_strengths": [30]}, "at least 2 tests"),
        ({"undrained_strength": None, "unconfined_strengths": [30, -1]}, "above 0 kPa"),
        ({"undrained_strength": 15, "target_failure_probability": 0.01}, "needs the scatter"),
        ({"target_failure_probability": 5}, '"5 %"'),
        ({"fill_class": "c"}, "fill_class sets"),
        ({"side_slope": 0}, "side_slope"),
    ],
)
def test_ordinary_mistakes(changes, message):
    with pytest.raises(InputError, match=message):
        run(**changes)


def test_a_deviation_that_lacks_the_unit_of_its_mean_is_pointed_out():
    assert "far too low" in warnings(run(undrained_strength={"mean": "1.55 tf/m2", "sd": 0.58}))
    assert not warnings(run(undrained_strength={"mean": "1.55 tf/m2", "cov": 0.1}))


def test_a_density_is_not_taken_for_a_unit_weight():
    with pytest.raises(InputError, match="at most 100 kN/m³"):
        run(fill_unit_weight=1950)
