"""A pile in tiny grounds, against equations 2.2.a and 2.5 of Matsui (1992) worked by hand with an invented rule.

The diameter is 2 m, so the perimeter is 2π and the section π. The trial lengths are 5, 10, ... 30 m.
"""

import math
from dataclasses import dataclass, replace
from statistics import NormalDist
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from shosa.checks import InputError, OutOfScope
from shosa_pile.capacity.equations import drag, load_tests, validation
from shosa_pile.capacity.equations.assessment import Assessment, neighbourhood
from shosa_pile.capacity.equations.basis import Demand, DesignBasis
from shosa_pile.capacity.equations.foundation import Foundation, Loading, utilisation_at
from shosa_pile.capacity.equations.piles import Footing, Pile
from shosa_pile.capacity.inputs.cases import Case, Factors
from shosa_pile.capacity.inputs.model import CapacityInputs
from shosa_pile.capacity.inputs.tables import LoadTest
from shosa_pile.ground.logs import Log
from shosa_pile.ground.profiles import Ground, KnownN, OtherProfile, PileLayer
from shosa_pile.liquefaction.equations import Band, Hole, Reduction, at_pier
from shosa_pile.rules.equations import Rule
from shosa_pile.sources import COEFFICIENT_MEANS

PI, NAN = math.pi, math.nan
SAND, CLAY, TIP = COEFFICIENT_MEANS
UNITS = {"sand_shaft_per_n": 2, "clay_shaft_per_n": 10, "sand_tip_per_n": 100, "clay_tip_per_n": 50}
RULE = UNITS | {"friction_safety_factor": 4, "end_bearing_safety_factor": 2, "uplift_safety_factor": 5}
LENGTHS = np.arange(5.0, 31, 5)
SHAFT, ULTIMATE = PI * np.array([[500, 1000, 1600, 2200, 2800, 3400], [750, 1250, 4600, 5200, 5800, 6400]])
RATIO = SimpleNamespace(mean=1.2, cov=0.3, sample_size=None)
FILL = SimpleNamespace(
    fill_pressure=100, unit_weight=19.8, water_depth=0, drag_coefficient=0.5, required_safety_factor=1.5
)


def layer(soil, top, bottom, n_value, **keys):
    return PileLayer(soil, soil, top, bottom, None if n_value is None else KnownN(n_value, n_value / 10), **keys)


def clay_on_sand(depth=10, n_value=30, bottom=30):
    return [layer("clay", 0, depth, 5), layer("sand", depth, bottom, n_value)]


def sand(n_value, depth=30, **keys):
    return Ground([layer("sand", 0, 30, n_value, **keys)], depth, 0, head_level=7)


GROUND = Ground(clay_on_sand(), 30, 0)


def basis(values=RULE, format="safety_factor", **keys):
    inputs = CapacityInputs.model_construct(**{"rule": "ours", "diameter": 2, "length_step": 5} | keys)
    rule = Rule(SimpleNamespace(values=values), format)
    return DesignBasis(inputs, rule, rule, rule.formula(inputs.support), None)


def demand(load=1000 * PI, length=None, **keys):
    return Demand("P1", 2, length, load, **keys)


def n_cov(length):
    """In uniform sand whose N has an error of a tenth."""
    return 0.1 * np.hypot(2 * length * SAND, TIP) / (2 * length * SAND + TIP)


def student(beta, count):
    """The usual prediction interval, t √(1 + 1/n), over the normal one."""
    return stats.t.isf(NormalDist().cdf(-beta), count - 1) * math.sqrt(1 + 1 / count) / beta


def index(n_value, length, load):
    return np.log(1.2 * PI * n_value * (4 * length + 100) / load) / np.sqrt(0.3**2 + 0.1**2 + n_cov(length) ** 2)


@pytest.mark.parametrize(
    ("load", "length", "keys", "choice", "passes"),
    [
        (1000, None, {}, (2, 2, 15), True),
        (100, None, {}, (1, 1, 10), True),
        (100, 5, {}, (0, 0, 5), True),
        (100, None, {"least_length": 20}, (3, 3, 20), True),
        (1400, 15, {}, (2, 4, 25), False),
        (2000, None, {}, (5, 5, None), False),
    ],
)
def test_the_choice_of_length(load, length, keys, choice, passes):
    found = Assessment(basis(**keys), GROUND, demand(load * PI, length))
    assert found.utilisation == approx(4 * load * PI / ULTIMATE)
    assert found.shortfall == approx(load * PI - ULTIMATE / 4)
    assert (found.choice, found.passes, found.length) == (choice, passes, LENGTHS[choice[0]])


