"""Every value of the built-in rules, as unit resistances in kPa."""

import math

import numpy as np
import pytest

from shosa.checks import InputError, Registry
from shosa_pile.rules.inputs import checked_rule

TF, NAN = 9.80665, math.nan


def rule(name):
    return checked_rule(Registry().factor_set("pile", name))


def unit(resistance, n_value, strength=NAN):
    return resistance(np.array([n_value], dtype=float), np.array([strength]))[0]


@pytest.mark.parametrize(
    ("name", "part", "soil", "cases"),
    [
        # Matsui (1992), table 2.2.
        ("jra-1990", "shaft", "gravel", {(30,): 15 * TF, (45,): 20 * TF}),
        ("jra-1990", "shaft", "clay", {(2,): 0, (2.1,): 2.1 * TF, (18,): 15 * TF, (8, 50): 50}),
        ("jra-1990", "tip", "sand", {(35,): 300 * TF}),
        ("jra-1990", "tip", "gravel", {(35,): 300 * TF}),
        ("jra-1990", "tip", "clay", {(25, 220): 1320, (25,): NAN}),
        ("jsce-1986", "shaft", "sand", {(30,): 15 * TF, (45,): 20 * TF}),
        ("jsce-1986", "shaft", "clay", {(2,): 0, (8,): 8 * TF, (18,): 15 * TF, (8, 50): 50}),
        ("jsce-1986", "tip", "sand", {(30,): 210 * TF, (60,): 350 * TF}),
        ("jsce-1986", "tip", "gravel", {(30,): 300 * TF, (80,): 750 * TF}),
        ("jsce-1986", "tip", "clay", {(30,): 180 * TF, (200,): 900 * TF, (30, 220): 1320}),
        ("aij-1988", "shaft", "sand", {(30,): 10 * TF}),
        ("aij-1988", "shaft", "clay", {(1, 50): 50, (8,): NAN}),
        ("aij-1988", "tip", "gravel", {(30,): 450 * TF, (60,): 750 * TF}),
        ("aij-1988", "tip", "clay", {(30, 220): 1320}),
        # Second-hand.
        ("jra-2012", "shaft", "sand", {(30,): 150, (45,): 200}),
        ("jra-2012", "shaft", "clay", {(2,): 0, (3.8,): 38, (18,): 150, (8, 50): 50}),
        ("jra-2012", "tip", "sand", {(35,): 3000, (60,): 3000}),
        ("jra-2012", "tip", "gravel", {(49,): 3000, (50,): 5000}),
        ("jra-2012", "tip", "clay", {(25, 220): 1320, (25,): NAN}),
        # Recalled.
        ("jra-2017", "shaft", "sand", {(20,): 100, (30,): 120}),
        ("jra-2017", "shaft", "clay", {(8,): 40, (25,): 100, (8, 70): 70}),
        ("jra-2017", "tip", "sand", {(25,): 2750, (40,): 3300}),
        ("jra-2017", "tip", "clay", {(25,): 2750, (40,): 3300}),
        ("jra-2017", "tip", "gravel", {(40,): 6400, (60,): 8000}),
    ],
)
def test_unit_resistances(name, part, soil, cases):
    resistance = getattr(rule(name).formula("end_bearing"), part)[soil]
    assert [unit(resistance, *case) for case in cases] == pytest.approx(list(cases.values()), nan_ok=True)


def test_the_tip_factor_acts_on_sand_and_gravel_only():
    tip = rule("aij-1988").formula("friction", tip_factor=0.4).tip
    assert [unit(tip[soil], 20, 100) for soil in ("sand", "gravel", "clay")] == pytest.approx([120 * TF, 120 * TF, 600])


def test_a_share_of_the_tip_acts_on_rock_too():
    factors = rule("matsui-1992").factors
    half = checked_rule(factors.model_copy(update={"values": factors.values | {"friction_pile_tip_share": 0.5}}))
    formula = half.formula("friction").with_rock(200, 6000)
    assert [unit(formula.tip[soil], 10) for soil in ("sand", "clay", "rock")] == pytest.approx([53 * TF, 53 * TF, 3000])


def test_the_correlation_factors_of_table_a_10():
    counts = np.arange(1, 12)
    found = [rule("ec7-da1-2").correlation_factor(number, counts).tolist() for number in (3, 4)]
    assert found[0] == [1.40, 1.35, 1.33, 1.31, 1.29, 1.29, 1.27, 1.27, 1.27, 1.25, 1.25]
    assert found[1] == [1.40, 1.27, 1.23, 1.20, 1.15, 1.15, 1.12, 1.12, 1.12, 1.08, 1.08]


def test_only_jra_2017_is_recalled():
    names = "jra-1990", "jra-2017", "ec7-da1-1", "ec7-da1-2", "ec7-da2"
    assert [name for name in names if rule(name).factors.recalled] == ["jra-2017"]


def test_load_factors_are_refused_where_the_format_would_ignore_them():
    factors = rule("jra-1990").factors
    with pytest.raises(InputError, match="belongs to another safety format"):
        checked_rule(factors.model_copy(update={"values": factors.values | {"variable_load_factor": 1.5}}))


@pytest.mark.parametrize(
    ("name", "pile_type", "factors"),
    [
        ("ec7-da1-1", "bored", (1.25, 1.0, 1.15, 1.25)),
        ("ec7-da1-1", "driven", (1.0, 1.0, 1.0, 1.25)),
        ("ec7-da1-1", "flight_auger", (1.1, 1.0, 1.1, 1.25)),
        ("ec7-da1-2", "bored", (1.6, 1.3, 1.5, 1.6)),
        ("ec7-da1-2", "driven", (1.3, 1.3, 1.3, 1.6)),
        ("ec7-da1-2", "flight_auger", (1.45, 1.3, 1.4, 1.6)),
        *(("ec7-da2", pile_type, (1.1, 1.1, 1.1, 1.15)) for pile_type in ("bored", "driven", "flight_auger")),
    ],
)
def test_the_resistance_factors_of_annex_a(name, pile_type, factors):
    found = checked_rule(Registry().factor_set("pile", name), pile_type)
    assert tuple(found[f"{part}_factor"] for part in ("base", "shaft", "total", "tension")) == factors


def test_the_correlation_factors_of_static_tests():
    found = [rule("ec7-da2").correlation_factor(number, np.arange(1, 7)).tolist() for number in (1, 2)]
    assert found == [[1.4, 1.3, 1.2, 1.1, 1.0, 1.0], [1.4, 1.2, 1.05, 1.0, 1.0, 1.0]]


@pytest.mark.parametrize(
    ("more", "pile_type", "message"),
    [
        ({}, "driven", "no values for pile_type"),
        ({"driven.sand_shaft_per_n": 2}, "driven", "it lacks clay_shaft_per_n"),
        ({"driven.sand_shaft_pern": 2}, "bored", "unknown key 'driven.sand_shaft_pern'"),
        ({"dense_gravel_tip": 5000}, "bored", "lacks dense_gravel_from_n"),
        ({"earthquake_friction_safety_factor": 2}, "bored", "lacks earthquake_end_bearing"),
        ({"earthquake_uplift_safety_factor": 2}, "bored", "without uplift_safety_factor"),
        ({"tension_factor": 2}, "bored", "another safety format"),
    ],
)
def test_an_incomplete_rule_is_refused(more, pile_type, message):
    factors = rule("jra-1990").factors
    with pytest.raises(InputError, match=message):
        checked_rule(factors.model_copy(update={"values": factors.values | more}), pile_type)
