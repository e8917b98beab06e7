"""Piezometric lines, fields of heads, suction and rapid drawdown."""

import math
import pickle

import numpy as np
import pytest

from shosa.checks import OutOfScope
from shosa.mechanics.slices import (
    Circle,
    HeadField,
    Polyline,
    RapidDrawdown,
    Section,
    SlopeModel,
    analyse,
    lower_factors,
    search,
)
from shosa.mechanics.slices.model import METHODS
from support.real_sections import PILARCITOS, USACE_G
from support.sections import section, soil

GROUND = [[0, 0], [15, 0], [31, 8], [55, 8]]
SOIL = soil("soil", 19, 9, 28)
LINE = [[0, -2], [55, 3.5]]
HEADS = [[x, y, head] for x, head in LINE for y in (-6, 8)]
CIRCLE, DAM_CIRCLE = Circle(21, 13, 18), Circle(51.6636, 64.008, 64.008)


def model_of(*layers, **more):
    return SlopeModel(Section(**section(GROUND, -6, *layers or [SOIL], **more)))


def slip_of(model):
    return analyse(model, CIRCLE, "bishop")


@pytest.mark.parametrize("more", [{}, {"saturated_unit_weight": 23}, {"suction_strength": {"angle": 15, "limit": 20}}])
def test_one_line_gives_one_factor_as_a_water_table_a_piezometric_line_and_heads(more):
    layer, crack = SOIL | more, {"tension_crack": {"depth": 6.5}}
    by_table = slip_of(model_of(layer, water_table=LINE, **crack)).factor
    assert slip_of(model_of(layer | {"piezometric_line": LINE}, **crack)).factor == pytest.approx(by_table, rel=1e-3)
    assert slip_of(model_of(layer, total_heads=HEADS, **crack)).factor == pytest.approx(by_table, rel=1e-3)


def test_a_piezometric_line_above_the_ground_is_no_pond():
    slices = slip_of(model_of(SOIL | {"piezometric_line": [[0, 2], [55, 2]]})).slices
    assert slices.vertical == pytest.approx(slices.weight)
    assert slices.pore_pressure == pytest.approx(np.clip(9.81 * (2 - slices.y), 0, slices.weight / slices.width))


def test_a_layers_own_line_replaces_the_sections_ratio():
    own = SOIL | {"piezometric_line": LINE}
    assert slip_of(model_of(own, pore_pressure_ratio=0.4)).factor == slip_of(model_of(own)).factor


def test_the_correction_for_a_sloping_water_table():
    model = model_of(water_table=LINE, phreatic_correction=True)
    slices = slip_of(model).slices
    expected = 9.81 * np.maximum(0.1 * slices.x - 2 - slices.y, 0) * math.cos(math.atan(0.1)) ** 2
    assert slices.pore_pressure == pytest.approx(expected)
    assert model.pore_pressure_at(slices.x, slices.y) == pytest.approx(expected)


def test_suction_adds_strength_only_where_it_is_asked_for_and_up_to_its_limit():
    assert set(slip_of(model_of(water_table=LINE)).slices.cohesion) == {9}
    slices = slip_of(model_of(SOIL | {"suction_strength": {"angle": 15, "limit": 20}}, water_table=LINE)).slices
    suction = np.clip(9.81 * (slices.y - 0.1 * slices.x + 2), 0, 20)
    assert slices.cohesion == pytest.approx(9 + suction * math.tan(math.radians(15)))


def test_a_field_is_exact_for_a_plane_and_held_beyond_its_ends():
    random = np.random.default_rng(0)
    points = np.vstack([random.random((500, 2)) ** 3, [(0, 0), (1, 0), (0, 1), (1, 1)]]) * (50, 10)
    field, (x, y) = HeadField(points, points @ (0.2, -0.7)), (random.random((2000, 2)) * (50, 10)).T
    assert field.at(x, y) == pytest.approx(0.2 * x - 0.7 * y)
    assert field.at([-9, 99], 4) == pytest.approx([-2.8, 7.2])