def test_where_nothing_is_to_spare_the_least_shortfall_is_chosen():
    found = Assessment(basis(), GROUND, demand())
    assert found.choose(np.full(6, np.inf), lambda: np.array([0, 5, NAN, 2, 3, 4])) == (3, 3, None)
    assert found.choose(np.array([0.5, 1.1, 1, 0.5, 2, 2]), None) == (2, 2, 15)
    assert found.choose(None, None) == (1, 1, None)


def test_a_slender_pile_in_overconsolidated_ground_counts_as_end_bearing():
    layers = [layer("clay", 0, 10, 5, overconsolidated=False), layer("clay", 10, 12, 5, overconsolidated=True)]
    ground, pile = Ground([*layers, layer("sand", 12, 30, 30)], 30, 2), Demand("", 1, None, 100)
    found = Assessment(basis(overconsolidated_depth=21, treat_as_end_bearing=True), ground, pile)
    assert found.overconsolidated_share * LENGTHS == approx([0, 0, 2, 3, 8, 13])
    assert found.design.factor().tolist() == [4, 4, 4, 4, 4, 2]
    found = Assessment(basis(overconsolidated_depth=0), ground, pile)
    assert found.qualifies.tolist() == [False] * 4 + [True] * 2
    assert found.design.factor().tolist() == [4] * 6
    assert Assessment(basis(), ground, pile).overconsolidated_share * LENGTHS == approx([0, 0, 2, 2, 2, 2])


@pytest.mark.parametrize(("confidence", "choice"), [(0.95, (3, 3, None)), (0.875, (3, 3, 20)), (0.8, (3, 3, 20))])
def test_the_tip_goes_where_it_is_surest_of_its_stratum(confidence, choice):
    logs = [OtherProfile("A", clay_on_sand(17), weight=0.25), OtherProfile("B", clay_on_sand(10, 20), weight=0.125)]
    found = Assessment(
        basis(support="end_bearing", bearing_confidence=confidence), replace(GROUND, others=logs), demand()
    )
    assert found.around.bearing_probability == approx([0, 0, 0.625, 0.875, 0.875, 0.875])
    assert (found.choice, found.passes) == (choice, choice[2] is not None)
    assert found.situation.caps["R_log"][3] == approx(PI * (2 * 5060 + 3800) / 3)


def test_the_grounds_are_those_of_the_section_and_the_logs():
    ground = replace(sand(30), others=[OtherProfile("A", sand(15).layers, weight=0.2)], nearest_log=(5, "A"))
    around = neighbourhood(basis(UNITS | {"sand_tip_constant": 3000}), ground, demand())
    found = around.grounds(np.array(COEFFICIENT_MEANS), LENGTHS > 20)
    assert found.weights == approx([0.8, 0.2])
    assert found.ratios == approx(np.array([[1] * 6, [0.5] * 4 + [4500 / 6000, 4800 / 6600]]))
    assert found.common_cov == approx(0.15 * math.sqrt(1 - 1 / math.e))
    reduced = around.reduced(Reduction([Band(0, 2, 0.5)]))
    assert reduced.in_tension.nearby["A"] == approx(60 * PI * (LENGTHS - 1))


def test_a_target_is_met_by_the_factored_resistance():
    found = Assessment(basis(UNITS, resistance_ratio=RATIO, target_reliability_index=3), sand(30), demand(5000, 20))
    factored = 1.2 * PI * 30 * (4 * LENGTHS + 100) / np.exp(3 * np.sqrt(0.1 + n_cov(LENGTHS) ** 2))
    assert found.utilisation == approx(5000 / factored)
    assert found.shortfall == approx(5000 - PI * 30 * (4 * LENGTHS + 100))
    assert [found.index(), found.predictive_index] == approx([index(30, 20, 5000)] * 2)
    assert not found.uncertainty.has_few_data()


