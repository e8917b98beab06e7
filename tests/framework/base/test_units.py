import math

import pytest

from shosa.base.units import COMMON_FACTORS, conversion_factor, factor_by_pint, to_number

# By definition: standard gravity 9.80665 m/s², the pound 0.45359237 kg, the foot 0.3048 m.
G, POUND, FOOT = 9.80665, 0.45359237, 0.3048


@pytest.mark.parametrize(
    ("typed", "unit", "expected"),
    [
        (3, "m", 3),
        ("3.5", "m", 3.5),
        ("1.55 tf/m2", "kPa", 1.55 * G),
        ("1.55 t/m²", "kPa", 1.55 * G),
        ("1 kg/cm2", "kPa", 10 * G),
        ("1 kgf/cm^2", "kPa", 10 * G),
        ("15 kN/㎡", "kPa", 15),
        ("１５．５　ｋＮ／ｍ２", "kPa", 15.5),
        ("15KN/M2", "kPa", 15),
        ("15 kN m-2", "kPa", 15),
        ("0.2 N/mm2", "kPa", 200),
        ("0.2 MPa", "kPa", 200),
        ("300 psf", "kPa", 300 * POUND * G / FOOT**2 / 1000),
        ("120 pcf", "kN/m³", 120 * POUND * G / FOOT**3 / 1000),
        ("1.8 g/cm3", "kN/m³", 1.8 * G),
        ("1.8 Mg/m3", "kN/m³", 1.8 * G),
        ("350 t", "kN", 350 * G),
        ("2 MN", "kN", 2000),
        ("−0.1 tf/m2", "kPa", -0.1 * G),
        ("10 ft", "m", 10 * FOOT),
        ("2 in", "mm", 50.8),
        ("8.2e-4 cm/sec", "m/s", 8.2e-6),
        ("100 cm2/day", "m²/day", 0.01),
        ("30 度", "°", 30),
        ("30°", "°", 30),
        ("1 rad", "°", 180 / math.pi),
        ("30 %", "", 0.3),
        ("64 %", "%", 64),
        ("2 年", "day", 730.5),
    ],
)
def test_conversions(typed, unit, expected):
    assert to_number(typed, unit) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("typed", "unit", "message"),
    [
        ("3 kPa", "m", "cannot be converted to 'm'"),
        ("18 kN/m2", "kN/m³", "cannot be converted"),
        ("30 %", "°", "cannot be converted"),
        ("30°", "", "a plain number"),
        ("3 furlongz", "m", "unknown unit"),
        ("1,55 tf/m2", "kPa", "has a comma"),
        ("1 500 kN", "kN", "cannot read the unit"),
        ("1 1 m", "m", "cannot read the unit"),
        ("1:1.8", "", "cannot read the unit"),
        ("3 ton/m2", "kPa", "metric, short or long"),
        ("3 m**9**9**9", "m", "cannot read the unit"),
        ("three", "m", "not a number"),
        ("nan", "m", "not a number"),
        ("1e999 m", "m", "finite"),
        (math.nan, "m", "finite"),
        (10**400, "m", "finite"),
        (True, "m", "must be a number"),
        ({"mean": 3, "cov": 0.1}, "m", "cannot be random"),
    ],
)
def test_refusals(typed, unit, message):
    with pytest.raises(ValueError, match=message):
        to_number(typed, unit)


@pytest.mark.parametrize(("source", "target"), [(one, to) for to, known in COMMON_FACTORS.items() for one in known])
def test_a_common_unit_has_the_factor_that_pint_gives(source, target):
    assert conversion_factor(source, target) == factor_by_pint(source, target)
