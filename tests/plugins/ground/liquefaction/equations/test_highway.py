"""The expected values are the rules' equations and tables, worked by hand."""

import pytest

from shosa_ground.liquefaction.equations import highway
from shosa_ground.liquefaction.equations.highway import Highway
from shosa_ground.liquefaction.equations.point import Point

POINT = Point(
    "sand", depth=6, n_value=9, total_stress=112, effective_stress=66, test_stress=83, fines_content=28, d50=None
)


def working(edition, motion="level_2_type_2", **changes):
    found = {}
    rule = Highway(edition, motion, 0.7)
    highway.work_out(rule, POINT._replace(**changes), lambda symbol, value: found.setdefault(symbol, float(value)))
    return found


@pytest.mark.parametrize(
    ("motion", "expected"),
    [("level_1", [0.12, 0.15, 0.18]), ("level_2_type_1", [0.5, 0.45, 0.4]), ("level_2_type_2", [0.8, 0.7, 0.6])],
)
def test_standard_coefficients(motion, expected):
    assert [highway.standard_coefficient(motion, ground) for ground in ("I", "II", "III")] == expected


def test_the_zone_factor_multiplies():
    assert highway.seismic_coefficient(0.85, 0.6) == pytest.approx(0.51)


@pytest.mark.parametrize(
    ("fines", "c_1", "c_2", "c_fc"),
    [
        (9.5, 1, 0, 1),
        (10.9, 1.018, 0.05, 1.03),
        (39.7, 1.594, 1.65, 1.99),
        (40.6, 1.612, 1.7, 2.05),
        (59.5, 1.99, 2.75, 3.625),
        (60.4, 2.02, 2.8, 3.7),
        (100, 4, 5, 7),
    ],
)
def test_fines_on_both_sides_of_each_limit(fines, c_1, c_2, c_fc):
    found = highway.fines_factor_2012(fines), highway.fines_term_2012(fines), highway.fines_factor_2017(fines)
    assert found == pytest.approx((c_1, c_2, c_fc))


@pytest.mark.parametrize(
    ("n_a", "in_2012", "in_2017"),
    [
        (0, 0, 0.098029),
        (6.8, 0.1764, 0.189892),
        (13.6, 0.249467, 0.250017),
        (14.5, 0.257590, 0.257590),
        (27.2, 0.529283, 0.529283),
    ],
)
def test_triaxial_strength(n_a, in_2012, in_2017):
    found = [highway.triaxial_strength(edition, n_a) for edition in ("jra-2012", "jra-2017")]
    assert found == pytest.approx([in_2012, in_2017], abs=2e-6)


@pytest.mark.parametrize(("strength", "expected"), [(0.09, 1), (0.25, 1.495), (0.41, 2)])
def test_only_type_2_motion_raises_the_strength(strength, expected):
    assert float(highway.motion_factor("level_2_type_2", strength)) == pytest.approx(expected)
    assert highway.motion_factor("level_2_type_1", strength) == highway.motion_factor("level_1", strength) == 1


def test_every_step_of_2012():
    expected = {"N_1": 10, "c_1": 1.36, "c_2": 1, "N_a": 14.6, "R_L": 0.258476, "c_w": 1.522971, "R": 0.393652}
    assert working("jra-2012") == pytest.approx(expected | {"r_d": 0.91, "L": 1.080970, "F_L": 0.364165}, rel=1e-5)


def test_every_step_of_2017():
    expected = {"N_1": 10, "c_FC": 1.6, "N_a": 17.482, "R_L": 0.283278, "c_w": 1, "R": 0.283278}
    found = working("jra-2017", "level_1")
    assert found == pytest.approx(expected | {"r_d": 0.91, "L": 1.080970, "F_L": 0.262059}, rel=1e-5)


@pytest.mark.parametrize(
    ("soil", "d50", "fines", "expected"),
    [
        ("gravel", 8, 28, 7.83258),
        ("sand", 8, 28, 7.83258),
        ("sand", 2, 28, 10),
        ("sand", 1.9, 28, 14.6),
        ("gravel", 0.2, 28, 13.6),
        ("gravel", 0.2, 5, 10),
    ],
)
def test_gravel_goes_by_its_grain_size(soil, d50, fines, expected):
    assert working("jra-2012", soil=soil, d50=d50, fines_content=fines)["N_a"] == pytest.approx(expected, rel=1e-5)
