"""The measured curve and the sinking of the fill, worked by hand."""

import math

import numpy as np
import pytest

from shosa_embankment.filling.equations import sinking
from shosa_embankment.filling.equations.curve import Curve, first_loading, mean_curve

ROWS = [(10, 2.0), (100, 1.9), (1000, 1.3), (10_000, 0.9)]


def test_unloading_and_reloading_are_left_out():
    assert first_loading([(0, 3), (0.5, 2.5), (10, 2), (5, 2.1), (10, 1.9), (20, 1)]) == [(0.5, 2.5), (10, 2), (20, 1)]


def test_a_curve_runs_on_beyond_each_end_at_the_slope_of_that_end():
    curve = Curve(ROWS)
    assert curve.indices == pytest.approx([0.1, 0.6, 0.4])
    assert curve.void_ratio([0.1, 10, 10**2.5, 1e4, 1e6]) == pytest.approx([2.2, 2, 1.6, 0.9, 0.1])
    assert curve.knee(100) == pytest.approx(10 ** (4 - 1 / 0.6))


def test_a_level_stretch_keeps_a_slope():
    assert Curve([(1, 2), (100, 2), (10_000, 1)]).indices == pytest.approx([0.0005, 0.5])


def test_the_mean_curve_ends_with_the_shortest_test():
    found = mean_curve([Curve(ROWS), Curve([(1, 3), (1000, 1.5)])])
    assert np.array(found) == pytest.approx(np.array([(1, 2.55), (10, 2.25), (100, 1.95), (1000, 1.4)]))


def test_only_fill_below_the_water_is_buoyed():
    assert [sinking.buoyant_relief(sunk, 1, 2, 10) for sunk in (0.5, 1.5, 4)] == [0, 5, 20]


def test_the_day_of_a_level_is_interpolated_within_the_record():
    days, levels = np.array([10.0, 20, 40, 80]), np.array([0, 1, 1.25, 2.5, 4, 9])
    values = np.tile([[1.0], [1.5], [3.5], [4]], 6)
    assert sinking.time_to_reach(days, values, levels) == pytest.approx([10, 10, 15, 30, 80, 80])
    level = np.tile([[1.0], [2], [2], [2]], 2)
    assert sinking.time_to_reach(days, level, np.array([2.0, 3])) == pytest.approx([20, 80])


def test_secondary_compression_starts_after_the_primary_and_a_day():
    found = sinking.secondary_cycles(np.array([5.0, 30, 8]), np.array([10, 10, 0.1]))
    assert found == pytest.approx([0, math.log(3), math.log(8)])
