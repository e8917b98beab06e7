import pytest

from shosa.checks.work import SerialWork
from shosa.mechanics.slices import Reliability
from shosa_embankment.filling.inputs.ground import GroundLayer
from shosa_embankment.filling.model.loading import on_placing
from shosa_embankment.filling.model.section import Embankment
from shosa_embankment.filling.model.treatment import direct
from shosa_embankment.staged_stability.equations.crack import other_crack, rankine_depth
from shosa_embankment.staged_stability.equations.design import Design
from shosa_embankment.staged_stability.equations.scatter import split_soils, with_split_layers_joined
from shosa_embankment.staged_stability.equations.waiting import least_degree, shortest_wait
from shosa_embankment.staged_stability.inputs import StagedStabilityInputs

CLAY = {"name": "clay", "thickness": 12, "unit_weight": 15, "undrained_strength": {"mean": 15.2, "cov": 0.377}}
GAIN = {"strength_gain_ratio": 0.3, "consolidation_coefficient": 0.001, "drainage_path": 6}
FILL = {"side_slope": 1.8, "crest_width": 40, "fill_unit_weight": 19.12, "crack_depth": 9}


def two_stages(**first):
    stages = [{"height": 3, **first}, {"height": 4}]
    return StagedStabilityInputs.model_validate(FILL | {"layers": [CLAY | GAIN], "stages": stages})


@pytest.mark.parametrize(
    ("criteria", "passes"),
    [
        ({"required_safety_factor": 1.46}, True),
        ({"required_safety_factor": 1.48}, False),
        ({"target_failure_probability": 0.205}, True),
        ({"target_failure_probability": 0.19}, False),
        ({"required_safety_factor": 1.48, "target_failure_probability": 0.3}, False),
    ],
)
def test_the_criteria_on_matsuo_and_kurodas_case_study(criteria, passes):
    """F is 1.47, so equations 9 and 11 give 0.198."""
    inputs = StagedStabilityInputs.model_validate(FILL | {"layers": [CLAY], "stages": [{"height": 3}]} | criteria)
    design = Design(inputs, Embankment(inputs), direct(inputs, "none"), SerialWork())
    assert design.has_criteria
    assert design.passes(on_placing(inputs, 0)) is passes


@pytest.mark.parametrize("planned", [0, 7.5, 900])
@pytest.mark.parametrize("days", [0, 1, 2, 8, 9, 33, 3601, 36_500, 36_501])
def test_the_shortest_wait_is_the_first_day_that_passes(planned, days):
    needed = on_placing(two_stages(waiting_time=min(days, 36_500)), 1).progress.sum() + 1e-9 * (days > 36_500)
    found = shortest_wait(two_stages(waiting_time=planned), 0, lambda state: state.progress.sum() >= needed)
    assert found == (days if days <= 36_500 else None)


@pytest.mark.parametrize(("needed", "least"), [(0, 0), (0.372, 0.38), (0.995, 1), (1.001, None)])
def test_the_least_degree_is_the_first_per_cent_that_passes(needed, least):
    inputs = two_stages(waiting_time=30, degree_of_consolidation=0.5)
    assert least_degree(inputs, 0, lambda state: state.progress.max() >= needed) == least


def test_rankines_depth_is_where_the_active_pressure_vanishes():
    """At 30°, K_a is 1/3."""
    assert 18 * rankine_depth(10, 30, 18) / 3 == pytest.approx(2 * 10 / 3**0.5)


@pytest.mark.parametrize(
    ("given", "rankine", "other"),
    [
        (None, 0, None),
        (None, 1.9, 1.9),
        (None, 7, 4),
        (0, 1.9, None),
        (1.9, 1.9, None),
        (2, 1.9, 1.9),
        (9, 4, None),
        (2, 0, 0),
    ],
)
def test_the_crack_that_is_judged_as_well(given, rankine, other):
    assert other_crack(given, rankine, 4) == other


@pytest.mark.parametrize(
    ("fill", "depth"),
    [({"fill_cohesion": 10, "fill_friction_angle": 30}, 1.812), ({"fill_friction_angle": 30}, 0), ({}, None)],
)
def test_a_fill_of_no_stated_strength_keeps_its_crack(fill, depth):
    given = FILL | fill | {"layers": [CLAY], "stages": [{"height": 3}], "required_safety_factor": 1.2}
    inputs = StagedStabilityInputs.model_validate(given)
    other = Design(inputs, Embankment(inputs), direct(inputs, "none"), SerialWork()).otherwise_cracked
    assert (other and other.embankment.inputs.crack_depth) == pytest.approx(depth, abs=1e-3)


def layer(name, mean=15.2, cov=0.2, distribution="normal", **more):
    strength = {"mean": mean, "cov": cov, "distribution": distribution}
    return GroundLayer.model_validate(CLAY | {"name": name, "undrained_strength": strength} | more)


@pytest.mark.parametrize(
    ("upper", "lower", "one"),
    [
        ({}, {"mean": 15.9, "cov": 0.3}, True),
        ({}, {"mean": 16.1}, False),
        ({"strength_gradient": 1}, {"mean": 27.2}, True),
        ({}, {"cov": 0}, False),
        ({"cov": 0}, {}, False),
        ({}, {"strength_gain_ratio": 0.3}, False),
        ({}, {"distribution": "lognormal"}, False),
        ({"distribution": "lognormal"}, {"distribution": "lognormal", "cov": 0.21}, True),
        ({"distribution": "lognormal"}, {"distribution": "lognormal", "cov": 0.3}, False),
    ],
)
def test_which_layers_are_one_soil(upper, lower, one):
    layers = [layer("crust", 40), layer("a", **upper), layer("b", **lower)]
    assert split_soils(layers) == ([["a", "b"]] if one else [])


def test_a_given_correlation_is_kept():
    given = {"between": ["a.cohesion_factor", "b.cohesion_factor"], "coefficient": 0.3}
    options = Reliability.model_validate({"method": "form", "correlations": [given]})
    found = with_split_layers_joined(options, [layer("a"), layer("b"), layer("c", 30), layer("d", 30)]).correlations
    assert [(item.between[0], item.coefficient) for item in found] == [
        ("a.cohesion_factor", 0.3),
        ("c.cohesion_factor", 0.999),
    ]
