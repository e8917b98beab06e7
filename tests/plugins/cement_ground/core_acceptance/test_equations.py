import math

import numpy as np
import pytest
from scipy import stats

from shosa_cement_ground.core_acceptance import equations


def test_a_core_at_the_design_strength_is_sound():
    assert equations.defective_count(np.array([399.9, 400, 400.1, 120, 900]), 400) == 2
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
