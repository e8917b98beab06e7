"""Each safety format by hand, in the length search as well as on the sheet."""

import math

import pytest

from support import run_check, values
from support.piles import log, route, table

pytestmark = pytest.mark.usefixtures("without_stratum_plots")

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
    logs = [log(x, (("sand", 30, n_value),)) for x, n_value in ((-150, 16), (-30, 26), (30, 26), (150, 16))]
    found = values(route(logs, 0, **EC7, load=900, correlation={"horizontal": 5, "vertical": 3}))
    assert found["profile_count"] == 2
    assert found["ultimate_resistance"] == pytest.approx(20 * U * 10.5 * TF, rel=0.01)
    assert found["characteristic_resistance"] == pytest.approx(found["ultimate_resistance"] / 1.35)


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
    limit = found["permanent_resistance"]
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
    result = route([log(0), log(30, (("clay", 14, 4), ("sand", 30, 15)))], 10, **rule, load=700, variable_load=100)
    (pier,), found = table(result, "piers"), values(result)
    printed = found.get("permanent_resistance") or found.get("design_resistance") or found["allowable_resistance"]
    assert (pier.get("Design resistance") or pier["Allowable resistance"]) == pytest.approx(printed)
    assert pier["Utilisation"] == pytest.approx(found["utilisation"])


def test_jra_2017_holds_factored_and_permanent_loads_against_their_own_limits():
    """The cautious reading of the recalled values, by hand."""
    inputs = {"rule": "jra-2017", "support": "end_bearing", "layers": sand(32), "length": 20}
    inputs |= {"pile_unit_weight": 15, "soil_unit_weight": 8}
    net = 0.65 * (U * 20 * 120 + A * 3300) - 8 * 20 * A
    factored, permanent = (factor * net - 7 * 20 * A for factor in (0.9 * 0.8, 0.55))
    found = values(typed(**inputs, load=1000, variable_load=400))
    assert (found["design_resistance"], found["permanent_resistance"]) == pytest.approx((factored, permanent))
    assert found["design_load"] == pytest.approx(1.05 * 1000 + 1.25 * 400)
    assert [typed(**inputs, load=permanent + extra).verdict for extra in (-1, 1)] == ["pass", "fail"]
    most = (factored - 1.05 * 1000) / 1.25
    results = [typed(**inputs, load=1000, variable_load=most + extra) for extra in (-1, 1)]
    assert [result.verdict for result in results] == ["pass", "fail"]
    assert [values(result)["shortest_length"] for result in results] == [20, 20.1]


@pytest.mark.parametrize(
    ("depths", "inputs", "submerged"),
    [
        ((None, None), {}, 0),
        ((3, 7), {}, 17),
        ((0.5, None), {}, 20),
        ((25, 25), {}, 0),
        ((3, 7), {"pile_unit_weight": 24.5}, 0),
    ],
)
def test_buoyancy_follows_the_logged_water(depths, inputs, submerged):
    logs = [log(x, water_depth=depth) if depth else log(x) for x, depth in zip((0, 40), depths, strict=True)]
    found = values(route(logs, 10, rule="jra-2017", head_depth=1, **inputs))
    weight = A * (24.5 * 20 - 9.8 * submerged)
    assert found["permanent_resistance"] == pytest.approx(0.55 * 0.7 * 0.65 * U * (9 * 30 + 11 * 100) - weight)


def test_a_pile_that_cannot_carry_itself_has_no_negative_resistance():
    result = typed(rule="jra-2017", layers=sand(1), load=100)
    assert (result.verdict, values(result)["design_resistance"], values(result)["permanent_resistance"]) == (
        "fail",
        0,
        0,
    )
    (pier,) = table(route([log(0, (("sand", 30, 1),))], 0, rule="jra-2017", load=100, length=None), "piers")
    assert pier["Design resistance"] == 0


@pytest.mark.parametrize(
    ("rule", "key", "factor"),
    [({"rule": "jra-1990"}, "allowable_resistance", 4), (EC7, "design_resistance", 1.4 * 1.1 * 1.2)],
)
def test_no_rule_counts_more_than_a_load_test_shows(rule, key, factor):
    inputs = rule | {"length": 20, "load_tests": [{"ultimate_resistance": 2000}], "site_cov": 0.2}
    found = values(typed(**inputs))
    assert found["mean_resistance"] < 0.5 * found["ultimate_resistance"]
    assert found[key] == pytest.approx(found["mean_resistance"] / factor)
    assert typed(**inputs, load=1.05 * found[key]).verdict == "fail"


def test_without_a_model_factor_eurocode_7_takes_1():
    found = values(typed(rule="ec7-da2", resistance_rule="jra-1990"))
    assert found["design_resistance"] == pytest.approx(40 * U * 10 * TF / 1.4 / 1.1)
