"""Matsuo & Kuroda's equations 3 and 11, and their inverses. The printed sheet and the searches share them."""

import math
from typing import Any

from scipy.optimize import brentq, minimize_scalar

from shosa.checks.formula import acos, normal_cdf, sqrt

TALLEST_FILL = 200.0
# V_s of the five classes of fill in section 4(3).
FILL_CLASS_COVS = {"a": 0.01, "b": 0.0175, "c": 0.0412, "d": 0.039, "e": 0.075}


def shear_stress(height: Any, slope: Any, thickness: Any, radius: Any, unit_weight: Any) -> Any:
    """Equation 3: the mean shear stress (kPa) on a circle that touches the base of the clay. In m and kN/m³."""
    cosine = 1 - thickness / radius
    return height / (48 * acos(cosine)) * (12 - 12 * cosine**2 - (slope * height / radius) ** 2) * unit_weight


def needed_crest_width(height: Any, slope: Any, thickness: Any, radius: Any) -> Any:
    """From the shoulder to above the end of the arc, in m. Equation 3 takes the crest to reach that far."""
    return sqrt(thickness * (2 * radius - thickness)) - slope * height / 2


def failure_probability(index: Any) -> Any:
    """Equation 9."""
    return normal_cdf(-index)


def reliability_index(factor: Any, strength_cov: Any, stress_cov: Any) -> Any:
    """Equation 11: K, from the mean safety factor and the two coefficients of variation."""
    return (factor - 1) / sqrt(stress_cov**2 + (factor * strength_cov) ** 2)


def factor_for_index(index: Any, strength_cov: Any, stress_cov: Any) -> Any:
    """Equation 11 solved for the safety factor. There is a solution only while index × strength_cov < 1."""
    spread = sqrt(strength_cov**2 + stress_cov**2 - (index * strength_cov * stress_cov) ** 2)
    return (1 + index * spread) / (1 - (index * strength_cov) ** 2)


def critical_radius(height: float, slope: float, thickness: float) -> float:
    """The radius (m) at which equation 3 is greatest."""

    def radius(half_angle: float) -> float:
        return thickness / (2 * math.sin(half_angle / 2) ** 2)

    # Equation 3 needs the chord to span the whole slope. Its maximum always lies inside that range.
    widest = min(math.pi / 2, 2 * math.atan(2 * thickness / (slope * height)))
    best = minimize_scalar(
        lambda angle: -shear_stress(height, slope, thickness, radius(angle), 1.0),
        bounds=(widest / 100, widest),
        method="bounded",
        options={"xatol": widest * 1e-10},
    )
    if not best.success:
        raise ArithmeticError("the search for the critical radius did not converge")
    return radius(float(best.x))


def greatest_height(allowed_stress: float, slope: float, thickness: float, unit_weight: float) -> float | None:
    """The fill height (m) that brings equation 3 to `allowed_stress`.

    None if no height up to TALLEST_FILL does: on thin clay the stress levels off as the slope lengthens.
    """

    def excess(height: float) -> float:
        radius = critical_radius(height, slope, thickness)
        return float(shear_stress(height, slope, thickness, radius, unit_weight)) - allowed_stress

    # The stress never exceeds γH/5.52, so this height is safely low.
    low = allowed_stress / unit_weight
    if low >= TALLEST_FILL or excess(TALLEST_FILL) < 0:
        return None
    return float(brentq(excess, low, TALLEST_FILL, xtol=1e-10))
