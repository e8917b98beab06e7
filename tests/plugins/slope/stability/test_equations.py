"""Design values. Expected figures are worked by hand from X_d = X_k/γ_M, F_d = γ_F F_k and EN 1997-1, Annex A."""

import math
from dataclasses import asdict, replace

import pytest

from shosa.checks import OutOfScope
from shosa.mechanics.slices import Circle, Layer, Section, SlopeModel, analyse
from shosa_slope.eurocode7 import factor_sets
from shosa_slope.stability.equations.partial_factors import PartialFactors, Solved, design_soils, load_cases, with_loads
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


@pytest.mark.parametrize(("friction", "factor"), [(0, 2), (0.01, 1.9992), (2, 1.84), (5, 1.6), (7, 1.6)])
def test_the_factor_on_cohesion_runs_from_undrained_to_drained(friction, factor):
    assert FACTORS.on_cohesion(Layer(**soil("clay", 17, 30, friction))) == pytest.approx(factor)


def test_the_factors_on_loads_that_drive_and_that_help():
    assert [FACTORS.on_load(variable) for variable in (False, True)] == [(1.2, 1), (1.5, 0)]
    assert [ON_EFFECTS.on_load(variable) for variable in (False, True)] == [pytest.approx((1, 1 / 1.2)), (1.25, 0)]


CREST, TOE = {"start": 31, "end": 34, "pressure": 10}, {"start": 11, "end": 15, "pressure": 7}
PUSH = {"x": 33, "y": 8, "horizontal": -20, "vertical": 50, "resistance": 9}
ANCHOR = {"x": 20, "y": 2, "horizontal": 60, "vertical": 4}


def test_each_load_takes_its_own_factor_but_a_walls_resistance_none():
    loaded = with_loads(slope(strip_loads=[CREST, TOE], point_forces=[PUSH, ANCHOR]), (1.5, 2, 3, 0.5)).section
    assert [load.pressure for load in loaded.strip_loads] == [15, 14]
    forces = [(force.horizontal, force.vertical, force.resistance) for force in loaded.point_forces]
    assert forces == [(-60, 150, 9), (30, 2, 0)]


def on_circle(model):
    return Solved(analyse(model, Circle(20, 14, 17), "bishop"), None)


def applied(case):
    loaded = case.slip.model.section
    strips = [load.pressure / given["pressure"] for load, given in zip(loaded.strip_loads, (CREST, TOE), strict=True)]
    forces = zip(loaded.point_forces, (PUSH, ANCHOR), strict=True)
    return tuple(round(factor, 9) for factor in (*strips, *(got.vertical / given["vertical"] for got, given in forces)))


def test_permanent_loads_are_raised_where_they_drive_and_not_where_they_help():
    cases = load_cases(slope(strip_loads=[CREST, TOE], point_forces=[PUSH, ANCHOR]), FACTORS, on_circle)
    assert list(map(applied, cases)) == [(1.2, 1.2, 1.2, 1.2), (1.2, 1, 1.2, 1), (1, 1, 1, 1)]


def test_every_combination_of_the_variable_loads_is_solved_once():
    variable = {"variable": True}
    loaded, asked = slope(strip_loads=[CREST | variable, TOE], point_forces=[PUSH, ANCHOR | variable]), []
    cases = load_cases(loaded, replace(FACTORS, permanent=1), lambda model: asked.append(model) or on_circle(model))
    assert sorted(map(applied, cases)) == [(0, 1, 1, 0), (0, 1, 1, 1.5), (1.5, 1, 1, 0), (1.5, 1, 1, 1.5)]
    assert len(asked) == 4


def test_a_case_with_nothing_to_drive_it_is_left_out():
    footing = {"start": 21, "end": 26, "pressure": 80, "variable": True}
    level = SlopeModel(Section(**section([[0, 0], [55, 0]], -6, soil("clay", 17, 30, 0), strip_loads=[footing])))

    def solve(model):
        if not model.section.strip_loads[0].pressure:
            raise OutOfScope("Nothing drives it.")
        return on_circle(model)

    (case,) = load_cases(level, FACTORS, solve)
    assert case.slip.model.section.strip_loads[0].pressure == 120


def test_a_new_part_of_a_section_must_be_given_its_place_among_the_design_values():
    factored = {"layers", "water_unit_weight", "strip_loads", "point_forces", "reinforcement", "piles"}
    # Water in a crack, heads and r_u follow the unit weights.
    unfactored = {"ground", "base", "water_table", "pore_pressure_ratio", "tension_crack"}
    unfactored |= {"total_heads", "phreatic_correction"}
    assert set(Section.model_fields) == factored | unfactored


def slope_sets():
    return [given for given in factor_sets() if given.kind == "slope"]


def test_the_values_of_annex_a():
    assert {given.id: tuple(asdict(PartialFactors.of(given)).values()) for given in slope_sets()} == {
        "ec7-da1-1": (1.35, 1.5, 1, 1, 1, 1, 1, 0, None),
        "ec7-da1-2": (1, 1.3, 1.25, 1.25, 1.4, 1, 1, 0, None),
        "ec7-da2": (1.35, 1.5, 1, 1, 1, 1, 1.1, 1, None),
        "ec7-da3": (1, 1.3, 1.25, 1.25, 1.4, 1, 1, 0, None),
    }


def test_a_firms_set_needs_exactly_the_known_values_all_above_zero():
    def of(values):
        return PartialFactors.of(factor_sets()[0].model_copy(update={"id": "firm", "values": values}))

    values = {key: value for key, value in asdict(FACTORS).items() if key not in ("on_effects", "bar_strength")}
    assert of(values) == FACTORS
    assert of(values | {"unit_weight": 0.9}).unit_weight == 0.9
    for wrong in (values | {"cohesion": 0}, values | {"friction": 1.2}, {"permanent": 1.2}):
        with pytest.raises(OutOfScope, match="firm needs exactly these values, all above 0: permanent, variable, tan"):
            of(wrong)


def test_each_set_says_what_it_combines_and_where_it_comes_from():
    sets = slope_sets()
    assert [str(given.title) for given in sets] == [
        "Eurocode 7, DA1-1: A1 + M1 + R1",
        "Eurocode 7, DA1-2: A2 + M2 + R1",
        "Eurocode 7, DA2: A1 + M1 + R2",
        "Eurocode 7, DA3: A2 + M2 + R3",
    ]
    assert [given.id for given in sets if given.recalled] == ["ec7-da3"]
    assert {(given.kind, given.citation.authors, given.citation.year) for given in sets} == {("slope", "CEN", 2004)}
    assert all("Annex A" in str(given.citation.part) and "1997-1" in str(given.citation.title) for given in sets)
