import pytest

from shosa.checks import InputError
from shosa_ground.liquefaction.equations.assessment import assess, at_worst, least_counted_factor
from shosa_ground.liquefaction.equations.boulanger_idriss import BoulangerIdriss
from shosa_ground.liquefaction.equations.column import Blows, Grading, SoilColumn, Specimen, Stratum
from shosa_ground.liquefaction.equations.highway import Highway

HIGHWAY, BOULANGER = Highway("jra-2012", "level_2_type_1", 0.4), BoulangerIdriss(0.6, 7.5, 60, 0)


def assessed(rule=HIGHWAY, *, top=0, n_value=8, water=1, test_water=1, base=None, **changes):
    """A layer 3 m thick with a test at its middle, under rock."""
    layer = Stratum(top, top + 3, "sand", 20, 20)._replace(**changes)
    strata = (Stratum(0, top, "rock", 20, 20), layer) if top else (layer,)
    tests = () if n_value is None else (Blows(top + 1.5, n_value),)
    return assess(rule, SoilColumn("B", strata, tests, water, test_water, 10, base or top + 3))


def test_one_test_by_hand():
    found = assessed(typed=Grading(5, d50=0.3), test_water=1.25)
    (finding,) = found.findings
    factor = 0.0882 * (170 * 8 / 97.5 / 1.7) ** 0.5 / (0.9775 * 0.4 * 30 / 25)
    assert finding.point == ("sand", 1.5, 8, 30, 25, 27.5, 5, 0.3)
    assert finding.working["F_L"] == pytest.approx(factor)
    assert found.potential == pytest.approx((1 - factor) * 9 * 2)
    assert (found.column.name, found.untested_potential, found.untested_thickness) == ("B", 0, 0)
    assert found.reductions == ((0, 1, 1), (1, 3, 1 / 3), (3, 20, 1))


def test_untested_ground_and_ground_below_the_log_count_as_liquefied():
    found = assessed(n_value=None, base=20)
    assert (found.potential, found.untested_potential, found.untested_thickness) == (90.25, 90.25, 19)
    assert found.reductions == ((0, 1, 1), (1, 10, 0), (10, 20, 1 / 3))


@pytest.mark.parametrize(
    ("changes", "highway", "boulanger"),
    [
        ({"water": 3}, "dry", "dry"),
        ({"water": 2.9}, None, None),
        ({"top": 11, "water": 10}, None, None),
        ({"top": 11, "water": 10.1}, None, None),
        ({"soil": "rock"}, "rock", "rock"),
        ({"liquefiable": False}, "stated", "stated"),
        ({"soil": "clay", "typed": Grading(None, 30)}, "plastic", "plastic"),
        ({"soil": "clay"}, None, None),
        ({"soil": "unknown"}, None, None),
        ({"soil": "gravel", "typed": Grading(d50=15)}, "coarse", None),
    ],
)
def test_what_is_exempt(changes, highway, boulanger):
    for rule, expected in ((HIGHWAY, highway), (BOULANGER, boulanger)):
        found = assessed(rule, n_value=2, **changes)
        assert (found.findings[-1].exemption, found.findings[-1].stretch.blows.n_value) == (expected, 2)
        assert (found.potential == 0) == (found.reductions == ((0, 20, 1),)) == (expected is not None)
        assert found.untested_thickness == 0


def test_the_least_favourable_specimen_counts():
    specimens = (Specimen(0.5, Grading(45, 30)), Specimen(1, Grading(12)), Specimen(2, Grading(30)))
    assert assessed(specimens=specimens).findings[0].specimen.depth == 1
    assert assessed(specimens=specimens, n_value=None).untested_thickness == 2


def test_gravel_of_unknown_size_is_taken_at_its_worst():
    assert assessed(soil="gravel").findings[0].point.d50 == 10


def test_the_reduction_goes_by_the_resistance_and_changes_at_10_m():
    assert assessed(top=9, n_value=8).reductions == ((0, 9, 1), (9, 10, 0), (10, 12, 1 / 3), (12, 20, 1))
    # R = 0.304 and F_L = 0.65.
    assert assessed(n_value=11).reductions[1] == (1, 3, 2 / 3)
    strong = assessed(BOULANGER, n_value=21)
    assert strong.findings[0].working["CRR"] > 0.3 and 2 / 3 < strong.findings[0].working["F_L"] < 1
    assert strong.reductions[1] == (1, 3, 2 / 3)


def test_no_effective_stress_is_an_error():
    with pytest.raises(InputError, match=r"B has no effective stress at 1\.5 m"):
        assessed(water=0, saturated_unit_weight=10)
    assert assessed(water=0, saturated_unit_weight=10.5).findings[0].point.effective_stress == 0.75


def test_tests_at_an_unknown_water_level_are_at_worst_dry():
    unknown, known = assessed(test_water=None, water=0), assessed()
    assert [each.findings[0].point.test_stress for each in (unknown, at_worst(HIGHWAY, unknown))] == [15, 30]
    assert at_worst(HIGHWAY, known) is known


def test_the_least_counted_factor_covers_every_hole():
    rock, tested = assessed(soil="rock"), assessed()
    assert least_counted_factor([rock]) == float("inf")
    assert least_counted_factor([rock, tested]) == tested.findings[0].working["F_L"]
    assert least_counted_factor([tested, assessed(base=4)]) == 0


@pytest.mark.parametrize(("d50", "factor"), [(0.5, 1), (2, 1), (20, 0.64), (None, 0.748371)])
def test_gravel_has_its_n_reduced_under_boulanger_and_idriss(d50, factor):
    gravel, sand = assessed(BOULANGER, soil="gravel", typed=Grading(d50=d50)), assessed(BOULANGER, n_value=8 * factor)
    assert least_counted_factor([gravel]) == pytest.approx(least_counted_factor([sand]))
