import math

import numpy as np
import pytest
from scipy import stats

from shosa_cement_ground.core_acceptance import equations


def test_a_core_at_the_design_strength_is_sound():
    assert equations.defective_count(np.array([399.9, 400, 400.1, 120, 900]), 400) == 2
    assert [equations.sound_count(np.arange(7.0), design) for design in (2, 6)] == [5, 3]
    assert equations.observed_percent(3, 40) == 7.5


def test_the_predicted_percent_is_scipys_normal_tail():
    assert equations.predicted_percent(equations.margin(780, 210, 400)) == pytest.approx(
        100 * stats.norm(780, 210).cdf(400)
    )


@pytest.mark.parametrize(("count", "share"), [(3, 0.3), (10, 0.05), (40, 0.1), (2000, 0.01), (20, 0.9)])
def test_the_confidence_limits_invert_the_noncentral_t(count, share):
    factor = stats.nct(count - 1, stats.norm.isf(share) * math.sqrt(count)).ppf([0.05, 0.95]) / math.sqrt(count)
    assert equations.defective_interval(factor[0], count, 0.9)[0] == pytest.approx(share, rel=1e-5)
    assert equations.defective_interval(factor[1], count, 0.9)[1] == pytest.approx(share, rel=1e-5)


@pytest.mark.parametrize("margin", [-500, 0, 500])
def test_the_limits_stay_finite_far_in_the_tails(margin):
    low, high = equations.defective_interval(margin, 30, 0.95)
    assert 0 <= low <= stats.norm.sf(margin) <= high <= 1


def test_the_predictive_percent_is_students():
    assert equations.predictive_percent(2.3, 7) == pytest.approx(100 * stats.t(6).sf(2.3 / math.sqrt(8 / 7)))


def test_a_deep_core_is_reduced_to_the_surface():
    assert equations.surface_equivalent(900, 4, 0.2) == pytest.approx(500)


def test_the_cap_leaves_the_allowed_scatter():
    # 2, 2 and c have a standard deviation of (c − 2)/√3 and a mean of (4 + c)/3.
    values = np.array([2.0, 9.0, 2.0])
    assert equations.strength_cap(values, lambda _: math.sqrt(3) / 2) == pytest.approx(3.5)
    assert equations.strength_cap(values, lambda mean: mean * math.sqrt(3) / 3) == pytest.approx(5)
    assert equations.strength_cap(values, lambda _: 3.9) < 9 == equations.strength_cap(values, lambda _: 4.1)


def test_one_sample_in_five_has_a_core_below_the_weakest_deviate():
    assert stats.binom(24, stats.norm.sf(equations.weakest_deviate(24))).sf(0) == pytest.approx(0.2)


def test_the_weakest_core_supports_the_mean_that_puts_it_at_that_deviate():
    # A mean of 800 with a deviation of 200 has its weakest core 2.5 deviations down, at 300.
    assert equations.weakest_margin(300, 200, 450, 2.5) == pytest.approx(1.75)
    assert equations.weakest_normal_margin(300, 0.25, 450, 2.5) == pytest.approx(1.75)
