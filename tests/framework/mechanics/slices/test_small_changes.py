"""A change too small to matter changes nothing that matters."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from shosa.mechanics.slices import Circle, Polyline, Section, SlopeModel, analyse, factors, search
from shosa.mechanics.slices.model import METHODS
from support.fills import random_fill, small_changes
from support.sections import LOW_RISING, section, soil
from support.verification import verify

# This fill and circle are invented. The circle leaves the ground at 64°.
GROUND = [[0, 5], [30, 5], [37.5, 0], [80, 0]]
DEEP = Circle(33.75, 7.98, 17.979)
WITH_M_ALPHA = ("bishop", "janbu", "spencer", "morgenstern_price")


def model(given, **options):
    return SlopeModel(Section(**given), **options)


def fill_on_clay(skin, **options):
    layers = soil("fill", 20, 5, 40), soil("clay", 16, 18, 0, [[0, -skin], [80, -skin]])
    return model(section(GROUND, -10, *layers), **options)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("surface", [DEEP, Polyline(((16, 5), (25, -8), (42, -8), (48, 0)))])
def test_a_skin_of_fill_at_the_exit_does_not_choose_the_root(method, surface):
    bare, skinned = (analyse(fill_on_clay(skin), surface, method).factor for skin in (0, 0.001))
    assert skinned == pytest.approx(bare, rel=1e-3)


def test_the_skinned_circle_against_xslope():
    ours = analyse(fill_on_clay(0.001), DEEP, "bishop").factor
    verify(
        "slope.stability",
        "F with 1 mm of fill at the exit",
        kind="another program",
        source="xslope",
        expected=0.999,
        ours=ours,
        rel=0.003,
    )


@pytest.mark.parametrize("method", WITH_M_ALPHA)
def test_the_factor_rises_smoothly_as_the_skin_thickens_and_strengthens(method):
    by_skin = [analyse(fill_on_clay(skin), DEEP, method).factor for skin in np.linspace(0, 0.6, 13)]
    by_friction = factors(fill_on_clay(0.3), DEEP, method, {("fill", "friction_angle"): np.linspace(15, 50, 36)})
    for series in (by_skin, by_friction):
        steps = np.diff(np.log(series))
        assert 0 < steps.min() <= steps.max() < 0.01


def test_bishops_floor_against_direct_integration():
    alpha = np.linspace(-math.acos(2.98 / DEEP.radius), math.acos(7.98 / DEEP.radius), 40_001)
    step, alpha = alpha[1] - alpha[0], -(alpha[1:] + alpha[:-1]) / 2
    x, y = DEEP.x - DEEP.radius * np.sin(alpha), DEEP.y - DEEP.radius * np.cos(alpha)
    top, width = np.interp(x, *np.array(GROUND).T), DEEP.radius * np.cos(alpha) * step
    weight = (20 * (top - np.maximum(y, -1)) + 16 * np.maximum(-1 - y, 0)) * width
    cohesion, tan = np.where(y > -1, 5, 18), np.where(y > -1, math.tan(math.radians(40)), 0)

    def excess(factor):
        m_alpha = np.maximum(np.cos(alpha) + np.sin(alpha) * tan / factor, np.minimum(0.2, np.cos(alpha)))
        return ((cohesion * width + weight * tan) / m_alpha).sum() / factor - weight @ np.sin(alpha)

    assert analyse(fill_on_clay(1, slices=400), DEEP, "bishop").factor == pytest.approx(
        brentq(excess, 0.5, 3), rel=2e-4
    )


@pytest.mark.parametrize("method", WITH_M_ALPHA)
def test_slices_at_the_floor_are_in_equilibrium_and_sum_to_the_factor(method):
    slip = analyse(fill_on_clay(1), DEEP, method)
    s, alpha = slip.slices, np.radians(slip.slices.inclination)
    assert 0 < s.strength_share[0] < 1
    assert s.m_alpha[0] == pytest.approx(0.2)
    assert slip.resisting / slip.driving == pytest.approx(slip.factor, rel=1e-4)
    shear = s.strength_share * (s.cohesion * s.length + s.normal * np.tan(np.radians(s.friction_angle))) / slip.factor
    assert (s.normal * np.cos(alpha) + shear * np.sin(alpha)).sum() == pytest.approx(s.vertical.sum(), rel=1e-4)


def test_a_skin_of_sand_leaves_a_circle_in_clay_its_factor_where_spencer_has_no_root():
    ground = [[-20, 0], [0, 0], [0, 10], [30, 10]]
    clay, circle = soil("clay", 20, 50, 0), Circle(0, 12, 16)
    skinned = section(ground, -5, soil("sand", 18, 0, 40), clay | {"top": [[x, y - 0.001] for x, y in ground]})
    bare = analyse(model(section(ground, -5, clay)), circle, "spencer")
    assert bare.solved_by == "bishop"
    assert analyse(model(skinned), circle, "spencer").factor == pytest.approx(bare.factor, rel=1e-3)


# Fills 8 and 29 have a steep exit on the critical circle. tests/benchmarks/bench_millimetres.py tries thirty.
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("seed", "kind"), [(8, "circular"), (29, "composite")])
def test_small_changes_hardly_move_a_search(method, seed, kind):
    given = random_fill(seed)
    plain = search(model(given), method, kind).critical.factor
    moved = {name: search(model(one), method, kind).critical.factor for name, one in small_changes(given, seed).items()}
    assert moved == pytest.approx(dict.fromkeys(moved, plain), rel=2e-3)


def test_a_skin_hardly_moves_a_non_circular_search():
    bare, skinned = (search(fill_on_clay(skin), "janbu", "noncircular").critical.factor for skin in (0, 0.001))
    assert skinned == pytest.approx(bare, rel=2e-3)


def test_the_circle_that_enters_vertically_is_found():
    slip = search(model(LOW_RISING), "bishop").critical
    assert slip.axis[1] == pytest.approx(slip.entry[1], abs=0.02)
    quantity = "F of a circle that enters vertically"
    verify(
        "slope.stability",
        quantity,
        kind="second-hand",
        through="xslope's manual",
        source="Low (1989)",
        expected=1.14,
        ours=slip.factor,
        rel=0.004,
    )


def test_a_water_table_that_ends_a_hair_above_the_face_starts_no_pond():
    def factor(end):
        ground, water = [[0, 0], [15, 0], [31, 8], [55, 8]], [[23, 4 + end], [55, 6]]
        return search(model(section(ground, -6, soil("fill", 19, 9, 25), water_table=water)), "bishop").critical.factor

    assert factor(0.001) == pytest.approx(factor(-0.001), rel=1e-3)
    assert factor(0.5) > 1.1 * factor(0)


@pytest.mark.parametrize("x", [-2, 0, 0.001])
def test_a_composite_circle_follows_the_base_wherever_its_centre_is(x):
    """It must give the factor of the same surface typed as points."""
    model = SlopeModel(Section(**section([[-20, 0], [0, 0], [6, 6], [40, 6]], 0, soil("clay", 18, 18.5, 0))))
    angles = np.linspace(np.arccos(12 / 12.5), np.arccos(6 / 12.5), 30)
    points = Polyline(((0, 0), *zip(x + 12.5 * np.sin(angles), 12 - 12.5 * np.cos(angles), strict=True)))
    found = analyse(model, Circle(x, 12, 12.5, composite=True), "janbu")
    assert found.factor == pytest.approx(analyse(model, points, "janbu").factor, rel=2e-3)
