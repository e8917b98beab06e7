"""The pore pressures that storms raise in a slope whose permeability is uncertain. The method is Shosa's own."""

import math
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any, Self

import numpy as np

from shosa.checks import RandomVariable, Text, Work
from shosa_slope.arrays import Floats
from shosa_slope.climate.equations.record import WINDOW_DAYS, effective_rainfall
from shosa_slope.flow.analysis import AFTERMATH_DAYS, mesh_for, step_tolerance
from shosa_slope.flow.inputs.time import DAY
from shosa_slope.flow.mesh.triangles import Mesh
from shosa_slope.flow.problem import Problem
from shosa_slope.flow.run import steady_run, transient_run
from shosa_slope.flow.water import Allowance
from shosa_slope.lifetime.inputs import PorePressure

# Many storms are run, so the mesh is coarser than that of a single flow. Its error is allowed for.
_ELEMENTS = 600
_SHAPES = {"early": [[0, 1], [1, 0]], "central": [[0, 0], [0.5, 1], [1, 0]], "late": [[0, 0], [1, 1]]}
_STREAM = 19


def hyetograph(given: PorePressure, decay: float) -> Floats:
    """Rows of time in s and rain in m/s, for a storm whose effective rainfall by equation 8 peaks at 1 mm."""
    shape = (1.0,) if given.storm_shape == "uniform" else given.storm_shape
    if isinstance(shape, str):
        rows = np.array(_SHAPES[shape], dtype=float)
    else:
        rows = np.column_stack([np.repeat(np.linspace(0, 1, len(shape) + 1), 2)[1:-1], np.repeat(shape, 2)])
    rows[:, 0] *= given.storm_duration * DAY
    midnights = DAY * np.arange(math.ceil(given.storm_duration) + 1)
    daily = 1000 * np.diff([fallen(rows, time) for time in midnights])
    peak = effective_rainfall(daily, decay=decay, window_days=WINDOW_DAYS, critical=None).max()
    return np.vstack([[0, 0], rows / (1, peak), [rows[-1, 0], 0]])


def fallen(rows: Floats, until: float = math.inf) -> float:
    """The rain of a hyetograph up to a time, in m."""
    (starts, first), (ends, last) = rows[:-1].T, rows[1:].T
    spans = np.clip(until, starts, ends) - starts
    return float(spans @ (first + (last - first) * spans / np.maximum(ends - starts, 1e-9) / 2))


@dataclass(frozen=True, eq=False)
class Permeabilities:
    """The sets of permeabilities that are analysed, and the place of each sample among them.

    `factors` multiplies the mean of each layer (columns) in each set (rows); the middle set has the medians.
    `weights` has a row for each set too: its share in each sample, which is 0 unless it is next to that sample.
    """

    factors: Floats
    weights: Floats

    @classmethod
    def drawn(cls, variables: list[RandomVariable], levels: int, samples: int, seed: int) -> Self:
        """The levels of each lognormal variable are evenly spaced in ln k, and span all its samples."""
        rng, axes = np.random.default_rng([seed, _STREAM]), []
        for variable in variables:
            if not variable.is_random:
                axes.append([(1.0, np.ones(1))])
                continue
            spread, deviates = math.sqrt(math.log1p(variable.cov**2)), rng.standard_normal(samples)
            if (count := variable.sample_size) is not None:
                # Student's predictive distribution. With very few tests its tails pass any real soil's.
                deviates = (deviates * np.sqrt((count**2 - 1) / count / rng.chisquare(count - 1, samples))).clip(-6, 6)
            nodes = np.linspace(-1, 1, levels) * np.abs(deviates).max()
            shares = np.maximum(1 - np.abs(deviates - nodes[:, None]) / (nodes[1] - nodes[0]), 0)
            axes.append(list(zip(np.exp(spread * nodes - spread**2 / 2), shares, strict=True)))
        sets = list(product(*axes))
        weights = np.array([np.prod(np.broadcast_arrays(*(share for _, share in one)), axis=0) for one in sets])
        return cls(np.array([[factor for factor, _ in one] for one in sets]), weights)

    @property
    def middle(self) -> int:
        return len(self.factors) // 2

    def needed(self) -> list[int]:
        """The sets that some sample lies next to, and the middle one."""
        return sorted({*np.flatnonzero(self.weights.any(axis=1)).tolist(), self.middle})


@dataclass(frozen=True, kw_only=True, eq=False)
class Storms:
    """`pressures` has the highest pressure head of each node of `mesh`, by set of permeabilities and by storm.

    They include the allowance for the mesh's error, which was at most `allowance`, in m.
    """

    problem: Problem
    mesh: Mesh
    hyetograph: Floats
    permeabilities: Permeabilities
    pressures: dict[tuple[int, int], Floats]
    allowance: float
    balance_error: float


def run_storms(problem: Problem, shape: Floats, rainfalls: Floats, sets: Permeabilities, work: Work) -> Storms:
    """Each effective rainfall, in mm, falls on the steady state of `problem`, with each set of permeabilities."""
    timed = replace(problem, duration=shape[-1, 0] + AFTERMATH_DAYS * DAY)
    size = problem.mesh_size or math.sqrt(problem.area / _ELEMENTS)
    meshes = mesh_for(timed, size), mesh_for(timed, 2 * size)
    cases = list(product(sets.needed(), range(len(rainfalls))))
    tasks = [(sets.factors[one].tolist(), float(rainfalls[storm])) for one, storm in cases]
    run = partial(_highest_pressures, timed, meshes, shape, step_tolerance(timed, size))
    found, allowance = list(work.map(run, tasks, label=Text("Storms"))), Allowance(*meshes)
    pressures = [allowance.added(one["fine"], one["coarse"]) for one in found]
    return Storms(
        problem=problem,
        mesh=meshes[0],
        hyetograph=shape,
        permeabilities=sets,
        pressures=dict(zip(cases, pressures, strict=True)),
        allowance=max(
            float((raised.clip(min=0) - one["fine"].clip(min=0)).max())
            for raised, one in zip(pressures, found, strict=True)
        ),
        balance_error=max(one["balance"] for one in found),
    )


def _highest_pressures(
    problem: Problem, meshes: tuple[Mesh, Mesh], shape: Floats, tolerance: float, task: tuple[list[float], float]
) -> dict[str, Any]:
    factors, rainfall = task
    soils = (
        replace(soil, permeability=soil.permeability * by) for soil, by in zip(problem.soils, factors, strict=True)
    )
    conditions = (
        replace(one, history=shape * (1, rainfall) + (0, one.at(0))) if one.kind == "rainfall" else one
        for one in problem.conditions
    )
    problem = replace(problem, soils=tuple(soils), conditions=tuple(conditions))
    # Fresh copies, since a mesh remembers what was asked of it, and that must not change the key of a cached task.
    fine_mesh, coarse_mesh = map(replace, meshes)
    if rainfall:
        coarse = transient_run(problem, coarse_mesh, 4 * tolerance)
        fine = transient_run(problem, fine_mesh, tolerance, coarse)
    else:
        coarse = steady_run(problem, coarse_mesh)
        fine = steady_run(problem, fine_mesh, coarse)
    return {"fine": fine.highest, "coarse": coarse.highest, "balance": fine.balance.error}
