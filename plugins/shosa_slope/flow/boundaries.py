"""A problem's boundaries and drains, at the nodes of a mesh."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from shosa.checks import InputError
from shosa_slope.arrays import Floats, Indices
from shosa_slope.flow.inputs.section import Drain, Sealing
from shosa_slope.flow.mesh.triangles import SIDES, Mesh
from shosa_slope.flow.pipe_rows import pipes_on
from shosa_slope.flow.problem import Problem
from shosa_slope.flow.solver.newton import Forcing

NOWHERE = -1
_AT_THE_LEVEL = 1e-9


class Boundaries:
    """`edges` holds those of each condition, and `pipes` any rows of pipes.

    `drained` gives the number of each node's drain, or NOWHERE.
    """

    def __init__(self, problem: Problem, mesh: Mesh) -> None:
        self.conditions, self._levels, count = problem.conditions, mesh.nodes[:, 1], len(mesh.nodes)
        drawn = mesh.nodes[mesh.outline]
        on = problem.governed(drawn)
        if empty := [number for number, chosen in enumerate(on, start=1) if not chosen.any()]:
            raise InputError(f"seepage.boundaries[{empty[0]}] touches no soil, or later boundaries cover all of it.")
        self.edges = [mesh.outline[chosen] for chosen in on]
        self._nodes = [np.unique(edges) for edges in self.edges]
        self._open, self._faces = np.zeros(count, dtype=bool), np.full(count, NOWHERE)
        self._catchments: dict[int, Any] = {}
        widths = _catching_widths(drawn, problem.sealing)
        for index, condition in reversed(list(enumerate(self.conditions))):
            if condition.kind != "head":
                nodes = self._nodes[index]
                self._faces[nodes[~self._open[nodes]]] = index
                self._open[nodes] = True
            if condition.kind == "rainfall":
                self._catchments[index] = np.bincount(self.edges[index].ravel(), widths[on[index]].ravel(), count)
        self.drained = np.full(count, NOWHERE)
        drains = [(drain, self._add_drain(problem, mesh, index, drain)) for index, drain in enumerate(problem.drains)]
        self.pipes = pipes_on(problem, mesh, [(drain, along) for drain, along in drains if drain.spacing])
        if (problem.outline.ground[1:-1, 1] <= problem.outline.base + problem.outline.near).any():
            self._require_everywhere(mesh)

    def at(self, time: float, rain_time: float | None = None) -> Forcing:
        """Just before `time`. The rain may be that of another time, such as the middle of a step."""
        fixed, pressures, rain = np.zeros_like(self._open), np.zeros(len(self._open)), np.zeros(len(self._open))
        for _, head, nodes in self._pools(time):
            fixed[nodes], pressures[nodes] = True, head - self._levels[nodes]
        for index, catchment in self._catchments.items():
            rain += self.conditions[index].at(time if rain_time is None else rain_time) * catchment
        rain[fixed] = 0.0
        return Forcing(fixed, pressures, self._open & ~fixed, rain)

    def owners(self, time: float) -> Indices:
        """The condition that governs each node, or NOWHERE. The drains are numbered after the conditions."""
        owners = np.where(self.drained == NOWHERE, self._faces, len(self.conditions) + self.drained)
        for index, _, nodes in self._pools(time):
            owners[nodes] = index
        return owners

    def head_range(self) -> tuple[float, float]:
        """Of all the heads that the boundaries ever have."""
        pools = [one.history[:, 1] for one in self.conditions if one.kind in ("head", "reservoir")]
        heads = np.concatenate([self._levels[self._open | (self.drained != NOWHERE)], *pools])
        return float(heads.min()), float(heads.max())

    def changes(self) -> Floats:
        """The times at which any value jumps or bends."""
        return np.unique(np.concatenate([condition.history[:, 0] for condition in self.conditions]))

    def _pools(self, time: float) -> list[tuple[int, float, Indices]]:
        pools = []
        for index, (condition, nodes) in enumerate(zip(self.conditions, self._nodes, strict=True)):
            if condition.kind in ("head", "reservoir"):
                head = condition.at(time)
                under = nodes if condition.kind == "head" else nodes[self._levels[nodes] <= head + _AT_THE_LEVEL]
                pools.append((index, head, under))
        return pools

    def _add_drain(self, problem: Problem, mesh: Mesh, index: int, drain: Drain) -> Indices:
        """Returns the sides of triangles that lie along it."""
        sides = mesh.triangles[:, SIDES].reshape(-1, 2)
        along = np.flatnonzero(problem.outline.on(np.array(drain.line), mesh.nodes[sides]))
        self.drained[sides[along]] = index
        self._open[sides[along]] |= drain.spacing is None
        return along

    def _require_everywhere(self, mesh: Mesh) -> None:
        first, second = mesh.triangles[:, SIDES].reshape(-1, 2).T
        joins = sparse.coo_array((np.ones(len(first)), (first, second)), shape=(len(mesh.nodes),) * 2)
        parts = connected_components(joins, directed=False)[1]
        if (loose := np.flatnonzero(~np.isin(parts, parts[np.concatenate(self._nodes)]))).size:
            x = mesh.nodes[loose, 0].mean()
            raise InputError(f"The soil near x = {x:.4g} m is cut off from every boundary of the seepage. Give it one.")


def _catching_widths(edges: Floats, sealing: tuple[Sealing, ...]) -> Floats:
    """The plan width whose rain falls to each end of each edge. Only ground that faces upwards catches any."""
    widths, x = np.maximum(edges[:, 0, 0] - edges[:, 1, 0], 0) / 2, edges[..., 0].mean(axis=1)
    passing = np.ones(len(edges))
    for seal in sealing:
        passing = np.where((x - seal.start) * (x - seal.end) < 0, np.minimum(passing, seal.leakage), passing)
    return np.repeat((widths * passing)[:, None], 2, axis=1)