@pytest.mark.parametrize(("of_ratio", "of_n"), [(8, None), (None, 8)])
def test_few_tests_widen_their_own_error(of_ratio, of_n):
    ratio = SimpleNamespace(mean=1.2, cov=0.3, sample_size=of_ratio)
    own = replace(basis(resistance_ratio=ratio), ground_widening=1.5)
    found = Assessment(own, sand(30, sample_size=of_n), demand(9000, 20))
    beta, wide = found.predictive_index, found.uncertainty.predictive(found.predictive_index)
    factors = wide.coefficient_cov[3] / 0.3, wide.n_cov[3] / (1.5 * n_cov(20))
    assert factors[bool(of_ratio)] == approx(1)
    assert factors[bool(of_n)] == approx(student(beta, 8))
    assert beta == approx(math.log(1.2 * 5400 * PI / 9000) / math.hypot(wide.cov[3], 0.1))


def test_what_bears_a_tip():
    layers = [layer("sand", 0, 5, 29), layer("sand", 5, 10, 30), layer("clay", 10, 15, 5, strength=200)]
    layers += [layer("clay", 15, 20, 19), layer("sand", 20, 24.8, 15), layer("rock", 24.8, 30, None)]
    for carries in (False, True):
        pile = Pile(layers, 2, LENGTHS, Footing(rock_carries=carries))
        assert pile.on_bearing_stratum()[0].tolist() == [False, True, True, False, False, carries]


def test_each_case_is_judged_in_its_own_ground():
    cases = [Case("P", "permanent", 1000 * PI, 0), Case("E", "earthquake", 1200 * PI, -700 * PI)]
    found = Foundation(basis(), GROUND, demand(None), Loading(cases, Reduction([Band(0, 2, 0)])))
    (permanent, shaken), (pulled,) = found.pushed, found.pulled
    pull = 700 * PI / ((SHAFT - 200 * PI) / 5 + 14.7 * PI * LENGTHS)
    assert permanent.utilisation == approx(4000 * PI / ULTIMATE)
    assert shaken.utilisation == approx(4800 * PI / (ULTIMATE - 200 * PI))
    assert pulled.utilisation == approx(pull)
    assert found.utilisation == approx(np.maximum(pull, shaken.utilisation))
    assert (found.choice, found.passes, pulled.row, found.compression) == ((4, 4, 25), True, 4, shaken)
    assert (found.governing(), found.governing(2)) == (shaken, pulled)
    assert [utilisation_at(pulled), utilisation_at(pulled, 0)] == approx(pull[[4, 0]])
    assert [each.demand.state for each in found.actions] == ["whole", "liquefied", "liquefied"]
    assert (found.drag, found.neutral_depth) == (None, 0)


def test_a_case_has_its_own_target():
    cases = [Case("P", "permanent", 9, 9), Case("Q", "variable", 10, 9, 9, Factors(target_reliability_index=2.5))]
    found = Foundation(basis(target_reliability_index=3), GROUND, demand(None), Loading(cases))
    assert [each.basis.target_index for each in found.actions] == [3, 2.5]


def test_factored_loads_are_split_in_the_worst_way():
    values = UNITS | {"permanent_load_factor": 1.2, "variable_load_factor": 1.5, "tension_factor": 2}
    values |= {"shaft_factor": 1, "base_factor": 1, "xi3_1": 1.25, "xi4_1": 1.25}
    cases = [Case("P", "permanent", 500, 300), Case("Q", "variable", 900, -100), Case("R", "variable", 900, 800, 600)]
    ground = replace(GROUND, others=[OtherProfile("2", clay_on_sand(10, 15))])
    found = Foundation(basis(values, "partial_factors"), ground, demand(None), Loading(cases))
    loads = [(each.demand.load, each.demand.variable_load, each.design.load[0]) for each in found.actions]
    assert np.array(loads) == approx(np.array([(500, 0, 600), (300, 600, 1260), (600, 300, 1170), (-500, 600, 400)]))
    assert found.pulled[0].design.resistance[3] == approx(PI * (1600 / 2.5 + 294))


def test_uplift_needs_a_factor():
    with pytest.raises(InputError, match=r"^P1 \(E\) puts a pile in tension, and ours has no factor for uplift\. Give"):
        Foundation(basis(UNITS), GROUND, demand(None), Loading([Case("E", "earthquake", 0, -1)]))


