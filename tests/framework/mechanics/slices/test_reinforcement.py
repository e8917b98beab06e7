"""Bars and piles, against closed forms and against forces that are equivalent to them."""

import math

import numpy as np
import pytest
from pydantic import ValidationError
from scipy import optimize, stats

from shosa.mechanics.slices import (
    Circle,
    Polyline,
    Reliability,
    Section,
    SlopeModel,
    analyse,
    assess,
    draw,
    factors,
    needed_force,
    search,
)
from shosa.mechanics.slices.grip import ito_matsui
from shosa.mechanics.slices.model import METHODS
from support.real_sections import CAI_UGAI, CUT, NAILED_CUT, NAILS
from support.sections import section, soil

WALL = section([[-10, 0], [0, 0], [0, 8], [30, 8]], -5, soil("soil", 20, 10, 30))
PLANE = Polyline(((0, 0), (8, 8)))
SLOPE = section([[0, 0], [15, 0], [31, 8], [55, 8]], -6, soil("soil", 19, 9, 22))
CIRCLE = Circle(20, 14, 16)
BAR = {"kind": "nail", "head": [0, 4], "tip": [10, 4], "spacing": 2}


def model_of(given, *bars, **more):
    return SlopeModel(Section(**given | ({"reinforcement": bars} if bars else {}) | more))


def on_plane(bar, given=WALL):
    return analyse(model_of(given, BAR | bar), PLANE, "janbu").bars[0]


def wedge(force, inclination):
    """The statics of one block on a plane at 45°."""
    weight, turn, half = 640, math.radians(45 + inclination), math.sqrt(0.5)
    strength = 10 * 8 / half + (weight * half + force * math.sin(turn)) * math.tan(math.radians(30))
    return strength / (weight * half - force * math.cos(turn))


@pytest.mark.parametrize("inclination", [0, 20, 50])
def test_a_wedge_with_an_active_and_a_passive_bar(inclination):
    bar = BAR | {"tip": None, "length": 6, "inclination": inclination, "tensile_capacity": 300}
    active, passive = (analyse(model_of(WALL, bar | {"action": way}), PLANE, "janbu") for way in ("active", "passive"))
    assert active.factor == pytest.approx(wedge(150, inclination))
    assert passive.factor == pytest.approx(optimize.brentq(lambda f: wedge(150 / f, inclination) - f, 0.5, 3))


@pytest.mark.parametrize("surface", [CIRCLE, Polyline(((13, 0), (18, -2), (27, 0), (36, 8)))])
@pytest.mark.parametrize("method", METHODS)
def test_a_passive_bar_is_an_active_one_over_f_and_that_is_a_force_at_the_crossing(method, surface):
    bar = {"kind": "anchor", "head": [23, 4], "tip": [43, -4], "spacing": 1, "tensile_capacity": 120}
    passive = analyse(model_of(SLOPE, bar), surface, method)
    force = 120 / passive.factor
    active = analyse(model_of(SLOPE, bar | {"action": "active", "tensile_capacity": force}), surface, method)
    across, down = force * np.array([20, 8]) / math.hypot(20, 8)
    point = {"x": 23, "y": 4, "horizontal": across, "vertical": down}
    at_crossing = point | {"x": active.bars[0].x, "y": active.bars[0].y + 1e-2}
    assert passive.factor > 1.03 * analyse(model_of(SLOPE), surface, method).factor
    assert active.factor == pytest.approx(passive.factor, rel=1e-6)
    assert analyse(model_of(SLOPE, point_forces=[at_crossing]), surface, method).factor == pytest.approx(
        active.factor, 2e-4
    )
    assert passive.resisting / passive.driving == pytest.approx(passive.factor, rel=1e-5)


