"""Equation 14 of Matsuo & Ueno: the resistance of a retaining wall. Angles are in degrees."""

from typing import Any

from shosa.checks.formula import tan_deg


def passive_factor(friction_angle: Any) -> Any:
    """N_φ of equation 14."""
    return tan_deg(45 + friction_angle / 2)


def sliding_resistance(cohesion: Any, friction_angle: Any, base_width: Any, weight: Any) -> Any:
    """The first two terms of equation 14, in kN/m."""
    return cohesion * base_width + weight * tan_deg(friction_angle)


def uplift(water_unit_weight: Any, submergence: Any, base_width: Any) -> Any:
    """The water's push on a base that is `submergence` below the water table, in kN/m. Equation 14 has none."""
    return water_unit_weight * submergence * base_width


def effective_unit_weight(unit_weight: Any, water_unit_weight: float, submergence: float, cover: float) -> Any:
    """The unit weight that gives the passive force of a cover whose lowest `submergence` is under water."""
    return unit_weight - water_unit_weight * (1.0 if submergence >= cover else (submergence / cover) ** 2)


def passive_resistance(cohesion: Any, unit_weight: Any, cover: Any, factor: Any) -> Any:
    """The third of the passive force that equation 14 counts, in kN/m."""
    return (unit_weight * cover**2 * factor**2 / 2 + 2 * cohesion * cover * factor) / 3
