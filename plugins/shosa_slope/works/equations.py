"""Equation 14 of Matsuo & Ueno: the resistance of a retaining wall. Angles are in degrees."""

from typing import Any

from shosa.checks.formula import tan_deg


def passive_factor(friction_angle: Any) -> Any:
    """N_φ of equation 14."""
    return tan_deg(45 + friction_angle / 2)


def sliding_resistance(cohesion: Any, friction_angle: Any, base_width: Any, weight: Any) -> Any:
    """The first two terms of equation 14, in kN/m."""
    return cohesion * base_width + weight * tan_deg(friction_angle)


def passive_resistance(cohesion: Any, unit_weight: Any, cover: Any, factor: Any) -> Any:
    """The third of the passive force that equation 14 counts, in kN/m."""
    return (unit_weight * cover**2 * factor**2 / 2 + 2 * cohesion * cover * factor) / 3
