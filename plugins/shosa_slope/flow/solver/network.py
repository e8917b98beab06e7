"""A mesh and its soils as a network: nodes that hold water, and links that carry it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from shosa_slope.arrays import Floats, Indices
from shosa_slope.flow.mesh.meshing import isotropic_scale
from shosa_slope.flow.mesh.triangles import SIDES, Mesh
from shosa_slope.flow.solver.factors import Factors
from shosa_slope.flow.solver.kernels import CELL, KNOT, KNOTS, LINK, NODE, Arrays, balance
from shosa_slope.flow.solver.pipes import Pipes

_Records: TypeAlias = NDArray[Any]

# The tables end at this α × suction.
_DRIEST = 1e4
# Van Genuchten's permeability falls vertically from saturation where n < 2. Gravity's bound takes a chord to here.
_CHORD = 0.02
# Dry soil keeps this share of the least permeability, and wet soil this storage in 1/m, so that every head is defined.
_LEAK, _LEAST_STORAGE = 1e-8, 1e-8
_NO_LINK = 1e-9
# Soil up to this many times tighter than its neighbour wets along with it. Beyond that, the depth wetted goes as √k.
_KEEPING_UP = 10.0


@dataclass(frozen=True, kw_only=True)
class Soil:
    """`permeability` is horizontal, in m/s, and `anisotropy` is k_h/k_v. `drainable` is θ_s − θ_r, or the yield.

    `curves` gives the effective saturation and relative permeability at suctions of the order of 1/`alpha`.
    Without it the soil has a free surface.
    """

    permeability: float
    anisotropy: float = 1.0
    drainable: float = 0.0
    specific_storage: float = 0.0
    curves: Callable[[Floats], tuple[Floats, Floats]] | None = None
    alpha: float = 0.0

    @property
    def per_step(self) -> float:
        """The inverse of the first suction in its table."""
        return self.alpha * (KNOTS - 1) ** 4 / _DRIEST if self.curves else 0.0


class Network:
    """`volumes` are the areas that the nodes stand for, and `conductances` the sums of their saturated links."""

    def __init__(self, mesh: Mesh, soils: Sequence[Soil], pipes: Pipes | None = None) -> None:
        self.mesh, self.soils, count = mesh, soils, len(mesh.nodes)
        self.levels = np.ascontiguousarray(mesh.nodes[:, 1])
        self.height = float(np.ptp(self.levels))
        self._means = np.array([soil.permeability / np.sqrt(soil.anisotropy) for soil in soils])
        knots = np.concatenate([_table(soil) for soil in soils])
        ends, layers, weights, areas = _links(mesh, soils)
        links = self._link_records(knots, ends, layers, weights)
        cells, cell_nodes, cell_layers, volumes = self._cell_records(ends, layers, areas)

        nodes = np.zeros(count, NODE)
        for name, owners in (("link", ends.ravel()), ("cell", cell_nodes)):
            counts = np.bincount(owners, minlength=count)
            nodes[f"last_{name}"], nodes[f"first_{name}"] = counts.cumsum(), counts.cumsum() - counts
        alphas = np.array([soil.alpha for soil in soils])[cell_layers]
        linear = np.where(alphas > 0, 0.01 / np.maximum(alphas, 1e-9), 0.0)
        nodes["linear"] = np.minimum.reduceat(linear, nodes["first_cell"].astype(np.intp))
        self.arrays = Arrays(knots, links, cells, nodes, (np.argsort(ends.ravel(), kind="stable") // 2).astype("u8"))
        self.pipes, self.pairs = pipes, ends
        self.volumes = np.bincount(cell_nodes, volumes, count)
        self.pores = np.bincount(cell_nodes, cells["pores"], count)
        self.conductances = np.bincount(ends.ravel(), np.repeat(np.abs(links["conductance"]), 2), count)
        self.leaks = np.bincount(ends.ravel(), np.repeat(links["leak"], 2), count)
        self.total_pores, self.total_conductance = float(self.pores.sum()), float(self.conductances.sum())
        self.factors = Factors(ends, count)

    def water(self, pressure: Floats) -> Floats:
        """What each node holds at these pressure heads, in m³/m."""
        by_node = np.empty((4, len(pressure)))
        balance(self.arrays, pressure, by_node, np.empty((len(self.pairs), 2)))
        return np.asarray(by_node[2])

    def set_pipes(self, pressure: Floats) -> tuple[Floats, Floats]:
        """Gives the kernels the tangent to the pipes' draw. Returns the draw, and how far the kernels overstate it."""
        assert self.pipes is not None
        drawn, tangent = self.pipes.drawn(pressure)
        self.arrays.nodes["drain"] = tangent
        return drawn, tangent * np.maximum(pressure, 0) - drawn

    def _link_records(self, knots: _Records, ends: Indices, layers: Indices, weights: Floats) -> _Records:
        run = self.mesh.nodes[ends[:, 0]] - self.mesh.nodes[ends[:, 1]]
        links = np.zeros(len(ends), LINK)
        links["upper"], links["lower"], links["table"] = ends[:, 0], ends[:, 1], layers * KNOTS
        links["conductance"] = weights * self._means[layers]
        links["leak"] = _LEAK * self._means[layers].min() * np.maximum(weights, 0)
        links["rise"], links["length"] = run[:, 1], np.hypot(*run.T)
        for index, soil in enumerate(self.soils):
            own, table = layers == index, knots[index * KNOTS : (index + 1) * KNOTS]
            links["per_step"][own], links["wet"][own] = soil.per_step, table["potential"][0]
            middle = links["middle"][own] = run[own, 1] / 2 * (soil.curves is not None)
            links["lacking"][own] = _potential(table, middle) + middle - table["potential"][0]
        return links

    def _cell_records(self, ends: Indices, layers: Indices, areas: Floats) -> tuple[_Records, Indices, Indices, Floats]:
        """Each node's Voronoi cell within each soil, in the order of the nodes."""
        mesh, kinds = self.mesh, len(self.soils)
        keys, corners = np.unique(mesh.triangles * kinds + mesh.layers[:, None], return_inverse=True)
        at_ends = np.searchsorted(keys, ends * kinds + layers[:, None])
        nodes, own = np.divmod(keys, kinds)
        thirds = np.bincount(corners.ravel(), np.repeat(mesh.areas / 3, 3))
        volumes = np.maximum(np.bincount(at_ends.ravel(), np.repeat(areas, 2), len(keys)), 0.1 * thirds)
        volumes *= np.bincount(own, thirds)[own] / np.bincount(own, volumes)[own]
        heights = np.zeros(len(keys))
        np.maximum.at(heights, at_ends[:, 0], self.levels[ends[:, 0]] - self.levels[ends[:, 1]])
        cells = np.zeros(len(keys), CELL)
        cells["table"], cells["height"] = own * KNOTS, np.maximum(heights, np.sqrt(volumes) / 4)
        cells["per_step"] = np.array([soil.per_step for soil in self.soils])[own]
        # A cell fills as soon as its node does. Beside a far looser soil it would swallow the water that should perch.
        permeabilities, loosest = self._means[own], np.zeros(len(mesh.nodes))
        np.maximum.at(loosest, nodes, permeabilities)
        filling = volumes * np.sqrt(np.minimum(1, _KEEPING_UP * permeabilities / loosest[nodes]))
        cells["pores"] = filling * np.array([soil.drainable for soil in self.soils])[own]
        cells["elastic"] = filling * np.array([max(soil.specific_storage, _LEAST_STORAGE) for soil in self.soils])[own]
        return cells, nodes, own, volumes


