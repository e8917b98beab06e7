"""The curves against their closed forms, and the fit against dense least squares and SciPy's distributions."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

from shosa_embankment.settlement_forecast.equations import curves, fitting, support
from shosa_embankment.settlement_forecast.equations.curves import EXPONENTIAL, HYPERBOLA, Curve
from shosa_embankment.settlement_forecast.equations.fitting import Fit, Record

DAYS = np.array([10.0, 20, 35, 50, 80, 100, 130, 160])
TRUE = Curve(HYPERBOLA, 10, 0.2, 0.8, 60)
READINGS = TRUE.at(DAYS) + np.array([1, -2, 3, 1, -3, 2, -1, 1]) / 1000


def weyl(prime):
    return np.arange(1, 4001) * math.sqrt(prime) % 1


@pytest.mark.parametrize(("shape", "half"), [(EXPONENTIAL, 10 + 60 * math.log(2)), (HYPERBOLA, 70)])
def test_a_curve_and_its_inverse(shape, half):
    curve = Curve(shape, 10, 0.2, 0.8, 60)
    assert (curve.at(10), curve.at(half), curve.final) == pytest.approx((0.2, 0.6, 1))
    assert curve.day_reaching(np.array([-1, 0.2, 0.6, 1, 2])) == pytest.approx([10, 10, half, math.inf, math.inf])


def test_the_formulas_by_hand():
    assert curves.endless_share(8) == 2
    assert curves.asaoka_slope(10, 40) == pytest.approx(math.exp(-0.25))
    assert curves.asaoka_final(0.3, 0.8) == pytest.approx(1.5)
    assert curves.hyperbolic_final(0.3, 4) == pytest.approx(0.55)
    assert float(curves.vertical_coefficient(3, 50)) == pytest.approx(0.72 / math.pi**2)
    assert float(curves.vertical_rate(0.72, 3)) == pytest.approx(0.02 * math.pi**2)
    assert curves.horizontal_coefficient(3, 4, 0.02) == pytest.approx(0.09)
    assert curves.service_share(30, 70, 10) == pytest.approx(2 / 3)
    assert curves.residual_settlement(2, 0.8, np.array([1.5, 1.7])) == pytest.approx([0.1, 0])


def test_the_grid_is_generalised_least_squares():
    """The normal equations with the whole covariance matrix, solved by NumPy."""
    times = np.array([30.0, 90])
    grid = Record(DAYS, READINGS)._grid(HYPERBOLA.share, times)
    for row, ratio in enumerate([0, 0.3, 1, 3, 10, 30, 100]):
        covariance = np.eye(8) + ratio * np.exp(-abs(DAYS[:, None] - DAYS) / 50)
        weights = np.linalg.inv(covariance)
        for column, time in enumerate(times):
            design = np.column_stack([np.ones(8), (DAYS - 10) / (time + DAYS - 10)])
            normal, right = design.T @ weights @ design, design.T @ weights @ READINGS
            solution = np.linalg.solve(normal, right)
            left = READINGS - design @ solution
            squares = left @ weights @ left + 5 * 0.0003**2
            volume = np.linalg.det(normal) * np.linalg.det(covariance) / design[-1, 1] ** 2
            total, spread = normal[0, 0], 1 / np.linalg.inv(normal)[1, 1]
            likelihood = -math.log(volume * squares**6) / 2
            expected = right[0] / total, normal[0, 1] / total, solution[1], total, spread, squares, likelihood
            assert [values[row, column] for values in grid[1:]] == pytest.approx(expected)


@pytest.mark.parametrize(("best", "ends"), [(0, (0, 1)), (70, (69, 71)), (159, (158, 159))])
def test_the_grid_closes_in_on_the_neighbours_of_what_counts(best, ends):
    seen = []

    def score(grid):
        seen.append(grid.times)
        return np.where(np.arange(160) == best, 5.0, -7.0)

    found = Record(DAYS, READINGS)._refined(HYPERBOLA.share, score)
    assert seen[0] == pytest.approx(np.geomspace(0.5, 45_000, 160))
    assert seen[1][[0, -1]] == pytest.approx(seen[0][list(ends)])
    assert found.times == pytest.approx(np.geomspace(*seen[1][list(ends)], 160))


def test_the_draws_follow_the_normal_and_chi_square_posterior():
    """Two cells, one three times as likely as the other. The quantiles are SciPy's."""
    likelihood, ones = np.full((7, 2), -np.inf), np.ones((7, 2))
    likelihood[0, 0], likelihood[3, 1] = 900, 900 + math.log(3)
    fields = (value * ones for value in (0.5, 0.4, 0.8, 16, 4, 0.01))
    grid = fitting._Grid(np.array([30.0, 90]), *fields, likelihood)
    drawn, errors = Record(DAYS, READINGS)._draws(HYPERBOLA, grid)
    error = 0.1 / np.sqrt(stats.chi2.isf(weyl(2), 6))
    amplitude = 0.8 + error * stats.norm.ppf(weyl(3)) / 2
    assert (drawn.shape, drawn.origin) == (HYPERBOLA, 10)
    np.testing.assert_allclose(drawn.time_constant, np.repeat([30, 90], [1000, 3000]))
    np.testing.assert_allclose(drawn.amplitude, amplitude)
    np.testing.assert_allclose(drawn.initial + 0.4 * amplitude, 0.5 + error * stats.norm.ppf(weyl(5)) / 4)
    np.testing.assert_allclose(errors, error * np.repeat([1, 2], [1000, 3000]))