@pytest.mark.parametrize(
    ("bar", "limit", "force"),
    [
        ({"tensile_capacity": 100, "bond": 20}, "tension", 50),
        ({"tensile_capacity": 200, "bond": 20}, "pull_out", 60),
        ({"tensile_capacity": 200, "bond": 20, "head_capacity": 10}, "head", 45),
        ({"head_capacity": 30}, "head", 15),
        ({"kind": "anchor", "bond": 20, "free_length": 7}, "pull_out", 30),
        ({"kind": "anchor", "bond": 20, "free_length": 2}, "pull_out", 60),
        ({"kind": "anchor", "bond": 20, "free_length": 3, "head_capacity": 10}, "head", 15),
        ({"tip": [3.9, 4], "tensile_capacity": 100}, None, 0),
    ],
)
def test_the_least_capacity_governs(bar, limit, force):
    found = on_plane(bar)
    assert (found.limit, found.force) == (limit, pytest.approx(force))


def test_bond_comes_from_each_soil_that_the_bar_passes_through():
    rock = soil("rock", 22, 50, 35, polygon=[[7, 0], [20, 0], [20, 6], [7, 6]], bond_stress=400)
    given = WALL | {"layers": [soil("soil", 20, 10, 30, bond_stress=100), rock]}
    assert on_plane({"diameter": 0.1}, given).capacities == {"pull_out": pytest.approx(math.pi * 0.1 * (300 + 1200))}


def test_a_geosynthetic_grips_with_the_effective_stress_of_each_sample():
    sheet = BAR | {"kind": "geosynthetic", "spacing": None, "interaction": 0.5}
    wet = WALL | {"water_table": [[-10, 0], [0, 0], [0, 6], [30, 6]], "water_unit_weight": 10}
    assert on_plane(sheet, wet).force == pytest.approx(6 * (10 + 60 * math.tan(math.radians(30))), rel=1e-6)
    model = model_of(wet, sheet)
    sampled = factors(model, PLANE, "janbu", {("soil", "unit_weight"): [17, 22], ("soil", "friction_angle"): [25, 35]})
    each = [model.with_layer("soil", unit_weight=w, friction_angle=angle) for w, angle in ((17, 25), (22, 35))]
    assert sampled == pytest.approx([analyse(one, PLANE, "janbu").factor for one in each])


def test_a_sheet_on_a_boundary_grips_each_soil_with_one_face():
    given = WALL | {"layers": [soil("sand", 20, 0, 45), soil("clay", 18, 30, 0, [[0, 4], [30, 4]])]}
    sheet = {"kind": "geosynthetic", "spacing": None, "interaction": 0.5}
    assert on_plane(sheet, given).force == pytest.approx(6 * 0.5 * (80 + 30), rel=1e-6)


def test_a_sheet_under_a_fill_holds_both_its_sides():
    ground = [[-30, 0], [-14, 0], [-4, 5], [4, 5], [14, 0], [30, 0]]
    fill = section(ground, -5, soil("fill", 20, 0, 33), soil("clay", 16, 15, 0, [[-30, 0], [30, 0]]))
    sheet = {"kind": "geosynthetic", "head": [-14, 0], "tip": [14, 0], "bond": 8, "head_capacity": 0}
    left, right = (analyse(model_of(fill, sheet), Circle(x, 6, 10.5), "bishop") for x in (-9, 9))
    assert left.bars[0].force == pytest.approx(8 * (14 - 9 + math.sqrt(10.5**2 - 36)))
    assert right.factor == pytest.approx(left.factor)


def test_a_pattern_is_its_rows_and_a_mirror_changes_nothing():
    heads = np.linspace([3.5, 7], [0.5, 1], 5).tolist()
    rows = [NAILS | {"head": head, "count": None, "last_head": None} for head in heads]
    flipped = CUT | {"ground": [[-x, y] for x, y in CUT["ground"]]}
    pattern = analyse(model_of(NAILED_CUT), Circle(-2, 11, 11.1), "spencer")
    assert analyse(model_of(CUT, *rows), Circle(-2, 11, 11.1), "spencer").factor == pytest.approx(pattern.factor)
    mirrored = model_of(flipped, NAILS | {"head": [-3.5, 7], "last_head": [-0.5, 1]})
    assert analyse(mirrored, Circle(2, 11, 11.1), "spencer").factor == pytest.approx(pattern.factor)


