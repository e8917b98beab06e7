"""The two searches against SciPy's, which the first release used."""

import math
import random

import pytest
from scipy.optimize import brentq, minimize_scalar

from shosa_embankment.base_failure.equations.solving import minimum_between, root_between
from shosa_embankment.base_failure.equations.stress import shear_stress


def watched(function, places):
    return lambda x: places.append(float(x)) or function(x)


def stress_by_angle(seed):
    draw = random.Random(seed)
    height, slope, thickness = (10 ** draw.uniform(*limits) for limits in ((-1, 2), (-1, 2), (-2, 3)))
    widest = min(math.pi / 2, 2 * math.atan(2 * thickness / (slope * height)))
    return lambda x: -shear_stress(height, slope, thickness, thickness / (2 * math.sin(x / 2) ** 2), 1.0), widest


def test_the_minimum_takes_the_steps_of_scipy():
    others = [(abs, 1), (lambda x: -x, 1), (lambda x: abs(x - 0.3), 1), (lambda x: (x - 0.7) ** 4, 1), (math.cos, 6)]
    for function, high in [*map(stress_by_angle, range(60)), *others]:
        ours, theirs, bounds, tolerance = [], [], (high / 100, high), high * 1e-10
        found = minimum_between(watched(function, ours), *bounds, tolerance)
        best = minimize_scalar(watched(function, theirs), bounds=bounds, method="bounded", options={"xatol": tolerance})
        assert (found, ours) == (best.x, theirs)


@pytest.mark.parametrize(
    "shape", [math.sinh, math.atan, math.expm1, math.cbrt, lambda x: -x, lambda x: float(x > 0) - (x < 0)]
)
def test_the_root_takes_the_steps_of_scipy(shape):
    for root in (-3, -2.9, -0.4, 0.123, 5.5, 11):
        ours, theirs = [], []

        def function(x, root=root):
            return shape(x - root)

        assert root_between(watched(function, ours), -3, 11, 1e-10) == pytest.approx(root, abs=1e-10)
        brentq(watched(function, theirs), -3, 11, xtol=1e-10)
        # SciPy's is compiled, and some processors round a product and a sum as one.
        assert ours[:8] == pytest.approx(theirs[:8], rel=1e-9, abs=1e-12)


def test_a_search_that_has_no_answer_gives_none():
    with pytest.raises(ArithmeticError, match="no change of sign"):
        root_between(math.cosh, -1, 1, 1e-10)
    for search in (minimum_between, root_between):
        with pytest.raises(ArithmeticError, match="no number"):
            search(lambda x: math.nan, 0, 1, 1e-10)
