"""Which cases a check has, and the factor that each must reach, without any analysis."""

import pytest

from shosa.checks import Citation, FactorSet, InputError, Text
from shosa_slope.stability.equations.cases import cases_of
from shosa_slope.stability.inputs import StabilityInputs

SOIL = {"name": "soil", "unit_weight": 20, "cohesion": 10, "friction_angle": 25}
SOIL |= {"undrained_envelope": {"intercept": 20, "angle": 15}}
SECTION = {"ground": [[-30, 0], [0, 0], [20, 10], [60, 10]], "base": -4, "layers": [SOIL]}
BASE = {"section": SECTION, "method": "bishop", "surface": {"centre": [3, 24], "radius": 24.2}}
CITATION = Citation(authors="A firm", year=2020, title="Rules", publication="Its manual")
CODE = FactorSet(
    id="firm", kind="safety_factors", title="Rules", citation=CITATION, values={"static": 1.5, "earthquake": 1.1}
)
QUAKE, DRAWDOWN = {"name": "quake", "seismic_coefficient": 0.2}, {"before": 8, "after": 1}
POOL = {"name": "pool", "rapid_drawdown": DRAWDOWN}
FLOOD = {"name": "flood", "water_table": [[-30, 0], [60, 0]]}


def cases(code=None, **keys):
    inputs = StabilityInputs(**BASE | keys)
    return cases_of(inputs, inputs.model(), code)


def asked(code=None, **keys):
    return [(case.prefix, case.situation, case.required, case.rules) for case in cases(code, **keys)]


def test_the_greater_of_the_codes_factor_and_the_engineers_holds():
    found = [asked(CODE, required_safety_factor=own)[0][2:] for own in (None, 1.2, 1.5, 1.6)]
    assert found == [(1.5, "Rules"), (1.5, "Rules"), (1.5, "Rules"), (1.6, None)]
    assert asked() == [("", "static", None, None)]


def test_a_case_takes_its_own_factor_then_the_codes_then_the_checks():
    given = [QUAKE, POOL, QUAKE | {"name": "again", "required_safety_factor": 1.2}, FLOOD]
    assert asked(CODE, required_safety_factor=1.7, load_cases=given) == [
        ("", "static", 1.7, None),
        ("earthquake_", "earthquake", 1.1, "Rules"),
        ("drawdown_", "drawdown", 1.7, None),
        ("earthquake_2_", "earthquake", 1.2, None),
        ("static_", "static", 1.5, "Rules"),
    ]


def test_each_case_has_its_own_loads_alone():
    own, quake, pool, flood = cases(seismic_coefficient=0.1, load_cases=[QUAKE, POOL, FLOOD])
    assert [case.name for case in (own, quake, pool, flood)] == [Text("earthquake"), "quake", "pool", "flood"]
    assert [case.model.seismic_coefficient for case in (own, quake, pool, flood)] == [0.1, 0.2, 0, 0]
    assert [bool(case.model.section.water_table) for case in (own, quake, flood)] == [False, False, True]
    assert (quake.model.drawdown, pool.model.drawdown.before) == (None, 8)


def test_a_code_also_judges_a_shaken_slope_at_rest():
    shaken = {"seismic_coefficient": 0.1, "required_safety_factor": 1.6}
    assert asked(CODE, **shaken)[1:] == [("static_", "static", 1.5, "Rules")]
    assert asked(CODE, **shaken, rapid_drawdown=DRAWDOWN)[1:] == [
        ("drawdown_", "drawdown", 1.6, None),
        ("static_", "static", 1.5, "Rules"),
    ]
    assert cases(CODE, **shaken)[1].model.seismic_coefficient == 0
    assert [len(cases(CODE, **shaken, load_cases=[given])) for given in ({"name": "at rest"}, FLOOD)] == [2, 3]


@pytest.mark.parametrize(
    ("code", "keys", "key", "why"),
    [
        (CODE, {"situation": "construction"}, "the check", "firm has no factor for 'construction'"),
        (CODE, {"load_cases": [POOL]}, "load_cases[1]", "firm has no factor for 'drawdown'"),
        (CODE, {"load_cases": [QUAKE, POOL]}, "load_cases[2]", "firm has no factor for 'drawdown'"),
        (
            CODE,
            {"seismic_coefficient": 0.1, "rapid_drawdown": DRAWDOWN},
            "the check",
            "firm has no factor for 'drawdown'",
        ),
        (None, {"load_cases": [QUAKE | {"required_safety_factor": 1}]}, "the check", "the other cases are judged"),
    ],
)
def test_no_case_goes_unjudged_beside_one_that_is_judged(code, keys, key, why):
    with pytest.raises(InputError) as refusal:
        cases(code, **keys)
    assert str(refusal.value) == f"{key} needs a required_safety_factor, since {why}."


@pytest.mark.parametrize(
    "target", [{"factor_set": ("ec7-da3",)}, {"target_failure_probability": 0.01}, {"target_reliability_index": 3}]
)
def test_another_criterion_judges_the_cases_that_have_no_factor(target):
    alone, more = (StabilityInputs(**BASE, load_cases=given).model_copy(update=target) for given in ([], [QUAKE]))
    assert [case.required for case in cases_of(alone, alone.model(), None)] == [None]
    assert [(case.required, case.stands_apart) for case in cases_of(more, more.model(), None)] == [(None, False)] * 2


def test_an_assumed_factor_cannot_be_what_passes():
    assumed = {"back_analysis": {"layer": "soil", "solve_for": "cohesion", "safety_factor": 1.1}}
    assert asked(required_safety_factor=1.2, **assumed) == [("", "static", 1.2, None)]
    with pytest.raises(InputError, match=r"^back_analysis.safety_factor is an assumption, so .* required factor\.$"):
        cases(required_safety_factor=1.1, **assumed)
