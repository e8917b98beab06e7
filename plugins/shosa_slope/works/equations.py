"""Equation 14 of Matsuo & Ueno: the resistance of a retaining wall. Angles are in degrees."""

from collections.abc import Callable
from typing import Any

import numpy as np

from shosa.checks.formula import tan_deg
from shosa_slope.arrays import Floats

_HALVINGS = 12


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


def greatest_push(bears: Callable[[Floats], Any], most: Floats) -> Floats:
    """For each sample, the greatest force up to `most` that the wall `bears`. It errs low, by 0.03 % at most."""
    share = np.where(bears(most), 1.0, 0.0)
    for halving in range(1, _HALVINGS + 1):
        tried = np.minimum(share + 0.5**halving, 1.0)
        share = np.where(bears(tried * most), tried, share)
    return np.asarray(share * most)
