"""Searches on sections that have misled other programs."""

import math

import numpy as np
import pytest

from shosa.checks import NotConverged, OutOfScope
from shosa.mechanics.slices import Circle, Polyline, SearchLimits, Section, SlopeModel, analyse, least_factors, search
from support.sections import (
    ACADS_1A,
    ACADS_1C,
    ACADS_3,
    ARAI_TAGYO_2,
    CHOWDHURY_XU_5,
    LOUKIDIS,
    LOW_RISING,
    section,
    soil,
)

STEEP = section([[-20, 0], [0, 0], [3.6397, 10], [30, 10]], -5, soil("clay", 20, 50, 0))


def model(given):
    return SlopeModel(Section(**given))


def test_a_low_step_in_a_wide_section_is_found():
    ground = [[-500, 0], [0, 0], [300, 20], [310, 20], [310, 22], [800, 22]]
    slip = search(model(section(ground, -10, soil("soil", 20, 8, 25))), "bishop").critical
    alone = search(model(section([[305, 20], *ground[3:5], [315, 22]], 15, soil("soil", 20, 8, 25))), "bishop").critical
    assert slip.factor == pytest.approx(alone.factor, rel=1e-3)


def test_the_steeper_side_of_an_embankment_governs_unless_a_side_is_chosen():
    both, left = (
        search(model(CHOWDHURY_XU_5), "bishop", limits=SearchLimits(direction=side)) for side in (None, "left")
    )
    assert (both.critical.direction, left.critical.direction) == (1, -1)
    assert both.critical.factor < left.critical.factor


def test_a_rough_survey_gives_the_factor_of_its_smooth_line():
    x = np.linspace(20, 70, 400)
    y = np.interp(x, *np.array(ACADS_1A["ground"]).T) + np.random.default_rng(1).normal(0, 0.01, 400)
    rough = model(ACADS_1A | {"ground": np.column_stack([x, y]).tolist()})
    assert search(rough, "bishop").critical.factor == pytest.approx(0.985, rel=3e-3)
    assert search(rough, "bishop", quick=True).critical.factor == pytest.approx(0.985, rel=6e-3)


def test_the_critical_circle_of_a_steep_cut_can_be_typed_back():
    slip = search(model(STEEP), "bishop").critical
    assert slip.surface.x < 0
    assert slip.exit == (0, 0)
    for decimals in (3, 12):
        circle = Circle(*(round(value, decimals) for value in (*slip.axis, slip.radius)))
        again = analyse(model(STEEP), circle, "bishop")
        assert again.exit == pytest.approx((0, 0), abs=0.005)
        assert again.factor == pytest.approx(slip.factor, rel=5e-4)


@pytest.mark.parametrize(("kind", "method"), [("circular", "bishop"), ("noncircular", "janbu")])
@pytest.mark.parametrize(
    ("limits", "name", "measure", "value"),
    [
        ({"entry": (58, 65)}, "entry", lambda slip: slip.entry[0], 58),
        ({"exit": (22, 26)}, "exit", lambda slip: slip.exit[0], 26),
        ({"least_depth": 7}, "least_depth", lambda slip: slip.depth, 7),
        ({"below": 23}, "below", lambda slip: slip.outline[:, 1].min(), 23),
    ],
)
def test_limits_are_kept_and_reported(kind, method, limits, name, measure, value):
    found = search(model(ACADS_1A), method, kind, SearchLimits(**limits))
    assert name in found.on_limits
    assert measure(found.critical) == pytest.approx(value, abs=0.05)


@pytest.mark.parametrize(
    "ground", [[[0, 0], [0, 10], [30, 10]], [[-30, 10], [0, 10], [0, 0]], [[-9, 0], [0, 0], [0, 10], [30, 10]]]
)
def test_a_vertical_face_may_stand_on_the_base_at_the_end_of_the_section(ground):
    found = search(model(section(ground, 0, soil("clay", 20, 50, 0))), "bishop")
    assert found.critical.factor == pytest.approx(3.83 * 50 / 200, rel=2e-3)


def test_the_edge_and_the_base_are_reported():
    narrow = section([[-3, 0], [0, 0], [20, 8], [23, 8]], -4, soil("clay", 18, 25, 0))
    assert search(model(narrow), "bishop").on_limits == ("edge", "base")
    assert search(model(ACADS_1A), "bishop").on_limits == ()


def test_false_roots_are_not_taken_for_minima():
    # With shear of the wrong sign allowed, a notched surface gives 0.32. Arai & Tagyo's own minimum is about 0.41.
    found = search(model(ARAI_TAGYO_2), "spencer", "noncircular")
    assert 0.40 < found.critical.factor < 0.42
    assert 0 < found.not_converged < found.rejected < found.tried


def test_spencers_method_gives_no_answer_where_it_fails_on_the_critical_circles():
    with pytest.raises(NotConverged, match=r"Bishop's gives 1\.1"):
        search(model(LOW_RISING), "spencer")


def test_level_ground_has_nothing_to_slide():
    level = model(section([[0, 0], [30, 0]], -10, soil("clay", 18, 25, 0)))
    with pytest.raises(OutOfScope, match="could slide"):
        search(level, "bishop")
    with pytest.raises(OutOfScope, match="Nothing drives"):
        analyse(level, Circle(15, 5, 8), "spencer")


