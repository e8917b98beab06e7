import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from shosa.checks import Quantity
from shosa_cement_ground.reliability import equations

N_C = stats.lognorm(0.23, scale=math.exp(1.3))


def test_equations_5_and_6_recover_scipys_parameters():
    assert equations.log_sd(N_C.std() / N_C.mean()) == pytest.approx(0.23)
    assert equations.log_mean(N_C.mean(), 0.23) == pytest.approx(1.3)


def test_equation_4_and_its_inverses_agree_with_scipy():
    assert equations.PRANDTL_FACTOR.value == pytest.approx(5.14159, abs=1e-5)
    index = equations.reliability_index(5.14, 1.8, 1.3, 0.23)
    assert equations.failure_probability(index) == pytest.approx(N_C.cdf(5.14 / 1.8))
    assert equations.probability_below(2.7, 1.3, 0.23) == pytest.approx(N_C.cdf(2.7))
    index = equations.target_index(equations.LOWER_LIMIT_PROBABILITY)
    assert equations.lower_limit(1.3, 0.23, index) == pytest.approx(N_C.ppf(0.01))
    assert equations.required_factor(5.14, 1.3, 0.23, index) == pytest.approx(5.14 / N_C.ppf(0.01))


def test_the_percent_defective_agrees_with_scipy():
    assert equations.percent_defective(0.23, 1.7) == pytest.approx(100 * N_C.cdf(N_C.mean() / 1.7))


def test_the_allowance_is_the_delta_method_on_scipys_moments():
    mean, variance, skewness, excess = N_C.stats("mvsk")
    third = skewness * variance**1.5
    covariance = np.array([[variance, third], [third, (excess + 2) * variance**2]]) / (12 - 1)

    def log_limit(mean, variance):
        square = math.log(1 + variance / mean**2)
        return math.log(mean) - square / 2 - 2.3 * math.sqrt(square)

    moments, steps = np.array([mean, variance]), 1e-6 * np.eye(2)
    slopes = np.array([log_limit(*(moments + h)) - log_limit(*(moments - h)) for h in steps]) / 2e-6
    expected = stats.t(11).ppf(0.975) * math.sqrt(slopes @ covariance @ slopes) / 0.23
    assert equations.index_allowance(N_C.std() / mean, 2.3, 12) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("count", [9, 100])
def test_the_demonstrable_index_just_clears_the_target(count):
    index = equations.demonstrable_index(0.2, 2.3, count)
    assert 0 < index - equations.index_allowance(0.2, index, count) - 2.3 < 1e-8


def test_five_realisations_demonstrate_no_index():
    assert equations.demonstrable_index(0.2, 2.3, 5) is None


@pytest.mark.parametrize(("cov", "count"), [(0.1, 100), (0.2, 30), (0.2, 100), (0.5, 100)])
def test_the_upper_confidence_limit_is_too_low_no_more_often_than_it_should_be(cov, count):
    spread, true_index = equations.log_sd(cov), 2.326
    samples = np.random.default_rng(1).lognormal(0, spread, (4000, count))
    covs = samples.std(axis=1, ddof=1) / samples.mean(axis=1)
    spreads = equations.log_sd(covs)
    indices = (equations.log_mean(samples.mean(axis=1), spreads) + true_index * spread) / spreads
    allowances = equations.index_allowance(covs, indices, count)
    assert np.mean(indices - allowances > true_index) < 0.035
    assert 0.93 < np.mean(np.abs(indices - true_index) < allowances) < 0.985


def fit(count=None, tests=None):
    numbers = (Quantity("x", value) for value in (N_C.std() / N_C.mean(), 1.3, 0.23))
    return equations.Fit(*numbers, None if count is None else Quantity("n", count), tests)


def test_the_predictive_probability_of_few_realisations_is_students():
    assert equations.predictive_failure(fit(12), 2.7) == pytest.approx(stats.t(11).sf(2.7 / math.sqrt(13 / 12)))


def test_the_predictive_probability_of_few_tests_is_scipys_noncentral_t():
    scatter = math.sqrt(math.log(1.16))
    loss, spread = math.log(5.14) - scatter**2 / 2 - 1.3, math.hypot(0.23, scatter / math.sqrt(6))
    expected = stats.nct(5, loss / spread).sf((2.7 * 0.23 + loss) / spread)
    tests = equations.StrengthTests(6, 0.4, 5.14)
    assert equations.predictive_failure(fit(tests=tests), 2.7) == pytest.approx(expected)
    many = equations.StrengthTests(10**7, 0.4, 5.14)
    assert equations.predictive_failure(fit(12, many), 2.7) == pytest.approx(
        equations.predictive_failure(fit(12), 2.7), rel=1e-3
    )


def test_footings_designed_from_six_tests_fail_as_often_as_their_target():
    # Each site gives six tests, and one footing whose ln capacity loses 0.68 σ and scatters by 0.6 σ.
    scatter, random = equations.log_sd(0.4), np.random.default_rng(1)
    reference = math.exp(1.3 + scatter**2 / 2 + 0.68 * scatter)
    spread = Quantity("σ", 0.6 * scatter)
    index = equations.predictive_index(
        replace(fit(tests=equations.StrengthTests(6, 0.4, reference)), log_sd=spread), 0.01
    )
    tests = random.normal(0, 1, (200_000, 6))
    load = tests.mean(axis=1) - (0.68 + 0.6 * index) * tests.std(axis=1, ddof=1)
    assert np.mean(random.normal(-0.68, 0.6, len(load)) < load) == pytest.approx(0.01, rel=0.07)


def test_the_predictive_index_just_meets_the_target_or_does_not_exist():
    assert 0 < equations.predictive_index(fit(12), 0.01) - stats.t(11).isf(0.01) * math.sqrt(13 / 12) < 1e-8
    assert equations.predictive_index(fit(), 0.01) == pytest.approx(stats.norm.isf(0.01))
    assert equations.predictive_index(fit(12, equations.StrengthTests(2, 0.4, 5.14)), 0.001) is None


def test_the_targets_for_the_mix_and_the_cores():
    assert equations.laboratory_target(600, 0.4) == 1500
    assert equations.strength_for_cores(120, 3.5, 1.4) == pytest.approx(300)
