"""The gain in undrained strength on a plane of any inclination, after Duncan & Seed."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from shosa.checks.formula import cos_deg, sin_deg


def duncan_seed_ratio(
    inclination: ArrayLike, *, friction_angle: float, k0: float, pore_pressure_coefficient: float, cohesion_ratio: float
) -> NDArray[np.float64]:
    """s = c_u/p on planes inclined at `inclination` degrees, positive on the driving side.

    It is the positive root of s = a − b √(s² − 2 s d cos ψ + d²), which squaring turns into a quadratic.
    """
    phi = np.radians(friction_angle)
    a = cohesion_ratio * np.cos(phi) + (1 + k0) / 2 * np.sin(phi)
    b = (2 * pore_pressure_coefficient - 1) * np.sin(phi)
    d = (1 - k0) / 2
    if a <= b * abs(d) or b <= -1:
        raise ValueError("these values give no positive strength. Check k0 and pore_pressure_coefficient")
    psi = 2 * np.radians(active_plane(friction_angle) - np.asarray(inclination, dtype=float))
    middle = a - b**2 * d * np.cos(psi)
    root = abs(b) * np.sqrt((a - d * np.cos(psi)) ** 2 + (1 - b**2) * (d * np.sin(psi)) ** 2)
    # The first form stays finite at b = 1.
    return np.asarray((a**2 - (b * d) ** 2) / (middle + root) if b >= 0 else (middle + root) / (1 - b**2))


def active_plane(friction_angle: float) -> float:
    """The inclination at which the major principal stress is vertical, as in a compression test."""
    return 45 + friction_angle / 2


def triaxial_ratios(friction_angle: Any, k0: Any, a_f: Any, cohesion_ratio: Any = None) -> tuple[Any, Any]:
    """The closed forms of c_u/p in compression and in extension, which Duncan & Seed's formula meets. φ in degrees."""

    def ratio(share: Any) -> Any:
        strength = sin_deg(friction_angle) * share
        if cohesion_ratio is not None:
            strength = cohesion_ratio * cos_deg(friction_angle) + strength
        return strength / (1 + (2 * a_f - 1) * sin_deg(friction_angle))

    return ratio(k0 + a_f * (1 - k0)), ratio(1 - a_f * (1 - k0))


def gaining_stress(effective: Any, threshold: Any) -> Any:
    """The part of Σ Δp U above a `threshold`, such as the overconsolidation. Both are in kPa."""
    return np.maximum(effective - threshold, 0)
