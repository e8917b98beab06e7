"""Questions asked backwards of a rigid block on a plane, for which F = (cL + W cos α tan φ)/(W sin α)."""

import math

import numpy as np
import pytest

from shosa.checks import NotConverged
from shosa.mechanics.slices import Polyline, Section, SlopeModel, factors
from shosa_slope.stability.equations import inverse
from shosa_slope.stability.equations.inverse import KnownSlip, yield_coefficient

SOIL = {"name": "soil", "unit_weight": 20, "cohesion": 4, "friction_angle": 8}
MODEL = SlopeModel(Section(ground=[[-30, 0], [0, 0], [20, 10], [60, 10]], base=-4, layers=[SOIL]), 0, 5)
PLANE = Polyline(((0, 0), (40, 10)))
ANGLE, LENGTH, WEIGHT = math.atan(1 / 4), math.hypot(40, 10), 2000
DRIVING, PRESSING = WEIGHT * math.sin(ANGLE), WEIGHT * math.cos(ANGLE)
(AS_TYPED,) = factors(MODEL, PLANE, "janbu", {})


def known(factor):
    return KnownSlip(MODEL, PLANE, "janbu", "soil", factor)


def cohesion_for(factor, friction):
    return (factor * DRIVING - PRESSING * math.tan(math.radians(friction))) / LENGTH


def friction_for(factor, cohesion):
    return math.degrees(math.atan((factor * DRIVING - cohesion * LENGTH) / PRESSING))


@pytest.mark.parametrize("expected", [0.003, 0.05, 0.15, 0.3, 0.55, 0.95])
def test_a_block_with_no_cohesion_yields_at_the_tangent_of_its_spare_angle(expected):
    friction = math.tan(ANGLE + math.atan(expected))
    found = yield_coefficient(lambda k: friction * (PRESSING - k * DRIVING) / (DRIVING + k * PRESSING))
    assert found == pytest.approx(expected, abs=2e-5)


@pytest.mark.parametrize(("at_rest", "expected"), [(0, 0), (0.7, 0), (1, 0), (2, 1), (2.01, None)])
def test_the_yield_coefficient_lies_between_none_and_gravity(at_rest, expected):
    assert yield_coefficient(lambda k: at_rest / (1 + k)) == expected


def test_a_slope_that_fails_at_rest_yields_at_once_whatever_shaking_does():
    assert yield_coefficient(lambda k: 1 + k) == 0


@pytest.mark.parametrize(
    ("factor", "key", "others", "expected"),
    [
        (0.95, "cohesion", {}, cohesion_for(0.95, 8)),
        (1.2, "cohesion", {"friction_angle": 3}, cohesion_for(1.2, 3)),
        (1.2, "friction_angle", {}, friction_for(1.2, 4)),
    ],
)
def test_either_strength_from_the_other(factor, key, others, expected):
    assert known(factor).strength(key, **others) == pytest.approx(expected, rel=1e-4)


def test_the_factor_of_the_typed_soil_gives_its_strength_back():
    assert known(AS_TYPED).strength("cohesion") == pytest.approx(4, rel=1e-4)


def test_no_strength_is_found_where_the_other_is_already_too_much():
    assert known(1).strength("cohesion", friction_angle=20) is None


@pytest.fixture
def closed_form(monkeypatch):
    """The block's formula in place of the slices, since the pairs need some fifty solutions."""

    def block(model, surface, method, values):
        soil = {key: variable.mean for key, variable in model.variables().items()} | values
        friction = np.tan(np.radians(soil["soil", "friction_angle"]))
        return (soil["soil", "cohesion"] * LENGTH + PRESSING * friction) / DRIVING

    monkeypatch.setattr(inverse, "factors", block)


@pytest.mark.usefixtures("closed_form")
def test_the_pairs_run_from_no_cohesion_to_no_friction():
    cohesions = np.linspace(0, cohesion_for(1.1, 0), 6)
    expected = [(cohesion, friction_for(1.1, cohesion)) for cohesion in cohesions]
    assert np.array(known(1.1).pairs()) == pytest.approx(np.array(expected), abs=1e-3)


@pytest.mark.usefixtures("closed_form")
def test_pairs_that_need_over_sixty_degrees_are_left_out():
    assert [pair[0] for pair in known(10).pairs()] == pytest.approx(np.linspace(0, cohesion_for(10, 0), 6)[2:], 1e-4)
    assert known(1e4).pairs() == []


def friction_where(monkeypatch, factor_of):
    """The angle that gives F = 1, for a method whose factor is this function of it."""
    monkeypatch.setattr(inverse, "factors", lambda model, surface, method, values: factor_of(*values.values()))
    return known(1).strength("friction_angle")


@pytest.mark.parametrize(
    ("factor_of", "expected"),
    [
        (lambda angle: 1 + angle, 0),
        (lambda angle: angle / 60, 60),
        (lambda angle: angle / 0.5, 0.5),
        (lambda angle: angle / 61, None),
        (lambda angle: 1 - np.cos(np.pi * angle / 21), 10.5),
        (lambda angle: np.where(angle < 5, np.nan, angle / 20.5), 20.5),
        (lambda angle: np.where(angle == 20, np.nan, angle / 20.5), 20.5),
        (lambda angle: np.where(angle < 20.5, 0.999, 1.001), 20.5),
    ],
)
def test_the_least_root_is_found_past_gaps_and_small_steps(monkeypatch, factor_of, expected):
    assert friction_where(monkeypatch, factor_of) == pytest.approx(expected)


@pytest.mark.parametrize(
    "factor_of",
    [
        lambda angle: np.where(angle < 20.5, 0.99, 1.01),
        lambda angle: np.where(abs(angle - 20.5) < 0.4, np.nan, angle / 20.5),
    ],
    ids=["jump", "gap"],
)
def test_a_jump_or_a_gap_at_the_factor_is_no_root(monkeypatch, factor_of):
    with pytest.raises(NotConverged, match=r"^This method has no solution near the stated factor\. Try .* Bishop's\.$"):
        friction_where(monkeypatch, factor_of)