def test_drag_is_added_to_the_permanent_load():
    cases = [Case("P", "permanent", 1000 * PI, 0), Case("Q", "variable", 1100 * PI, 0)]
    found = Foundation(basis(negative_friction=FILL), GROUND, demand(None), Loading(cases, neutral_depth=10))
    assert found.drag == (10, [("clay", 0, 10, 100, approx(200), 50, approx(75))], approx(750), approx(1500 * PI))
    _, _, settling = found.pushed
    assert (settling.demand.state, settling.situation.neutral_depth) == ("settling", 10)
    assert settling.utilisation[2:] == approx(1.5 * 2500 * PI / (ULTIMATE[2:] - 1000 * PI))


def test_drag_is_worked_stretch_by_stretch():
    fill = SimpleNamespace(fill_pressure=20, unit_weight=20, water_depth=6, drag_coefficient=0.5)
    found = drag.drag_on(neighbourhood(basis(), GROUND, demand()), fill, 14, 2)
    assert [each.layer for each in found.stretches] == ["clay", "clay", "sand"]
    expected = [(0, 4, 60, 140, 50, 55), (4, 6, 140, 201.2, 50, 85.3), (10, 2, 201.2, 221.6, 60, 105.7)]
    assert np.array([each[1:] for each in found.stretches]) == approx(np.array(expected))
    assert (found.neutral_depth, found.load) == approx((12, 2 * PI * 943.2))


@pytest.mark.parametrize(
    ("layers", "stated", "base"),
    [
        ([("clay", 0, 0.4, 4), ("sand", 0.4, 30, 3)], None, 0),
        ([("clay", 0, 0.25, 4), ("unknown", 0.25, 0.5, None), ("clay", 0.5, 30, 5)], None, 2.5),
        ([("clay", 0, 5, 2), ("sand", 5, 8, 3), ("clay", 8, 8.4, 2), ("sand", 8.4, 30, 3)], None, 7),
        ([("clay", 0, 40, 2)], 9, 9),
        ([("clay", 0, 40, 2)], None, 32),
    ],
)
def test_the_base_of_soft_ground(layers, stated, base):
    ground = Ground([layer(*each) for each in layers], 30, 2)
    assert drag.soft_base(Pile(ground.layers, 2, LENGTHS, Footing()), ground, stated) == approx(base)


def load_test(**keys):
    return LoadTest.model_construct(**{"length": 20, "station": 40, "head_level": 3} | keys)


def read(monkeypatch, reader, ground=GROUND, **keys):
    inputs = basis(**keys).inputs
    monkeypatch.setattr(load_tests, "ground_at", lambda *where: {("section", inputs.reading, 40, 3): ground}[where])
    return reader(inputs, "section")


def test_a_test_pile_stands_in_the_ground_at_its_station(monkeypatch):
    tests = [load_test(ultimate_resistance=9000), load_test(name="X", diameter=1, ultimate_resistance=4000)]
    keys = {"static_tests": tests, "tip_zone": 1, "strength_per_blow": 7}
    first, second = read(monkeypatch, load_tests.read_static_tests, replace(GROUND, resolution=0.5), **keys).tests
    assert (first.name, first.station, second.name, first.measurement.resistance) == ("T1", 40, "X", 9000)
    assert first.parts.pile.footing == Footing(1, 0.5, 7, False)
    assert first.measurement.blow_areas == approx(PI * np.array([600, 100, 30]))
    assert second.measurement.blow_areas == approx(PI * np.array([300, 50, 7.5]))
    parts = 600 * SAND, 100 * CLAY, 30 * TIP
    assert first.measurement.n_cov == approx(0.1 * math.hypot(*parts) / sum(parts))
    assert first.tested_n == approx([30, 5, 30])


def test_the_error_of_a_test_piles_n_is_widened_at_one_deviation(monkeypatch):
    tests = [load_test(ultimate_resistance=9000)]
    (test,) = read(monkeypatch, load_tests.read_static_tests, sand(30, sample_size=5), static_tests=tests).tests
    assert test.measurement.n_cov == approx(n_cov(20) * student(1, 5))


def test_a_test_pile_in_typed_layers():
    def typed(thickness):
        n_value = SimpleNamespace(mean=10, sd=0, sample_size=None)
        keys = {"name": None, "strength": None, "overconsolidated": None}
        return [SimpleNamespace(n_value=n_value, soil_class="sand", thickness=thickness, **keys)]

    tests = [load_test(length=None, sand_coefficient=4, layers=layers) for layers in (None, typed(8))]
    for keys, length in (({"length": 12}, 12), ({"head_depth": 3}, 17), ({}, 20)):
        inputs = basis(static_tests=tests, layers=typed(20), tip_zone=1, **keys).inputs
        piles = [test.parts.pile for test in load_tests.read_static_tests(inputs, None).tests]
        assert [(*pile.lengths, pile.footing.zone) for pile in piles] == [(length, 1), (8, 0)]


