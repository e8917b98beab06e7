"""A wall's resistance, and what slips do to it."""

import math

import pytest

from shosa.mechanics.slices import Polyline, Section, SlopeModel, analyse
from shosa_slope.works import equations
from shosa_slope.works.wall import Wall
from support.rained_slope import slope

STEEP = [[-8, 0], [0, 0], [2, 5], [24, 5]]


def test_the_terms_of_equation_14():
    assert equations.passive_factor(30) == pytest.approx(math.sqrt(3))
    assert equations.sliding_resistance(12, 30, 2.5, 300) == pytest.approx(30 + 300 / math.sqrt(3))
    assert equations.passive_resistance(12, 18, 1.5, 1.6) == pytest.approx((51.84 + 57.6) / 3)


def test_uplift_and_the_effective_weight_of_the_cover():
    assert equations.uplift(9.81, 1.5, 4) == pytest.approx(58.86)
    weights = [equations.effective_unit_weight(18, 10, depth, cover) for depth, cover in ((1.5, 3), (4, 3), (0, 0))]
    assert weights == [15.5, 8, 8]


def test_water_lifts_a_wall_and_its_cover():
    model = SlopeModel(Section(**slope(STEEP, -4, friction_angle=30)["section"], water_table=[[-8, -1], [24, -1]]))
    found = Wall(position=0, front=-3, foot=-2, height=5, weight=300).footing(model).resistance({})
    passive = 3 * (16.2 * 2**2 - 9.81 * 1**2) / 2 + 2 * 38.2 * 2 * math.sqrt(3)
    assert found == pytest.approx(38.2 * 3 + (300 - 9.81 * 3) / math.sqrt(3) + passive / 3)


def test_ground_that_falls_away_is_no_cover():
    model = SlopeModel(Section(**slope(STEEP, -4)["section"]))
    walls = [Wall(position=back, front=back - 2, foot=3, height=3, weight=100) for back in (7, 5.6, 4.5)]
    assert [wall.footing(model).cover for wall in walls] == pytest.approx([2, 1, 0])


def test_a_wall_outlasts_only_slips_that_miss_it():
    model = SlopeModel(Section(**slope([[-8, 0], [0, 0], [0, 2], [3, 5], [24, 5]], -4)["section"]))
    wall = Wall(position=0, front=-2, foot=-1, height=3, weight=100)
    over, through, under = [(0, 2), (6, 5)], [(0, 1), (6, 5)], [(-4, 0), (0, -2), (9, 5)]
    slips = (analyse(model, Polyline(tuple(points)), "janbu") for points in (over, through, under))
    assert [wall.survives(slip) for slip in slips] == [True, False, False]


def test_a_wall_loses_its_cover_and_then_its_footing_to_slips_in_front():
    wall = Wall(position=9, front=7, foot=2, height=3, weight=100)
    left = [
        wall.footing(SlopeModel(Section(**slope([[0, y], [8, y], [9, 5], [24, 5]], -4)["section"]))).resistance({})
        for y in (5, 2, 1.5)
    ]
    assert left == pytest.approx([38.2 * 2 + (16.2 * 9 / 2 + 2 * 38.2 * 3) / 3, 38.2 * 2, 0])


def test_a_cover_of_two_layers_takes_their_mean():
    section = slope(STEEP, -4)["section"]
    rock = {"name": "rock", "unit_weight": 20, "cohesion": 200, "friction_angle": 0, "top": [[-8, -0.8], [24, -0.8]]}
    model = SlopeModel(Section(**section | {"layers": [*section["layers"], rock]}))
    found = Wall(position=0, front=-3, foot=-2, height=5, weight=300).footing(model).resistance({})
    cohesion, weight = 0.4 * 38.2 + 0.6 * 200, 0.4 * 16.2 + 0.6 * 20
    assert found == pytest.approx(200 * 3 + (weight * 4 / 2 + 2 * cohesion * 2) / 3)
