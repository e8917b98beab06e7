"""The ground under the fill as a column of cells, with the soil and the drainage of each."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import TypeAlias

import numpy as np

from shosa_embankment.filling.equations.compression import Array, Soil, per_logarithm, strain_under
from shosa_embankment.filling.equations.consolidation import drainage, radial_rate, well_resistance
from shosa_embankment.filling.equations.curve import Curve
from shosa_embankment.filling.equations.flow import Flow, potential
from shosa_embankment.filling.inputs.fill import FillingInputs
from shosa_embankment.filling.inputs.ground import GroundLayer, mean_of
from shosa_embankment.filling.inputs.overburden import WATER, overburden

# Values in place of the means, by the name of a layer, or of the fill, and a key.
Draw: TypeAlias = Mapping[tuple[str, str], float]
MEANS: Draw = {}

# Shosa's own: the slope of swelling and recompression over the virgin one, where none is given.
SWELLING_SHARE = 0.2
_CELLS, _FEWEST_CELLS = 56, 8
_LEAST_STRESS = 1e-3
_NEARLY_THROUGH = 0.05
# In kN/m³. The lightest peat is not without bound more compressible than clay.
_LEAST_BUOYANT_WEIGHT = 1.0


def drawn(layer: GroundLayer, key: str, draw: Draw) -> float:
    """A layer's property, and nil where it has none."""
    return draw.get((layer.name, key), mean_of(getattr(layer, key)))


def borne_stress(layer: GroundLayer, initial: Array) -> Array:
    """The mean p_c (kPa) as it is given, which in underconsolidated clay is below the present stress `initial`."""
    if layer.yield_stress:
        return np.full(np.shape(initial), layer.yield_stress.mean)
    return initial * (mean_of(layer.overconsolidation_ratio) or 1.0) + mean_of(layer.preoverburden)


def yield_stress(layer: GroundLayer, initial: Array, draw: Draw = MEANS) -> Array:
    """p_c (kPa) where the present effective stress is `initial`."""
    raised = initial * max(1.0, drawn(layer, "overconsolidation_ratio", draw)) + drawn(layer, "preoverburden", draw)
    return np.maximum(raised, drawn(layer, "yield_stress", draw))


@dataclass(frozen=True)
class Stratum:
    """Undrained layers in contact, whose water leaves only at the faces of the whole. `path` is H_d in m."""

    layers: range
    thickness: float
    top_drains: bool
    base_drains: bool
    path: float
    known: bool

    @property
    def slowing(self) -> float:
        """The factor on vertical flow that stands for a given path longer than the stratum's own."""
        return (self.thickness / (self.top_drains + self.base_drains) / self.path) ** 2


def strata(inputs: FillingInputs) -> list[Stratum]:
    """From the top down. One is `known` if the inputs say how it drains."""
    found = []
    for undrained, run in groupby(range(len(inputs.layers)), key=lambda index: inputs.layers[index].undrained):
        if not undrained:
            continue
        indices = list(run)
        layers = [inputs.layers[index] for index in indices]
        top = indices[0] > 0 or inputs.drained != "bottom"
        base = indices[-1] < len(inputs.layers) - 1 or inputs.drained != "top"
        thickness, given = sum(layer.thickness for layer in layers), [layer.drainage_path or 0 for layer in layers]
        faces, path = drainage(thickness, top + base, given)
        span, known = range(indices[0], indices[-1] + 1), bool(inputs.drained) or any(given)
        found.append(Stratum(span, thickness, top, faces == 2 or not top, path, known))
    return found


