"""Expected values are worked by hand from Kasama & Zen's equations 1 and 4, unless a test says otherwise."""

import math

import pytest
from scipy import stats

from shosa_cement_ground.bearing_capacity import equations


def test_pressures_and_strengths():
    assert equations.relative_gradient(40, 5, 50) == 4
    assert equations.collapse_pressure(4.5, 120) == 540
    assert equations.strength_for_pressure(540, 4.5) == 120
    assert equations.safety_factor(540, 200) == 2.7
    assert equations.unconfined_strength(120) == 240
    assert equations.overdesign_factor(120, 50) == 2.4
    assert equations.bound_gap(4, 5) == 25


def test_the_customary_rule():
    assert equations.customary_factor(5, 0.3) == pytest.approx(3.5)
    assert equations.deviations_to_deduct(2, 5, 0.4) == pytest.approx(1.5)


def test_standard_errors_agree_with_scipy_and_with_normal_theory():
    sample = [3.1, 4.7, 3.9, 5.2, 4.4]
    assert equations.mean_error(stats.tstd(sample), 5) == pytest.approx(stats.sem(sample))
    assert equations.sd_error(0.7, 3, 33) == pytest.approx(0.7 / math.sqrt(2 * 32))
