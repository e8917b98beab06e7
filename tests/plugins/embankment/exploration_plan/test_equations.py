from dataclasses import replace

import pytest

from shosa.sitedata import Borehole, Layer, SptTest
from shosa_embankment.exploration_plan.equations.boreholes import (
    GREATEST_SPACING,
    boreholes_by_rule,
    even_spacing,
    places_explored,
    whole_boreholes,
)
from shosa_embankment.exploration_plan.equations.profiles import firm_spans, read_profile
from shosa_embankment.exploration_plan.equations.stretches import divide
from support.boreholes import BASE, SAND, SOFT, STIFF, hole


def logged(layers, tests):
    """From (bottom, soil) and (depth, N)."""
    tops = [0, *(bottom for bottom, _ in layers)]
    return Borehole(
        name="B",
        depth=tops[-1],
        layers=tuple(
            Layer(top=top, bottom=bottom, soil=soil) for top, (bottom, soil) in zip(tops, layers, strict=False)
        ),
        spt_tests=tuple(SptTest(depth=depth, n_value=n_value) for depth, n_value in tests),
    )


def test_the_boreholes_of_section_2():
    assert GREATEST_SPACING == {"plain": 200, "mountain": 100}
    assert (boreholes_by_rule(450, 200), even_spacing(450, 4)) == (3.25, 150)
    assert [whole_boreholes(count) for count in (1.00001, 3.00004, 3.0001, 3.25)] == [2, 3, 4, 4]


@pytest.mark.parametrize(
    ("strata", "kind", "method"),
    [
        ([SOFT], "I", "T"),
        ([STIFF], "I", "N"),
        ([SOFT, STIFF], "I", "N·T"),
        ([("clay", 5, None)], "I", "T"),
        ([SAND, ("gravel", 2, 20)], "II", "N"),
        ([SOFT, SAND], "III", "N·T"),
        ([SAND, SOFT], "IV", "N·T"),
        ([SAND, SOFT, SAND], "V", "N·T"),
        ([("unknown", 1, 5), SOFT], "I", "T"),
        ([], None, None),
    ],
)
def test_profile_types_and_methods(strata, kind, method):
    profile = read_profile(hole(*strata, BASE))
    assert (profile.confirmed, profile.type, profile.method) == (True, kind, method)


@pytest.mark.parametrize(
    ("strata", "firm", "confirmed"),
    [
        ([BASE], (4.5, 9.8), True),
        ([("gravel", 5, 50)], (4.5, 8.8), False),
        ([("gravel", 9, 30)], None, False),
        ([("gravel", 3, 50), SAND], None, False),
        ([("gravel", 3, 50), SAND, BASE], (10.5, 15.8), True),
        ([("gravel", 1, 50), ("clay", 6, None), ("gravel", 1, 50)], (11.5, 11.8), False),
        ([("rock", 6, None)], (4, 10), True),
        ([("rock", 5, None)], (4, 9), False),
        ([("rock", 8, 20)], None, False),
        ([("gravel", 2, 50), ("rock", 1, 50), ("rock", 3, None)], (4.5, 10), True),
    ],
)
def test_bearing_layer(strata, firm, confirmed):
    profile = read_profile(hole(SOFT, *strata))
    assert (profile.firm, profile.confirmed) == (firm and pytest.approx(firm), confirmed)


def test_a_thin_seam_can_be_left_out_of_the_type_but_is_still_sampled():
    seamed = hole(SAND, ("clay", 0.25, None), SAND, BASE)
    assert read_profile(seamed).type == "V"
    profile = read_profile(seamed, least_thickness=0.5)
    assert (profile.type, profile.method) == ("II", "N·T")


@pytest.mark.parametrize(
    ("soil", "tests", "spans"),
    [
        ("sand", [(2, 31), (5, 31)], [(2, 5.3)]),
        ("sand", [(2, 31), (5.01, 31)], [(2, 2.3), (5.01, 5.31)]),
        ("sand", [(2, 30), (4, 31), (9.9, 50)], [(4, 4.3), (9.9, 10)]),
        ("rock", [(2, 31)], [(0, 10)]),
        ("rock", [(1, 20), (2, 30), (6, 31), (8, 40)], [(6, 10)]),
        ("rock", [(0, 30)], []),
    ],
)
def test_firm_ground(soil, tests, spans):
    assert firm_spans(logged([(10, soil)], tests)) == [pytest.approx(span) for span in spans]