class Column:
    """Cells crowd toward each boundary. Doubling `fineness` doubles their number."""

    def __init__(self, inputs: FillingInputs, fineness: float = 1.0) -> None:
        self.inputs, self.strata = inputs, strata(inputs)
        depths = inputs.depths
        self._tip = (inputs.drains.depth or depths[-1]) if inputs.drains else 0.0
        edges, self.cells = [0.0], []
        for top, base in pairwise(depths):
            first, inside = len(edges) - 1, {self._tip, *(zone.depth for zone in inputs.treated_zones)}
            for start, end in pairwise([top, *sorted(at for at in inside if top + 1e-4 < at < base - 1e-4), base]):
                count = math.ceil(
                    fineness * max(_FEWEST_CELLS, math.ceil(_CELLS * math.sqrt((end - start) / depths[-1])))
                )
                edges += (start + (end - start) * np.sin(np.linspace(0, np.pi / 2, count + 1)[1:]) ** 2).tolist()
            self.cells.append(slice(first, len(edges) - 1))
        self.edges = np.array(edges)
        self.thickness, self.depth = np.diff(self.edges), (self.edges[:-1] + self.edges[1:]) / 2
        self.initial = np.maximum(overburden(inputs.layers, inputs.water_depth, self.depth), _LEAST_STRESS)
        self.undrained = self.by_cell([layer.undrained for layer in inputs.layers]) > 0
        self.curves = {layer.name: Curve(layer.compression_curve) for layer in inputs.layers if layer.compression_curve}
        self.void_ratio = self.by_cell([layer.void_ratio or 0.0 for layer in inputs.layers])
        for layer, cells in zip(inputs.layers, self.cells, strict=True):
            if layer.compression_curve and not layer.void_ratio:
                self.void_ratio[cells] = self.curves[layer.name].void_ratio(self.initial[cells])

    def by_cell(self, by_layer: list[float] | list[bool] | Array) -> Array:
        """Each layer's value in each of its cells."""
        return np.repeat(np.array(by_layer, dtype=float), [cells.stop - cells.start for cells in self.cells])

    def cells_of(self, layers: range) -> slice:
        """Those of several layers in contact."""
        return slice(self.cells[layers[0]].start, self.cells[layers[-1]].stop)

    def soil(self, draw: Draw = MEANS, modulus: Array | None = None) -> Soil:
        """A cell with a `modulus` (kPa) is treated. With no compressibility given, m_v √c_v is the same throughout."""
        size, count = self.depth.size, max((curve.indices.size - 1 for curve in self.curves.values()), default=0)
        slopes, bends = np.zeros((2, size)), np.zeros((2, size, count))
        soil = Soil(self.initial, self.initial.copy(), np.zeros(size, np.bool_), *slopes, *bends)
        if not self.inputs.settles:
            slopes[:] = self.undrained / np.sqrt(self.coefficients(draw)[0])
            return soil
        for layer, cells in zip(self.inputs.layers, self.cells, strict=True):
            self._compress(soil, layer, cells, draw)
        if modulus is not None and (treated := modulus > 0).any():
            soil.logarithmic[treated], soil.yielding[treated] = False, self.initial[treated]
            slopes[:, treated] = 1 / modulus[treated]
        return soil

    def possible_soils(self) -> list[Soil]:
        """Shosa's own rule where no compressibility is given: m_v may also go as 1/γ′, so that peat has more water."""
        soil, layers = self.soil(), self.inputs.layers
        alike = all(len({layers[index].unit_weight for index in stratum.layers}) == 1 for stratum in self.strata)
        if self.inputs.settles or self.inputs.degrees_given or alike:
            return [soil]
        buoyant = self.by_cell([max(layer.unit_weight - WATER, _LEAST_BUOYANT_WEIGHT) for layer in layers])
        return [soil, soil._replace(virgin=self.undrained / buoyant, swelling=self.undrained / buoyant)]

    def unfinished_strain(self, soil: Soil) -> Array:
        """By cell, what the ground's own weight has yet to cause where the mean yield stress is below it."""
        strain = np.zeros(self.depth.size)
        for layer, cells in zip(self.inputs.layers, self.cells, strict=True):
            if layer.undrained and layer.compression_index:
                initial = self.initial[cells]
                strain[cells] = soil.virgin[cells] * np.log(np.maximum(initial / borne_stress(layer, initial), 1))
        return np.asarray(strain * soil.logarithmic)

    def coefficients(self, draw: Draw = MEANS) -> tuple[Array, Array]:
        """c_v and c_h by cell. A layer with no c_v is as slow as the slowest of its stratum, and has no c_h."""
        layers = self.inputs.layers
        own = [drawn(layer, "consolidation_coefficient", draw) for layer in layers]
        vertical = np.ones(len(layers))
        for stratum in self.strata:
            slowest = min((own[index] for index in stratum.layers if own[index]), default=1.0)
            vertical[stratum.layers] = [own[index] or slowest for index in stratum.layers]
        horizontal = [drawn(layer, "horizontal_consolidation_coefficient", draw) for layer in layers]
        return self.by_cell(vertical), self.by_cell([given or c_v for given, c_v in zip(horizontal, own, strict=True)])

    def flow(self, soil: Soil, load: Array, draw: Draw = MEANS, *, drains: bool = True) -> Flow:
        """Permeabilities with which each cell has its c_v and c_h on average as it takes up `load` (kPa)."""
        vertical, horizontal = self.coefficients(draw)
        load, knee = np.maximum(load, _LEAST_STRESS), np.where(soil.logarithmic, soil.yielding, np.inf)
        for layer, cells in zip(self.inputs.layers, self.cells, strict=True):
            if curve := self.curves.get(layer.name):
                knee[cells] = np.maximum(knee[cells], curve.knee(self.initial[cells]))
        strain = strain_under(soil, load)
        slowing, sealed = np.ones(self.depth.size), np.zeros(self.edges.size, np.bool_)
        for stratum in self.strata:
            cells = self.cells_of(stratum.layers)
            slowing[cells] = stratum.slowing
            sealed[[cells.start, cells.stop]] = not stratum.top_drains, not stratum.base_drains
        storage = strain / (potential(self.initial + load, knee) - potential(self.initial, knee))
        rate = self.radial_rates(horizontal, horizontal * strain / load * WATER) if drains else 0 * horizontal
        return Flow(
            self.thickness, self.undrained * slowing * vertical * storage, knee, rate / slowing / vertical, sealed
        )

    def radial_rates(self, horizontal: Array, permeability: Array) -> Array:
        """Hansbo's λ (1/day) by cell, from c_h and k_h (m/day)."""
        drains, reached = self.inputs.drains, (self.depth < self._tip) & self.undrained
        if drains is None or not reached.any():
            return np.zeros(self.depth.size)
        resistance = np.full(self.depth.size, drains.resistance)
        if drains.discharge_capacity:
            # A tight layer shares its drain with the more permeable ones.
            shared = np.maximum(permeability, np.average(permeability[reached], weights=self.thickness[reached]))
            along = np.minimum(self.depth, self._tip)
            resistance += well_resistance(along, self.discharge_length, shared, drains.discharge_capacity)
        return np.asarray(reached * radial_rate(horizontal, drains.served, resistance))

    @property
    def discharge_length(self) -> float:
        """L (m): half of a drain that reaches a base that drains, and the whole of any other."""
        through = self._tip > self.edges[-1] - _NEARLY_THROUGH and self.inputs.drained == "both"
        return self._tip / 2 if through else self._tip

    def first_step(self, draw: Draw = MEANS) -> float:
        """In days: a small part of the time in which the quickest layer consolidates."""
        vertical, horizontal = self.coefficients(draw)
        sizes = self.by_cell([layer.thickness for layer in self.inputs.layers])
        rates = np.maximum(10 * vertical / sizes**2, self.radial_rates(horizontal, 0 * horizontal))
        return float(np.clip(1e-3 / rates[self.undrained].max(), 1e-4, 0.05))

    def _compress(self, soil: Soil, layer: GroundLayer, cells: slice, draw: Draw) -> None:
        if layer.volume_compressibility:
            soil.virgin[cells] = drawn(layer, "volume_compressibility", draw)
            soil.swelling[cells] = SWELLING_SHARE * soil.virgin[cells]
        if not layer.compression_index and not layer.compression_curve:
            return
        if curve := self.curves.get(layer.name):
            indices = curve.indices * (drawn(layer, "curve_factor", draw) or 1.0)
            corners = slice(0, indices.size - 1)
            soil.corners[cells, corners] = np.log(curve.stresses[1:-1])
            soil.changes[cells, corners] = per_logarithm(np.diff(indices), self.void_ratio[cells, None])
        else:
            indices = np.array([drawn(layer, "compression_index", draw)])
            soil.yielding[cells] = yield_stress(layer, self.initial[cells], draw)
        back = min(drawn(layer, "recompression_index", draw) or SWELLING_SHARE * indices.max(), indices.max())
        soil.logarithmic[cells] = True
        soil.virgin[cells] = per_logarithm(indices[0], self.void_ratio[cells])
        soil.swelling[cells] = per_logarithm(back, self.void_ratio[cells])
