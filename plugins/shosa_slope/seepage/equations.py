"""Where water leaves the ground, and whether it lifts the soil there.

At a sharp corner the exact gradient is infinite, and any mesh would give its own. So it is averaged over a depth.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from shosa_slope.arrays import Floats, Indices
from shosa_slope.flow.inputs.section import FlowSection
from shosa_slope.flow.problem import Problem
from shosa_slope.flow.run import Run
from shosa_slope.flow.sheet import STEEPEST_GROUND

# Gradients and pressure heads in m below this are rounding errors.
_NEGLIGIBLE = 1e-6
# Heave is tried at depths that grow by this factor, and under each layer that is this much tighter than the next.
_DEEPER, _TIGHTER = 1.4, 1.5
# Where the soil runs out to nothing, no gradient is taken over less than this share of its depth.
_THINNEST = 0.2
# In m. A tight layer that is thinner, as where it runs out, is lifted with the soil down to this depth.
_THINNEST_LINER = 0.01


def critical_gradient(saturated_unit_weight: Any, water_unit_weight: Any) -> Any:
    """The upward gradient that leaves a soil with no effective stress."""
    return (saturated_unit_weight - water_unit_weight) / water_unit_weight


def heave_factor(buoyant_weight: Any, water_unit_weight: Any, excess_head: Any) -> Any:
    """The buoyant weight of a column of soil, in kPa, over the pressure under it beyond that of still water."""
    return buoyant_weight / (water_unit_weight * excess_head)


@dataclass(frozen=True, kw_only=True)
class Exit:
    """Where the gradient comes nearest to the critical one of its `layer`. `frame` counts the run's times."""

    point: Floats
    frame: int
    layer: int
    gradient: float
    factor: float


@dataclass(frozen=True, kw_only=True)
class Uplift:
    """The foot of the column of soil that is nearest to being lifted. `weight` is buoyant, in kPa."""

    point: Floats
    frame: int
    depth: float
    weight: float
    excess_head: float
    factor: float


def saturated_weights(section: FlowSection) -> Floats:
    """Of each layer, in kN/m³."""
    return np.array([(layer.saturated_unit_weight or layer.unit_weight).mean for layer in section.layers])


def exit_point(run: Run) -> Floats | None:
    """The highest point at which water leaves the outline at the end, and on a seepage face if any does."""
    state, nodes = run.state, run.mesh.nodes
    bounded = np.unique(np.concatenate(run.boundaries.edges))
    out = -state.entering[bounded]
    leaving = bounded[(out > max(state.noise, _NEGLIGIBLE * out.max())) & (state.pressure[bounded] >= 0)]
    on_faces = leaving[run.boundaries.at(float(run.times[-1])).open[leaving]]
    if not (found := on_faces if on_faces.size else leaving).size:
        return None
    return np.asarray(nodes[found[np.lexsort(nodes[found].T)[-1]]])


def worst_exit(section: FlowSection, problem: Problem, run: Run, depth: float) -> Exit | None:
    """Over all times. The gradient normal to the surface is the mean over `depth`, in m. None if no water leaves."""
    mesh, edges = run.mesh, _exposed(problem, run)
    if not edges.size:
        return None
    edges, weights = _both_ends(edges)
    points, along = (
        np.einsum("ec,eca->ea", weights, mesh.nodes[edges]),
        mesh.nodes[edges[:, 1]] - mesh.nodes[edges[:, 0]],
    )
    lengths, depths = np.hypot(*along.T), np.full(len(edges), depth, dtype=float)
    inward, soil = along[:, ::-1] * (-1, 1) / lengths[:, None], shapely.union_all(problem.regions).buffer(1e-5)
    # Near a thin toe, the soil ends before the depth is reached.
    for _ in range(5):
        rays = shapely.linestrings(np.stack([points, points + depths[:, None] * inward], axis=1))
        if (whole := shapely.covers(soil, rays)).all():
            break
        depths[~whole] *= 0.7
    usable = depths >= _THINNEST * depth
    usable |= ~usable.any()
    inside = mesh.locate(points + depths[:, None] * inward)
    layers = mesh.layers[mesh.locate(points + 0.1 * depths[:, None] * inward).triangles]
    critical = np.maximum(critical_gradient(saturated_weights(section), section.water_unit_weight)[layers], 0)
    worst = None
    for frame, pressure in enumerate(run.pressures):
        heads = run.heads(frame)
        normal = (inside.of(heads) - (heads[edges] * weights).sum(axis=1)) / depths
        if (leaving := np.flatnonzero(usable & (normal > _NEGLIGIBLE) & (pressure[edges] >= 0).all(axis=1))).size:
            gradients = np.hypot(normal, np.diff(heads[edges], axis=1)[:, 0] / lengths)
            at = leaving[(critical[leaving] / gradients[leaving]).round(7).argmin()]
            factor = critical[at] / gradients[at]
            if worst is None or factor < worst.factor:
                worst = Exit(point=points[at], frame=frame, layer=layers[at], gradient=gradients[at], factor=factor)
    return worst