@pytest.mark.parametrize(("n_value", "limit", "soft"), [(4, {}, True), (5, {}, False), (5, {"soft_n_value": 5}, True)])
def test_the_limit_of_soft_clay(n_value, limit, soft):
    profile = read_profile(hole(("clay", 4, n_value), BASE, ("clay", 2, n_value)), **limit)
    assert (profile.soft_clay_below, profile.confirmed) == (soft, not soft)
    assert read_profile(hole(("clay", 4, n_value)), **limit).method == ("T" if soft else "N")


def test_a_test_on_a_boundary_belongs_to_the_layer_below():
    assert read_profile(logged([(3, "clay"), (6, "sand")], [(1, 9), (3, 2)])).method == "N"


@pytest.mark.parametrize(("first", "weak", "kind"), [(7, [], "I"), (7.1, [], "III"), (6, [(5, 12)], "III")])
def test_the_layer_of_the_first_firm_test_counts_only_where_it_may_be_loose(first, weak, kind):
    tests = [*weak, *((first + step, 50) for step in (0, 3, 6))]
    assert read_profile(logged([(4, "clay"), (20, "sand")], tests)).type == kind


def test_unclassified_soil_counts_only_above_the_bearing_layer():
    profile = read_profile(hole(("unknown", 2, 5), SOFT, BASE, ("unknown", 3, 20)))
    assert (profile.unclassified_thickness, profile.soft_clay_below) == (2, False)


@pytest.mark.parametrize(("least", "kind"), [(3, "III"), (3.1, "I"), (9, "III")])
def test_the_thinnest_stratum_that_counts(least, kind):
    assert read_profile(hole(SOFT, SAND, BASE), least_thickness=least).type == kind


def test_which_holes_speak_for_the_ground():
    holes = (hole(SOFT), hole(("rock", 6, None)), hole(("sand", 2, None)), hole(("unknown", 2, 5)))
    assert [read_profile(item).usable for item in holes] == [True, True, False, False]


@pytest.mark.parametrize(
    ("holes", "stretches"),
    [
        ([], [(100, 900, "", "", 0)]),
        ([(850, SOFT), (1100, SAND)], [(100, 700, "", "", 0), (700, 900, "I", "T", 1)]),
        ([(0, SOFT), (1000, SAND)], [(100, 150, "I", "T", 1), (150, 850, "", "", 0), (850, 900, "II", "N", 1)]),
        ([(-50, SAND), (250, SOFT), (550, SOFT), (750, SAND)], [(100, 650, "I", "T", 2), (650, 900, "II", "N", 1)]),
        ([(500, SOFT), (500, SAND)], [(100, 350, "", "", 0), (350, 650, "I, II", "N·T", 2), (650, 900, "", "", 0)]),
    ],
)
def test_each_point_takes_after_the_nearest_hole_within_reach(holes, stretches):
    profiles = [read_profile(replace(hole(soil, BASE), chainage=at)) for at, soil in holes]
    found = divide(profiles, 100, 900, 150)
    assert [(item.start, item.end, item.type, item.method, len(item.profiles)) for item in found] == stretches


def test_the_bearing_layer_lies_below_all_soft_ground():
    profile = read_profile(hole(SAND, BASE, SOFT, BASE))
    assert (profile.firm, profile.method, profile.soft_clay_below) == (pytest.approx((13.5, 18.8)), "N·T", True)


@pytest.mark.parametrize(
    ("soil", "base", "spans"), [("clay", 4, 1), ("clay", 4.01, 2), ("clay", 5, 2), ("sand", 4.5, 1)]
)
def test_firm_tests_do_not_vouch_for_clay_between_them(soil, base, spans):
    assert len(firm_spans(logged([(3, "gravel"), (base, soil), (9, "gravel")], [(2, 50), (5, 50)]))) == spans


@pytest.mark.parametrize(
    ("holes", "count"),
    [
        ([], 0),
        ([(100, 0)], 1),
        ([(100, 0), (-100, 0), (340, 80)], 3),
        ([(200, 0)] * 3, 1),
        ([(-100.1, 0), (340, 80.1)], 0),
    ],
)
def test_each_planned_place_needs_a_hole_of_its_own(holes, count):
    assert places_explored([0, 200, 400], holes, 200) == count


def test_untested_clay_is_soft_whatever_the_limit():
    assert read_profile(hole(("clay", 4, None)), soft_n_value=0).method == "T"


def test_thin_untested_clay_just_above_the_bearing_layer_counts():
    assert read_profile(logged([(2, "clay"), (20, "gravel")], [(2, 50), (5, 50), (8, 50)])).type == "I"


def test_a_firm_test_at_the_top_of_clay_vouches_for_it():
    assert len(firm_spans(logged([(2, "gravel"), (4.5, "clay"), (9, "gravel")], [(2, 50), (5, 50)]))) == 1
