import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate

from shosa_embankment.base_failure import equations
from support.verification import verify

CHECK = "embankment.base_failure"


def test_equation_3_agrees_with_direct_integration_of_the_moment():
    height, slope, thickness, radius, weight = 4, 2, 9, 17, 19
    half_angle = math.acos(1 - thickness / radius)
    reach, run_ = radius * math.sin(half_angle), slope * height
    moment, _ = integrate.quad(
        lambda x: weight * height * np.clip(x / run_ + 0.5, 0, 1) * x, -reach, reach, points=[-run_ / 2, run_ / 2]
    )
    ours = equations.shear_stress(height, slope, thickness, radius, weight)
    expected = moment / (2 * half_angle * radius**2)
    verify(CHECK, "Equation 3 (kPa)", source="Direct integration", expected=expected, ours=ours, rel=1e-10)


@settings(max_examples=60)
@given(st.floats(0.1, 50), st.floats(0.1, 20), st.floats(0.1, 80))
def test_no_circle_is_worse_than_the_critical_one_and_a_higher_fill_is_never_safer(height, slope, thickness):
    def critical_stress(height):
        return equations.shear_stress(height, slope, thickness, equations.critical_radius(height, slope, thickness), 1)

    radii = thickness * np.geomspace(1, 1e8, 4000)
    assert equations.shear_stress(height, slope, thickness, radii, 1).max() <= critical_stress(height) * (1 + 1e-7)
    assert critical_stress(1.1 * height) >= critical_stress(height) * (1 - 1e-7)


@pytest.mark.parametrize(("height", "slope", "thickness"), [(3, 1.8, 12), (6, 3, 1.5), (0.5, 0.4, 30)])
def test_the_critical_radius_is_the_best_of_a_fine_scan(height, slope, thickness):
    radii = thickness * np.geomspace(1, 100, 200_000)
    best = radii[equations.shear_stress(height, slope, thickness, radii, 1).argmax()]
    assert equations.critical_radius(height, slope, thickness) == pytest.approx(best, rel=3e-5)


def test_the_crest_reaches_the_end_of_the_arc():
    """A circle of radius 13, cut 8 deep, has a half-chord of 12."""
    assert equations.needed_crest_width(4, 1.5, 8, 13) == pytest.approx(12 - 3)


def test_equation_11_is_the_mean_margin_over_its_deviation():
    strength, stress = (28, 7), (20, 1.6)
    index = (strength[0] - stress[0]) / math.hypot(strength[1], stress[1])
    assert equations.reliability_index(1.4, 0.25, 0.08) == pytest.approx(index)
    assert equations.factor_for_index(index, 0.25, 0.08) == pytest.approx(1.4)


def test_equation_9_against_the_normal_table():
    assert equations.failure_probability(2.3263) == pytest.approx(0.01, rel=1e-3)


@pytest.mark.parametrize("height", [0.3, 4, 150])
def test_the_greatest_height_inverts_equation_3(height):
    stress = equations.shear_stress(height, 1.8, 60, equations.critical_radius(height, 1.8, 60), 19)
    assert equations.greatest_height(stress, 1.8, 60, 19) == pytest.approx(height, rel=1e-9)


@pytest.mark.parametrize(("stress", "thickness"), [(20, 0.6), (5000, 1000)])
def test_no_height_reaches_the_stress(stress, thickness):
    assert equations.greatest_height(stress, 1.8, thickness, 19) is None
