"""The settlement of the centre line: the load that is left once the fill has sunk, and its course in time."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from shosa_embankment.filling.equations.compression import Array, Soil, per_logarithm, strain_under
from shosa_embankment.filling.equations.flow import consolidate, steps
from shosa_embankment.filling.equations.sinking import buoyant_relief, secondary_cycles, time_to_reach
from shosa_embankment.filling.equations.stress import horizontal_stress, plane_strain
from shosa_embankment.filling.inputs.fill import FILL, FillingInputs
from shosa_embankment.filling.inputs.overburden import WATER
from shosa_embankment.filling.model.column import MEANS, Column, Draw, drawn
from shosa_embankment.filling.model.geometry import (
    end_of_work,
    influences,
    least_modulus_under_crest,
    placing_days,
    treated_modulus,
)

POISSON_UNDRAINED, POISSON_DRAINED = 0.5, 0.3
END_OF_PRIMARY = 0.9


class Loading(NamedTuple):
    """`weights` (kN/m³) are by stage, less the `relief` (kPa) of buoyancy. `make_up` (m) is the extra fill placed."""

    weights: Array
    make_up: float = 0.0
    relief: float = 0.0


@dataclass(frozen=True, eq=False)
class History:
    """Stresses (kPa) and each cell's settlement (m), by (day, cell). No cell's swelling is counted.

    The last row is the final one: the primary consolidation complete, and the secondary to the end of the design life.
    """

    days: Array
    load: Array
    excess: Array
    immediate: Array
    primary: Array
    secondary: Array

    @cached_property
    def total(self) -> Array:
        """Of the ground surface, by day."""
        return np.asarray((self.immediate + self.primary + self.secondary).sum(axis=1))

    @property
    def final(self) -> Array:
        """By cell."""
        return np.asarray(self.immediate[-1] + self.primary[-1] + self.secondary[-1])

    def row(self, day: float) -> int:
        """That of a day that was asked for, after any change of load on it."""
        return int(np.searchsorted(self.days, day, side="right")) - 1


class Vertical:
    """The ground under one point of the section, `x` m from the toe, with the treated `modulus` by cell."""

    def __init__(self, column: Column, x: float, modulus: Array) -> None:
        self.column, self.modulus, self._x = column, modulus, x
        inputs = column.inputs
        # Stress is linear in the make-up fill, so two cases give all the others.
        self._vertical = [influences(inputs, x, column.depth, make_up) for make_up in (0, 1)]

    @cached_property
    def _horizontal(self) -> list[Array]:
        return [influences(self.column.inputs, self._x, self.column.depth, up, horizontal_stress) for up in (0, 1)]

    def added(self, loading: Loading) -> Array:
        """Δp (kPa) by (stage, cell)."""
        return _under(loading, self._vertical)

    def elastic(self, loading: Loading, draw: Draw) -> Array:
        """The immediate strain by (stage, cell). A treated zone has its own modulus."""
        column = self.column
        moduli = [drawn(layer, "elastic_modulus", draw) or np.inf for layer in column.inputs.layers]
        if min(moduli) == np.inf:
            return np.zeros(self._vertical[0].shape)
        poisson = np.where(column.undrained, POISSON_UNDRAINED, POISSON_DRAINED)
        strain = plane_strain(self.added(loading), _under(loading, self._horizontal), column.by_cell(moduli), poisson)
        return np.asarray(strain * (self.modulus == 0))

    def settled(self, soil: Soil, loading: Loading, draw: Draw) -> float:
        """The immediate and primary settlement (m) under the lasting fill."""
        lasting = slice(len(self.column.inputs.stages))
        strain = strain_under(soil, self.added(loading)[lasting].sum(axis=0))
        return float(self.column.thickness @ (strain + self.elastic(loading, draw)[lasting].sum(axis=0)))


def _under(loading: Loading, cases: list[Array]) -> Array:
    return np.asarray(loading.weights[:, None] * (cases[0] + loading.make_up * (cases[1] - cases[0])))


class Settling:
    """The centre line of one fill. Doubling `fineness` halves its cells and its steps of time."""

    def __init__(self, inputs: FillingInputs, fineness: float = 1.0) -> None:
        self.inputs, self.fineness, self.column = inputs, fineness, Column(inputs, fineness)
        self.centre = Vertical(self.column, inputs.base_width / 2, least_modulus_under_crest(inputs, self.column.depth))

    @cached_property
    def loading(self) -> Loading:
        """At the mean properties."""
        return self.balanced(MEANS)

    def balanced(self, draw: Draw) -> Loading:
        """The load that agrees with the settlement that it causes, by which it floats and is made up."""
        if not self.inputs.settles:
            return self._sunk(0.0, 0.0, draw)
        return self._solved(draw, self._later if self.inputs.make_up_fill else None)

    @cached_property
    def needed_make_up(self) -> float:
        """The extra fill (m) with which the crest would end at the last stage's height."""
        return self._solved(MEANS, self._later).make_up

    def history(self, days: ArrayLike = (), draw: Draw = MEANS, loading: Loading | None = None) -> History:
        """Up to the end of the design life and of the work, with a row for each of `days`."""
        inputs, column, lasting = self.inputs, self.column, len(self.inputs.stages)
        loading = loading or (self.balanced(draw) if draw else self.loading)
        soil, spans = column.soil(draw, self.centre.modulus), placing_days(inputs)
        added, elastic = self.centre.added(loading), self.centre.elastic(loading, draw)
        final = added[:lasting].sum(axis=0)
        origin = float(np.average(np.mean(spans[:lasting], axis=1), weights=added[:lasting, 0] + 1e-9))
        if inputs.preload:
            spans.append((end_of_work(inputs),) * 2)
            added, elastic = np.vstack([added, -added[-1]]), np.vstack([elastic, -elastic[-1]])
        wanted = [inputs.last_day, end_of_work(inputs), *np.atleast_1d(days)]
        timing = steps(spans, wanted, column.first_step(draw), self.fineness)
        effective, strain = consolidate(soil, column.flow(soil, final, draw), timing, added)
        strain = np.maximum.accumulate(np.vstack([strain, strain_under(soil, final)]))
        strain *= 1 + column.unfinished_strain(soil) / np.maximum(strain[-1], 1e-12)
        placed, moments = timing.placed[[*range(timing.days.size), -1]], np.append(timing.days, np.inf)
        indices = column.by_cell([drawn(layer, "secondary_compression_index", draw) for layer in inputs.layers])
        creep = per_logarithm(indices * (self.centre.modulus == 0), column.void_ratio) * column.thickness
        ended = time_to_reach(timing.days, strain[:-1], END_OF_PRIMARY * strain[-1])
        cycles = secondary_cycles(np.append(timing.days, timing.days[-1])[:, None] - origin, ended - origin)
        return History(
            days=moments,
            load=placed @ added,
            excess=placed @ added - np.vstack([effective, final]),
            immediate=np.maximum.accumulate(placed @ elastic + strain * ~column.undrained) * column.thickness,
            primary=strain * column.undrained * column.thickness,
            secondary=creep * cycles,
        )

    def profile(self, xs: Array) -> Array:
        """The immediate and primary settlement (m) under the lasting fill, across the section."""
        verticals = (Vertical(self.column, x, treated_modulus(self.inputs, x, self.column.depth)) for x in xs)
        column, found = self.column, []
        for vertical in verticals:
            soil = column.soil(MEANS, vertical.modulus)
            found.append(
                vertical.settled(soil, self.loading, MEANS) + column.thickness @ column.unfinished_strain(soil)
            )
        return np.array(found)

    @cached_property
    def _later(self) -> float:
        """What creep, a preload and the ground's own weight add (m) to the settlement of a made-up fill."""
        later, soil = 0.0, self.column.soil(MEANS, self.centre.modulus)
        creeps = any(layer.secondary_compression_index for layer in self.inputs.layers)
        if self.inputs.preload or creeps or self.column.unfinished_strain(soil).any():
            for _ in range(3):
                loading = self._solved(MEANS, later)
                later = self.history(loading=loading).total[-1] - self.centre.settled(soil, loading, MEANS)
        return later

    def _solved(self, draw: Draw, later: float | None) -> Loading:
        """With a settlement that comes `later`, the fill makes up for both."""
        soil, deepest = self.column.soil(draw, self.centre.modulus), self.inputs.depths[-1]

        def loading(sunk: float) -> Loading:
            return self._sunk(sunk, 0.0 if later is None else sunk + later, draw)

        def surplus(sunk: float) -> float:
            return self.centre.settled(soil, loading(sunk), draw) - sunk

        if later is None and self.inputs.buoyancy is False:
            return loading(0.0)
        # The checks refuse a settlement anywhere near the deepest.
        return loading(deepest if surplus(deepest) >= 0 else brentq(surplus, 0, deepest, xtol=1e-9))

    def _sunk(self, sunk: float, make_up: float, draw: Draw) -> Loading:
        inputs = self.inputs
        weight = draw.get((FILL, "fill_unit_weight"), inputs.fill_unit_weight.mean)
        thickness = inputs.stages[-1].height + make_up
        relief = 0.0 if inputs.buoyancy is False else buoyant_relief(sunk, inputs.water_depth, thickness, WATER)
        weights = np.full(len(inputs.lifts), weight)
        weights[: len(inputs.stages)] = max(weight - relief / thickness, 0.0)
        return Loading(weights, make_up, relief)
