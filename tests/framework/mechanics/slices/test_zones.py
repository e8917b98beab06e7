"""Polygons, and loads that slope."""

import numpy as np
import pytest
import shapely
from pydantic import ValidationError

from shosa.mechanics.slices import Circle, Section, SlopeModel, analyse, continued_level, lower_factors, search
from support.sections import section, soil

GROUND = [[0, 0], [15, 0], [31, 8], [55, 8]]
FILL = soil("fill", 19, 9, 28)
CLAY = soil("clay", 17, 18, 0, cohesion_gradient=1.5, saturated_unit_weight=18)
WATER = {"water_table": [[0, -3], [55, 1]]}
CIRCLE = Circle(21, 13, 18)


def model_of(*layers, ground=GROUND, **more):
    return SlopeModel(Section(**section(ground, -6, *layers, **more)))


def box(left, low, right, high):
    return {"polygon": [[left, low], [right, low], [right, high], [left, high]]}


def test_a_polygon_gives_what_the_same_top_does_in_the_section_and_beyond_it():
    by_top = model_of(FILL, CLAY | {"top": [[0, -1], [55, 3]]}, **WATER)
    by_polygon = model_of(FILL, CLAY | {"polygon": [[55, 3], [55, -9], [0, -9], [0, -1]]}, **WATER)
    assert analyse(by_polygon, CIRCLE, "spencer").factor == pytest.approx(analyse(by_top, CIRCLE, "spencer").factor)
    assert search(by_polygon, "bishop").critical.factor == pytest.approx(search(by_top, "bishop").critical.factor, 1e-3)
    assert continued_level(by_polygon).layer_areas() == pytest.approx(continued_level(by_top).layer_areas())


@pytest.mark.parametrize("seed", range(5))
def test_random_zones_hold_what_shapely_says(seed):
    random, layers = np.random.default_rng(seed), [FILL]
    whole = shapely.Polygon([*GROUND, (55, -6), (0, -6)])
    expected = [whole]
    for number in range(3):
        angles = np.linspace(0, 2 * np.pi, 9, endpoint=False)
        corners = (12 + 13 * number, -1) + random.uniform(2, 10, (9, 1)) * np.column_stack(
            [np.cos(angles), np.sin(angles)]
        )
        layers.append(soil(str(number), 18, 5, 20, polygon=corners.tolist()))
        expected = [*(region - shapely.Polygon(corners) for region in expected), whole & shapely.Polygon(corners)]
    model = model_of(*layers)
    assert model.layer_areas() == pytest.approx([region.area for region in expected], abs=0.01)
    assert all((ours ^ theirs).area < 0.01 for ours, theirs in zip(model.layer_regions(), expected, strict=True))
    inside = np.array([region.representative_point().coords[0] for region in expected])
    assert model.layers_at(*inside.T).tolist() == [0, 1, 2, 3]


def test_a_slip_along_a_weak_lens_is_found_though_circles_were_asked_for():
    model = model_of(soil("fill", 19, 20, 30), soil("lens", 18, 0, 8) | box(13, -0.8, 30, -0.5))
    found = search(model, "bishop")
    least = lower_factors(found)[0]
    assert (least.cause, least.factor < 0.95 * found.critical.factor) == ("weak_layer", True)


@pytest.mark.parametrize("miss", [0.001, -0.001])
def test_a_millimetre_between_zones_changes_nothing(miss):
    """The first layer is far the weakest, and would fill the crack between the others."""

    def least(gap):
        upper = soil("upper", 19, 9, 28) | box(gap, gap - 1, 55, 9)
        lower = soil("lower", 19, 25, 10, polygon=[[1, -6], [55 - gap, -6], [55 - gap, -1], [0, -1], [0, -5], [1, -5]])
        model = model_of(soil("mud", 15, 1, 0), upper, lower)
        assert model.layer_areas()[0] == pytest.approx(1)
        return search(model, "janbu", "noncircular").critical.factor

    assert least(miss) == pytest.approx(least(0), rel=5e-3)


def test_a_top_that_stops_a_millimetre_short_of_a_face_reaches_it():
    ground, sand = [[-10, 0], [0, 0], [0, 5], [20, 5]], soil("sand", 18, 0, 30)
    short, exact = (model_of(sand, soil("clay", 18, 40, 0, [[x, 4], [20, 4]]), ground=ground) for x in (0.001, 0))
    assert short.layer_areas() == pytest.approx(exact.layer_areas(), abs=1e-9)


@pytest.mark.parametrize(
    ("layers", "words"),
    [
        ([FILL | box(0, 0, 55, 9), CLAY | box(0, -6, 55, -0.2)], r"gap of 0\.2 m at x = .*, y = -0\.10"),
        ([FILL | box(0, -6, 20, 9), CLAY | box(20.5, -6, 55, 9)], r"gap of 0\.5 m at x = 20\.25"),
        ([FILL, CLAY | box(0, 3, 5, 6)], "holds no soil"),
        ([FILL, CLAY | box(5, -3, 9, -2), soil("rock", 22, 90, 40, [[0, -1], [55, -1]])], "List a lens after"),
        ([FILL, CLAY | box(5, -3, 9, -2) | {"top": [[0, -1], [55, -1]]}], "only one of top or polygon"),
    ],
)
def test_zones_that_do_not_fit_are_refused(layers, words):
    with pytest.raises(ValidationError, match=words):
        model_of(*layers)


def test_a_sloping_load_is_many_small_steps_and_runs_on_level():
    load = {"start": 55, "end": 30, "pressure": 10, "end_pressure": 60}
    steps = [{"start": x, "end": x + 0.25, "pressure": 60 - 2 * (x + 0.125 - 30)} for x in np.arange(30, 55, 0.25)]
    sloping, stepped = (model_of(FILL, strip_loads=loads) for loads in ([load], steps))
    assert analyse(sloping, CIRCLE, "bishop").factor == pytest.approx(analyse(stepped, CIRCLE, "bishop").factor, 1e-3)
    wider = continued_level(sloping).geometry
    assert wider.at(wider.pressure, np.array([35.0, 80.0]))[0] == pytest.approx([50, 10])
