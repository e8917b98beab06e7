"""The drag of settling ground, against closed forms and a sum over thin slices."""

import numpy as np
import pytest
from pytest import approx

from shosa.testing import assert_falls, assert_steady
from support import values, warnings
from support.pier_foundations import EC7, LAYERS, PILE, TIP, A, U, by_action, pile, refusal, row
from support.piles import log, table

pytestmark = pytest.mark.usefixtures("without_stratum_plots")

FILL = {"neutral_depth": 8, "fill_pressure": 60, "unit_weight": 16, "water_depth": 0, "drag_coefficient": 0.25}
SOFT = {"layers": [{"soil": "clay", "thickness": 8, "n_value": 1}, LAYERS[1]], "negative_friction": FILL}
DRAG = U * 0.25 * (60 * 8 + 6.2 * 8**2 / 2)
BELOW = 2400 * U + TIP


def test_soft_clay_that_gives_no_friction_still_drags():
    result = pile(**SOFT, load=1500, variable_load=300, soil_unit_weight=8)
    assert (values(result)["drag_load"], values(result)["neutral_plane_force"]) == approx((DRAG, 1500 + DRAG))
    assert by_action(result, "Load") == approx(
        {("P", "Compression"): 1500, ("P+Q", "Compression"): 1800, ("P", "Negative friction"): 1500 + DRAG}
    )
    soil = 8 * 12 * A
    allowed = (BELOW - soil) / 3 + soil - 24.5 * 20 * A
    assert values(result)["negative_friction_utilisation"] == approx((1500 + DRAG) / allowed)


@pytest.mark.parametrize(("head", "water"), [(0, 3), (2.5, 1), (1, 20)])
def test_the_drag_against_thin_slices(head, water):
    layers = [{"soil": "fill", "thickness": 2}, LAYERS[0] | {"thickness": 7, "n_value": 6}, LAYERS[1]]
    fill = FILL | {"neutral_depth": 9, "water_depth": water}
    depths = np.arange(head + 5e-4, 9, 1e-3)
    friction = np.maximum(0.25 * (60 + 16 * depths - 9.8 * np.maximum(depths - water, 0)), 30 * (depths > 2))
    result = pile(load=1000, layers=layers, negative_friction=fill, head_depth=head)
    assert values(result)["drag_load"] == approx(U * friction.sum() * 1e-3, rel=1e-6)
    assert by_action(result, "R_u")["P", "Negative friction"] == approx((11 + head) * 200 * U + TIP)


def test_drag_turns_a_pass_into_a_failure_and_lengthens_the_pile():
    plain, dragged = pile(layers=SOFT["layers"], load=2800), pile(**SOFT, load=2800)
    assert (plain.verdict, dragged.verdict) == ("pass", "fail")
    assert values(dragged)["shortest_length"] > 20 >= values(plain)["shortest_length"]
    eased = pile(**SOFT | {"negative_friction": FILL | {"required_safety_factor": 1.5}}, load=2800)
    assert (eased.verdict, list(by_action(eased, "F_req").values())) == ("pass", [3, 1.5])


def test_eurocode_7_factors_the_drag_as_a_permanent_action():
    result = pile(row("permanent", 1500), **SOFT, **EC7)
    assert by_action(result, "Design load")["1", "Negative friction"] == approx(1.35 * (1500 + DRAG))


def test_a_pile_that_ends_in_the_settling_ground_fails():
    assert (
        pile(load=50, negative_friction=FILL | {"neutral_depth": 25, "required_safety_factor": 1.5}).verdict == "fail"
    )


@pytest.mark.parametrize(("typed", "head"), [(4, 0), (0.5, 2)])
def test_a_plane_above_soft_ground_is_lowered(typed, head):
    right = pile(**SOFT, load=3400, head_depth=head)
    shallow = pile(**SOFT | {"negative_friction": FILL | {"neutral_depth": typed}}, load=3400, head_depth=head)
    assert (shallow.verdict, values(shallow)["drag_load"]) == ("fail", values(right)["drag_load"])
    assert ["is lowered" in warnings(each) for each in (shallow, right)] == [True, False]


@pytest.mark.parametrize(
    ("deep", "changes", "plane"),
    [
        ([{"thickness": 0.5, "n_value": 4}], {}, 11.5),
        ([{"thickness": 0.25, "n_value": 4}] * 2, {"head_depth": 2}, 9.5),
        ([{"thickness": 2, "soil": "peat"}], {}, 13),
        ([{"thickness": 0.49, "n_value": 4}], {}, 8),
        ([{"thickness": 2, "n_value": 4.1}], {}, 8),
        ([{"thickness": 2, "n_value": 2, "soil": "sand"}], {}, 8),
        ([{"thickness": 2, "n_value": 2, "overconsolidated": True}], {}, 8),
        ([{"thickness": 2, "n_value": 2}], {"overconsolidated_depth": 12, "head_depth": 2}, 10),
        ([{"thickness": 2, "n_value": 2, "overconsolidated": False}], {"overconsolidated_depth": 9}, 13),
    ],
)
def test_which_ground_below_a_sand_lowers_the_plane(deep, changes, plane):
    layers = [SOFT["layers"][0], LAYERS[0] | {"thickness": 3}, *({"soil": "clay"} | each for each in deep), LAYERS[1]]
    assert values(pile(**SOFT | {"layers": layers}, load=900, **changes))["neutral_plane_depth"] == approx(plane)


def test_a_head_below_the_plane_has_no_drag():
    assert "no negative friction" in warnings(pile(**SOFT, load=900, head_depth=8))


def test_each_pier_has_its_own_plane():
    piers = [
        {"station": 0},
        {"station": 0, "neutral_depth": 0},
        {"station": 0, "neutral_depth": 9},
        {"station": 0, "neutral_depth": 4},
    ]
    site = {"logs": [log(0, (("clay", 8, 1), ("sand", 40, 40)))]}
    result = pile(layers=None, site=site, piers=piers, load=1500, negative_friction=FILL)
    found = {each["Pier"]: each["Load"] - 1500 for each in table(result, "load_cases")}
    assert found == approx({"P1": DRAG, "P2": 0, "P3": DRAG + 200 * U, "P4": DRAG})


@pytest.mark.parametrize(
    ("rows", "changes", "message"),
    [
        ((), {}, "give load, or load_cases"),
        ((), {"load": 900, "negative_friction": FILL | {"required_safety_factor": 1.4}}, "1.5"),
        ((), {"load": 900, "negative_friction": FILL | {"neutral_depth": 0}}, "neutral_depth"),
        ([row("variable", 900)], {}, 'kind = "permanent"'),
        ((), EC7 | {"load": 900, "negative_friction": FILL | {"required_safety_factor": 2}}, "not used by the rule"),
    ],
)
def test_bad_input_is_refused(rows, changes, message):
    assert message in refusal(*rows, **SOFT | changes)


def test_trends():
    example = {"example": PILE | SOFT | {"load": 1500}}
    for key, settings in {"neutral_depth": [4, 8, 10], "fill_pressure": [0, 90], "water_depth": [0, 5]}.items():
        assert_falls("pile.capacity", f"negative_friction.{key}", settings, **example)
    halves = [SOFT["layers"][0] | {"thickness": 4}] * 2 + LAYERS[1:]
    assert_steady("pile.capacity", {"layers": halves, "negative_friction.neutral_depth": 8.001}, **example)
