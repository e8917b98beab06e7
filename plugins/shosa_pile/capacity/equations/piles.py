"""A pile in its ground, at many trial lengths at once. Depths count down from the pile head."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from shosa_pile.arrays import Flags, Floats, Integers
from shosa_pile.geometry import force_on_section, perimeter, section_area
from shosa_pile.ground.profiles import PileLayer
from shosa_pile.ground.soils import SHAFT_COEFFICIENT, TIP_COEFFICIENT
from shosa_pile.rules.equations import Formula

_HAIR = 1e-6


def shaft_resistance(diameter: Any, friction: Any) -> Any:
    """R_f of equation 2.5, in kN, from Σ l f in kN/m."""
    return perimeter(diameter) * friction


def tip_resistance(diameter: Any, unit_tip: Any) -> Any:
    """R_p of equation 2.5, in kN, from q_d in kPa."""
    return force_on_section(unit_tip, diameter)


def ultimate_resistance(shaft: Any, tip: Any) -> Any:
    """R_u of equation 2.5, in kN."""
    return shaft + tip


@dataclass(frozen=True)
class Resistance:
    """By a rule's formula. NaN where it needs a strength that is not known."""

    unit_shaft: Floats
    by_layer: Floats
    unit_tip: Floats
    tip: Floats

    @property
    def shaft(self) -> Floats:
        return np.asarray(self.by_layer.sum(axis=1))

    @property
    def ultimate(self) -> Floats:
        return np.asarray(ultimate_resistance(self.shaft, self.tip))


class Pile:
    """Arrays have a row for each of `lengths`, and those of the shaft a column for each of `layers`.

    A tip on a boundary stands in the layer above it. `tip_layer` is the weakest within `tip_zone` of the tip.
    """

    def __init__(
        self,
        layers: Sequence[PileLayer],
        diameter: float,
        lengths: Floats,
        *,
        tip_zone: float = 0.0,
        strength_per_blow: float | None = None,
    ) -> None:
        self.layers, self.diameter, self.lengths = tuple(layers), diameter, lengths
        self.perimeter, self.area = perimeter(diameter), section_area(diameter)
        self._strength_per_blow = math.nan if strength_per_blow is None else strength_per_blow
        self.tops, self.bottoms = np.array([(layer.top, layer.bottom) for layer in layers]).T
        embedded = np.minimum(lengths[:, None], self.bottoms) - self.tops
        self.embedded = np.where(embedded > _HAIR, embedded, 0)
        self.n_value, self.n_error, self.nearest_n, point_error = np.zeros((4, *embedded.shape))
        self.from_statistics, point_from_statistics = np.zeros((2, *embedded.shape), dtype=bool)
        for place, layer in enumerate(layers):
            if layer.estimate is None:
                continue
            # Each length asks for the mean down to the layer's depth nearest its tip, and for N at that depth.
            depths, row = np.unique_inverse(np.clip(lengths, layer.top, layer.bottom))
            found = layer.estimate(np.append(np.full(len(depths), layer.top), depths), np.tile(depths, 2))
            self.n_value[:, place], self.nearest_n[:, place] = found.value.reshape(2, -1)[:, row]
            self.n_error[:, place], point_error[:, place] = found.error.reshape(2, -1)[:, row]
            self.from_statistics[:, place], point_from_statistics[:, place] = found.count.reshape(2, -1)[:, row] == 0

        self.last_layer: Integers = np.minimum(np.searchsorted(self.bottoms, lengths - _HAIR), len(layers) - 1)
        rows, zone = np.arange(len(lengths)), tip_zone * diameter
        in_zone = self.within(zone, zone) if zone else np.zeros(embedded.shape, dtype=bool)
        in_zone[rows, self.last_layer] = True
        carries = np.array([layer.estimate is not None for layer in layers])
        self.tip_layer: Integers = np.where(in_zone, np.where(carries, self.nearest_n, -1), np.inf).argmin(axis=1)
        self.tip_n, self.tip_error = self.nearest_n[rows, self.tip_layer], point_error[rows, self.tip_layer]
        self.tip_from_statistics = point_from_statistics[rows, self.tip_layer]

    def within(self, above: float, below: float) -> Flags:
        """Which layers reach into the zone from `above` each tip to `below` it."""
        tips = self.lengths[:, None]
        return np.asarray((self.bottoms > tips - above + _HAIR) & (self.tops < tips + below - _HAIR))

    def strength(self, place: int, n_value: Floats) -> Floats:
        """c_u of a layer where its N is `n_value`. NaN where it is not known, and outside clay."""
        layer = self.layers[place]
        if layer.soil != "clay":
            return np.full_like(n_value, math.nan)
        return self._strength_per_blow * n_value if layer.strength is None else np.full_like(n_value, layer.strength)

    def resistance(self, formula: Formula) -> Resistance:
        """Equation 2.5."""
        unit_shaft, unit_tip = np.zeros(self.embedded.shape), np.zeros(len(self.lengths))
        for place, layer in enumerate(self.layers):
            if layer.estimate is None:
                continue
            n_value, here = self.n_value[:, place], self.tip_layer == place
            unit_shaft[:, place] = formula.shaft[layer.soil](n_value, self.strength(place, n_value))
            if layer.soil in formula.tip and here.any():
                unit_tip[here] = formula.tip[layer.soil](self.tip_n[here], self.strength(place, self.tip_n[here]))
        unit_shaft[self.embedded == 0] = 0
        by_layer = shaft_resistance(self.diameter, self.embedded * unit_shaft)
        return Resistance(unit_shaft, by_layer, unit_tip, tip_resistance(self.diameter, unit_tip))

    @cached_property
    def on_bearing_stratum(self) -> Flags:
        """Section 1.1: N of 30 in sand; in clay, N of 20 or q_u of 4 kgf/cm²."""
        least = np.array([20 if layer.soil == "clay" else 30 for layer in self.layers])
        strong = np.array([layer.soil == "clay" and (layer.strength or 0) >= 196.13 for layer in self.layers])
        return np.asarray((self.tip_n >= least[self.tip_layer] - _HAIR) | strong[self.tip_layer])

    @cached_property
    def blow_areas(self) -> Floats:
        """What each of the three coefficients multiplies: U Σ l N in sand and in clay, and A N_p."""
        return self._by_coefficient(self.n_value, self.tip_n)

    @cached_property
    def blow_area_errors(self) -> Floats:
        """The errors of N add in full within a coefficient, so that splitting a layer changes nothing."""
        return self._by_coefficient(self.n_error, self.tip_error)

    @cached_property
    def mean_n(self) -> Floats:
        """The mean N that each coefficient meets, or NaN where it meets no ground."""
        areas = self._by_coefficient(np.ones_like(self.n_value), np.ones_like(self.tip_n))
        return np.asarray(self.blow_areas / np.where(areas > 0, areas, math.nan))

    def _by_coefficient(self, shaft: Floats, tip: Floats) -> Floats:
        shares = np.zeros((len(self.layers), 3))
        for place, layer in enumerate(self.layers):
            if layer.estimate is not None:
                shares[place, SHAFT_COEFFICIENT[layer.soil]] = 1
        result = self.perimeter * (self.embedded * shaft) @ shares
        result[:, TIP_COEFFICIENT] = self.area * tip * shares.sum(axis=1)[self.tip_layer]
        return np.asarray(result)
