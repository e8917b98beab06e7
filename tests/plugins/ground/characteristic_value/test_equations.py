import math

import numpy as np
import pytest
from scipy import stats

from shosa.sitedata import SOIL_PROPERTIES
from shosa_ground.characteristic_value import equations
from shosa_ground.characteristic_value.equations import Trend

DEPTHS, VALUES = [1.5, 3.0, 4.0, 7.0, 9.5], [21.0, 30.0, 26.0, 41.0, 44.0]


@pytest.mark.parametrize(("freedom", "tabulated"), [(1, 6.314), (4, 2.132), (9, 1.833), (10**6, 1.645)])
def test_students_t_is_the_tabulated_one(freedom, tabulated):
    assert equations.one_sided_t(freedom) == pytest.approx(tabulated, abs=5e-4)


def test_factors_and_bounds_by_hand():
    assert round(stats.norm.ppf(0.95), 3) == equations.FACTOR_FOR_KNOWN_COV
    assert equations.mean_factor(3, 16) == 0.75
    assert equations.local_factor(2, 16 / 9) == 2.5
    assert (equations.bound(30, 2, 4, "low"), equations.bound(30, 2, 4, "high")) == (22, 38)


def test_each_property_has_its_side():
    sides = {side: [name for name in SOIL_PROPERTIES if equations.usual_side(name) == side] for side in ("low", "high")}
    assert sides["high"] == ["water_content", "compression_index"]
    assert set(sides["low"]) == {
        "n_value", "undrained_strength", "unconfined_strength", "vane_strength", "effective_cohesion",
        "effective_friction_angle", "yield_stress", "consolidation_coefficient",
    }  # fmt: skip


def test_only_specimens_of_one_hole_and_depth_are_one_sample():
    tests = [
        ("A", 2, 10),
        ("B", 2, 7),
        ("A", 2, 14),
        ("A", 3, 5),
        ("", 2, 1),
        ("", 2, 2),
        ("A", None, 3),
        ("A", None, 4),
    ]
    assert equations.samples_of(tests) == [("A", 2, 12, 2), *((*test, 1) for test in (tests[1], *tests[3:]))]


def test_lognormal_moments_are_scipys():
    fitted = stats.lognorm(0.6, scale=math.exp(3.2))
    assert equations.lognormal_mean(3.2, 0.6) == pytest.approx(fitted.mean())
    assert equations.lognormal_cov(0.6) == pytest.approx(fitted.std() / fitted.mean())
    assert equations.log_sd_of(fitted.std() / fitted.mean()) == pytest.approx(0.6)


@pytest.mark.parametrize(("log_sd", "count"), [(0.3, 3), (0.6, 9), (1.2, 30)])
def test_the_upper_margin_is_that_of_a_simulation(log_sd, count):
    random = np.random.default_rng(1)
    sds = log_sd * np.sqrt((count - 1) / random.chisquare(count - 1, 400_000))
    simulated = np.quantile(random.normal(sds**2 / 2, sds / math.sqrt(count)), 0.95)
    assert equations.upper_log_margin(log_sd, count) == pytest.approx(simulated, rel=0.01)


def test_with_little_scatter_the_upper_margin_is_students():
    assert equations.upper_log_margin(1e-5, 5) == pytest.approx(2.1318e-5 / math.sqrt(5), rel=1e-3)


@pytest.mark.parametrize(("values", "chi_squared"), [(VALUES, 9.488), (VALUES[:2], 3.841)])
def test_a_known_scatter_is_rejected_at_the_tabulated_chi_squared(values, chi_squared):
    limit = math.sqrt(len(values) * np.var(values) / chi_squared)
    assert equations.scatters_more(values, 0.999 * limit)
    assert not equations.scatters_more(values, 1.001 * limit)


def test_no_scatter_contradicts_nothing():
    assert not equations.scatters_more([5.0], 0.1)
    assert not equations.scatters_more([0.0, 0.0], 0.0)


def test_the_trend_is_scipys():
    trend, theirs = equations.fit_trend(DEPTHS, VALUES), stats.linregress(DEPTHS, VALUES)
    assert trend[:5] == pytest.approx((5, 5, 32.4, 41.5, theirs.slope))
    assert trend.residual_sd == pytest.approx(theirs.stderr * math.sqrt(41.5))
    assert equations.intercept_of(32.4, trend.gradient, 5) == pytest.approx(theirs.intercept)
    at_surface = equations.trend_factor(2.5, 5, -5, 41.5) * trend.residual_sd
    assert at_surface == pytest.approx(2.5 * theirs.intercept_stderr)


def test_a_trend_needs_three_tests_and_two_depths():
    assert equations.fit_trend([1, 2], [3, 5]) is None
    assert equations.fit_trend([2, 2, 2], [3, 5, 6]) is None
    assert equations.fit_trend([2, 2, 4], [3, 5, 10]).gradient == pytest.approx(3)


@pytest.mark.parametrize(("t", "significant"), [(3.19, True), (-3.19, True), (3.17, False), (-3.17, False)])
def test_a_gradient_is_significant_beyond_the_tabulated_t(t, significant):
    assert equations.is_significant(Trend(5, 5, 30, 16, gradient=t * 0.75, residual_sd=3)) is significant


def test_a_level_line_is_no_trend():
    assert not equations.is_significant(Trend(5, 5, 30, 16, gradient=0, residual_sd=0))


def test_straight_lines():
    assert equations.on_line(10, 2.5, 4) == 20
    assert equations.chord_gradient(12, 27, 2, 8) == 2.5


def test_specimens_along_one_tube_are_one_test():
    tests = [("A", 2.45, 16), ("A", 2.0, 10), ("B", 2.2, 7), ("A", 2.2, 13), ("A", 2.5, 30)]
    assert equations.samples_of(tests) == [("A", 2, 13, 3), ("B", 2.2, 7, 1), ("A", 2.5, 30, 1)]


def line_of(gradient):
    """Its gradient has an error of 0.5, and the tabulated t is 1.860 at 10 % and 2.306 at 5 %."""
    return equations.Trend(size=10, mean_depth=6, mean_value=40, depth_squares=64, gradient=gradient, residual_sd=4)


@pytest.mark.parametrize(("gradient", "weight"), [(0, 0), (0.92, 0), (0.98575, 0.25), (-1.0415, 0.5), (1.16, 1)])
def test_a_trend_gains_its_weight_between_two_levels_of_significance(gradient, weight):
    assert equations.trend_weight(line_of(gradient)) == pytest.approx(weight, abs=0.002)


@pytest.mark.parametrize(
    ("side", "worst", "is_local", "expected"),
    [
        ("low", 5, False, 28 - 1.860 * 4 * math.sqrt(0.1 + 16 / 64)),
        ("low", 5, True, 28 - 1.860 * 4 * math.sqrt(1.1 + 16 / 64)),
        ("low", 26, False, 26),
        ("low", 31, False, 28),
        ("high", 90, False, 49 + 1.860 * 4 * math.sqrt(0.1 + 9 / 64)),
        ("high", 50, True, 50),
    ],
)
def test_the_worse_end_by_hand(side, worst, is_local, expected):
    assert equations.worst_end(line_of(3), (2, 9), worst, side, is_local=is_local) == pytest.approx(expected, abs=0.01)


def test_a_value_is_drawn_part_of_the_way_to_the_worse_end():
    assert equations.drawn_to_end(30, 22, 0.25) == 28
