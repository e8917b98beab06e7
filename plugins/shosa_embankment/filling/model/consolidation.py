"""The share of each stage's load that the ground has taken up, at each depth."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from shosa_embankment.filling.equations.compression import Array
from shosa_embankment.filling.equations.flow import consolidate, steps
from shosa_embankment.filling.equations.gain import gaining_stress
from shosa_embankment.filling.inputs.fill import FillingInputs
from shosa_embankment.filling.inputs.ground import YIELD_KEYS
from shosa_embankment.filling.inputs.overburden import overburden
from shosa_embankment.filling.model.column import Stratum, strata, yield_stress
from shosa_embankment.filling.model.geometry import drained_span, influences, placing_days
from shosa_embankment.filling.model.loading import State
from shosa_embankment.filling.model.settling import Settling

# A time factor by which nothing is left to consolidate, however unlike the layers are.
_COMPLETE = 1e4


class Place(NamedTuple):
    """Among the drains or beside them. `cover` is the depth (m) of a treated zone overhead, which lets no water by."""

    drains: bool = True
    cover: float = 0.0


AMONG_DRAINS, BESIDE_DRAINS = Place(), Place(drains=False)


def without_drainage(inputs: FillingInputs) -> list[str]:
    """The names of the layers that gain strength, but whose drainage is not known."""
    unknown = (inputs.layers[index] for stratum in strata(inputs) if not stratum.known for index in stratum.layers)
    return [layer.name for layer in unknown if layer.gains]


class Consolidation:
    """U of each load is what it adds to the effective stress of the centre line, over the stress that it adds there.

    Where the layers have no compressibility the loads do not interact, and each is taken as uniform with depth.
    """

    def __init__(self, inputs: FillingInputs) -> None:
        self.inputs, self.settling = inputs, Settling(inputs)
        self.column = self.settling.column
        self._found: dict[tuple[bytes, Place], Array] = {}

    def added_stresses(self, x: ArrayLike, depth: ArrayLike) -> Array:
        """The vertical stress (kPa) that each stage adds, along the first axis."""
        loading = self.settling.loading
        added = influences(self.inputs, x, depth, loading.make_up)
        return np.asarray(added * loading.weights.reshape(-1, *[1] * (added.ndim - 1)))

    def gaining_stress(self, state: State, layer: int, x: ArrayLike, depth: ArrayLike, added: Array) -> Array:
        """Σ Δp U (kPa) beyond the yield stress, at points of a layer. `added` is `added_stresses` at those points."""
        reached, width = self._across(state, layer, x, depth), self.inputs.base_width
        from_toe = np.minimum(x, width - np.asarray(x))
        for zone in self.inputs.treated_zones:
            if zone.depth < self.inputs.depths[layer + 1] and not self.inputs.degrees_given:
                start, end = zone.span(width)
                covered = np.minimum(reached, self._across(state, layer, x, depth, zone.depth))
                reached = np.where((from_toe >= start) & (from_toe <= end), covered, reached)
        initial = np.maximum(overburden(self.inputs.layers, self.inputs.water_depth, depth), 0)
        soil = self.inputs.layers[layer]
        margin = yield_stress(soil, initial) - initial
        if (curve := self.column.curves.get(soil.name)) and not soil.given(*YIELD_KEYS):
            margin = np.maximum(curve.knee(np.maximum(initial, self.column.initial[0])) - initial, 0)
        return np.asarray(gaining_stress(np.sum(reached * added[: state.stage + 1], axis=0), margin))

    def degrees(self, state: State, layer: int, depth: ArrayLike, place: Place = AMONG_DRAINS) -> Array:
        """U by (load, depth) in one layer."""
        stratum, column = self._stratum(layer), self.column
        cells = column.cells_of(stratum.layers)
        depths = [column.edges[cells.start], *column.depth[cells], column.edges[cells.stop]]
        found = []
        for reached in self._by_cell(state, layer, place)[:, cells]:
            begun = stratum.known and reached.any()
            top = 1.0 if begun and stratum.top_drains else reached[0]
            base = 1.0 if begun and stratum.base_drains else reached[-1]
            found.append(np.interp(np.asarray(depth, dtype=float), depths, [top, *reached, base]))
        return np.array(found)

    def summary(self, state: State, layer: int) -> tuple[Array, Array]:
        """The mean and the lowest U of each load in one layer, on the centre line."""
        cells = self.column.cells[layer]
        reached = self._by_cell(state, layer, AMONG_DRAINS)[:, cells]
        return np.average(reached, axis=1, weights=self.column.thickness[cells]), reached.min(axis=1)

    def course(self) -> tuple[Array, Array, Array]:
        """The days of the planned work by theory, and the total and effective stress added by (day, cell)."""
        spans = placing_days(self.inputs)
        end = spans[-1][1] + (self.inputs.lifts[-1].waiting_time or 0)
        return self._run(spans, self._loads, end, AMONG_DRAINS)

    def _across(self, state: State, layer: int, x: ArrayLike, depth: ArrayLike, cover: float = 0.0) -> Array:
        reached = self.degrees(state, layer, depth, Place(cover=cover))
        if self.inputs.drains is None:
            return reached
        left, right = drained_span(self.inputs)
        among = (np.asarray(x) >= left) & (np.asarray(x) <= right)
        return np.where(among, reached, self.degrees(state, layer, depth, Place(drains=False, cover=cover)))

    def _stratum(self, layer: int) -> Stratum:
        return next(stratum for stratum in self.column.strata if layer in stratum.layers)

    def _by_cell(self, state: State, layer: int, place: Place) -> Array:
        progress = state.progress[:, layer]
        if not self._stratum(layer).known:
            return np.outer(progress * self.inputs.degrees_given, np.ones(self.column.depth.size))
        if self.inputs.degrees_given:
            return np.array([self._with_average(layer, degree) for degree in progress])
        if (key := (progress.tobytes(), place)) not in self._found:
            self._found[key] = self._by_theory(progress, place)
        return self._found[key]

    def _by_theory(self, ages: Array, place: Place) -> Array:
        starts, loads = ages[0] - ages, self._loads[: ages.size]
        spans = [(at, at + (lift.filling_time or 0)) for at, lift in zip(starts, self.inputs.lifts, strict=False)]
        if self.inputs.settles:
            taken = [self._run(spans[:n], loads[:n], ages[0], place)[2][-1] for n in range(1, ages.size + 1)]
            shares = np.diff(taken, axis=0, prepend=0) / np.maximum(loads, 1e-9)
        else:
            alone = zip(spans, loads, ages, strict=True)
            shares = np.array(
                [self._run([(0, end - at)], load[None], age, place)[2][-1] / load for (at, end), load, age in alone]
            )
        return np.asarray(np.clip(shares, 0, 1) * (ages > 0)[:, None])

    def _with_average(self, layer: int, degree: float) -> Array:
        """One degree for a stage is the average of the stratum's layers that gain; one for each layer, its own."""
        by_layer = any(len(stage.degree_of_consolidation or ()) > 1 for stage in self.inputs.stages)
        over = [layer] if by_layer else [n for n in self._stratum(layer).layers if self.inputs.layers[n].gains]
        cells = self.column.cells_of(range(over[0], over[-1] + 1))
        means = np.average(self._isochrones[:, cells], axis=1, weights=self.column.thickness[cells])
        after = min(max(int(np.searchsorted(means, degree)), 1), means.size - 1)
        share = (degree - means[after - 1]) / max(means[after] - means[after - 1], 1e-300)
        return np.asarray((1 - share) * self._isochrones[after - 1] + share * self._isochrones[after])

    @cached_property
    def _isochrones(self) -> Array:
        """U by (moment, cell) under the whole fill, from none to complete."""
        column, load = self.column, np.maximum(self._loads.sum(axis=0), 1e-9)
        longest = max(item.path for item in column.strata) ** 2 / column.coefficients()[0].min()
        reached = self._run([(0, 0)], load[None], _COMPLETE * longest, BESIDE_DRAINS, fineness=4)[2] / load
        return np.maximum.accumulate(np.vstack([np.clip(reached, 0, 1), np.ones(load.size)]))

    @cached_property
    def _loads(self) -> Array:
        added = self.settling.centre.added(self.settling.loading)
        return added if self.inputs.settles else np.outer(added[:, 0], np.ones(self.column.depth.size))

    def _run(
        self, spans: ArrayLike, loads: Array, day: float, place: Place, fineness: float = 1
    ) -> tuple[Array, Array, Array]:
        """Untreated ground, since only that gains strength."""
        column, lasting, found = self.column, self._loads[: len(self.inputs.stages)].sum(axis=0), []
        timing = steps(spans, [day], column.first_step(), fineness)
        for soil in column.possible_soils():
            flow = column.flow(soil, lasting, drains=place.drains)
            face = int(np.abs(column.edges - place.cover).argmin())
            if face and column.undrained[face - 1]:
                flow.sealed[face] = True
            found.append(consolidate(soil, flow, timing, loads)[0])
        return timing.days, timing.placed @ loads, np.min(found, axis=0)
