import numpy as np
import pytest
from scipy import stats

from shosa.mechanics.statistics import (
    binomial_interval,
    chi_squared_test,
    predictive_deviate,
    predictive_probability,
    spread_ratio,
    student_t,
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


@pytest.mark.parametrize(("count", "classes"), [(20, 4), (24, 4), (200, 17)])
def test_chi_squared_classes_expect_five_each_and_grow_with_the_sample(count, classes):
    """About 2 n^0.4 classes. Every value here is in the lowest one."""
    test = chi_squared_test([0] * count, lambda share: share)
    assert test.edges == pytest.approx([number / classes for number in range(1, classes)])
    assert test.observed == (count, *[0] * (classes - 1))
    assert (test.expected, test.degrees_of_freedom) == (count / classes, classes - 3)


def test_students_limit_is_that_of_the_tables():
    assert [student_t(5, 0.05), student_t(11, 0.1)] == pytest.approx([2.776, 1.812], abs=5e-4)


def test_the_spread_ratio_follows_chi_squared_and_stays_finite():
    normals = np.array([-2, -0.4, 0.6, 3])
    assert spread_ratio(normals, 7) == pytest.approx(np.sqrt(6 / stats.chi2.isf(stats.norm.cdf(normals), 6)))
    extremes = spread_ratio([-50, 50], 3)
    assert np.isfinite(extremes).all() and extremes.min() > 0