@pytest.mark.parametrize(
    ("keys", "error", "words"),
    [
        ({"length": 30.1}, OutOfScope, "load test T1 goes deeper"),
        ({"length": 5, "sand_coefficient": 0.5}, InputError, "T1 gives sand_coefficient"),
        ({"ultimate_resistance": 2700}, InputError, "T1 measured 2700 kN, but its ground gives about 22271 kN"),
        ({"ultimate_resistance": 180000}, InputError, "T1 measured 180000 kN"),
        ({"ultimate_resistance": 2800}, InputError, "^site_cov is needed"),
        ({"ultimate_resistance": 178000}, InputError, "^site_cov is needed"),
    ],
)
def test_a_load_test_that_does_not_fit_is_refused(monkeypatch, keys, error, words):
    with pytest.raises(error, match=words):
        read(monkeypatch, load_tests.read_load_tests, load_tests=[load_test(**keys)])


def test_a_static_test_falls_with_the_shaft_and_holds_within_its_range(monkeypatch):
    keys = {"static_tests": [load_test(ultimate_resistance=9000)], "load_test_range": 10}
    tests, pile = (
        read(monkeypatch, load_tests.read_static_tests, sand(30), **keys),
        Pile(sand(30).layers, 2, LENGTHS, Footing()),
    )
    shown = [2250, 4500, 6750, 9000, 9000, NAN]
    assert tests.resistances(pile, 30)[0] == approx(shown, nan_ok=True)
    assert np.isnan(tests.resistances(pile, 51)).all()
    found = Assessment(replace(basis(), static_tests=tests), sand(30), demand(station=50))
    assert found.situation.static[0] == approx(shown, nan_ok=True)
    assert found.tested_share[:2] == approx([2250 / 3600 / PI, 4500 / 4200 / PI])


@pytest.mark.parametrize("measured", [2, 8])
def test_a_coefficient_is_updated_where_it_gives_half_the_resistance(monkeypatch, measured):
    keys = {"load_tests": [load_test(sand_coefficient=measured)], "site_cov": 0.2, "load_test_range": 10}
    own = replace(basis(**keys), updating=read(monkeypatch, load_tests.read_load_tests, sand(30), **keys))
    within, prior = math.log(1.04), math.log(1 + 0.611**2)
    # The conjugate update of a lognormal mean by one observation.
    mean = SAND * (measured * math.sqrt(1.04) / SAND) ** (prior / (prior + within))
    near, far = (Assessment(own, sand(30), demand(station=station)) for station in (50, 51))
    assert near.tested.tolist() == [False, False, True, True, True, False]
    assert not far.tested.any()
    means = np.where(near.tested, mean, min(mean, SAND))
    assert near.uncertainty.means[:, 0] == approx(means)
    assert near.scatter.ratio == approx(
        np.where(near.tested, 1, 0.991) * (2 * LENGTHS * means + TIP) / (2 * LENGTHS * SAND + TIP)
    )
    assert near.uncertainty.tested_limit()[3] == approx(30 * PI * (40 * mean + TIP))
    assert near.uncertainty.untested.mean == approx(0.991 * 30 * PI * (2 * LENGTHS * SAND + TIP))


def test_a_poor_test_in_other_ground_limits_those_that_apply(monkeypatch):
    grounds = {40: sand(30), 60: Ground([layer("clay", 0, 30, 10)], 30, 0)}
    monkeypatch.setattr(load_tests, "ground_at", lambda _, __, station, ___: grounds[station])
    poor = load_test(station=60, ultimate_resistance=0.25 * 10 * PI * (40 * CLAY + TIP))
    inputs = basis(static_tests=[load_test(ultimate_resistance=12000), poor], load_test_range=15).inputs
    tests, pile = load_tests.read_static_tests(inputs, "section"), Pile(sand(30).layers, 2, LENGTHS[:4], Footing())
    limit = 0.25 * 30 * PI * (2 * LENGTHS[:4] * SAND + TIP)
    expected = np.array([np.minimum(600 * LENGTHS[:4], limit), [NAN] * 4])
    assert tests.resistances(pile, 50) == approx(expected, nan_ok=True)
    assert tests.resistances(pile, 30)[0] == approx(600 * LENGTHS[:4])
    assert tests.in_range(None).all()


