"""Load cases, named required factors, the yield coefficient and back-analysis."""

import math

import pytest

from shosa import InputError
from shosa.testing import assert_falls, assert_rises
from support import run_check, values, warnings
from support.verification import verify

CHECK = "slope.stability"
SOIL = {"name": "soil", "unit_weight": 20, "cohesion": 10, "friction_angle": 25}
SECTION = {"ground": [[-30, 0], [0, 0], [20, 10], [60, 10]], "base": -4, "layers": [SOIL]}
CIRCLE = {"centre": [3, 24], "radius": 24.2}
# A rigid block on a plane at 1:4, 40 m long, which weighs 2,000 kN/m.
PLANE = {"points": [[0, 0], [40, 10]]}
ANGLE, LENGTH, WEIGHT = math.atan(1 / 4), math.hypot(40, 10), 2000
WATER = [[-30, 0], [0, 0], [20, 6], [60, 7]]
QUAKE = {"name": "level 2", "seismic_coefficient": 0.2}


def check(**keys):
    return run_check(CHECK, **{"section": SECTION, "method": "bishop", "surface": CIRCLE} | keys)


def block(**keys):
    return check(method="janbu", surface=PLANE, **keys)


def limits(result):
    return [(one.name, one.limit, one.met) for one in result.criteria]


def test_each_case_is_the_check_made_alone():
    section = SECTION | {"strip_loads": [{"start": 20, "end": 30, "pressure": 20}]}
    section["layers"] = [SOIL | {"undrained_envelope": {"intercept": 20, "angle": 15}}]
    drawdown, searched = {"before": 8, "after": 1}, {"surface": None, "search": "circular"}
    cases = [
        QUAKE | {"strip_loads": []},
        {"name": "flood", "water_table": WATER},
        {"name": "pool", "rapid_drawdown": drawdown},
        {"name": "level 1", "seismic_coefficient": 0.1},
    ]
    found = values(check(section=section, load_cases=cases, **searched))
    for prefix, keys in {
        "": {},
        "earthquake_": {"seismic_coefficient": 0.2, "section": section | {"strip_loads": []}},
        "static_": {"section": section | {"water_table": WATER}},
        "drawdown_": {"rapid_drawdown": drawdown},
        "earthquake_2_": {"seismic_coefficient": 0.1},
    }.items():
        assert (
            found[f"{prefix}safety_factor"] == values(check(**{"section": section} | searched | keys))["safety_factor"]
        )


def test_a_named_set_gives_each_situation_its_factor_and_is_cited():
    result = check(required_factors="jp-road-fill", load_cases=[QUAKE | {"seismic_coefficient": 0.3}])
    assert limits(result) == [("safety_factor", 1.2, True), ("earthquake_safety_factor", 1.0, False)]
    assert (result.factor_sets, values(result)["situations"]) == (("jp-road-fill",), "static, earthquake")
    assert values(result)["earthquake_needed_force"] > 0
    assert "are recalled" in warnings(result)
    assert "are recalled" not in warnings(check(required_factors="jp-road-fill", recalled_values_confirmed=True))


@pytest.mark.parametrize(
    ("code", "situation", "factor"),
    [
        ("jp-residential-fill", "static", 1.5),
        ("usace-new-dam", "construction", 1.3),
        ("usace-new-dam", "static", 1.5),
        ("usace-new-dam", "drawdown", 1.3),
        ("jp-soft-ground-fill", "construction", 1.1),
        ("jp-soft-ground-fill", "static", 1.25),
    ],
)
def test_the_codes_factors(code, situation, factor):
    assert check(required_factors=code, situation=situation).criteria[0].limit == factor


def test_a_typed_factor_can_raise_a_codes_and_never_lower_it():
    found = [check(required_factors="jp-road-fill", required_safety_factor=own).criteria[0].limit for own in (1, 1.4)]
    assert found == [1.2, 1.4]


def test_the_slightest_earthquake_does_not_lower_what_is_required():
    result = check(
        section=SECTION | {"water_table": WATER}, required_factors="jp-residential-fill", seismic_coefficient=0.001
    )
    assert limits(result) == [("safety_factor", 1.0, True), ("static_safety_factor", 1.5, False)]


def test_the_slightest_drawdown_does_not_lower_what_is_required():
    section = SECTION | {"layers": [SOIL | {"cohesion": 7, "undrained_envelope": {"intercept": 15, "angle": 18}}]}
    result = check(section=section, required_factors="usace-new-dam", rapid_drawdown={"before": 1, "after": 0})
    full = check(section=section | {"water_table": [[-30, 1], [60, 1]]})
    assert [(name, met) for name, _, met in limits(result)] == [
        ("safety_factor", True),
        ("static_safety_factor", False),
    ]
    assert values(result)["static_safety_factor"] == pytest.approx(values(full)["safety_factor"])


@pytest.mark.parametrize("own", [{"pore_pressure_ratio": 0.02}, {"piezometric_line": [[-30, -2], [60, -2]]}])
def test_a_flood_that_no_layer_would_feel_is_refused(own):
    with pytest.raises(InputError, match="every layer has of its own"):
        check(section=SECTION | {"layers": [SOIL | own]}, load_cases=[{"name": "flood", "water_table": WATER}])


