"""No criterion, sample size or doubt is lost where one check takes the result of another."""

import pytest

from support import HEADER, project_text, run_text, values, warnings

TESTS = [31, 36, 40, 33, 42, 29, 44, 37]
FILL = {"fill_height": 3, "side_slope": 1.8, "clay_thickness": 10, "fill_unit_weight": 19, "fill_class": "c"}
STAGED = {"side_slope": 1.8, "crest_width": 40, "fill_unit_weight": 19, "crack_depth": 9, "stages": [{"height": 3}]}
PEAT = {"name": "peat", "thickness": 10, "unit_weight": 11}
ESTIMATED = {"mean": {"result": "a.strength_mean"}, "sd": {"result": "a.strength_sd"}}


def chain(first, inputs, second, taking):
    text = project_text(f"embankment.{first}", **inputs) + project_text(
        f"embankment.{second}", "b", **taking
    ).removeprefix(HEADER)
    return run_text(text).checks


def sampling(**design):
    taking = {
        "unconfined_strengths": TESTS * 3,
        "strength_cov": {"result": "a.strength_cov"},
        "shear_stress": {"result": "a.shear_stress"},
        "design_safety_factor": 1.1,
    }
    return chain("base_failure", FILL | {"unconfined_strengths": TESTS} | design, "sample_size", taking)


def test_the_tests_must_bear_out_the_required_safety_factor():
    assert sampling()[1].verdict == "pass"
    design, tests = sampling(required_safety_factor=2.2)
    assert values(tests)["required_mean"] == pytest.approx(2.2 * values(design)["shear_stress"])
    assert tests.verdict == "fail"


def test_the_tests_must_bear_out_the_target_probability():
    design, tests = sampling(target_failure_probability=0.002)
    assert values(tests)["carried_safety_factor"] == values(design)["safety_factor_for_target"] > 2
    assert tests.verdict == sampling(target_failure_probability=1e-6)[1].verdict == "fail"


def test_the_stress_of_sliding_and_the_doubt_in_the_scatter_are_carried():
    design, tests = sampling(fill_height=8, clay_thickness=1)
    assert values(tests)["required_mean"] == pytest.approx(1.1 * values(design)["sliding_shear_stress"])
    assert "least_mean" in tests.values


def test_the_number_of_tests_goes_from_the_sampling_into_the_design():
    tests = {"unconfined_strengths": TESTS, "design_safety_factor": 1.3, "shear_stress": 10}
    strength = {"mean": {"result": "a.sample_mean"}, "sd": {"result": "a.sample_sd"}}
    _, design = chain("sample_size", tests, "base_failure", FILL | {"undrained_strength": strength})
    assert values(design)["sample_size"] == 8
    assert values(design)["predictive_failure_probability"] > 5 * values(design)["failure_probability"]


def test_the_number_of_tests_goes_into_a_staged_fill():
    criteria = {"fill_unit_weight": {"mean": 19, "cov": 0.0412}, "target_failure_probability": 0.005}
    staged = STAGED | criteria | {"layers": [PEAT | {"undrained_strength": ESTIMATED}], "compare_methods": False}
    paper, ours = chain("base_failure", FILL | {"unconfined_strengths": TESTS}, "staged_stability", staged)
    for name in ("failure_probability", "predictive_failure_probability"):
        assert values(ours)[name] == pytest.approx(values(paper)[name], rel=0.08)
    assert values(ours)["failure_probability"] < 0.005
    assert ours.verdict == "fail"


def test_a_back_analysis_says_how_sure_its_strength_is():
    failure = STAGED | {"layers": [PEAT | {"undrained_strength": ESTIMATED}]}
    _, back = chain("base_failure", FILL | {"unconfined_strengths": TESTS}, "back_analysis", failure)
    assert "rests on 8 tests, with a standard error of 5%" in warnings(back)


@pytest.mark.parametrize("correction", ["none", "asaoka"])
def test_the_fill_that_failed_does_not_stand_with_the_ratio_found_for_it(correction):
    peat = PEAT | {"undrained_strength": 12, "strength_gain_ratio": 0.3}
    failure = STAGED | {"correction": correction}
    found = peat | {"anisotropy": {"horizontal_ratio": {"result": "a.horizontal_ratio"}}}
    design = failure | {"layers": [found], "compare_methods": False}
    _, staged = chain("back_analysis", failure | {"layers": [peat]}, "staged_stability", design)
    assert values(staged)["safety_factor"] < 1.0001
    assert (values(staged)["safety_factor"] > 0.9999) == (correction == "none")
