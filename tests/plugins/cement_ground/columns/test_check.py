import math
import tomllib

import pytest

from shosa import Registry
from shosa.errors import InputError
from shosa.testing import assert_falls, assert_rises, assert_steady
from support import run_check, values, warnings

CHECK = "cement_ground.columns"
REGISTRY = Registry()
EXAMPLE = tomllib.loads(REGISTRY.check(CHECK).example)
CLAY, SAND = EXAMPLE["layers"]
STIFF = {"thickness": 4, "unit_weight": 18, "undrained_strength": 120, "constrained_modulus": 30_000}
ON_CLAY = {"layers": [CLAY, STIFF], "depth": 8, "water_depth": 0}
MIDDLE = {
    "specified_strength": 900, "curing_time": 60, "mixing": "wet", "strength_cov": 0.5, "exceedance_probability": 0.8,
    "area_ratio": 0.25, "pressure": 110, "layers": [{"thickness": 8, "constrained_modulus": 1200}],
}  # fmt: skip
DRY = {"specified_strength": 600, "curing_time": 28, "mixing": "dry", "strength_cov": 0.6, "area_ratio": 0.2}


def run(base=EXAMPLE, **changes):
    return run_check(CHECK, registry=REGISTRY, **base | changes)


def walls(**changes):
    return EXAMPLE["walls"] | changes


def missed(result):
    return {str(criterion.limit_state) for criterion in result.criteria if not criterion.met}


@pytest.mark.parametrize(
    ("changes", "verdict", "expected"),
    [
        ({}, "pass", (410.63, 0.95, 0.1833, 0.012865)),
        (
            DRY | {"exceedance_probability": 0.7, "required_safety_factor": 1.5},
            "fail",
            (239.55, 0.63, 0.5467, 0.046414),
        ),
    ],
)
def test_columns_under_the_middle_by_hand_with_the_tables_factor(changes, verdict, expected):
    result = run(MIDDLE, **changes)
    names = "design_shear_strength", "variability_factor", "least_area_ratio", "settlement"
    assert [values(result)[name] for name in names] == pytest.approx(expected, rel=0.008)
    assert result.verdict == verdict
    assert "only the middle" in warnings(result)


def test_the_ground_below_short_columns_settles_in_full():
    found = values(result := run(MIDDLE, depth=6, allowable_settlement=0.1))
    assert found["settlement"] == pytest.approx(6 * 110 / 68_400 + 2 * 110 / 1200)
    assert found["composite_modulus"] == pytest.approx(68_400)
    assert missed(result) == {"Settlement"}


def test_a_modulus_in_megapascals_gets_no_answer():
    result = run(MIDDLE, depth=6, layers=[{"thickness": 8, "constrained_modulus": 1.2}])
    assert result.verdict == "out_of_scope"
    assert "unit" in str(result.message)


@pytest.mark.parametrize(
    ("outside", "nearest"),
    [
        ({"exceedance_probability": 0.99}, {"exceedance_probability": 0.9}),
        ({"strength_cov": 0.1}, {"strength_cov": 0.4}),
        ({"curing_time": 3650}, {"curing_time": 365}),
    ],
)
def test_nothing_is_gained_outside_the_manuals_range(outside, nearest):
    found, limit = (values(run(MIDDLE, **changes))["least_area_ratio"] for changes in (outside, nearest))
    assert found == pytest.approx(limit)


def test_the_strengths_for_a_slip_use_the_slips_own_factor():
    found = values(run(layers=[CLAY | {"thickness": 2, "undrained_strength": 90}, CLAY | {"thickness": 6}, SAND]))
    assert found["wall_strength"] == pytest.approx(0.83 * 0.3 * found["design_shear_strength"], rel=0.007)
    assert found["centre_strength_1"] == 90
    assert found["centre_strength"] == found["centre_strength_2"] == pytest.approx(0.2 * 71.8 + 0.8 * 17)
    assert found["slip_safety_factor"] == 1.5


def test_a_weak_column_counts_for_no_more_than_it_has():
    found = values(run(specified_strength=100))
    column = found["slip_variability_factor"] * found["design_shear_strength"]
    assert found["centre_strength"] == pytest.approx(0.2 * column + 0.8 * 17)


def test_the_block_on_stiff_clay_by_hand():
    found, clay, stiff = values(run(**ON_CLAY)), 17 / 1.3, 120 / 1.3
    sine = math.sin(math.atan(math.tan(math.radians(35)) / 1.3))
    ratio = (1 - sine) / (1 + sine)
    active = ratio * (237.5 + 50) + (105 - 2 * clay) * 8 + 480
    passive = 2 * clay * 8 + 480
    overturning = ratio * (237.5 * (8 + 5 / 3) + 50 * 10.5) + (105 - 2 * clay) * 32 + 1280
    resisting = 2 * clay * 32 + 1280 + 1200 * 5 + 475 * 20 / 3 + clay * 80 - 784.8 * 5
    normal = 1675 - 784.8
    lever = (resisting - overturning) / normal
    inclination = (1 + math.sqrt(1 - (active - passive) / (2 * lever * stiff))) / 2
    expected = {
        "sliding_force": active,
        "sliding_resistance": passive + 10 * stiff,
        "overturning_moment": overturning,
        "resisting_moment": resisting,
        "resultant_lever": lever,
        "toe_pressure": normal / 10 * (1 + (3 - 0.6 * lever) / 0.3),
        "toe_allowable_pressure": 7.5 * stiff + 8 * 5.19,
        "block_bearing_pressure": normal / (2 * lever),
        "block_allowable_pressure": (2 + math.pi) * stiff * inclination + 8 * 5.19,
        "extrusion_safety_factor": 17 * (4 + 20 / (0.7 * found["wall_spacing"]) + 20 / 8) / 105,
    }
    assert {name: found[name] for name in expected} == pytest.approx(expected)


