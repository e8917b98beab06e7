"""Piles that are not bored, and Eurocode 7's resistance from static tests."""

import pytest
from pytest import approx

from shosa_pile.sources import COEFFICIENT_MEANS
from support import values, warnings
from support.pier_foundations import EC7, LAYERS, LIQUEFIED, A, U, by_action, firm, pile, refusal, row

UNITS = {"sand_shaft_per_n": 2, "clay_shaft_per_n": 8, "sand_tip_per_n": 300, "gravel_tip_per_n": 300}
UNITS |= {"clay_tip_per_n": 100}


def ours(pile_type):
    return {"pile_type": pile_type, "registry": firm({f"{pile_type}.{key}": value for key, value in UNITS.items()})}


def by_tests(*resistances, **keys):
    return EC7 | {"static_tests": [{"ultimate_resistance": each, "length": 20} | keys for each in resistances]}


def test_a_firms_rule_gives_the_unit_resistances_of_any_type():
    result = pile(row("permanent", 900, -100), rule="firm", **ours("screwed_steel"))
    found = values(result)
    assert (found["shaft_resistance"], found["tip_resistance"]) == approx((1120 * U, 12_000 * A))
    assert found["uplift_resistance"] == approx(1120 * U / 6)
    assert "reliability_index" not in found


def test_eurocode_7_takes_the_factors_of_the_type():
    found = values(pile(rule="ec7-da1-2", resistance_rule="firm", **ours("flight_auger")))
    assert found["design_resistance"] == approx((1120 * U / 1.3 + 12_000 * A / 1.45) / 1.4)


@pytest.mark.parametrize(
    ("resistances", "characteristic"),
    [((9000,), 9000 / 1.4), ((9000, 9400), 9200 / 1.3), ((7000, 9400), 7000 / 1.2), ((9000,) * 6, 9000)],
)
@pytest.mark.parametrize(("pile_type", "factor"), [("bored", 1.5), ("driven", 1.3)])
def test_the_resistance_from_static_tests(resistances, characteristic, pile_type, factor):
    inputs = by_tests(*resistances) | {"rule": "ec7-da1-2", "pile_type": pile_type}
    assert values(pile(**inputs))["design_resistance"] == approx(characteristic / factor)
    assert [pile(**inputs, load=share * characteristic / factor).verdict for share in (0.99, 1.01)] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("changes", "share"),
    [({"length": 24}, 1), ({"diameter": 1.5}, 1), ({"length": 16}, 400 / 560), ({"diameter": 0.5}, 0.25)],
)
def test_a_test_is_scaled_down_and_never_up(changes, share):
    found = values(pile(**by_tests(9000, diameter=1), **changes))
    assert found["characteristic_resistance"] == approx(share * 9000 / 1.4)


def test_a_test_in_still_ground_loses_what_liquefies():
    result = pile(row("permanent", 900), row("earthquake", 900, 900), **by_tests(9000), **LIQUEFIED)
    whole, liquefied = by_action(result, "Design resistance").values()
    assert liquefied == approx(whole * 500 / 560)


@pytest.mark.parametrize(("short", "poor"), [(3000, True), (9000, False)])
def test_a_poor_test_that_does_not_match_still_limits_the_others(short, poor):
    """The test pile of 12 m matches 60 % of the pile. Σ l N is 240 against 560, on the same tip."""
    sand, _, tip = COEFFICIENT_MEANS
    inputs = by_tests(9000)
    inputs["static_tests"].append({"ultimate_resistance": short, "length": 12})
    expected = short * (560 * sand * U + 40 * tip * A) / (240 * sand * U + 40 * tip * A) if poor else 9000
    assert values(pile(**inputs))["characteristic_resistance"] == approx(expected / 1.4)


def test_a_test_in_other_ground_gives_no_resistance():
    result = pile(**by_tests(9000, layers=[LAYERS[1] | {"soil": "clay", "n_value": 10}]), load=100)
    assert result.verdict == "fail"
    assert "No static test applies" in warnings(result)


@pytest.mark.parametrize(
    ("rows", "changes", "message"),
    [
        ((), {"pile_type": "driven"}, "no values for pile_type"),
        ((), EC7 | {"pile_type": "driven"}, "'jra-2012' has no values"),
        ((), {"rule": "firm", "target_reliability_index": 3, **ours("driven")}, "needs resistance_ratio"),
        ((), {"rule": "firm", "load_tests": [{"ultimate_resistance": 9000}], **ours("driven")}, "of bored piles"),
        ((), {"static_tests": [{"ultimate_resistance": 9000}]}, "not used by the rule"),
        ((), by_tests(9000) | {"target_reliability_index": 3}, "cannot be used with static_tests"),
        ((), EC7 | {"static_tests": [{"sand_coefficient": 4}]}, "needs its ultimate_resistance"),
        ([row("permanent", 900, -100)], by_tests(9000) | {"pile_type": "driven"}, "static_tests say nothing"),
    ],
)
def test_bad_input_is_refused(rows, changes, message):
    assert message in refusal(*rows, **changes)
