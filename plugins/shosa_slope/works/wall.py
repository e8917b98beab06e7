"""A retaining wall in the ground, and the soil that it resists with."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from shosa.mechanics.lines import left_to_right, level
from shosa.mechanics.slices import Layer, PointForce, Slip, SlopeModel
from shosa_slope.arrays import Floats
from shosa_slope.slips import profiles
from shosa_slope.slips.sequence import Resistance, Samples
from shosa_slope.works.equations import (
    effective_unit_weight,
    passive_factor,
    passive_resistance,
    sliding_resistance,
    uplift,
)

_MARGIN = 1e-3
_COVER_STRIPS = 10
_SOIL_KEYS = ("cohesion", "friction_angle", "unit_weight")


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

    def footing(self, model: SlopeModel) -> "Footing":
        """The wall in this ground. Its cover is the least over the passive wedge, which equation 14 takes as level."""
        section, cover = model.section, ground_in_front(model, self.position, self.front) - self.foot
        under = model.layer_at((self.position + self.front) / 2, self.foot - _MARGIN)
        ahead = self._ahead(model, cover)
        if cover > _MARGIN:
            reach = cover * passive_factor(_mean_soil(ahead, {}).friction_angle)
            lowest = ground_in_front(model, self.position, self.front + np.sign(self.front - self.position) * reach)
            if lowest < self.foot + cover:
                cover = max(lowest - self.foot, 0.0)
                ahead = self._ahead(model, cover)
        submergence = 0.0
        if section.water_table is not None:
            water = profiles.between(left_to_right(section.water_table), self.position, self.front)
            submergence = max(float(water[:, 1].max()) - self.foot, 0.0)
        return Footing(self, cover, section.layers[under], ahead, submergence, section.water_unit_weight)

    def _ahead(self, model: SlopeModel, cover: float) -> tuple[tuple[Layer, float], ...]:
        levels = self.foot + max(cover, 0) * (np.arange(_COVER_STRIPS) + 0.5) / _COVER_STRIPS - _MARGIN
        strips = Counter(_layers_at(model, self.front, levels))
        return tuple((model.section.layers[index], count / _COVER_STRIPS) for index, count in strips.items())

    def survives(self, slip: Slip) -> bool:
        """Unless the slip cuts it or carries it along."""
        scar = left_to_right(profiles.points(slip.outline))
        beside = not scar[0, 0] - _MARGIN <= self.position <= scar[-1, 0] + _MARGIN
        return beside or bool(level(scar, self.position) > self.foot + self.height - _MARGIN)

    def action(self, model: SlopeModel) -> tuple[PointForce, Resistance]:
        """At a third of the height, on slips that cut the wall. Those that pass under or over it get nothing."""
        resistance = self.footing(model).resistance
        reach = self.foot, self.foot + self.height
        force = PointForce(
            x=self.position, y=self.foot + self.height / 3, resistance=float(resistance({})), reach=reach
        )
        return force, resistance


@dataclass(frozen=True)
class Footing:
    """A wall in the ground as it now lies, with the layer `under` its base, and those `ahead` with their shares.

    Its base is `submergence` below the water table.
    """

    wall: Wall
    cover: float
    under: Layer
    ahead: tuple[tuple[Layer, float], ...]
    submergence: float
    water_unit_weight: float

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

    def resistance(self, samples: Samples) -> Floats | float:
        """None is left once slips in front have undermined the wall."""
        if self.cover < -_MARGIN:
            return 0.0
        under, ahead = self.soils(samples)
        sliding = sliding_resistance(under.cohesion, under.friction_angle, self.wall.base_width, self.weight)
        factor = passive_factor(ahead.friction_angle)
        return np.asarray(sliding + passive_resistance(ahead.cohesion, ahead.unit_weight, max(self.cover, 0), factor))


def ground_in_front(model: SlopeModel, back: float, front: float) -> float:
    """The lowest ground over the wall's base."""
    return float(profiles.between(left_to_right(model.section.ground), back, front)[:, 1].min())


def _layers_at(model: SlopeModel, x: float, levels: Floats) -> list[int]:
    """The layer at each of rising `levels`. Layers lie in order, so only their boundaries have to be looked for."""
    layer_at = cache(lambda place: model.layer_at(x, float(levels[place])))

    def between(low: int, high: int) -> list[int]:
        if layer_at(low) == layer_at(high):
            return [layer_at(low)] * (high - low + 1)
        return between(low, (low + high) // 2) + between((low + high) // 2 + 1, high)

    return between(0, levels.size - 1)


def _mean_soil(shares: tuple[tuple[Layer, float], ...], samples: Samples) -> Soil:
    return Soil(
        *(
            sum(share * samples.get((layer.name, key), getattr(layer, key).mean) for layer, share in shares)
            for key in _SOIL_KEYS
        )
    )