def test_a_bar_whose_head_is_cut_away_gives_nothing():
    cut_back = model_of(NAILED_CUT).with_section(ground=((-12, 0), (0, 0), (2, 4), (9, 8), (24, 8)))
    assert len(cut_back.members) == 3


def test_ito_and_matsuis_pressure():
    """Against their equation 23 for a clay, and against xslope for a friction angle of 25°."""
    clay = ito_matsui(3, 2, np.array(10.0), np.array(0.0), np.array(50.0))
    assert clay == pytest.approx(10 * (3 * (3 * math.log(1.5) + 0.5 * math.tan(math.pi / 8)) - 2) + 50, rel=1e-4)
    ours = ito_matsui(3, 2, np.array([1.0, 0]), np.tan(np.radians(25)), np.array([0, 1.0]))
    assert ours == pytest.approx([4.831847, 3.253127], rel=1e-6)


def test_a_pile_gives_the_lesser_force_and_none_below_its_toe():
    def bar(**changes):
        row = CAI_UGAI["piles"][0] | changes
        return analyse(model_of(CAI_UGAI, piles=[row]), Circle(17.5, 14, 15), "bishop").bars[0]

    top, bottom = ito_matsui(3.2, 2.4, np.array(10.0), np.tan(np.radians(20)), np.array([0, 120.0]))
    assert (bar().limit, bar().force) == ("soil_flow", pytest.approx(6 * (top + bottom) / 2 / 3.2, rel=1e-5))
    assert (bar(shear_capacity=160).limit, bar(shear_capacity=160).force) == ("shear", 50)
    assert bar(toe=-0.9).force == 0


def test_the_search_finds_the_slip_that_just_passes_a_toe():
    rows = [{"x": 23, "top": 4, "toe": -3.5, "spacing": 1, "shear_capacity": 2000}]
    model = model_of(SLOPE | {"layers": [soil("soil", 19, 14, 10)]}, piles=rows)
    slip = search(model, "bishop").critical

    def under_the_toe(centre):
        return analyse(model, Circle(*centre, math.dist(centre, (23, -3.501))), "bishop").factor

    assert slip.bars[0].force == 0
    assert slip.factor == pytest.approx(optimize.minimize(under_the_toe, (20, 14), method="Nelder-Mead").fun, rel=2e-3)


@pytest.mark.parametrize(
    ("method", "kind"), [("fellenius", "circular"), ("bishop", "composite"), ("janbu", "noncircular")]
)
def test_more_bond_is_safer_in_every_search(method, kind):
    found = [search(model_of(CUT, NAILS | {"bond": bond}), method, kind).critical.factor for bond in (3, 20)]
    assert search(model_of(CUT), method, kind).critical.factor < found[0] < found[1]


@pytest.mark.parametrize("method", ["form", "importance_sampling"])
def test_a_bar_fails_in_either_of_its_ways(method):
    """The bond is the stronger at the mean, and by far the likelier to fail."""
    bar = BAR | {"tensile_capacity": {"mean": 700, "sd": 40}, "bond": {"mean": 150, "sd": 25}, "action": "active"}
    model, needed = model_of(WALL, bar), 2 * optimize.brentq(lambda force: wedge(force, 0) - 1, 0, 400)
    found = assess(model, analyse(model, PLANE, "janbu"), Reliability(method=method))
    assert found.probability == pytest.approx(stats.norm.cdf(needed, 900, 150), rel=0.15)


def test_the_needed_force_by_fellenius_is_the_road_guides():
    slip = analyse(model_of(SLOPE), CIRCLE, "fellenius")
    assert needed_force(slip, 2).force == pytest.approx(2 * slip.driving - slip.resisting, rel=1e-4)
    assert needed_force(slip, 1).force == 0