@pytest.mark.parametrize(("site_cov", "scatter"), [(None, 0.3), (0.2, 0.3), (0.33, 0.33), (0.9, 0.9)])
def test_the_sites_scatter_and_its_widening(monkeypatch, site_cov, scatter):
    apart = math.exp(math.sqrt(2 * math.log(1.09)))
    tests = [load_test(sand_coefficient=3), load_test(sand_coefficient=3 * apart)]
    found = read(monkeypatch, load_tests.read_load_tests, load_tests=tests, site_cov=site_cov)
    assert found.scatter == approx([scatter, site_cov or 0.3, site_cov or 0.3])
    assert found.widening(3) == approx(max(1, 0.3 / scatter * student(3, 6)))


@pytest.mark.parametrize(
    ("n_value", "tolerance", "applies"),
    [(26, None, True), (26.1, None, False), (15.4, None, True), (15.3, None, False), (20, 0, True), (21, 0, False)],
)
def test_a_load_test_applies_near_its_own_n(monkeypatch, n_value, tolerance, applies):
    keys = {"load_tests": [load_test(sand_coefficient=2)], "site_cov": 0.2, "n_tolerance": tolerance}
    updating = read(monkeypatch, load_tests.read_load_tests, sand(20), **keys)
    found = Assessment(replace(basis(), updating=updating), sand(n_value), demand(length=20))
    evidence, within, prior = found.uncertainty.evidence, math.log(1.04), math.log(1 + 0.611**2)
    mean = SAND * (2 * math.sqrt(1.04) / SAND) ** (prior / (prior + within))
    cov = math.sqrt(1.04 * math.exp(prior * within / (prior + within)) - 1) if applies else 0.611
    assert (evidence.updated[3].tolist(), updating.widening(3)) == ([applies, False, False], 1)
    assert evidence.covariance[3] == approx(np.diag([mean * cov, CLAY * 0.672, TIP * 0.541]) ** 2)
    own = math.hypot(40 * mean * cov, TIP * 0.541) / (40 * mean + TIP)
    assert found.scatter.coefficient_cov[3] == approx(own if applies else 0.296)
    ratio = (40 * mean + TIP) / (40 * SAND + TIP)
    assert found.tested_share[3] == approx(ratio)
    assert found.situation.caps["R_t"][3] == approx(n_value * PI * (40 * mean + TIP))


def test_poor_tests_and_weak_logs_limit_a_pull(monkeypatch):
    keys = {"load_tests": [load_test(sand_coefficient=2)], "site_cov": 0.2}
    own = replace(basis(), updating=read(monkeypatch, load_tests.read_load_tests, sand(30), **keys))
    ground = replace(sand(30), others=[OtherProfile("A", sand(20).layers, weight=0.1)])
    loading = Loading([Case("P", "permanent", 1, 1), Case("E", "earthquake", 0, -1, None, Factors(None, 2))])
    (pulled,) = Foundation(own, ground, demand(None), loading).pulled
    caps = pulled.design.situation.caps
    assert pulled.beside.utilisation is None
    assert utilisation_at(pulled.beside) == 0
    assert caps["R_log"] == approx(80 * PI * LENGTHS)
    assert caps["R_t"] == approx(120 * PI * LENGTHS * pulled.beside.uncertainty.test_ratio)
    assert pulled.design.resistance == approx(np.minimum(*caps.values()) / 2 + 14.7 * PI * LENGTHS)


def test_a_short_log_goes_on_as_the_section_does():
    logs = [OtherProfile("A", [layer("sand", 0, 10, 15)], False, 0.2), OtherProfile("B", sand(30).layers, False)]
    around = neighbourhood(basis(), replace(sand(30), others=logs), demand())
    assert around.nearby.keys() == {"A"}
    assert around.nearby["A"] == approx([1800 * PI, 2100 * PI, NAN, NAN, NAN, NAN], nan_ok=True)
    assert around.logged_limit() == approx(PI * np.array([1800, 2100, 4200, 4800, 5400, 6000]))
    assert around.bearing_probability == approx([0.8, 0.8, 1, 1, 1, 1])
    ratios = around.grounds(np.array([2, 10, 100]), np.zeros(6, dtype=bool)).ratios
    assert ratios[1] == approx([0.5, 0.5, 4200 / 4800, 4800 / 5400, 0.9, 6000 / 6600])