def test_exact_readings_give_back_their_curve():
    record = Record(DAYS, TRUE.at(DAYS))
    fit = record.fit(HYPERBOLA)
    best = fit.best
    assert (best.origin, best.initial, best.amplitude, best.time_constant) == pytest.approx(
        (10, 0.2, 0.8, 60), rel=1e-3
    )
    assert fit.support == record.support(HYPERBOLA.share) > record.support(EXPONENTIAL.share)


def test_the_support_sums_over_the_drift_and_takes_the_best_time():
    assert fitting._support(SimpleNamespace(log_likelihood=np.log([[1, 5], [2, 4]]))) == pytest.approx(math.log(9))


def test_the_sequences_are_even():
    np.testing.assert_allclose(fitting._even(7), weyl(7))
    np.testing.assert_allclose(stats.norm.cdf(fitting._normals.__wrapped__(7)), weyl(7))
    np.testing.assert_allclose(stats.chi2.sf(fitting._chi_squares.__wrapped__(4), 4), weyl(2))


def test_an_interval_ends_on_draws_even_if_they_are_infinite():
    draws = np.array([*range(1, 10), math.inf])
    assert (fitting.interval(draws, 0.5), fitting.interval(draws, 0.9)) == ((3, 8), (1, math.inf))


def test_a_forecast_covers_the_readings_of_both_methods():
    """By hand: 0.6 m and 0.7 m on day 70, with normal errors of 0.01 m, and a margin of 1 % of 0.5 m."""
    higher = Curve(HYPERBOLA, 10, 0.3, 0.8, 60)
    fits = (Fit(curve, curve, np.full(4000, 0.01), 0) for curve in (TRUE, higher))
    forecast = support.Forecast(Record(np.array([10.0, 70, 190]), np.array([0.3, 0.6, 0.8])), *fits)
    assert forecast.movement == pytest.approx(0.5)
    assert forecast.misfit(forecast.asaoka) == pytest.approx(0.1 / math.sqrt(3))
    assert forecast.reading_range(70, 0.95) == pytest.approx((0.5804, 0.7196), abs=3e-4)
    assert [forecast.is_overtaken(70, value) for value in (0.729, 0.732)] == [False, True]
    assert [forecast.is_undershot(70, value) for value in (0.571, 0.568)] == [False, True]


@pytest.mark.parametrize(("count", "kept"), [(5, [4]), (6, [4, 5]), (18, [12, 15, 17])])
def test_a_third_a_sixth_and_one_of_the_readings_are_hidden(monkeypatch, count, kept):
    monkeypatch.setattr(support.Forecast, "of", lambda record: (len(record.days), len(record.settlements)))
    days = np.arange(float(count))
    assert support.earlier_forecasts(Record(days, days / 100)) == [(last, last) for last in kept]
