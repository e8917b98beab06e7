"""The shear stress in the clay under a fill, and the height that gives a stress."""

import math
from typing import Any

from shosa.checks.formula import acos, sqrt
from shosa_embankment.base_failure.equations.solving import minimum_between, root_between

TALLEST_FILL = 200.0
# 2 + π, as engineers print it.
PRANDTL = 5.14


def shear_stress(height: Any, slope: Any, thickness: Any, radius: Any, unit_weight: Any) -> Any:
    """Equation 3: the mean shear stress (kPa) on a circle that touches the base of the clay. In m and kN/m³."""
    cosine = 1 - thickness / radius
    return height / (48 * acos(cosine)) * (12 - 12 * cosine**2 - (slope * height / radius) ** 2) * unit_weight


def needed_crest_width(height: Any, slope: Any, thickness: Any, radius: Any) -> Any:
    """From the shoulder to above the end of the arc, in m. Equation 3 takes the crest to reach that far."""
    return sqrt(thickness * (2 * radius - thickness)) - slope * height / 2


def critical_radius(height: float, slope: float, thickness: float) -> float:
    """The radius (m) at which equation 3 is greatest."""

    def radius(half_angle: float) -> float:
        return thickness / (2 * math.sin(half_angle / 2) ** 2)

    # Equation 3 needs the chord to span the whole slope. Its maximum always lies inside that range.
    widest = min(math.pi / 2, 2 * math.atan(2 * thickness / (slope * height)))
    best = minimum_between(
        lambda angle: -shear_stress(height, slope, thickness, radius(angle), 1.0), widest / 100, widest, widest * 1e-10
    )
    return radius(best)


def sliding_stress(height: Any, slope: Any, thickness: Any, unit_weight: Any) -> Any:
    """Shosa's own: the strength (kPa) at which the clay under the slope slides out on its base. In m and kN/m³.

    It is Prandtl's mechanism, opened by a block as long as the slope: an upper bound, with the fill as in equation 3.
    """
    return unit_weight * height / (PRANDTL + slope * height / thickness)


def sliding_governs(height: float, slope: float, thickness: float) -> bool:
    """Whether the clay is thin beside the slope, and sliding needs more strength than any circle."""
    circle = _critical_stress(height, slope, thickness)
    return slope * height > 2 * thickness and bool(sliding_stress(height, slope, thickness, 1.0) > circle)


def _critical_stress(height: float, slope: float, thickness: float) -> float:
    """Per unit weight of the fill."""
    return float(shear_stress(height, slope, thickness, critical_radius(height, slope, thickness), 1.0))


def greatest_height(allowed_stress: float, slope: float, thickness: float, unit_weight: float) -> float | None:
    """The fill height (m) that brings the stress of the circle, or of sliding where that governs, to `allowed_stress`.

    None if no height up to TALLEST_FILL does: on thin clay the stress levels off as the slope lengthens.
    """

    def excess(height: float) -> float:
        if sliding_governs(height, slope, thickness):
            return float(sliding_stress(height, slope, thickness, unit_weight)) - allowed_stress
        return unit_weight * _critical_stress(height, slope, thickness) - allowed_stress

    # The stress never exceeds γH/5.52, so this height is safely low.
    low = allowed_stress / unit_weight
    if low >= TALLEST_FILL or excess(TALLEST_FILL) < 0:
        return None
    return root_between(excess, low, TALLEST_FILL, 1e-10)