def test_a_log_in_which_the_tip_punches_through_does_not_bear():
    crust = [layer("sand", 0, 10.5, 30), layer("clay", 10.5, 30, 2)]
    around = neighbourhood(basis(), replace(sand(30), others=[OtherProfile("A", crust, weight=0.2)]), demand())
    assert around.bearing_probability == approx([1, 0.8, 0.8, 0.8, 0.8, 0.8])


@pytest.mark.parametrize(("factor", "base"), [(0, 9 * 6.25), (0.1, 300)])
def test_reduced_ground_is_punched_into(factor, base):
    pile = Pile(sand(30).layers, 2, np.array([9, 11, 12.25, 12.5]), Footing())
    found = pile.reduced(Reduction([Band(10, 12, factor)])).resistance(basis().formula)
    assert found.unit_tip == approx([base * 1.5**2, base, (3000 + base) / 2, 3000])
    assert found.shaft == approx(120 * PI * (pile.lengths - (1 - factor) * np.array([0, 1, 2, 2])))


@pytest.mark.parametrize(("typed", "stated", "depth"), [(5, None, 12), (5, 9, 9), (14, None, 14), (0, None, 0)])
def test_soft_ground_lowers_the_neutral_plane(typed, stated, depth):
    ground = Ground([layer("clay", 0, 10, 4), layer("sand", 10, 30, 30)], 30, 2)
    loading = Loading([Case("P", "permanent", 100, 100)], neutral_depth=typed)
    found = Foundation(basis(negative_friction=FILL, overconsolidated_depth=stated), ground, demand(None), loading)
    assert found.neutral_depth == depth
    assert (found.drag and found.drag.neutral_depth) == (depth - 2 if depth else None)


def test_a_pile_too_heavy_at_every_length_takes_the_least_shortfall():
    own = basis(RULE | {"counts_weights": 1}, pile_unit_weight=100)
    found = Foundation(own, GROUND, demand(None), Loading([Case("P", "permanent", 100, -1)]))
    assert (found.choice, found.passes) == ((2, 2, None), False)
    found = Foundation(basis(UNITS), GROUND, demand(length=20), Loading())
    assert (found.utilisation, found.passes, found.compression.passes, found.choice.row) == (None, None, None, 3)


def test_the_error_of_the_ground_is_widened_as_the_validation_asks():
    ground, own = replace(sand(30), degrees_of_freedom=5, nearest_log=(5, "A")), basis(resistance_ratio=RATIO)
    found = Assessment(replace(own, ground_widening=1.5), ground, demand(9000)).scatter
    assert found.n_cov == approx(1.5 * n_cov(LENGTHS))
    assert found.boundary_cov == approx(1.5 * 0.15 * math.sqrt(1 - 1 / math.e))
    assert found.mean == approx(1.2 * 30 * PI * (4 * LENGTHS + 100))


def test_the_predictive_index_is_plain_under_overload_and_stops_at_twelve():
    own = basis(resistance_ratio=SimpleNamespace(mean=1.2, cov=0.3, sample_size=1000))
    found = Assessment(own, sand(30), demand(length=20)).uncertainty
    assert [found.predictive_index(3, load) for load in (30000, 1)] == approx([index(30, 20, 30000), 12])
    assert Assessment(own, sand(0), demand(length=20)).predictive_index is None


def test_rock_gives_a_tip_only_where_the_rule_counts_one():
    formula = basis().formula
    assert formula.with_rock(200, 5000).tip["rock"].constant == 5000
    assert replace(formula, tip={}).with_rock(200, 5000).tip == {}


@dataclass(frozen=True)
class Place:
    name: str
    station: float
    offset: float


def section(count):
    logs = [Log(Place(f"B{number}", 10 * number, number % 3), (), 30) for number in range(count)]
    return SimpleNamespace(logs=logs, options="options")