def worst_uplift(section: FlowSection, problem: Problem, run: Run, depth: float) -> Uplift | None:
    """Over all times, and columns from `depth` down. None if no head is above the ground, or the pond on it."""
    mesh = run.mesh
    across, up = (mesh.nodes[mesh.outline[:, 0]] - mesh.nodes[mesh.outline[:, 1]]).T
    edges, shares = _both_ends(mesh.outline[STEEPEST_GROUND * across > np.abs(up)])
    tops = np.einsum("ec,eca->ea", shares, mesh.nodes[edges])
    columns, depths, weights = _columns(section, problem, tops, depth)
    if not columns.size:
        return None
    feet = tops[columns] - np.outer(depths, (0, 1))
    places, bounded = mesh.locate(feet), np.isin(edges, np.concatenate(run.boundaries.edges)).all(axis=1)
    worst = None
    for frame, pressure in enumerate(run.pressures):
        still = tops[:, 1] + bounded * np.maximum((pressure[edges] * shares).sum(axis=1), 0)
        excess = places.of(run.heads(frame)) - still[columns]
        if (lifted := np.flatnonzero(excess > _NEGLIGIBLE)).size:
            factors = heave_factor(weights[lifted], section.water_unit_weight, excess[lifted])
            at, factor = lifted[factors.round(7).argmin()], factors.min()
            if worst is None or factor < worst.factor:
                worst = Uplift(
                    point=feet[at],
                    frame=frame,
                    depth=depths[at],
                    weight=weights[at],
                    excess_head=excess[at],
                    factor=factor,
                )
    return worst


def _both_ends(edges: Indices) -> tuple[Indices, Floats]:
    """Each edge twice, and the weights of its nodes at a point just inside either end."""
    return np.repeat(edges, 2, axis=0), np.tile([[0.999, 0.001], [0.001, 0.999]], (len(edges), 1))


def _exposed(problem: Problem, run: Run) -> Indices:
    """The edges of the boundaries, except a head on a side or on the base, beyond which the soil goes on."""
    found = []
    for condition, edges in zip(problem.conditions, run.boundaries.edges, strict=True):
        on_ground = problem.outline.on(problem.outline.ground, run.mesh.nodes[edges])
        found.append(edges[on_ground] if condition.kind == "head" else edges)
    return np.unique(np.concatenate(found), axis=0)


def _columns(section: FlowSection, problem: Problem, tops: Floats, least: float) -> tuple[Indices, Floats, Floats]:
    """For each foot that is tried: its column, its depth, and the buoyant weight and permanent load above it."""
    buoyant = saturated_weights(section) - section.water_unit_weight
    tightness = np.array([soil.anisotropy / soil.permeability for soil in problem.soils])
    ends = np.column_stack([tops[:, 0], np.full(len(tops), problem.outline.base)])
    plumbs = np.asarray(shapely.linestrings(np.stack([tops, ends], axis=1)))
    parts, owners = shapely.get_parts(shapely.intersection(plumbs[:, None], problem.regions).ravel(), return_index=True)
    real = shapely.length(parts) > 0
    bounds, (numbers, layers) = shapely.bounds(parts[real]), np.divmod(owners[real], len(problem.regions))
    series = least * _DEEPER ** np.arange(40)
    found = [np.empty((0, 3))]
    for column in np.unique(numbers):
        own = np.flatnonzero(numbers == column)
        own = own[np.argsort(-bounds[own, 1])]
        (x, top), own_layers = tops[column], layers[own]
        bottoms = top - bounds[own, 1]
        caps = bottoms[:-1][tightness[own_layers[:-1]] > _TIGHTER * tightness[own_layers[1:]]]
        caps = np.maximum(caps, min(_THINNEST_LINER, _THINNEST * least))
        depths = np.concatenate([series, caps, bottoms[-1:][bottoms[-1:] >= _THINNEST * least]])
        depths = depths[depths <= bottoms[-1]]
        summed = np.cumsum(np.diff(bottoms, prepend=0) * buoyant[own_layers])
        weights = np.interp(depths, [0, *bottoms], [0, *summed]) + _permanent_load(section, x)
        found.append(np.column_stack([np.full(len(depths), column), depths, np.maximum(weights, 0)]))
    columns, depths, weights = np.vstack(found).T
    return columns.astype(np.intp), depths, weights


def _permanent_load(section: FlowSection, x: float) -> float:
    total = 0.0
    for load in section.strip_loads:
        if not load.variable and 0 <= (share := (x - load.start) / (load.end - load.start)) <= 1:
            end = load.pressure if load.end_pressure is None else load.end_pressure
            total += load.pressure + share * (end - load.pressure)
    return total
