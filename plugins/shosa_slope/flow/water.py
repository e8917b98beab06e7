"""What a flow does to the slope: its pore pressures, and the ponds that press on the ground."""

import numpy as np

from shosa.mechanics.slices import HeadField, SlopeModel
from shosa_slope.arrays import Floats, Indices
from shosa_slope.flow.mesh.triangles import Mesh
from shosa_slope.flow.problem import Problem
from shosa_slope.slips import profiles

_SAMPLES = 120
# A search slows with every corner of the water table, so it is drawn only to this share of the section's height.
_TOLERANCE = 0.004
# Values of α × suction. The least is not 0, since a wetted skin is no water table.
_SUCTIONS = np.geomspace(1e-3, 1e3, 200)


def ponds(problem: Problem, mesh: Mesh, time: float) -> list[Floats]:
    """The surface of each pond, from one shore to the other."""
    # With soil on its left, an edge of the ground runs towards smaller x.
    edges, found = mesh.nodes[mesh.outline], []
    edges = edges[edges[:, 0, 0] > edges[:, 1, 0]]
    edges = edges[np.argsort(edges[:, 1, 0])]
    for condition, own in zip(problem.conditions, problem.governed(edges), strict=True):
        if condition.kind in ("head", "reservoir"):
            for first, stop in np.flatnonzero(np.diff(own, prepend=False, append=False)).reshape(-1, 2):
                bed = profiles.between(problem.outline.ground, edges[first, 1, 0], edges[stop - 1, 0, 0])
                found += _surfaces(bed, condition.at(time))
    return found


def _surfaces(bed: Floats, level: float) -> list[Floats]:
    if level <= bed[:, 1].min():
        return []
    shores = profiles.raised(bed, np.column_stack([bed[[0, -1], 0], [level, level]]))
    flat = np.abs(shores[:-1, 1] - level) + np.abs(shores[1:, 1] - level) < 1e-9
    return [shores[start : start + 2] for start in np.flatnonzero(flat)]


def phreatic_line(problem: Problem, mesh: Mesh, pressure: Floats) -> Floats:
    """The top of the highest saturated soil, across the section. Where there is none, the base."""
    ground = problem.outline.ground
    soaked = mesh.outline[(pressure[mesh.outline] >= 0).all(axis=1)]
    pieces = np.vstack([mesh.contour(pressure, 0.0), mesh.nodes[soaked]])
    x = np.union1d(np.linspace(ground[0, 0], ground[-1, 0], _SAMPLES), ground[:, 0])
    (x0, y0), (x1, y1) = pieces[pieces[:, 0, 0] != pieces[:, 1, 0]].transpose(1, 2, 0)
    share = (x[:, None] - x0) / (x1 - x0)
    levels = np.where(np.abs(share - 0.5) <= 0.5 + 1e-3, y0 + share * (y1 - y0), -np.inf)
    highest = levels.max(axis=1, initial=problem.outline.base)
    return profiles.lowered(
        profiles.simplified(np.column_stack([x, highest]), _TOLERANCE * problem.outline.height), ground
    )


def with_wetted_skin(problem: Problem, mesh: Mesh, edges: list[Indices], pressure: Floats, time: float) -> Floats:
    """No mesh sees a skin that is thinner than an element, so the elements under rain are taken as wet through.

    They keep at most the suction at which gravity carries that rain down. `edges` are those of each condition.
    """
    pressure = pressure.copy()
    for condition, own in zip(problem.conditions, edges, strict=True):
        if condition.kind != "rainfall" or not (rain := condition.at(time)):
            continue
        for layer in problem.held_by_suction:
            soil, triangles = problem.soils[layer], mesh.triangles[mesh.layers == layer]
            assert soil.curves is not None
            suctions = _SUCTIONS[::-1] / soil.alpha
            wettest = -np.interp(rain * soil.anisotropy / soil.permeability, soil.curves(suctions)[1], suctions)
            nodes = triangles[np.isin(triangles, own).any(axis=1)]
            pressure[nodes] = np.maximum(pressure[nodes], wettest)
    return pressure


class Water:
    """Puts pressure heads at the nodes of one mesh on a slope."""

    def __init__(self, problem: Problem, mesh: Mesh) -> None:
        self.problem, self.mesh = problem, mesh
        self._field = HeadField(mesh.nodes, mesh.nodes[:, 1], mesh.triangles)

    def on(self, model: SlopeModel, pressure: Floats, time: float = 0.0) -> SlopeModel:
        """`model` with these pore pressures. Its water table is their phreatic line, joined to the ponds of `time`."""
        line = phreatic_line(self.problem, self.mesh, pressure)
        for pond in ponds(self.problem, self.mesh, time):
            line = profiles.raised(line, pond)
        wet = model.with_section(water_table=profiles.points(line))
        return wet.with_heads(self._field.with_heads(pressure + self.mesh.nodes[:, 1]))


class Allowance:
    """Raises the pressures on a fine mesh by as much again as they rose from those on a coarse one.

    That is the error left in a method of first order. Where they fell, nothing is taken off.
    """

    def __init__(self, fine: Mesh, coarse: Mesh) -> None:
        self._on_coarse, self._on_fine = fine.locate(coarse.nodes), coarse.locate(fine.nodes)

    def added(self, fine: Floats, coarse: Floats) -> Floats:
        """To the pressure heads `fine`. A sharp front can differ by any suction, so that is at most halved."""
        seen = self._on_coarse.of(fine)
        rise = self._on_fine.of(np.maximum(seen - np.maximum(coarse, 0), 0))
        wetting = self._on_fine.of(np.maximum(seen - coarse, 0))
        return np.asarray(np.maximum(fine + rise, np.minimum(fine + wetting, fine / 2)))
