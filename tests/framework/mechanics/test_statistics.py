import numpy as np
import pytest
from scipy import stats

from shosa.mechanics.statistics import binomial_interval, chi_squared_test


def fitted_normal(sample):
    return stats.norm(sample.mean(), sample.std(ddof=1))


def test_chi_squared_agrees_with_scipy():
    sample = np.random.default_rng(1).normal(20, 4, 120)
    fit = fitted_normal(sample)
    test = chi_squared_test(sample, fit.ppf)
    counts, _ = np.histogram(fit.cdf(sample), np.linspace(0, 1, len(test.observed) + 1))
    assert (test.statistic, test.p_value) == pytest.approx(tuple(stats.chisquare(counts, ddof=2)))


def test_chi_squared_rejects_two_mixed_layers_and_needs_twenty_values():
    sample = np.random.default_rng(1).normal([15, 45] * 30, 2)
    assert chi_squared_test(sample, fitted_normal(sample).ppf).p_value < 1e-6
    assert chi_squared_test(sample[:19], fitted_normal(sample).ppf) is None


@pytest.mark.parametrize("count", [0, 1, 17, 200])
def test_binomial_interval_agrees_with_scipy(count):
    assert binomial_interval(count, 200) == pytest.approx(tuple(stats.binomtest(count, 200).proportion_ci()))
