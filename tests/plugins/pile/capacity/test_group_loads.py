"""The loads of `pile.group`, taken by `result`."""

import pytest
from pytest import approx

from support import values
from support.pier_foundations import LAYERS, LIQUEFIED, by_action, pile, refusal, row
from support.pile_groups import GROUP, case, cases
from support.piles import log, table

pytestmark = pytest.mark.usefixtures("without_stratum_plots")

# With pinned heads, a pile carries V/6 ± M/12.
LOADS = cases(case("permanent", 9000, 0, 0, name="D"), case("earthquake", 9000, 300, 24_000, name="E"))
PINNED = GROUP | LOADS | {"head": "pinned", "diameter": 1, "length": 20}
TAKEN = {"load": {"result": "group.greatest_pile_load"}, "liquefiable": False, "length": None}
ROUTE = {"layers": None, "site": {"logs": [log(0, (("sand", 8, 10), ("sand", 40, 40)))]}}
ROUTE |= {"piers": [{"name": "A", "station": 0}, {"name": "B", "station": 10}]}


def fed(*rows, group=None, **changes):
    return pile(*rows, group=PINNED | (group or {}), **TAKEN | changes)


def withheld(result):
    assert result.verdict == "fail"
    return " ".join(str(criterion.remark) for criterion in result.criteria if not criterion.met)


@pytest.mark.parametrize("value", ["greatest_pile_load", "permanent_greatest_pile_load"])
def test_every_case_arrives_whichever_value_is_named(value):
    result = fed(load={"result": f"group.{value}"})
    assert (result.verdict, values(result)["length"]) == ("pass", 20)
    expected = {("D", "Compression"): 1500, ("E", "Compression"): 3500, ("E", "Uplift of the pile"): 500}
    assert by_action(result, "Load") == approx(expected)


def test_a_row_gives_a_case_of_the_group_its_own_factors():
    result = fed({"name": "E", "kind": "earthquake", "required_safety_factor": 3.5})
    assert (result.verdict, by_action(result, "F_req")["E", "Compression"]) == ("fail", 3.5)


def test_each_pier_takes_its_own_loads_and_length():
    own = {"load_cases": [*LOADS["load_cases"], case("variable", 12_000, 0, 0, name="L", pier="B")]}
    own |= {"piers": [{"name": "B", "station": 10, "length": 22}, ROUTE["piers"][0]]}
    result = fed(group=ROUTE | own, **ROUTE)
    assert (result.verdict, [each["L"] for each in table(result, "piers")]) == ("pass", [20, 22])
    assert [each["Pier"] for each in table(result, "load_cases") if each["Load case"] == "L"] == ["B"]


@pytest.mark.parametrize(
    ("group", "changes", "message"),
    [
        ({"transverse_spacing": 2.4}, {}, "as a block"),
        ({"transverse_spacing": None}, {}, "as a block"),
        ({}, {"length": 25}, "another diameter or length"),
        ({}, {"diameter": 1.2}, "another diameter or length"),
        ({"head_depth": -1}, {}, "another station or level"),
        ({"allowable_displacement": 0.0001}, {}, "does not pass"),
        ({}, LIQUEFIED, "same liquefaction"),
        (LIQUEFIED, {}, "same liquefaction"),
        (LIQUEFIED, LIQUEFIED | {"head_depth": 3}, "another station or level"),
        ({}, ROUTE | {"piers": [{"station": 0, "head_level": 3}]}, "another station or level"),
        ({"positions": [-3, 3], "transverse_spacing": 2.4}, {}, "as a block"),
        (ROUTE | {"head_depth": 2}, ROUTE, "another station or level"),
        (ROUTE, ROUTE | {"piers": [{"name": "A", "station": 10}, {"name": "B", "station": 0}]}, "another station"),
    ],
)
def test_no_pass_where_the_group_is_not_this_sound_pile(group, changes, message):
    assert message in withheld(fed(group=group, **changes))


def test_the_same_free_length_and_liquefaction_pass():
    layers = [{"soil": "unknown", "thickness": 1}, *LAYERS]
    assert fed(group={"head_depth": -1}, layers=layers).verdict == "pass"
    assert fed(group=LIQUEFIED, **LIQUEFIED).verdict == "pass"


@pytest.mark.parametrize(
    ("rows", "group", "changes", "message"),
    [
        ((), {}, {"liquefiable": None}, "needs a word on liquefaction"),
        ((), {}, {"variable_load": 100}, "gives every load"),
        ([row("permanent", 100)], {}, {}, "gives every load"),
        ([{"name": "X", "kind": "permanent"}], {}, {}, "name and kind of a case"),
        ([{"name": "D", "kind": "variable"}], {}, {}, "name and kind of a case"),
        ([row("permanent", TAKEN["load"])], {}, {"load": None}, "other loads and its spacing behind"),
        ((), ROUTE, ROUTE | {"piers": ROUTE["piers"][:1]}, "pier 'B' is not both"),
        ((), ROUTE, {}, "is not both"),
    ],
)
def test_no_load_is_lost_or_added(rows, group, changes, message):
    assert message in refusal(*rows, group=PINNED | group, **TAKEN | changes)


def test_a_case_of_the_group_that_leaves_out_the_weight_is_refused():
    def loaded(vertical):
        return cases(LOADS["load_cases"][0], case("earthquake", vertical, 300, 2000))

    assert "less than half the permanent" in refusal(group=PINNED | loaded(4490), **TAKEN)
    assert fed(group=loaded(4500)).verdict == "pass"
