"""The small equations of rain, works, walls and design values, each against arithmetic."""

import math
from dataclasses import astuple

import numpy as np
import pytest

from shosa.mechanics.slices import Section, SlopeModel
from shosa_slope.climate.equations.gumbel import Gumbel
from shosa_slope.gravity_wall.equations import after_rain, situations
from shosa_slope.gravity_wall.inputs import WallConditions
from shosa_slope.lifetime.equations import rainfall_nodes, water_table_rise
from shosa_slope.stability.equations.partial_factors import PartialFactors, design_soils
from shosa_slope.works.equations import effective_unit_weight, greatest_push, uplift


@pytest.mark.parametrize(("saturation", "rise"), [(60, 0.75), (98.5, 20), (100, 30)])
def test_rain_fills_the_empty_pores_of_which_one_per_cent_always_remain(saturation, rise):
    assert water_table_rise(120, 0.4, saturation) == pytest.approx(rise)


def test_a_rainfall_a_whole_per_cent_short_of_saturation_is_analysed():
    nodes = rainfall_nodes(Gumbel(20, 10), saturating=48, per_percent=8, kinks=np.array([0.5]))
    assert nodes.tolist() == [0, 0.5, 10, 20, 30, 40, 48]


def test_the_greatest_push_is_rounded_down_to_a_4096th():
    limits, most = np.array([-1, 0.3, 100 / 3, 70, 199.99, 500]), np.array([100, 100, 100, 100, 200, 200.0])
    expected = np.floor(4096 * np.clip(limits / most, 0, 1)) / 4096 * most
    assert greatest_push(lambda push: push <= limits, most) == pytest.approx(expected)


def test_water_pushes_on_the_base_and_takes_its_triangle_from_the_passive_force():
    assert uplift(10, 1.5, 3) == 45
    assert [effective_unit_weight(18, 10, depth, 2) for depth in (0, 1, 2, 3)] == [18, 15.5, 8, 8]
    assert effective_unit_weight(18, 10, 0, 0) == 8


FILL = {"unit_weight": 19, "friction_angle": 30}
WALL = {"height": 4, "top_width": 1, "base_width": 3, "front_batter": 0.25, "backfill": FILL, "base_friction": 0.6}


def walls(**keys):
    return situations(WallConditions(**WALL | {"water_unit_weight": 10} | keys))


def test_a_symmetric_wall_at_rest_and_shaken():
    still, shaken = walls(seismic_coefficient=0.2, surcharge=12, surcharge_setback=3, base_adhesion=5)
    assert astuple(still.body) == (4, 3, 0.25, 184, pytest.approx((1.5, 5 / 3)))
    assert astuple(still.base) == (0.6, 5, None, 0, 0)
    for wall, friction, coefficient in ((still, 20, 0), (shaken, 15, 0.2)):
        assert astuple(wall.retained) == (
            (0, 30, 19, None),
            ((-1, 4), (7999, 4)),
            friction,
            ((2, math.inf, 12, True),),
            0,
            10,
            coefficient,
            False,
        )


def test_a_sloping_backfill_ends_at_its_height():
    fill = FILL | {"slope_angle": math.degrees(math.atan(0.5)), "slope_height": 3}
    (wall,) = walls(backfill=fill, wall_friction_angle=0, water_level=2)
    assert wall.retained.surface[1] == pytest.approx((5, 7))
    assert (wall.retained.wall_friction, wall.retained.water_level) == (0, 2)


@pytest.mark.parametrize(
    ("water", "weight", "overburden"),
    [
        ({}, 18, 36),
        ({"water_level": -1.5}, 14.5, 36),
        ({"water_level": 2}, 11, 36),
        ({"water_level": 2, "front_water_level": 0.5}, 11, 32.5),
        ({"water_level": -3, "front_water_level": 0}, 11, 36),
    ],
)
def test_the_foundation_is_buoyant_as_far_as_the_water_reaches(water, weight, overburden):
    ground = {"unit_weight": 18, "saturated_unit_weight": 21, "friction_angle": 35, "cohesion": 4}
    (wall,) = walls(foundation=ground, embedment=2, **water)
    assert astuple(wall.base) == (0.6, 0, (4, 35, weight, None), overburden, water.get("front_water_level", 0))


def test_only_a_backfill_with_cohesion_has_a_crack_for_the_rain():
    (dry,) = walls(backfill=FILL | {"cohesion": 5})
    (wet,) = after_rain(dry)
    assert (wet.body, wet.base, wet.retained.soil) == (dry.body, dry.base, dry.retained.soil)
    assert wet.retained.wet_crack is True
    assert after_rain(*walls()) == []


SAND = {"name": "sand", "unit_weight": 18, "cohesion": 5, "friction_angle": 30, "bond_stress": 160}
SAND |= {"suction_strength": {"angle": 15, "limit": 20}, "undrained_envelope": {"intercept": 20, "angle": 12}}
CLAY = {"name": "clay", "unit_weight": 17, "strength_ratio": {"ratio": 0.48, "least": 8}, "top": [[0, -1], [50, -1]]}
NAIL = {"kind": "nail", "head": [20, 4], "tip": [30, 2], "spacing": 1, "action": "active"}
NAIL |= {"tensile_capacity": 220, "head_capacity": 110, "bond": 48}
PILE = {"x": 20, "top": 4, "toe": -3, "spacing": 1, "shear_capacity": 330, "action": "active"}
GROUND = {"ground": [[0, 0], [15, 0], [25, 8], [50, 8]], "base": -6, "water_table": [[0, -1], [50, -1]]}
HELD = SlopeModel(Section(**GROUND, layers=[SAND, CLAY], reinforcement=[NAIL], piles=[PILE]))
FACTORS = {"permanent": 1.2, "variable": 1.5, "tan_friction": 1.25, "cohesion": 1.6, "undrained_strength": 2}
FACTORS |= {"unit_weight": 1, "resistance": 1}


@pytest.mark.parametrize(
    ("keys", "on_weight", "on_bars", "action"),
    [
        ({}, 1.2, 2, "active"),
        ({"bar_strength": 1.1, "resistance": 1.1}, 1.2, 1.1, "passive"),
        ({"on_effects": 1}, 1, 2, "passive"),
    ],
)
def test_each_capacity_is_divided_by_its_own_factor(keys, on_weight, on_bars, action):
    design = design_soils(HELD, PartialFactors(**FACTORS | keys))
    found = {key[1]: variable.mean for key, variable in design.variables().items()}
    expected = {"strength_ratio.least": 4, "strength_ratio.ratio": 0.24 / on_weight, "bond": 24, "bond_stress": 80}
    expected |= {"tensile_capacity": 220 / on_bars, "head_capacity": 110 / on_bars, "shear_capacity": 330 / on_bars}
    expected["undrained_envelope.intercept"] = 10
    for key, angle, factor in (("undrained_envelope.angle", 12, 2), ("suction_strength.angle", 15, 1.25)):
        expected[key] = math.degrees(math.atan(math.tan(math.radians(angle)) / (factor * on_weight)))
    assert {key: found[key] for key in expected} == pytest.approx(expected)
    assert [entry.action for entry in (*design.section.reinforcement, *design.section.piles)] == [action, action]
