"""Factors below a search's least, on surfaces that it had to leave out."""

import math

import pytest

from shosa.checks import Sheet
from shosa.mechanics.slices import (
    Reliability,
    SearchLimits,
    Section,
    SlopeModel,
    continued_level,
    lower_factors,
    search,
)
from shosa.mechanics.slices.sheet import write_lower_factors
from support.sections import ACADS_1A, ACADS_1B, moved, section, soil


def model(given):
    return SlopeModel(Section(**given))


def fill(left, right):
    layers = soil("fill", 20, 3, 33), soil("clay", 16, 22, 0, [[left, 0], [right, 0]])
    load = {"start": 11, "end": right, "pressure": 15}
    return section([[left, 0], [0, 0], [10, 5], [right, 5]], -14, *layers, strip_loads=[load])


@pytest.mark.parametrize("given", [ACADS_1A, ACADS_1B, fill(-60, 70)])
def test_nothing_is_left_out_of_a_well_drawn_section(given):
    assert lower_factors(search(model(given), "bishop")) == ()


@pytest.mark.parametrize("mirror", [1, -1])
def test_a_narrow_section_has_the_factor_of_a_wide_one(mirror):
    narrow = search(model(moved(fill(-1, 14), mirror=mirror)), "bishop")
    (case,) = lower_factors(narrow)
    assert case.cause == "edge"
    assert case.factor == pytest.approx(search(model(fill(-60, 70)), "bishop").critical.factor, rel=1e-3)
    assert case.factor < 0.9 * narrow.critical.factor


def test_a_lens_and_a_load_within_the_section_are_not_continued():
    lens, load = soil("lens", 16, 9, 0, [[3, -9], [8, -9]]), {"start": 11, "end": 13, "pressure": 15}
    given = fill(-5, 20)
    wider = continued_level(model(given | {"layers": [*given["layers"], lens], "strip_loads": [load]}))
    assert wider.layer_areas()[2] == pytest.approx(25)
    assert (wider.section.strip_loads[0].start, wider.section.strip_loads[0].end) == (11, 13)


def test_the_users_limits_are_kept():
    limits = SearchLimits(exit=(-1, 5), entry=(6, 14))
    assert lower_factors(search(model(fill(-1, 14)), "bishop", limits=limits)) == ()


def test_a_crack_does_not_hide_the_slip_in_a_face_of_sand():
    ground = [[-30, 0], [0, 0], [6, 4], [40, 4]]
    found = search(model(section(ground, -3, soil("sand", 19, 0, 32), tension_crack={"depth": 2})), "bishop")
    (case,) = lower_factors(found)
    assert found.critical.factor > 1.2
    assert (case.cause, case.factor) == ("crack", pytest.approx(1.5 * math.tan(math.radians(32)), rel=2e-3))

    sheet = Sheet(Reliability(method="form"), registry=None)
    assert write_lower_factors(sheet, ()) is None
    assert write_lower_factors(sheet, [case]).value == case.factor


def test_a_circle_with_no_root_counts_at_bishops_factor():
    steep = model(section([[-30, 0], [0, 0], [5.7735, 10], [45, 10]], -3, soil("soil", 20, 23.2, 15)))
    (case,) = lower_factors(search(steep, "spencer"))
    assert (case.cause, case.factor) == ("unsolved", pytest.approx(search(steep, "bishop").critical.factor))
