"""No criterion or uncertainty of a design is lost on its way to the next check."""

import math

import numpy as np
import pytest
from scipy import stats

from shosa.errors import InputError
from support import HEADER, project_text, run_text, values

pytestmark = pytest.mark.usefixtures("remembering")

FOOTING, OVERDESIGN, CORES = (f"cement_ground.{name}" for name in ("bearing_capacity", "overdesign", "core_acceptance"))
STRENGTH = {"mean": 300, "cov": 0.4, "distribution": "lognormal"}
DESIGN = {"footing_width": 2, "strength": STRENGTH, "correlation_length": 2, "realisations": 32, "design_pressure": 300}
MIX = {"nc_mean": 3.96, "nc_sd": 0.73, "strength_cov": 0.4, "target_failure_probability": 0.01}


def of(name, id="design"):
    return {"result": f"{id}.{name}"}


CHAIN = {
    "design_strength": of("design_unconfined_strength"),
    "allowable_percent_defective": of("allowable_percent_defective"),
}


def cores(mean, cov, count=24):
    """Evenly spaced quantiles of a lognormal strength."""
    spread = math.sqrt(math.log(1 + cov**2))
    return (mean * np.exp(spread * stats.norm.ppf((np.arange(count) + 0.5) / count) - spread**2 / 2)).tolist()


def run(first, second):
    (check, inputs), (next_check, next_inputs) = first, second
    text = project_text(check, id="design", **inputs) + project_text(next_check, id="next", **next_inputs).removeprefix(
        HEADER
    )
    return run_text(text).checks


def accept(strengths, design=None, **inputs):
    return run((FOOTING, DESIGN | (design or {})), (CORES, CHAIN | {"core_strengths": strengths} | inputs))


@pytest.mark.parametrize("cov", [0.05, 0.4])
def test_cores_too_weak_for_the_safety_factor_fail_however_little_they_scatter(cov):
    # Even on uniform ground, F = 6 needs a mean q_u of 2 × 6 × 300/(2 + π) = 700 kPa.
    assert accept(cores(690, cov))[1].verdict == "pass"
    assert accept(cores(690, cov), {"required_safety_factor": 6})[1].verdict == "fail"
    assert accept(cores(2000, cov), {"required_safety_factor": 6})[1].verdict == "pass"


@pytest.mark.parametrize("design", [{}, {"required_safety_factor": 6}, {"strength": STRENGTH | {"sample_size": 8}}])
def test_ground_with_just_the_allowable_percent_defective_has_the_strength_to_specify(design):
    footing, judged = map(values, accept(cores(690, 0.4), design))
    spread = math.sqrt(math.log(1.16))
    ground = stats.lognorm(spread, scale=2 * footing["required_mean_strength"] * math.exp(-(spread**2) / 2))
    assert 100 * ground.cdf(footing["design_unconfined_strength"]) == pytest.approx(
        footing["allowable_percent_defective"]
    )
    assert judged["assumed_cov"] == pytest.approx(0.4)


@pytest.mark.parametrize("typed", [{"design_strength": 50}, {"allowable_percent_defective": 45}])
def test_typing_one_of_the_two_does_not_loosen_the_design(typed):
    strengths = cores(400, 0.4)
    assert accept(strengths, **typed)[1].criteria == accept(strengths)[1].criteria


def test_the_sampling_error_of_given_statistics_reaches_the_cores():
    inputs = CHAIN | {"design_strength": 200, "core_strengths": cores(620, 0.4)}
    verdicts = [run((OVERDESIGN, MIX | {"realisations": count}), (CORES, inputs))[1].verdict for count in (None, 20)]
    assert verdicts == ["pass", "fail"]


def test_no_cores_pass_a_design_that_shows_no_strength():
    judged = accept(
        cores(30_000, 0.4), {"strength": STRENGTH | {"sample_size": 2}, "target_failure_probability": 1e-4}
    )[1]
    assert [item.met for item in judged.criteria] == [True, True, True, True, False]


def test_cores_in_ground_that_strengthens_with_depth_are_reduced_to_the_surface(monkeypatch):
    monkeypatch.setattr("shosa_cement_ground.bearing_capacity.sheet.analysis.solve_without_scatter", lambda _: 6.0)
    design, strengths = {"strength_gradient": 75, "realisations": 16}, cores(800, 0.4)
    assert "Give core_depths" in str(accept(strengths, design)[1].criteria[-1].remark)
    shallow, deep = (accept(strengths, design, core_depths=[depth] * 24)[1] for depth in (0, 8))
    assert (shallow.verdict, deep.verdict) == ("pass", "fail")
    assert values(deep)["strength_mean"] == pytest.approx(np.mean(strengths) / 3)


