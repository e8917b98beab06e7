import math

import numpy as np
import pytest
from scipy import stats

from shosa_cement_ground.samples.equations import Distribution, deviation_ratios


@pytest.mark.parametrize(
    ("kind", "expected"), [("normal", stats.norm(1.7, 0.4)), ("lognormal", stats.lognorm(0.4, scale=math.exp(1.7)))]
)
def test_quantiles_and_densities_agree_with_scipy(kind, expected):
    fit, shares = Distribution(kind, 1.7, 0.4), np.array([0.03, 0.4, 0.9])
    assert fit.quantile(shares) == pytest.approx(expected.ppf(shares))
    assert fit.density(expected.ppf(shares)) == pytest.approx(expected.pdf(expected.ppf(shares)))


@pytest.mark.parametrize("count", [2, 5, 300])
def test_the_deviation_ratios_have_the_moments_of_scipys_chi(count):
    ratios, weights = deviation_ratios(count)
    expected = stats.chi(count - 1, scale=1 / math.sqrt(count - 1))
    assert [weights @ ratios**power for power in range(3)] == pytest.approx([1, expected.mean(), 1], rel=1e-9)
