"""A soil's strength and weight, as plain numbers."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from shosa.checks import Expression
from shosa.checks.formula import maximum

# In degrees. Hardly any soil has a smaller angle of effective friction.
DRAINED_FRICTION = 5.0


@dataclass(frozen=True)
class Soil:
    """Mean values, or arrays of samples."""

    cohesion: Any
    friction_angle: Any
    unit_weight: Any
    saturated_unit_weight: Any = None

    @property
    def weight_under_water(self) -> Any:
        """The total unit weight there, in kN/m³."""
        return self.unit_weight if self.saturated_unit_weight is None else self.saturated_unit_weight


def drained_share(friction_angle: Any) -> Any:
    """0 with no friction, 1 from 5°, and linear between, so that a trace of friction changes nothing."""
    return np.clip(friction_angle / DRAINED_FRICTION, 0.0, 1.0)


def not_negative(value: Any) -> Any:
    """Of a number, an array or a formula."""
    if isinstance(value, Expression):
        return value if value.value >= 0 else maximum(value, 0)
    return np.maximum(value, 0.0)