def test_statistics_from_a_simulation_keep_their_sample_sizes():
    statistics = {
        "nc_mean": of("nc_lower_mean"),
        "nc_sd": of("nc_lower_sd"),
        "overdesign_factor": of("overdesign_factor"),
    }
    footing, mix = run((FOOTING, DESIGN | {"strength": STRENGTH | {"sample_size": 8}}), (OVERDESIGN, MIX | statistics))
    for name in ("failure_probability_upper", "predictive_failure_probability"):
        assert values(mix)[name] == pytest.approx(values(footing)[name])


STATISTICS = MIX | {"nc_mean": of("nc_lower_mean"), "nc_sd": of("nc_lower_sd")}


def test_the_safety_factor_reaches_the_cores_through_an_overdesign_check():
    def through(strengths, **design):
        inputs = {"design_strength": 117, "allowable_percent_defective": of("allowable_percent_defective", "mix")}
        parts = (
            project_text(FOOTING, id="design", **DESIGN | design),
            project_text(OVERDESIGN, id="mix", **STATISTICS, overdesign_factor=4),
            project_text(CORES, id="cores", core_strengths=strengths, **inputs),
        )
        return [item.verdict for item in run_text(HEADER + "".join(p.removeprefix(HEADER) for p in parts)).checks[1:]]

    # Even on uniform ground, F = 6 needs an overdesign factor of 6, and a mean q_u of 700 kPa.
    assert through(cores(690, 0.2)) == ["pass", "pass"]
    assert through(cores(690, 0.2), required_safety_factor=6) == ["fail", "fail"]


@pytest.mark.parametrize(
    ("design", "mix", "reason"),
    [
        ({}, {"nc_mean": of("nc_upper_mean")}, "on the safe side"),
        ({}, {"nc_sd": of("nc_lower_sd_error")}, "on the safe side"),
        ({}, {"strength_cov": 0.2}, "belong to a strength_cov"),
        ({"strength_gradient": 75, "realisations": 16}, {}, "strength gradient"),
        ({"strength": STRENGTH | {"sample_size": 2}, "target_failure_probability": 1e-4}, {}, "shows no strength"),
    ],
)
def test_statistics_that_would_lose_something_do_not_pass(design, mix, reason, monkeypatch):
    monkeypatch.setattr("shosa_cement_ground.bearing_capacity.sheet.analysis.solve_without_scatter", lambda _: 6.0)
    result = run((FOOTING, DESIGN | design), (OVERDESIGN, STATISTICS | {"overdesign_factor": 9} | mix))[1]
    assert any(reason in str(item.remark) and not item.met for item in result.criteria)
    assert "governing_overdesign_factor" not in result.values


def test_a_scatter_from_cores_keeps_their_number():
    tested = CORES, {"core_strengths": cores(600, 0.4, 8), "design_strength": 200}
    footing = run(tested, (FOOTING, DESIGN | {"strength": STRENGTH | {"cov": of("strength_cov")}, "realisations": 5}))[
        1
    ]
    assert footing.input_values["strength"]["sample_size"] == 8


def test_an_overdesign_factor_from_cores_is_not_taken_as_exact():
    tested = CORES, {"core_strengths": [300, 420, 1100], "design_strength": 200}
    achieved = {"overdesign_factor": of("overdesign_factor")}
    mix = run(tested, (OVERDESIGN, MIX | achieved))[1]
    assert (values(mix)["failure_probability"] < 0.01, mix.verdict) == (True, "fail")
    with pytest.raises(InputError, match="sample_size = 3"):
        run(tested, (FOOTING, DESIGN | achieved | {"design_pressure": None}))
    counted = {"design_pressure": None, "strength": STRENGTH | {"sample_size": 3}, "target_failure_probability": 0.01}
    assert run(tested, (FOOTING, DESIGN | achieved | counted))[1].verdict == "fail"


def test_shear_and_compressive_strengths_are_not_confused():
    with pytest.raises(InputError, match="is a shear strength"):
        accept(cores(400, 0.4), design_strength=of("design_strength"))
    tested = CORES, {"core_strengths": cores(600, 0.4), "design_strength": 200}
    with pytest.raises(InputError, match="Give half of it"):
        run(tested, (FOOTING, DESIGN | {"strength": STRENGTH | {"mean": of("strength_mean")}}))


def test_the_cores_cannot_assume_another_scatter_than_the_design():
    with pytest.raises(InputError, match=r"the design assumed 0\.4"):
        accept(cores(400, 0.4), strength_cov=0.2)