def _links(mesh: Mesh, soils: Sequence[Soil]) -> tuple[Indices, Indices, Floats, Floats]:
    """For each edge in each soil: its upper and lower node, its layer, and the sum of ½ cot of the angles that face it.

    The last array is the area that the edge gives to the Voronoi cell at each of its ends.
    """
    scales = isotropic_scale([soil.anisotropy for soil in soils])
    gradients = mesh.shape_gradients / scales[mesh.layers, None]
    halves = -np.einsum("tca,tca,t->tc", gradients[:, SIDES[:, 0]], gradients[:, SIDES[:, 1]], mesh.areas)
    first, second, count = mesh.triangles[:, SIDES[:, 0]], mesh.triangles[:, SIDES[:, 1]], len(mesh.nodes)
    keys = (np.minimum(first, second) * count + np.maximum(first, second)) * len(soils) + mesh.layers[:, None]
    keys, numbers = np.unique(keys, return_inverse=True)
    weights: Any = np.bincount(numbers.ravel(), halves.ravel())
    # The diagonal of a rectangle carries nothing.
    kept = np.abs(weights) > _NO_LINK
    pairs, layers = np.divmod(keys[kept], len(soils))
    ends = np.column_stack(np.divmod(pairs, count))
    ends = np.where(mesh.nodes[ends[:, :1], 1] >= mesh.nodes[ends[:, 1:], 1], ends, ends[:, ::-1])
    squares = (((mesh.nodes[ends[:, 0]] - mesh.nodes[ends[:, 1]]) * scales[layers]) ** 2).sum(axis=1)
    return ends, layers, weights[kept], weights[kept] * squares / 4


def _table(soil: Soil) -> _Records:
    table = np.zeros(KNOTS, KNOT)
    suction = table["suction"] = np.arange(KNOTS, dtype=float) ** 4 / (soil.per_step or 1.0)
    table["per_width"][:-1] = 1 / np.diff(suction)
    if soil.curves is not None:
        saturation, relative = (np.where(curve > 1e-40, curve, 0.0) for curve in soil.curves(suction))
        relative[-2:], saturation[-2:] = 0.0, saturation[-2]
        slices = np.diff(suction) * (relative[:-1] + relative[1:]) / 2
        table["potential"][:-1] = slices[::-1].cumsum()[::-1]
        end = int(np.searchsorted(suction, _CHORD / soil.alpha))
        chord = np.interp(suction, suction[[0, end]], relative[[0, end]], right=0.0)
        table["relative"], table["draining"], table["saturation"] = relative, np.maximum(relative, chord), saturation
    return table


def _potential(table: _Records, suction: Floats) -> Floats:
    drier = table[np.minimum(np.searchsorted(table["suction"], suction), KNOTS - 1)]
    relative = np.interp(suction, table["suction"], table["relative"])
    return np.asarray(drier["potential"] + (drier["suction"] - suction) * (relative + drier["relative"]) / 2)
