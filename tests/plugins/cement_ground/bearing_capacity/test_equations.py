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


def test_the_strength_for_a_safety_factor():
    assert equations.lower_confidence_limit(4.2, 2.5, 0.08) == pytest.approx(4)
    assert equations.factor_for_safety(3, 5.2, 4) == pytest.approx(3.9)
    assert equations.mean_strength(3.9, 50) == 195


@pytest.mark.parametrize(("count", "target"), [(5, 0.001), (32, 0.01), (100, 0.01), (400, 0.1), (20, 0.002)])
def test_the_credible_failures_are_scipys_binomial_quantile(count, target):
    assert equations.credible_failures(count, target) == stats.binom(count, target).ppf(0.975)


def test_a_quarter_of_the_mechanisms_may_reach_the_boundary():
    assert [equations.is_confined(count, 100) for count in (25, 26)] == [False, True]
    assert equations.boundary_factor(15, 100) == pytest.approx(0.97)
