"""Each safety format's working, symbol by symbol, against hand calculations with invented factors."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from shosa_pile.capacity.equations import compression, uplift
from shosa_pile.capacity.equations.formats import Situation, Steps, Ultimate
from shosa_pile.capacity.inputs.cases import Factors
from shosa_pile.capacity.inputs.model import CapacityInputs
from shosa_pile.rules.equations import Rule

NAN = math.nan
# The section is 2 m², and the lengths are 10 and 20 m.
DIAMETER = math.sqrt(8 / math.pi)
FOUND = Ultimate(np.array([1000.0, 3000]), np.array([1000.0, 2000]), np.array([2000.0, 5000]))
SIZE = {"D": DIAMETER, "L": [10, 20]}
WEIGHTS = SIZE | {"γ_p": 24.5, "W": [490, 980], "γ_s": 0, "W_s": [0, 0]}
BUOYANT = SIZE | {"γ_p": 14.7, "W": [294, 588]}
LOADS = {"γ_G": 1.2, "γ_Q": 1.5, "P": 500, "Q": 100, "F_d": 750}
CAPPED = {"R_t": np.array([NAN, 2500])}
FACTORS = {
    "permanent_load_factor": 1.2,
    "variable_load_factor": 1.5,
    "permanent_yield_factor": 0.75,
    "friction_safety_factor": 4,
    "end_bearing_safety_factor": 2.5,
    "uplift_safety_factor": 5,
    "earthquake_friction_safety_factor": 2,
    "earthquake_end_bearing_safety_factor": 1.6,
    "earthquake_uplift_safety_factor": 2,
    "yield_ratio": 0.6,
    "group_factor": 0.9,
    "uplift_yield_factor": 0.4,
    "investigation_factor": 0.8,
    "tested_investigation_factor": 0.95,
    "yield_factor": 0.5,
    "tested_yield_factor": 0.7,
    "friction_support_factor": 0.7,
    "end_bearing_support_factor": 1.1,
    "shaft_factor": 1.25,
    "base_factor": 2,
    "total_factor": 1.6,
    "tension_factor": 2.5,
    "xi1_1": 1.6,
    "xi1_2": 1.5,
    "xi2_1": 1.4,
    "xi2_2": 1.25,
    "xi3_1": 2,
    "xi3_2": 1.6,
    "xi3_3": 1.5,
    "xi4_1": 1.8,
    "xi4_2": 1.25,
    "xi4_3": 1.2,
}


class Recorded(Steps):
    def __init__(self):
        self.shown = {}

    def given(self, symbol, values):
        self.shown[symbol] = values
        return values

    derived = given

    def capped(self, value, symbol, caps):
        return self.given(symbol, super().capped(value, symbol, caps))


def situation(format="safety_factor", keys=(), values=FACTORS, **changes):
    fields = {
        "inputs": CapacityInputs.model_construct(**dict(keys)),
        "rule": Rule(SimpleNamespace(values=values), format),
        "pile": SimpleNamespace(diameter=DIAMETER, lengths=np.array([10.0, 20])),
        "resistance": FOUND,
        "load": 500,
        "variable_load": 100,
        "caps": {},
        "profiles": {},
        "logged": False,
        "as_end_bearing": np.array([False, True]),
        "tested": np.array([False, True]),
        "water_depth": None,
        "kind": "permanent",
        "factors": Factors(),
        "neutral_depth": 0.0,
        "static": None,
    }
    return Situation(**fields | changes)


def assert_working(design, expected, load, resistance):
    steps = Recorded()
    design.limits(steps, FOUND, 600)
    assert steps.shown.keys() == expected.keys()
    for symbol, value in expected.items():
        assert steps.shown[symbol] == approx(np.array(value)), symbol
    assert design.load == approx(load)
    assert design.resistance == approx(np.array(resistance))


@pytest.mark.parametrize(
    ("changes", "factor"),
    [
        ({}, [4, 2.5]),
        ({"kind": "earthquake"}, [2, 1.6]),
        ({"keys": {"required_safety_factor": 3}}, [4, 3]),
        ({"values": {}, "keys": {"required_safety_factor": 3}}, [3, 3]),
        ({"values": {}, "factors": Factors(required_safety_factor=2)}, [2, 2]),
    ],
)
def test_the_safety_factor(changes, factor):
    design, allowed = compression.design(situation(caps=CAPPED, **changes)), np.array([2000, 2500]) / factor
    assert_working(design, {"R_t": [2000, 2500], "F_req": factor, "R_a": allowed}, 600, allowed)
    assert design.utilisation == approx(600 / allowed)


@pytest.mark.parametrize(
    ("changes", "shown"),
    [
        ({}, {}),
        ({"water_depth": 12}, {"γ_w": 9.8, "L_w": [0, 8], "W": [490, 823.2]}),
        ({"water_depth": -3}, {"γ_w": 9.8, "L_w": [10, 20], "W": [294, 588]}),
        ({"water_depth": 0, "keys": {"pile_unit_weight": 10}}, {"γ_p": 10, "W": [200, 400]}),
        ({"keys": {"soil_unit_weight": 8}}, {"γ_s": 8, "W_s": [160, 320]}),
        ({"keys": {"soil_unit_weight": 8}, "neutral_depth": 15}, {"γ_s": 8, "L_n": [0, 5], "W_s": [0, 80]}),
        ({"keys": {"pile_unit_weight": 30}}, {"γ_p": 30, "W": [600, 1200]}),
    ],
)
def test_the_weights(changes, shown):
    design, shown = compression.design(situation(values=FACTORS | {"counts_weights": 1}, **changes)), WEIGHTS | shown
    net = (FOUND.ultimate - shown["W_s"]) / [4, 2.5] + shown["W_s"] - shown["W"]
    assert_working(design, shown | {"F_req": [4, 2.5], "R_a": net.clip(0)}, 600, net.clip(0))
    assert design.shortfall == approx(600 - net)


@pytest.mark.parametrize("kind", ["permanent", "earthquake"])
def test_the_yield_format(kind):
    keys = {"pile_unit_weight": 10, "soil_unit_weight": 8}
    design = compression.design(situation("yield", keys, kind=kind, caps=CAPPED))
    factored = [0.252 * 1040 - 40, 0.65835 * 1180 - 80]
    shown = SIZE | LOADS | {"γ_p": 10, "W": [200, 400], "γ_s": 8, "W_s": [160, 320], "R_t": [2000, 2500]}
    shown |= {"R_y": [1200, 1500], "ξ_1": [0.8, 0.95], "Φ_Y": [0.5, 0.7], "λ_f": [0.7, 1.1], "λ_n": 0.9}
    shown |= {"R_dp": [0.525 * 1040 - 40, 0.825 * 1180 - 80]} if kind == "permanent" else {}
    assert_working(design, shown | {"R_d": factored}, 750, factored)


def test_the_permanent_limit_can_govern():
    values = FACTORS | {"permanent_yield_factor": 0.38}
    design = compression.design(situation("yield", {"pile_unit_weight": 10}, values))
    assert design.load == approx([750, 500])
    assert design.resistance == approx([0.252 * 1200 - 200, 0.418 * 3000 - 400])


PROFILES = {"2": np.array([1200, NAN]), "3": np.array([4000.0, 6000])}
TYPED = {"R_mean": [2400, 5500], "R_min": [1200, 5000], "n": [3, 2], "ξ_3": [1.5, 1.6], "ξ_4": [1.2, 1.25]}
LOGGED = {"R_mean": [2000, 5000], "R_min": [1200, 5000], "n": [2, 1], "ξ_3": [1.6, 2], "ξ_4": [1.25, 1.8]}
ALONE = {"R_mean": [2000, 5000], "R_min": [2000, 5000], "n": [1, 1], "ξ_3": [2, 2], "ξ_4": [1.8, 1.8]}


@pytest.mark.parametrize("model", [None, 1.4])
@pytest.mark.parametrize(
    ("changes", "shown"),
    [
        ({"profiles": PROFILES}, TYPED | {"R_k": [1000, 3437.5]}),
        ({"profiles": PROFILES, "logged": True}, LOGGED | {"R_k": [960, 2500]}),
        ({"logged": True, "caps": CAPPED}, ALONE | {"R_t": [2000, 2500], "R_k": [1000, 1250]}),
    ],
)
def test_partial_factors(changes, shown, model):
    given = situation("partial_factors", {"model_factor": model}, **changes)
    shown, modelled = shown | LOADS | {"γ_Rd": model or 1}, np.array(shown["R_k"]) / (model or 1)
    pushed, pulled = modelled * [1300 / 2000, 3400 / 5000], modelled / 2.5 + [294, 588]
    assert_working(compression.design(given), shown | {"γ_s": 1.25, "γ_b": 2, "R_d": pushed}, 750, pushed)
    assert_working(uplift.UpliftByPartialFactors(given), shown | BUOYANT | {"γ_s,t": 2.5, "R_t,d": pulled}, 750, pulled)


@pytest.mark.parametrize(
    ("static", "shown"),
    [
        ([[1000, 3200], [2600, NAN]], ([1800, 3200], [1000, 3200], [2, 1], [1.5, 1.6], [1.25, 1.4], [800, 2000])),
        ([[NAN, 2900], [NAN, 3100]], ([0, 3000], [0, 2900], [0, 2], [1.6, 1.5], [1.4, 1.25], [0, 2000])),
    ],
)
def test_static_tests_count_length_by_length(static, shown):
    shown = dict(zip(("R_mean", "R_min", "n", "ξ_1", "ξ_2", "R_k"), shown, strict=True))
    design, resistance = compression.design(situation("partial_factors", static=static)), np.array(shown["R_k"]) / 1.6
    assert_working(design, shown | LOADS | {"γ_t": 1.6, "R_d": resistance}, 750, resistance)


@pytest.mark.parametrize(
    ("changes", "shown"),
    [
        ({}, {"F_t": 5}),
        ({"kind": "earthquake"}, {"F_t": 2}),
        ({"keys": {"uplift_safety_factor": 8, "pile_type": "driven"}}, {"F_t": 8, "γ_p": 0, "W": [0, 0]}),
        ({"factors": Factors(uplift_safety_factor=4)}, {"F_t": 4}),
        ({"keys": {"pile_unit_weight": 10}}, {"F_t": 5, "γ_p": 10, "W": [200, 400]}),
    ],
)
def test_uplift_by_a_safety_factor(changes, shown):
    shown = BUOYANT | shown | {"R_t": [1000, 2500]}
    resistance = np.array([1000, 2500]) / shown["F_t"] + shown["W"]
    design = uplift.UpliftBySafetyFactor(situation(caps=CAPPED, **changes))
    assert_working(design, shown | {"R_t,d": resistance}, 600, resistance)


def test_uplift_at_yield():
    assert_working(uplift.UpliftAtYield(situation("yield")), BUOYANT | LOADS | {"R_t,d": [294, 588]}, 750, [294, 588])
    resistance = [0.288 * 600 + 294, 0.288 * 1500 + 588]
    shown = {"R_t": [1000, 2500], "R_y": [600, 1500], "ξ_1": 0.8, "Φ_Y": 0.4, "λ_n": 0.9, "R_t,d": resistance}
    design = uplift.UpliftAtYield(situation("yield", kind="variable", caps=CAPPED))
    assert_working(design, BUOYANT | LOADS | shown, 750, resistance)


def test_a_rule_with_no_factor_gives_no_margin():
    assert compression.design(situation(values={})) is None
    assert uplift.uplift_factor(situation(values={})) == 0
