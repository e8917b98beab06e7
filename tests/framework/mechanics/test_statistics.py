import numpy as np
import pytest
from scipy import stats

from shosa.mechanics.statistics import (
    binomial_interval,
    chi_squared_test,
    predictive_deviate,
    predictive_probability,
    spread_ratio,
)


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


def test_the_predictive_distribution_is_that_of_one_more_test():
    tests = np.random.default_rng(2).normal(20, 4, (200_000, 6))
    deviates = (tests[:, 5] - tests[:, :5].mean(axis=1)) / tests[:, :5].std(axis=1, ddof=1)
    assert predictive_probability([-3, 0.7], 5) == pytest.approx([np.mean(deviates < k) for k in (-3, 0.7)], rel=0.03)
    ratios = 4 / tests[:, :5].std(axis=1, ddof=1)
    assert spread_ratio([-1, 1.5], 5) == pytest.approx(np.quantile(ratios, stats.norm.cdf([-1, 1.5])), rel=0.01)


@pytest.mark.parametrize("size", [None, 2, 5, 40])
def test_predictive_deviates_and_probabilities_are_inverses(size):
    normals = np.array([-9, -2.3, 0, 1.1])
    assert predictive_probability(predictive_deviate(normals, size), size) == pytest.approx(
        stats.norm.cdf(normals), rel=1e-9, abs=0
    )
