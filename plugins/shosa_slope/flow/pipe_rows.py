"""A problem's rows of pipes on a mesh, with the soil that feeds them from either side."""

import numpy as np

from shosa_slope.arrays import Floats, Indices
from shosa_slope.flow.inputs.section import Drain
from shosa_slope.flow.mesh.triangles import SIDES, Mesh, edge_keys
from shosa_slope.flow.problem import Problem
from shosa_slope.flow.solver.pipes import Pipes

# The soil is sampled up to one spacing away, and more closely near the pipes.
_REACHES = np.linspace(0, 1, 25) ** 2


def pipes_on(problem: Problem, mesh: Mesh, rows: list[tuple[Drain, Indices]]) -> Pipes | None:
    """Each row comes with the sides of triangles that lie along it, numbered three to a triangle."""
    parts = [_row(problem, mesh, drain, along) for drain, along in rows if along.size]
    if not parts:
        return None
    return Pipes(**{key: np.concatenate([vars(part)[key] for part in parts], axis=-1) for key in vars(parts[0])})


def _row(problem: Problem, mesh: Mesh, drain: Drain, along: Indices) -> Pipes:
    assert drain.spacing is not None and drain.diameter is not None
    sides, layers = mesh.triangles[:, SIDES].reshape(-1, 2)[along], mesh.layers[along // 3]
    _, first, edges = np.unique(edge_keys(sides), return_index=True, return_inverse=True)
    runs = np.diff(mesh.nodes[sides], axis=1)[:, 0]
    lengths = np.hypot(*runs.T)
    inward = runs[:, ::-1] * (-1, 1) / lengths[:, None]
    anisotropies = np.array([soil.anisotropy for soil in problem.soils])
    means = np.array([soil.permeability for soil in problem.soils]) / np.sqrt(anisotropies)
    scales = 1 / np.sqrt(inward[:, 0] ** 2 + inward[:, 1] ** 2 / anisotropies[layers])
    rays = mesh.nodes[sides].mean(axis=1), drain.spacing * inward
    thicknesses = drain.spacing * _open_share(mesh, means, layers, *rays) * scales
    by_side = np.zeros((3, 2, len(first)))
    hands = (sides[:, 0] < sides[:, 1]).astype(np.intp)
    by_side[:, hands, edges] = means[layers], thicknesses, np.maximum(inward[:, 1], 0) / scales
    # Where the mesh is finer than a line may stray, the drain has several rows of edges, and must count once.
    once = min(1.0, np.hypot(*np.diff(drain.line, axis=0).T).sum() / lengths[first].sum())
    permeabilities, thicknesses, rises = by_side.repeat(2, axis=2)
    return Pipes(
        nodes=sides[first].ravel(),
        lengths=(once * lengths[first] / 2).repeat(2),
        spacings=np.full(2 * len(first), drain.spacing),
        diameters=np.full(2 * len(first), drain.diameter),
        permeabilities=permeabilities,
        thicknesses=thicknesses,
        rises=rises,
    )


def _open_share(mesh: Mesh, permeabilities: Floats, layers: Indices, starts: Floats, rays: Floats) -> Floats:
    """Of each ray's length. Soil counts by the least permeability on the way to it, beside that of `layers`."""
    middles = (_REACHES[:-1] + _REACHES[1:]) / 2
    places = mesh.locate((starts[:, None] + middles[:, None] * rays[:, None]).reshape(-1, 2))
    met = (places.inside * permeabilities[mesh.layers[places.triangles]]).reshape(len(starts), -1)
    shares = np.minimum.accumulate(np.minimum(met / permeabilities[layers, None], 1), axis=1)
    return np.asarray(shares @ np.diff(_REACHES))
