"""Equation 29 on each side of its limits."""

import numpy as np
import pytest
from scipy import integrate, stats

from shosa_slope.climate.equations.gumbel import Gumbel
from shosa_slope.lifetime.equations import Fragility, failure_thresholds

RAINFALLS = np.array([0, 200.0, 500])


def test_a_factor_of_exactly_one_stands():
    factors = np.array([[1, 1, 1.5, 0.999], [1, 0.5, 1, 2], [1, 0.5, 0.4, 2]])
    assert failure_thresholds(RAINFALLS, factors).tolist() == [np.inf, 0, 200, -np.inf]


def test_a_sample_that_fails_in_the_first_drop_needs_some_rain():
    curve = Fragility(RAINFALLS, np.array([[1], [0.5], [0.5]]))
    assert curve.probability(Gumbel(50, 100)) == pytest.approx(stats.gumbel_r.sf(0, 50, 100))


def test_the_normal_fit_is_integrated_over_every_stretch():
    """Against SciPy's quadrature, with the rain often below the first rainfall and above the last."""
    curve, rain = Fragility(RAINFALLS, np.array([[1.1, 1.7], [0.9, 1.3], [0.6, 0.9]])), stats.gumbel_r(150, 200)

    def failure(level):
        return stats.norm.cdf(
            1, np.interp(level, RAINFALLS, [1.4, 1.1, 0.75]), np.interp(level, RAINFALLS, [0.3, 0.2, 0.15])
        )

    within = integrate.quad(lambda level: failure(level) * rain.pdf(level), 0, 500, points=[200])[0]
    expected = rain.cdf(0) * failure(0) + within + rain.sf(500) * failure(500)
    assert curve.normal_fit_lifetime(Gumbel(150, 200)) == pytest.approx(expected, rel=1e-5)
