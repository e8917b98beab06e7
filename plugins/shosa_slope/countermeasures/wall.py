"""The resistance of a retaining wall, by equation 14."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from shosa.checks import RandomVariable
from shosa.checks.formula import tan_deg
from shosa.mechanics.lines import left_to_right, level
from shosa.mechanics.slices import PointForce, Slip, SlopeModel
from shosa_slope.design_rainfall.gumbel import Floats
from shosa_slope.rainfall_reliability import profiles
from shosa_slope.rainfall_reliability.sequence import Samples

_MARGIN = 1e-3


def passive_factor(friction_angle: Any) -> Any:
    """N_φ of equation 14."""
    return tan_deg(45 + friction_angle / 2)


def sliding_resistance(cohesion: Any, friction_angle: Any, base_width: Any, weight: Any) -> Any:
    return cohesion * base_width + weight * tan_deg(friction_angle)


def passive_resistance(cohesion: Any, unit_weight: Any, cover: Any, factor: Any) -> Any:
    """The third of the passive force that equation 14 counts."""
    return (unit_weight * cover**2 * factor**2 / 2 + 2 * cohesion * cover * factor) / 3


@dataclass(frozen=True)
class Soil:
    """Mean values, or arrays of samples."""

    cohesion: Any
    friction_angle: Any
    unit_weight: Any


@dataclass(frozen=True, kw_only=True)
class Wall:
    """Its back is at `position`, and its base runs from there to `front` at the level `foot`."""

    position: float
    front: float
    foot: float
    height: float
    weight: float

    @property
    def base_width(self) -> float:
        return abs(self.front - self.position)

    def cover(self, model: SlopeModel) -> float:
        """D_f as the ground now lies. Below zero, slips in front have undermined the wall."""
        return ground_in_front(model, self.position, self.front) - self.foot

    def soils(self, model: SlopeModel, samples: Samples) -> tuple[Soil, Soil]:
        """The soil under the base, and that half-way up the cover."""
        middle, cover = (self.position + self.front) / 2, max(self.cover(model), 0)
        under = _soil(model, samples, middle, self.foot - _MARGIN)
        return under, _soil(model, samples, self.front, self.foot + cover / 2 - _MARGIN)

    def resistances(self, model: SlopeModel, samples: Samples) -> Floats | float:
        cover = self.cover(model)
        if cover < -_MARGIN:
            return 0.0
        under, ahead = self.soils(model, samples)
        sliding = sliding_resistance(under.cohesion, under.friction_angle, self.base_width, self.weight)
        passive = passive_resistance(
            ahead.cohesion, ahead.unit_weight, max(cover, 0), passive_factor(ahead.friction_angle)
        )
        return np.asarray(sliding + passive)

    def survives(self, slip: Slip) -> bool:
        """Unless the slip cuts it or carries it along."""
        scar = left_to_right(profiles.points(slip.outline))
        beside = not scar[0, 0] - _MARGIN <= self.position <= scar[-1, 0] + _MARGIN
        return beside or bool(level(scar, self.position) > self.foot + self.height - _MARGIN)

    def force(self, model: SlopeModel) -> PointForce:
        """At a third of the height, on slips that cut the wall. Those that pass under or over it get nothing."""
        return PointForce(
            x=self.position,
            y=self.foot + self.height / 3,
            resistance=float(self.resistances(model, {})),
            reach=(self.foot, self.foot + self.height),
        )


def ground_in_front(model: SlopeModel, back: float, front: float) -> float:
    """The lowest ground over the wall's base."""
    return float(profiles.between(left_to_right(model.section.ground), back, front)[:, 1].min())


def _soil(model: SlopeModel, samples: Samples, x: float, y: float) -> Soil:
    layer = model.section.layers[model.layer_at(x, y)]
    means: dict[str, RandomVariable] = {
        key: getattr(layer, key) for key in ("cohesion", "friction_angle", "unit_weight")
    }
    return Soil(**{key: samples.get((layer.name, key), mean.mean) for key, mean in means.items()})
