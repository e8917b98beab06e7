from dataclasses import replace

import numpy as np
import pytest

from shosa_pile.ground.inputs import SoilLayer
from shosa_pile.load_test import equations


@pytest.mark.parametrize(("load", "cov", "fixed"), [(2700, 0.3, True), (2690, 0.1, False), (8000, 0.31, False)])
def test_the_limits_of_a_usable_test(load, cov, fixed):
    curve = equations.WeibullFit(9000, 0.018, 0.8, 0, 0, True, np.zeros((3, 3)), 4)
    assert equations.fixes_asymptote(replace(curve, asymptote_cov=cov), load) == fixed


@pytest.mark.parametrize(
    ("forces", "expected"),
    [
        ([(8, 900), (18, 500)], 420),
        ([(8, 400), (18, 500)], 500),
        ([(17, 900), (18, 100)], 0),
        ([(8, 500.5), (18, 500)], 499.9),
    ],
)
def test_the_force_at_the_tip_neither_rises_nor_goes_negative(forces, expected):
    assert equations.force_at_tip([(0, 2000), *forces], 20) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("settlement", "expected"),
    [(0.03, (3000, False)), (0.04, (4000, False)), (0.05, (3500, True)), (0.1, (3000, True))],
)
def test_a_reading_says_whether_the_pile_had_softened(settlement, expected):
    found = equations.reading_at(np.array([0.02, 0.04, 0.06]), np.array([2000.0, 4000, 3000]), settlement)
    assert found == pytest.approx(expected)


def test_a_segment_counts_for_a_soil_that_fills_nine_tenths_of_it():
    rows = ("peat", 2, 3), ("clay", 10, 4), ("sand", 10.1, 20), ("clay", 3, 0), ("sand", 1, 0.5)
    layers = [SoilLayer(soil=soil, thickness=thickness, n_value=n_value) for soil, thickness, n_value in rows]
    depths = 0, 3, 13, 23.2, 25.1, 26.1
    found = list(equations.segments([(depth, 900 - 30 * depth) for depth in depths], layers))
    assert [part.coefficient for part in found] == [None, 1, None, None, 0]
    assert [part.blow_metres for part in found] == pytest.approx([4, 56, 182, 0, 0.5])
    assert (found[1].top, found[1].bottom, found[1].shed) == (3, 13, 300)
