"""The cross-section of a round pile. The equations take numbers, or quantities for the sheet."""

from typing import Any

from shosa_pile.arrays import pi_beside


def perimeter(diameter: Any) -> Any:
    """U, in m."""
    return pi_beside(diameter) * diameter


def section_area(diameter: Any) -> Any:
    """A, in m²."""
    return _disc(pi_beside(diameter), diameter)


def force_on_section(stress: Any, diameter: Any) -> Any:
    """A stress in kPa over the whole section, in kN."""
    return _disc(stress * pi_beside(diameter), diameter)


def _disc(factor: Any, diameter: Any) -> Any:
    return factor * diameter**2 / 4
