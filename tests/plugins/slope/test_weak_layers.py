"""Under rain, circles alone do not pass a thin mantle on rock."""

from support import run_check, values, warnings
from support.rained_slope import WETTING, slope

GROUND = [[-20, 0], [0, 0], [22, 15], [50, 15]]
ROCK = {
    "name": "rock",
    "unit_weight": 20,
    "cohesion": 200,
    "friction_angle": 40,
    "top": [[x, y - 1] for x, y in GROUND],
}


def test_the_pass_is_withheld_where_the_mantle_slides_as_a_slab():
    # Saturated, it has F = 0.9 as an infinite slope.
    wetting = WETTING | {"thickness": 1, "cohesion": {"intercept": 23, "per_percent": -0.2, "sd": 0}}
    given = slope(GROUND, -5, friction_angle=20, wetting=wetting, target_failure_probability=0.01)
    given["section"]["layers"].append(ROCK)
    result = run_check("slope.rainfall_reliability", **given)
    assert values(result)["lifetime_failure_probability"] == 0
    assert (result.verdict, values(result)["failure_probability_upper"]) == ("fail", 1)
    assert "thin weak layer" in warnings(result)