def test_a_case_takes_its_own_factor_or_else_the_checks():
    cases = [QUAKE | {"required_safety_factor": 1.05}, {"name": "flood", "water_table": WATER}]
    assert [one.limit for one in check(required_safety_factor=1.3, load_cases=cases).criteria] == [1.3, 1.05, 1.3]


def test_the_yield_coefficient_of_a_block():
    friction = math.radians(25)
    expected = math.tan(friction - ANGLE) + 10 * LENGTH * math.cos(friction) / (WEIGHT * math.cos(friction - ANGLE))
    ours = values(block(yield_coefficient=True))["yield_coefficient"]
    verify(
        CHECK,
        "Yield coefficient of a block",
        kind="closed form",
        source="closed form",
        expected=expected,
        ours=ours,
        rel=2e-4,
    )


def test_a_search_finds_the_surface_that_yields_first():
    searched = {"surface": None, "search": "circular"}
    found = values(check(yield_coefficient=True, seismic_coefficient=0.1, **searched))["yield_coefficient"]
    assert values(check(seismic_coefficient=found, **searched))["safety_factor"] == pytest.approx(1, abs=1e-3)
    assert found < values(check(yield_coefficient=True))["yield_coefficient"]


def test_a_slope_that_fails_at_rest_yields_at_once_and_rock_never():
    def found(**soil):
        return values(block(section=SECTION | {"layers": [SOIL | soil]}, yield_coefficient=True))

    assert found(cohesion=0, friction_angle=10)["yield_coefficient"] == 0
    assert "yield_coefficient" not in found(cohesion=500)


def test_back_analysis_of_a_block():
    needed, pressing = 0.95 * WEIGHT * math.sin(ANGLE), WEIGHT * math.cos(ANGLE)
    result = block(
        back_analysis={"layer": "soil", "solve_for": "friction_angle", "safety_factor": 0.95},
        required_safety_factor=1.2,
    )
    expected, found = math.degrees(math.atan((needed - 10 * LENGTH) / pressing)), values(result)
    verify(
        CHECK,
        "Back-analysed friction angle (°)",
        kind="closed form",
        source="closed form",
        expected=expected,
        ours=found["back_friction_angle"],
        rel=1e-4,
    )
    assert (found["safety_factor"], result.verdict) == (pytest.approx(0.95), "fail")
    assert found["needed_force"] == pytest.approx(0.25 * WEIGHT * math.sin(ANGLE), rel=1e-3)
    pairs = next(table.rows for table in result.tables if table.name == "back_strengths")
    assert [c * LENGTH + pressing * math.tan(math.radians(phi)) for c, phi in pairs] == pytest.approx(
        [needed] * 6, rel=1e-4
    )


def test_the_strength_is_that_of_the_slope_before_it_was_reinforced():
    section = SECTION | {"layers": [SOIL | {"friction_angle": 15}]}
    asked = {"back_analysis": {"layer": "soil", "solve_for": "cohesion"}, "required_safety_factor": 1.2}
    anchor = {"kind": "anchor", "head": [8, 4], "length": 25, "inclination": 30, "spacing": 2, "tensile_capacity": 600}
    anchor |= {"bond": 100}
    before, after = (check(section=section | more, **asked) for more in ({}, {"reinforcement": [anchor]}))
    assert values(before)["back_cohesion"] == values(after)["back_cohesion"]
    assert (before.verdict, after.verdict) == ("fail", "pass")


def test_a_factor_that_no_strength_gives_is_said_so():
    result = block(back_analysis={"layer": "soil", "solve_for": "cohesion"})
    assert "No cohesion of soil gives a factor of 1" in str(result.message)


BACK = {"layer": "soil", "solve_for": "friction_angle"}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (
            {"required_factors": "usace-new-dam", "load_cases": [QUAKE]},
            r"load_cases\[1\] needs .* no factor for 'earthquake'",
        ),
        ({"required_factors": "jp-road-fill", "situation": "construction"}, "the check needs a required_safety_factor"),
        ({"load_cases": [QUAKE | {"required_safety_factor": 1}]}, "the check needs .* other cases are judged"),
        ({"situation": "earthquake"}, "needs a seismic_coefficient"),
        ({"required_factors": "ec7-da2"}, "jp-road-fill"),
        ({"load_cases": [QUAKE, QUAKE]}, "two load cases are called"),
        (
            {"load_cases": [{"name": "a", "water_table": [[90, 0], [99, 0]]}]},
            r"load_cases\[1\]: water_table lies outside",
        ),
        ({"load_cases": [{"name": "a", "rapid_drawdown": {"before": 8, "after": 1}}]}, "undrained_envelope"),
        ({"back_analysis": BACK, "surface": None, "search": "circular"}, "known slip"),
        ({"back_analysis": BACK | {"layer": "sol"}}, "no layer 'sol'"),
        ({"back_analysis": BACK, "factor_set": "ec7-da2"}, "another check"),
        ({"back_analysis": BACK | {"safety_factor": 1.2}, "required_safety_factor": 1.2}, "is an assumption"),
    ],
)
def test_mistakes_say_what_to_change(keys, message):
    with pytest.raises(InputError, match=message):
        check(**keys)


def test_worse_ground_yields_sooner():
    given = {"yield_coefficient": True, "reliability": None, "target_failure_probability": None}
    assert_rises(CHECK, "section.layers[2].cohesion", [10, 15], value="yield_coefficient", given=given)
    assert_falls(CHECK, "section.strip_loads[1].pressure", [10, 60], value="yield_coefficient", given=given)