@pytest.mark.parametrize(
    ("surface", "message"),
    [
        (Circle(40, 60, 10), "does not cut"),
        (Circle(40, 38, 19), "below the base"),
        (Circle(55, 50, 29), "leaves the section"),
        (Polyline(((30, 25), (45, 26), (55, 30))), "ends below the ground"),
        (Polyline(((25, 25), (40, 15), (60, 35))), "below the base"),
        (Polyline(((30, 25), (42, 25), (42, 28), (55, 35))), "vertical step"),
    ],
)
def test_surfaces_that_miss_the_section_are_refused(surface, message):
    with pytest.raises(OutOfScope, match=message):
        analyse(model(ACADS_1A), surface, "bishop")


def test_a_polyline_is_clipped_by_the_ground_and_agrees_with_its_circle():
    angles = np.linspace(-0.5, 1.25, 150)
    arc = Polyline(tuple(zip(35 + 22 * np.sin(angles), 45 - 22 * np.cos(angles), strict=True)))
    for method in ("fellenius", "bishop", "spencer"):
        expected = analyse(model(ACADS_1C), Circle(35, 45, 22), method).factor
        assert analyse(model(ACADS_1C), arc, method).factor == pytest.approx(expected, rel=1e-3)


def test_the_less_safe_of_two_masses_on_one_circle_is_taken():
    benched = section([[-20, -1], [0, -1], [10, 4], [20, 10], [20, 19], [60, 19]], -9, soil("soil", 20, 25, 25))
    slip = analyse(model(benched), Circle(0, 25, 25), "bishop")
    assert slip.exit == pytest.approx((20, 10))


def test_a_circle_that_overhangs_ends_in_a_crack():
    slip = analyse(model(ACADS_1A), Circle(42, 33, 9), "bishop")
    assert (slip.entry[0], slip.crack_depth) == pytest.approx((51, 2))


def test_the_search_for_each_sample_matches_a_full_search():
    random, mean = np.random.default_rng(3), model(CHOWDHURY_XU_5)
    fill, friction, clay = random.uniform((3, 5, 15), (25, 25, 60), (25, 3)).T
    samples = {("fill", "cohesion"): fill, ("fill", "friction_angle"): friction, ("clay", "cohesion"): clay}
    full = [
        search(mean.with_layer("fill", cohesion=a, friction_angle=b).with_layer("clay", cohesion=c), "bishop").critical
        for a, b, c in zip(fill, friction, clay, strict=True)
    ]
    assert {slip.outline[:, 1].min() > 14.9 for slip in full} == {True, False}
    assert least_factors(mean, search(mean, "bishop"), samples) == pytest.approx(
        [slip.factor for slip in full], rel=2e-3
    )


def test_the_non_circular_search_for_each_sample_changes_its_mechanism():
    mean, angles = model(ACADS_3), [5, 35]
    full = [search(mean.with_layer("seam", friction_angle=a), "janbu", "noncircular").critical.factor for a in angles]
    quick = least_factors(mean, search(mean, "janbu", "noncircular"), {("seam", "friction_angle"): angles})
    assert quick == pytest.approx(full, rel=0.01)


def test_a_circle_with_both_ends_on_the_base_does_not_dip_below_it():
    bank = model(section([[-6, 0], [0, 0], [2, 5], [20, 5], [23, 0], [29, 0]], 0, soil("clay", 18, 20, 0)))
    found = search(bank, "bishop", limits=SearchLimits(direction="right", entry=(-6, 19), exit=(19, 29)))
    assert found.critical.outline[:, 1].min() > -1e-6
    with pytest.raises(OutOfScope, match="No surface within the section and the limits"):
        search(bank, "bishop", limits=SearchLimits(direction="left", entry=(24, 29), exit=(-6, -1)))


def test_a_load_that_reaches_a_little_way_up_a_face_shears_it_off():
    ground = [[-40, 0], [0, 0], [4, 1.5], [11, 1.7], [20, 7], [60, 7]]
    given = section(ground, -14, soil("soil", 17, 22, 23), strip_loads=[{"start": 4.4, "end": 11.15, "pressure": 150}])
    wedge = analyse(model(given), Circle(10.95, 1.95, math.hypot(0.05, 0.25)), "bishop")
    assert search(model(given), "bishop").critical.factor <= wedge.factor


def test_the_floor_under_m_alpha_makes_no_false_root_of_a_steep_interslice_force():
    # With every base at its floor, λ = 3.9 and F = 0.03 balance a long, flat slip. Loukidis et al. (2003) have F = 1.
    shaken = SlopeModel(Section(**LOUKIDIS), 0.432)
    assert search(shaken, "spencer").critical.factor == pytest.approx(1, rel=0.01)


def test_a_load_in_the_ground_can_push_out_the_soil_around_it():
    force = {"x": 20, "y": 29, "horizontal": -200}
    given = section([[-40, 20], [-10, 20], [0, 30], [60, 30]], 0, soil("soil", 19, 25, 30), point_forces=[force])
    local = analyse(model(given), Circle(20, 30.1, 1.11), "bishop")
    assert search(model(given), "bishop").critical.factor <= local.factor


def test_a_weaker_mass_with_no_solution_is_not_passed_over_for_a_safer_one():
    ground = [[-20, -1], [0, -1], [10, 4], [20, 10], [20, 22], [60, 22]]
    layers = soil("light", 5, 1.25, 25), soil("soil", 20, 5, 25, [[-20, 9.9], [60, 9.9]])
    benched = model(section(ground, -9, *layers))
    assert analyse(benched, Circle(0, 25, 25), "bishop").factor < 0.4
    with pytest.raises(NotConverged):
        analyse(benched, Circle(0, 25, 25), "spencer")