def trials(monkeypatch, logged, estimated, pile):
    """Of the second of three logs, with the two grounds given."""
    own, whole = basis(resistance_ratio=RATIO), section(3)
    reading, log = own.inputs.reading, whole.logs[1]

    def logged_ground(*given):
        assert given == (whole, reading, log)
        return logged

    def ground_at(rest, *where):
        assert (rest, where) == ((["B0", "B2"], "options"), (reading, 10, 7))
        if estimated is None:
            raise OutOfScope("No logs.")
        return estimated

    monkeypatch.setattr(validation, "Section", lambda logs, options: ([each.name for each in logs], options))
    monkeypatch.setattr(validation, "logged_ground", logged_ground)
    monkeypatch.setattr(validation, "ground_at", ground_at)
    piles = [demand(1, 5), replace(pile, station=12), demand(1, 5, station=-10)]
    return list(validation._trial(own, whole, log, piles))


@pytest.mark.parametrize(
    ("n_value", "depths", "given", "length"),
    [(27, (30, 25), 20, 20), (15, (15, 30), 20, 15), (33, (30, 30), None, 30), (27, (10, 10), 10, 10)],
)
def test_a_log_is_held_against_its_estimate(monkeypatch, n_value, depths, given, length):
    (trial,) = trials(monkeypatch, sand(n_value, depths[0]), sand(30, depths[1]), demand(9000, given))
    per_blow, lengths = PI * (4 * length + 100), np.arange(10, min(depths) + 1, 5)
    assert (trial.name, trial.length) == ("B1", length)
    resistances = [30 * per_blow, 30 * per_blow / math.exp(1.645 * n_cov(length)), n_value * per_blow]
    assert [trial.estimated, trial.lower_limit, trial.logged] == approx(resistances)
    probabilities = [NormalDist().cdf(-index(each, length, 9000)) for each in (30, n_value)]
    assert [trial.claimed_probability, trial.logged_probability] == approx(probabilities)
    assert trial.shortfall == approx(np.mean(np.clip(math.log(n_value / 30) / n_cov(lengths), -3, 0) ** 2))


def test_a_trial_with_no_load_has_no_probabilities(monkeypatch):
    (trial,) = trials(monkeypatch, sand(30), sand(30), demand(None, 20))
    assert (trial.claimed_probability, trial.logged_probability, trial.shortfall) == (None, None, 0)


@pytest.mark.parametrize(
    ("logged", "estimated"),
    [
        (sand(30, 9), sand(30)),
        (sand(30), sand(30, 9)),
        (sand(30), None),
        (sand(30), Ground([layer("sand", 0, 22, 0), layer("sand", 22, 30, 30)], 30, 0)),
    ],
)
def test_a_log_that_cannot_be_compared_gives_no_trial(monkeypatch, logged, estimated):
    assert trials(monkeypatch, logged, estimated, demand(9000, 20)) == []


def test_the_ten_nearest_logs_are_kept_and_the_route_moves_to_the_one_left_out(monkeypatch):
    monkeypatch.setattr(validation, "Section", lambda logs, _: sorted((log.station, log.offset) for log in logs))
    whole = section(14)
    kept = [(10 * number, number % 3 - 1) for number in range(2, 13) if number != 7]
    assert validation._without(whole, whole.logs[7]) == kept


@pytest.mark.parametrize(
    ("count", "failing", "chosen"),
    [
        (4, None, []),
        (5, None, [1, 2, 3]),
        (5, 20, []),
        (25, None, range(1, 24, 2)),
        (15, 10, [*range(2, 7), *range(8, 14)]),
    ],
)
def test_at_most_twelve_inner_logs_are_left_out_in_turn(monkeypatch, count, failing, chosen):
    whole, own = section(count), basis()

    def trial(given, logs, log, demands):
        assert (given, logs, demands) == (own, whole, "demands")
        return [] if log.station == failing else [log.station / 10]

    monkeypatch.setattr(validation, "_trial", trial)
    assert validation.leave_each_out(replace(own, updating="tests"), whole, "demands") == list(chosen)


def test_a_pier_takes_the_reductions_of_the_holes_near_its_own_station():
    near = {40: [(50, SimpleNamespace(name="A")), (140, SimpleNamespace(name="B")), (150, SimpleNamespace(name="C"))]}
    holes = {"A": Hole([Band(2, 5, 0.5)], 12), "B": Hole([Band(0, 4, 0)])}
    found = at_pier(holes, SimpleNamespace(levelled=True, logs_near=near.get), 40, Ground([], 30, 1, head_level=9))
    assert found.holes == ["A", "B"]
    assert np.array(found.bands) == approx(np.array([(1, 4, 0.5), (0, 2, 0.5), (0, 3, 0.8)]))