@pytest.mark.parametrize("method", ["modified_fellenius", "spencer"])
def test_the_needed_force_is_that_of_the_slip_which_needs_most(method):
    found = search(model_of(SLOPE), method)
    needed = needed_force(found, 2)
    assert needed.force > 1.05 * needed_force(found.critical, 2).force
    assert search(found.critical.model.with_restraint(needed.force), method).critical.factor == pytest.approx(2, 1e-3)


@pytest.mark.parametrize(
    ("bar", "words"),
    [
        ({"bond": None}, "nothing limits"),
        ({"spacing": None}, "give the spacing"),
        ({"head": [-1, 4]}, "1.00 m clear of the ground"),
        ({"tip": [10, 12]}, "has a tip at"),
        ({"head": [10, 4], "tip": [0, 4]}, "Exchange them"),
        ({"diameter": 0.1}, "only one of bond or diameter"),
        ({"bond": None, "diameter": 0.1}, "Give that layer a bond_stress"),
        ({"kind": "anchor", "free_length": 10}, "no bonded length"),
        ({"free_length": 2}, "is for an anchor"),
        ({"count": 3}, "needs both count"),
    ],
)
def test_bars_that_make_no_sense_are_refused(bar, words):
    with pytest.raises(ValidationError, match=words):
        model_of(WALL, BAR | {"bond": 20} | bar)


def test_a_grip_on_soil_that_varies_in_space_is_refused():
    model = model_of(CAI_UGAI | {"layers": [soil("soil", 20, {"mean": 10, "cov": 0.2}, 20)]})
    with pytest.raises(ValueError, match=r"piles\[1\] takes its force from soil that random_field"):
        Reliability(method="monte_carlo", random_field={"correlation_length": 5}).check_against(model)


@pytest.mark.parametrize("action", ["passive", "active"])
def test_an_anchor_does_not_drive_a_slip_round_its_own_head(action):
    cut = section([[-8, 0], [0, 0], [2, 5], [24, 5]], -4, soil("soil", 17, 10, 20))
    anchor = BAR | {"kind": "anchor", "head": [0.8, 2], "tip": [12.8, -3], "tensile_capacity": 300, "action": action}
    above_the_head = section([[-8, 2], [0.8, 2], [2, 5], [24, 5]], 2, soil("soil", 17, 10, 20))
    held, bare = (
        search(model, "bishop").critical.factor for model in (model_of(cut, anchor), model_of(above_the_head))
    )
    assert held == pytest.approx(bare, rel=0.01)


@pytest.mark.parametrize(("inclination", "helps"), [(50, True), (85, False)])
def test_a_passive_bar_that_is_shortened_counts_only_where_it_helps(inclination, helps):
    bar = BAR | {"tip": None, "length": 7, "inclination": inclination, "tensile_capacity": 300}
    slip = analyse(model_of(WALL, bar), PLANE, "janbu")
    taut = optimize.brentq(lambda f: wedge(150 / f, inclination) - f, 0.5, 3)
    assert slip.factor == pytest.approx(max(taut, wedge(0, 0)))
    assert slip.bars[0].force == 150 * helps


def test_like_rows_share_their_scatter_however_they_are_typed():
    rows = [BAR | {"head": [0, y], "tip": [10, y], "bond": {"mean": 10 * y, "cov": 0.3}} for y in (2, 4)]
    keys = [(f"reinforcement[{number}]", "bond") for number in (1, 2)]

    def correlation(**options):
        drawn = draw(model_of(WALL, *rows), Reliability(method="monte_carlo", samples=2000, **options))
        return np.corrcoef([drawn[key] for key in keys])[0, 1]

    stated = {"between": [".".join(key) for key in keys], "coefficient": 0.3}
    assert correlation() > 0.999
    assert correlation(correlations=[stated]) == pytest.approx(0.3, abs=0.06)
