"""A retaining wall in the ground, and the soil that it resists with."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from shosa.mechanics.lines import left_to_right, level
from shosa.mechanics.slices import Layer, PointForce, Slip, SlopeModel
from shosa_slope.arrays import Floats
from shosa_slope.retaining import bearing
from shosa_slope.retaining.soil import Soil
from shosa_slope.slips import profiles
from shosa_slope.slips.sequence import Resistance, Samples
from shosa_slope.works.equations import (
    effective_unit_weight,
    greatest_push,
    passive_factor,
    passive_resistance,
    sliding_resistance,
    uplift,
)

_MARGIN = 1e-3
_COVER_STRIPS = 10
_SOIL_KEYS = ("cohesion", "friction_angle", "unit_weight")


@dataclass(frozen=True, kw_only=True)
class Wall:
    """Its back is at `position`, and its base runs from there to `front` at the level `foot`.

    Its weight acts `offset` behind the middle of the base.
    """

    position: float
    front: float
    foot: float
    height: float
    weight: float
    offset: float = 0.0

    @property
    def base_width(self) -> float:
        return abs(self.front - self.position)

    @property
    def arm(self) -> float:
        """Of its weight about the toe, in m."""
        return self.base_width / 2 + self.offset

    @property
    def inwards(self) -> int:
        """1 where the soil that it holds lies to the right."""
        return 1 if self.position > self.front else -1

    def head_at(self, model: SlopeModel, x: float) -> float:
        """The height of the water above the level of its base, in m, by the water table or the pore pressure."""
        water = model.section.water_table
        head = -math.inf if water is None else float(level(left_to_right(water), x)) - self.foot
        pressure = float(model.pore_pressure_at(x, self.foot - _MARGIN))
        return max(head, pressure / model.section.water_unit_weight - _MARGIN) if pressure > 0 else head

    def layers_about(self, model: SlopeModel) -> list[Layer]:
        """Those under it, in front of it and behind it."""
        footing = self.footing(model)
        return [footing.under, *(layer for layer, _ in (*footing.ahead, *self._behind(model)))]

    def _behind(self, model: SlopeModel) -> tuple[tuple[Layer, float], ...]:
        return self._layers(model, self.position + self.inwards * _MARGIN, self.height)

    def soil_behind(self, model: SlopeModel) -> Soil:
        """The mean of the layers against its back."""
        shares = self._behind(model)
        heaviest = sum(share * (layer.saturated_unit_weight or layer.unit_weight).mean for layer, share in shares)
        return replace(_mean_soil(shares, {}), saturated_unit_weight=heaviest)

    def footing(self, model: SlopeModel) -> "Footing":
        """The wall in this ground. Its cover is the least over the passive wedge, which equation 14 takes as level."""
        section, cover = model.section, ground_in_front(model, self.position, self.front) - self.foot
        under = model.layer_at((self.position + self.front) / 2, self.foot - _MARGIN)
        ahead = self._layers(model, self.front, cover)
        if cover > _MARGIN:
            reach = cover * passive_factor(_mean_soil(ahead, {}).friction_angle)
            lowest = ground_in_front(model, self.position, self.front + np.sign(self.front - self.position) * reach)
            if lowest < self.foot + cover:
                cover = max(lowest - self.foot, 0.0)
                ahead = self._layers(model, self.front, cover)
        places = [self.position, self.front]
        if section.water_table is not None:
            places = profiles.between(left_to_right(section.water_table), *places)[:, 0].tolist()
        head = max(self.head_at(model, x) for x in places)
        return Footing(self, cover, section.layers[under], ahead, head, section.water_unit_weight)

    def _layers(self, model: SlopeModel, x: float, height: float) -> tuple[tuple[Layer, float], ...]:
        """Those at `x` from the base up through `height`, with their shares."""
        levels = self.foot + max(height, 0) * (np.arange(_COVER_STRIPS) + 0.5) / _COVER_STRIPS - _MARGIN
        strips = Counter(model.layers_at(x, levels).tolist())
        return tuple((model.section.layers[index], count / _COVER_STRIPS) for index, count in strips.items())

    def survives(self, slip: Slip) -> bool:
        """Unless the slip cuts it or carries it along."""
        scar = left_to_right(profiles.points(slip.outline))
        beside = not scar[0, 0] - _MARGIN <= self.position <= scar[-1, 0] + _MARGIN
        return beside or bool(level(scar, self.position) > self.foot + self.height - _MARGIN)

    def action(self, model: SlopeModel) -> tuple[PointForce, Resistance]:
        """At a third of the height, on slips that cut the wall. Those that pass under or over it get nothing."""
        resistance = self.footing(model).capacity
        reach = self.foot, self.foot + self.height
        force = PointForce(
            x=self.position, y=self.foot + self.height / 3, resistance=float(resistance({})), reach=reach
        )
        return force, resistance


@dataclass(frozen=True)
class Footing:
    """A wall in the ground as it now lies, with the layer `under` its base, and those `ahead` with their shares.

    The water stands `head` above its base, which is negative where it is lower.
    """

    wall: Wall
    cover: float
    under: Layer
    ahead: tuple[tuple[Layer, float], ...]
    head: float
    water_unit_weight: float

    @property
    def submergence(self) -> float:
        return max(self.head, 0.0)

    @property
    def weight(self) -> float:
        """The wall's, less the uplift, in kN/m."""
        return float(max(self.wall.weight - uplift(self.water_unit_weight, self.submergence, self.wall.base_width), 0))

    def soils(self, samples: Samples) -> tuple[Soil, Soil]:
        """That under the base, and that ahead with its effective unit weight."""
        ahead = _mean_soil(self.ahead, samples)
        if self.submergence:
            weight = effective_unit_weight(ahead.unit_weight, self.water_unit_weight, self.submergence, self.cover)
            ahead = replace(ahead, unit_weight=np.maximum(weight, 0))
        return _mean_soil(((self.under, 1.0),), samples), ahead

    def bearing_soil(self, samples: Samples) -> tuple[Soil, Any]:
        """That under the base with its effective unit weight, and the effective overburden beside it in kPa."""
        under, ahead, water = (
            _mean_soil(((self.under, 1.0),), samples),
            _mean_soil(self.ahead, samples),
            self.water_unit_weight,
        )
        below = bearing.weight_below(under, water, self.wall.base_width, self.head)
        overburden = bearing.effective_overburden(ahead, water, max(self.cover, 0.0), self.head)
        return replace(under, unit_weight=below), overburden

    def capacity(self, samples: Samples) -> Floats | float:
        """The force at a third of its height under which it slides, tips or fails in bearing, in kN/m."""
        wall, cover, sliding = self.wall, max(self.cover, 0.0), self.resistance(samples)
        passive = self._passive(self.soils(samples)[1])
        if not self.weight:
            return np.asarray(np.minimum(sliding, passive * cover / wall.height))
        under, overburden = self.bearing_soil(samples)
        holding = self.weight * wall.base_width / 2 + wall.weight * wall.offset + passive * cover / 3

        def bears(push: Floats) -> Any:
            width = np.minimum(2 * (holding - push * wall.height / 3) / self.weight, wall.base_width)
            loading = bearing.Loading(
                self.weight, np.maximum(push - passive, 0), np.maximum(width, _MARGIN), overburden
            )
            return (width > 0) & (bearing.capacity(under, loading) * width >= self.weight)

        return greatest_push(bears, np.minimum(sliding, 3 * holding / wall.height))

    def _passive(self, ahead: Soil) -> Any:
        factor = passive_factor(ahead.friction_angle)
        return passive_resistance(ahead.cohesion, ahead.unit_weight, max(self.cover, 0), factor)

    def resistance(self, samples: Samples) -> Floats | float:
        """Equation 14. None is left once slips in front have undermined the wall."""
        if self.cover < -_MARGIN:
            return 0.0
        under, ahead = self.soils(samples)
        sliding = sliding_resistance(under.cohesion, under.friction_angle, self.wall.base_width, self.weight)
        return np.asarray(sliding + self._passive(ahead))


def ground_in_front(model: SlopeModel, back: float, front: float) -> float:
    """The lowest ground over the wall's base."""
    return float(profiles.between(left_to_right(model.section.ground), back, front)[:, 1].min())


def _mean_soil(shares: tuple[tuple[Layer, float], ...], samples: Samples) -> Soil:
    return Soil(
        *(
            sum(share * samples.get((layer.name, key), getattr(layer, key).mean) for layer, share in shares)
            for key in _SOIL_KEYS
        )
    )
