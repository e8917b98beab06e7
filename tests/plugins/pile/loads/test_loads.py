"""Load cases, and their passage from a group to another check."""

from types import SimpleNamespace

import pytest

from shosa import Registry
from shosa.checks import Origin, Sheet
from shosa_pile.loads.handover import read_group_loads
from shosa_pile.loads.inputs import LoadCase, cases_by_pier, pier_names
from support import values
from support.pile_groups import case, cases, group, liquefied_group
from support.piles import table


def read(result):
    inputs = SimpleNamespace(piers=(), head_depth=None)
    sheet = Sheet(None, Registry(), origins={"load": Origin("greatest_pile_load", result, inputs)})
    assert read_group_loads(sheet, "other") is None
    return read_group_loads(sheet, "load")


def test_a_case_without_a_pier_acts_on_all():
    shared, own = LoadCase(kind="permanent"), LoadCase(kind="variable", pier=7, name="wind")
    found = cases_by_pier([shared, own], pier_names([None, "7"]))
    assert found == {"P1": {"1": shared}, "7": {"1": shared, "wind": own}}


@pytest.mark.parametrize(
    ("typed", "piers", "message"),
    [
        ([{"pier": "C"}], ["A"], "not among"),
        ([{"pier": "A"}], ["A", "B"], "'B' has no load case"),
        ([{"name": "x"}, {"name": "x", "pier": "A"}], ["A"], "two load cases"),
        ([{}], ["A", "A"], "two piers"),
    ],
)
def test_no_case_or_pier_is_lost(typed, piers, message):
    with pytest.raises(ValueError, match=message):
        cases_by_pier([LoadCase(kind="permanent", **keys) for keys in typed], piers)


def test_every_case_is_handed_over_with_its_worst_loads():
    result = liquefied_group(**cases(case("permanent", 6000, 0, 0), case("earthquake", name="EQ")))
    loads, found = read(result), values(result)
    assert (loads.source, loads.liquefaction, len(table(result, "pile_loads"))) == ("a", "liq", 3)
    assert loads.piers[""][:5] == ("", None, 1.2, 30, True)
    permanent, earthquake = loads.piers[""].cases
    assert permanent == ("1", "permanent", pytest.approx(1000), pytest.approx(1000))
    assert earthquake == ("EQ", "earthquake", found["greatest_pile_load"], found["earthquake_least_pile_load"])


@pytest.mark.parametrize("spacing", [None, 2.9])
def test_doubt_about_the_spacing_is_handed_over(spacing):
    assert not read(group(transverse_spacing=spacing)).piers[""].widely_spaced


def test_another_check_hands_over_nothing():
    assert read(group().model_copy(update={"check": "pile.load_test"})) is None
