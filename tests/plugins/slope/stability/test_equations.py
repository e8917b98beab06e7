"""Design values. Expected figures are worked by hand from EN 1997-1, equations 2.1 and 2.2, and its Annex A."""

import math
from dataclasses import asdict, replace

import pytest

from shosa.checks import OutOfScope
from shosa.mechanics.slices import Section, SlopeModel
from shosa_slope.eurocode7 import factor_sets
from shosa_slope.stability.equations import PartialFactors, design_soils, load_cases
from support.sections import section, soil

FACTORS = PartialFactors(
    permanent=1.2, variable=1.5, tan_friction=1.25, cohesion=1.6, undrained_strength=2, unit_weight=1.1, resistance=1.3
)
ON_EFFECTS = replace(FACTORS, on_effects=1)
SAND = soil("sand", 17.6, {"mean": 8, "cov": 0.2}, 30) | {"saturated_unit_weight": 22, "cohesion_gradient": 0.8}
CLAY = soil("clay", 16.5, 42, 0, [[0, -1], [55, -1]]) | {"cohesion_gradient": 3}


def slope(**parts):
    return SlopeModel(Section(**section([[0, 0], [15, 0], [31, 8], [55, 8]], -6, SAND, CLAY, **parts)))


@pytest.mark.parametrize(("factors", "on_weight"), [(FACTORS, 1.2), (ON_EFFECTS, 1)])
def test_every_property_of_the_soil_and_the_water_takes_its_factor(factors, on_weight):
    design = design_soils(slope(water_unit_weight=10), factors)
    assert {key: variable.mean for key, variable in design.variables().items()} == pytest.approx(
        {
            ("sand", "unit_weight"): 16 * on_weight,
            ("sand", "saturated_unit_weight"): 20 * on_weight,
            ("sand", "cohesion"): 5,
            ("sand", "cohesion_gradient"): 0.5,
            ("sand", "friction_angle"): math.degrees(math.atan(0.4618802)),
            ("clay", "unit_weight"): 15 * on_weight,
            ("clay", "cohesion"): 21,
            ("clay", "cohesion_gradient"): 1.5,
            ("clay", "friction_angle"): 0,
        }
    )
    assert design.section.water_unit_weight == pytest.approx(10 * on_weight)


@pytest.mark.parametrize(("factors", "permanent", "variable"), [(FACTORS, 1.2, 1.5), (ON_EFFECTS, 1, 1.25)])
def test_every_load_takes_its_factor_and_each_variable_one_is_also_left_off(factors, permanent, variable):
    loaded = slope(
        strip_loads=[
            {"start": 32, "end": 36, "pressure": 10},
            {"start": 38, "end": 40, "pressure": 7, "variable": True},
        ],
        point_forces=[
            {"x": 33, "y": 8, "horizontal": -20, "vertical": 50, "resistance": 9},
            {"x": 35, "y": 8, "horizontal": -6, "vertical": 30, "variable": True},
        ],
    )
    cases = [case.section for case in load_cases(loaded, factors)]
    present = [(variable, variable), (variable, 0), (0, variable), (0, 0)]
    for case, (on_strip, on_force) in zip(cases, present, strict=True):
        assert [load.pressure for load in case.strip_loads] == pytest.approx([10 * permanent, 7 * on_strip])
        assert [(force.horizontal, force.vertical, force.resistance) for force in case.point_forces] == [
            pytest.approx((-20 * permanent, 50 * permanent, 9)),
            pytest.approx((-6 * on_force, 30 * on_force, 0)),
        ]


def test_a_new_part_of_a_section_must_be_given_its_place_among_the_design_values():
    factored = {"layers", "water_unit_weight", "strip_loads", "point_forces"}
    # Water in a crack and r_u follow the unit weights.
    unfactored = {"ground", "base", "water_table", "pore_pressure_ratio", "tension_crack"}
    assert set(Section.model_fields) == factored | unfactored


def test_the_values_of_annex_a():
    assert {given.id: tuple(asdict(PartialFactors.of(given)).values()) for given in factor_sets()} == {
        "ec7-da1-1": (1.35, 1.5, 1, 1, 1, 1, 1, 0),
        "ec7-da1-2": (1, 1.3, 1.25, 1.25, 1.4, 1, 1, 0),
        "ec7-da2": (1.35, 1.5, 1, 1, 1, 1, 1.1, 1),
        "ec7-da3": (1, 1.3, 1.25, 1.25, 1.4, 1, 1, 0),
    }


def test_a_firms_set_needs_exactly_the_known_values_all_above_zero():
    def of(values):
        return PartialFactors.of(factor_sets()[0].model_copy(update={"id": "firm", "values": values}))

    values = {key: value for key, value in asdict(FACTORS).items() if key != "on_effects"}
    assert of(values) == FACTORS
    assert of(values | {"unit_weight": 0.9}).unit_weight == 0.9
    for wrong in (values | {"cohesion": 0}, values | {"friction": 1.2}, {"permanent": 1.2}):
        with pytest.raises(OutOfScope, match="firm needs exactly these values, all above 0: permanent, variable, tan"):
            of(wrong)