def test_heads_are_replaced_without_touching_the_model_that_they_came_from():
    x, y, dry = np.linspace(0, 55, 12), np.linspace(-6, 8, 5), model_of()
    field = HeadField.on_grid(x, y, np.full((5, 12), -1.0))
    high = dry.with_heads(field)
    low = pickle.loads(pickle.dumps(high.with_heads(field.with_heads(np.full(60, -3.0)))))
    for model, level in ((high, -1), (low, -3), (dry, -6), (high.with_section(base=-7), -1)):
        expected = slip_of(model_of(water_table=[[0, level], [55, level]])).factor
        assert slip_of(model).factor == pytest.approx(expected, rel=1e-3)
    with pytest.raises(ValueError, match="finite head"):
        field.with_heads(np.full(60, np.nan))


def test_a_thin_artesian_sand_counts_as_a_weak_layer():
    clay = soil("clay", 19, 15, 28)
    sand = soil("sand", 19, 0, 35, [[0, -1], [55, -1]], piezometric_line=[[0, 0.5], [15, 0.5], [31, 12], [55, 12]])
    model = model_of(clay, sand, clay | {"name": "deep", "top": [[0, -1.2], [55, -1.2]]})
    assert "weak_layer" in [case.cause for case in lower_factors(search(model, "bishop"))]


def drawn_down(before, after, given=USACE_G):
    return SlopeModel(Section(**given)).with_drawdown(RapidDrawdown(before=before, after=after))


@pytest.mark.parametrize("method", METHODS)
def test_the_stages_of_a_drawdown(method):
    slip = analyse(drawn_down(31, 7), DAM_CIRCLE, method)
    full = SlopeModel(Section(**USACE_G, water_table=[[0, 31], [116, 31]]))
    assert slip.stages[0] == pytest.approx(analyse(full, DAM_CIRCLE, method).factor, rel=1e-3)
    assert slip.factor <= slip.stages[1] * 1.0001 < slip.stages[0]
    assert slip.resisting / slip.driving == pytest.approx(slip.factor, rel=1e-5)
    assert slip.factor < analyse(drawn_down(31, 20), DAM_CIRCLE, method).factor


def test_a_level_pool_may_be_given_as_a_line():
    lines = ([[0, level], [120, level]] for level in (31, 7))
    by_lines = analyse(drawn_down(*lines), DAM_CIRCLE, "bishop").factor
    assert by_lines == pytest.approx(analyse(drawn_down("3100 cm", 7), DAM_CIRCLE, "bishop").factor)


def test_weaker_soil_is_never_safer_even_where_the_full_pool_fails():
    model = drawn_down(22, 11, PILARCITOS)
    found = [search(model.with_layer("fill", friction_angle=angle), "bishop").critical for angle in (15, 20, 25, 45)]
    assert found[0].stages[0] < 1 < found[-1].stages[0]
    assert np.all(np.diff([slip.factor for slip in found]) > 0)


def test_clay_that_follows_the_effective_stress_gains_nothing_from_the_fall():
    given = USACE_G | {"layers": [{"name": "clay", "unit_weight": 20, "strength_ratio": {"ratio": 0.4}}]}
    full = SlopeModel(Section(**given, water_table=[[0, 31], [116, 31]]))
    after, before = (analyse(model, DAM_CIRCLE, "bishop") for model in (drawn_down(31, 7, given), full))
    assert after.resisting == pytest.approx(before.resisting, rel=1e-3)


def test_a_drawdown_takes_no_field_of_heads():
    with pytest.raises(OutOfScope, match="its own pore pressures"):
        drawn_down(31, 7).with_heads(HeadField.on_grid([0, 120], [0, 40], np.full((2, 2), 20.0)))


def test_a_surface_that_strays_below_the_base_feels_the_water_there():
    given = section([[-20, 0], [0, 0], [6, 3], [140, 3]], 0, SOIL, water_table=[[-20, 0], [140, 0]])
    slip = analyse(SlopeModel(Section(**given), 0.2), Polyline(((0, 0), (2, -0.09), (45, -0.09), (50, 3))), "janbu")
    assert slip.slices.pore_pressure.max() == pytest.approx(9.81 * 0.09)


def test_a_model_that_arrives_read_only_gives_the_same_factor():
    model, buffers = model_of(total_heads=HEADS), []
    factor = analyse(model, CIRCLE, "bishop").factor
    sent = pickle.dumps(model, 5, buffer_callback=buffers.append)
    assert analyse(pickle.loads(sent, buffers=[bytes(one) for one in buffers]), CIRCLE, "bishop").factor == factor
