"""Each safety format by hand, in the length search as well as on the sheet."""

import math

import pytest

from support import run_check, values
from support.piles import log, route, table

TF, U, A = 9.80665, math.pi, math.pi / 4
EC7 = {"rule": "ec7-da2", "resistance_rule": "jra-1990", "model_factor": 1.2}


def sand(n_value, thickness=40):
    return [{"soil": "sand", "thickness": thickness, "n_value": n_value}]


def typed(**inputs):
    return run_check("pile.capacity", **{"diameter": 1, "layers": sand(20), "length_step": 0.1} | inputs)


def up(length):
    return pytest.approx(math.ceil(10 * length) / 10)


@pytest.mark.parametrize(
    ("others", "n_characteristic"),
    [((), 20 / 1.4), ((6,), 6 / 1.27), ((19, 21), 20 / 1.33), ((30, 34), 20 / 1.23), ((19, 19, 18), 19 / 1.31)],
    ids=["one profile", "least of two", "mean of three", "own is least", "mean of four"],
)
def test_the_search_takes_both_correlation_factors(others, n_characteristic):
    """EN 1997-1, tables A.3, A.7 and A.10."""
    further = [{"layers": sand(n_value)} for n_value in others]
    found = values(typed(**EC7, further_profiles=further, load=900, variable_load=300))
    per_metre = U * 0.5 * TF * n_characteristic / 1.1 / 1.2
    assert found["shortest_length"] == up((1.35 * 900 + 1.5 * 300) / per_metre)
    assert found["design_resistance"] == pytest.approx(40 * per_metre)


def test_stronger_logs_nearby_do_not_raise_a_pier_above_its_own_estimate():
    logs = [log(x, (("sand", 30, n_value),)) for x, n_value in ((-40, 26), (0, 16), (40, 26))]
    found = values(route(logs, 0, **EC7, load=900))
    assert found["profile_count"] == 3
    assert found["ultimate_resistance"] < 0.8 * 20 * U * 13 * TF
    assert found["characteristic_resistance"] == pytest.approx(found["ultimate_resistance"] / 1.33)


def test_a_log_beyond_45_m_is_no_profile():
    assert [values(route([log(0), log(x)], 0, **EC7, load=900))["profile_count"] for x in (44, 46)] == [2, 1]


@pytest.mark.parametrize("measured", [2000, 12_000], ids=["low", "high"])
def test_the_yield_format_takes_the_lesser_of_formula_and_test_in_the_search_too(measured):
    inputs = {"rule": "jra-2017", "length": 20, "load_tests": [{"ultimate_resistance": measured}], "site_cov": 0.2}
    found = values(typed(**inputs))
    assert (found["mean_resistance"] < found["ultimate_resistance"]) == (measured == 2000)
    assert found["yield_resistance"] == pytest.approx(
        0.65 * min(found["mean_resistance"], found["ultimate_resistance"])
    )
    limit = found["design_resistance"]
    inputs["load_tests"][0] |= {"station": 0, "layers": sand(20, 20)}
    results = [route([log(0, (("sand", 40, 20),))], 0, **inputs, load=share * limit) for share in (0.95, 1.05)]
    assert [result.verdict for result in results] == ["pass", "fail"]


@pytest.mark.parametrize(
    "rule",
    [
        {"rule": "jra-1990"},
        {"rule": "jra-1990", "required_safety_factor": 5},
        {"rule": "jra-2017", "pile_unit_weight": 15, "soil_unit_weight": 8},
        {"rule": "ec7-da1-1", "resistance_rule": "matsui-1992", "model_factor": 1.3},
        {"rule": "ec7-da1-2", "resistance_rule": "matsui-1992", "model_factor": 1.3},
    ],
)
def test_the_search_and_the_sheet_give_one_resistance(rule):
    result = route([log(0), log(30, (("clay", 14, 4), ("sand", 30, 15)))], 10, **rule, load=700, variable_load=200)
    (pier,), found = table(result, "piers"), values(result)
    printed = found.get("design_resistance") or found["allowable_resistance"]
    assert (pier.get("Design resistance") or pier["Allowable resistance"]) == pytest.approx(printed)
    assert pier["Utilisation"] == pytest.approx(found["utilisation"])
