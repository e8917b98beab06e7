"""Each closed form of Matsui's chapter 3, by hand."""

import math

import numpy as np
import pytest
from scipy import stats

from shosa_pile.spatial import equations


@pytest.mark.parametrize(
    ("function", "arguments", "expected"),
    [
        (equations.coefficient_of_variation, (6, 20), 0.3),
        (equations.standard_deviation, (0.3, 20), 6),
        (equations.intercept_through, (100, 40, 0.007), math.log(40) - 0.7),
        (equations.distance_at_no_spacing, (2.79,), 16.281),
        (equations.kriged_value, (12, 0.4, 20), 20),
        (equations.kriging_variance, (0.9, 0.5, 0.3, 0.2), 0.418),
        (equations.kriging_error, (20, 0.4, 0.25), 4),
        (equations.straight_line, (10, 30, 15, 45), 15),
        (equations.error_ratio, (30, 15), 0.859),
        (equations.error_ratio, (39, 15), 1),
        (equations.point_error_ratio, (0.3, 15), 0.331 + 0.264 / 50),
        (equations.point_error_ratio, (6, 15), math.sqrt(1 - math.exp(-0.8))),
        (equations.blend, (0.25, 8, 20), 17),
        (equations.widening, (3, None), 1),
        (equations.widening, (3, 5), stats.t.ppf(stats.norm.cdf(3), 4) * math.sqrt(1.2) / 3),
    ],
)
def test_by_hand(function, arguments, expected):
    assert function(*arguments) == pytest.approx(expected, rel=1e-5)


def test_a_weight_fades_between_its_two_distances():
    assert equations.fading(np.array([0, 2, 3, 6, 9]), 2, 6) == pytest.approx([1, 1, 0.75, 0, 0])