def test_the_block_on_sand_by_hand():
    result, friction = run(depth=8, water_depth=0), math.tan(math.radians(36)) / 1.3
    assert result.tables[1].rows[0][4] == pytest.approx((1675 - 784.8) * friction)
    found, angle = values(result), math.atan(friction)
    factor = math.exp(math.pi * friction) * (1 + math.sin(angle)) / (1 - math.sin(angle))
    weight = 10.19 * 0.3 * found["wall_spacing"] * (factor - 1) * friction
    assert found["toe_allowable_pressure"] == pytest.approx(8 * 5.19 * factor + weight)


@pytest.mark.parametrize(
    ("changes", "mode"),
    [
        ({"walls": walls(width=7)}, "Sliding of the treated block"),
        ({"walls": walls(width=4)}, "Overturning of the treated block"),
        ({"walls": walls(area_ratio=0.12)}, "Crushing of the walls under the fill"),
        ({"walls": walls(overlap=0.01)}, "Shear on vertical planes"),
        ({"walls": walls(diameter=5, overlap=1, area_ratio=0.16)}, "Extrusion of clay between the walls"),
        (ON_CLAY | {"walls": walls(width=7.5)}, "Crushing at the toe of a wall"),
        (ON_CLAY | {"walls": walls(width=7.5)}, "Shear of clay on the loaded width"),
        ({"depth": 6}, "Bearing under the block"),
        ({"depth": 7.5}, "Bearing under the toe of a wall"),
    ],
)
def test_each_mode_can_fail(changes, mode):
    assert mode in missed(run(**changes))


def test_a_film_of_sand_under_the_tips_hides_no_soft_clay():
    soft = STIFF | {"undrained_strength": 25}
    bare, covered = (run(depth=8, layers=[CLAY, *film, soft]) for film in ([], [SAND | {"thickness": 0.001}]))
    assert missed(covered) == missed(bare) >= {"Sliding of the treated block", "Bearing under the block"}
    assert covered.governing.utilisation == pytest.approx(bare.governing.utilisation, rel=0.01)


def test_a_stiff_crust_does_not_pull_on_the_block():
    crust = CLAY | {"thickness": 8, "undrained_strength": 300}
    thrusts = [
        values(run(**ON_CLAY | {"layers": [crust | {"undrained_strength": strength}, STIFF]}))["overturning_moment"]
        for strength in (300, 400)
    ]
    assert thrusts[0] == pytest.approx(thrusts[1])


@pytest.mark.parametrize("given", [{}, ON_CLAY], ids=["sand", "clay"])
def test_trends(given):
    common = {"given": given, "registry": REGISTRY}
    assert_rises(CHECK, "specified_strength", [600, 1000, 1500], **common)
    assert_rises(CHECK, "layers[1].undrained_strength", [12, 17, 30, 80], **common)
    assert_rises(CHECK, "walls.area_ratio", [0.2, 0.3, 0.6], **common)
    assert_rises(CHECK, "fill_friction_angle", [25, 35], **common)
    assert_falls(CHECK, "surcharge", [0, 10, 30], **common)
    assert_falls(CHECK, "strength_cov", [0.4, 0.6, 0.9], **common)
    assert_falls(CHECK, "required_safety_factor", [1.2, 1.3, 1.5], **common)


@pytest.mark.parametrize("given", [{}, ON_CLAY], ids=["sand", "clay"])
def test_trifles_change_nothing(given):
    upper, lower = (EXAMPLE | given)["layers"]
    split = [upper | {"thickness": 3}, upper | {"thickness": 5}, lower | {"thickness": 1}, lower | {"thickness": 3}]
    assert_steady(CHECK, {"layers": split}, given=given, tolerance=1e-9, registry=REGISTRY)
    assert_steady(CHECK, {"depth": (EXAMPLE | given)["depth"] + 0.001}, given=given, registry=REGISTRY)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"pressure": 100}, "only one of pressure or fill_height"),
        ({"depth": None}, "a layer below it"),
        ({"depth": 13}, "below the last layer"),
        ({"side_slope": None}, "walls need side_slope"),
        ({"layers": [{"thickness": 12, "constrained_modulus": 900}]}, "layer 1 needs a unit_weight"),
        ({"walls": walls(overlap=300)}, "less than the diameter"),
        ({"area_ratio": 20}, "per cent"),
    ],
)
def test_bad_input_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        run(**changes)


def test_submerged_unit_weights_get_no_answer():
    assert run(layers=[CLAY | {"unit_weight": 5}, SAND]).verdict == "out_of_scope"


def test_a_side_slope_whose_walls_were_forgotten_is_refused():
    with pytest.raises(InputError, match="side_slope does nothing without walls"):
        run_check(CHECK, **{key: value for key, value in EXAMPLE.items() if key != "walls"})
