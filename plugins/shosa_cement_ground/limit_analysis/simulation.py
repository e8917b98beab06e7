"""Both bounds for each realisation of the ground, in batches that any worker can run."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TypeAlias

import numpy as np

from shosa.checks import NotConverged, Text
from shosa.mechanics.random_field import ExponentialCorrelation, RandomField
from shosa_cement_ground.limit_analysis.admissibility import Inadmissible, LowerBound, UpperBound
from shosa_cement_ground.limit_analysis.bounds import Analysis, SolverName, lower_analysis, upper_analysis
from shosa_cement_ground.limit_analysis.footing import Footing
from shosa_cement_ground.limit_analysis.mesh import DEPTH, ELEMENT_SIZE, HALF_WIDTH, Floats, MeshName, named_mesh

# Plain arrays by name, which is what a worker may return.
Batch: TypeAlias = dict[str, Floats]

# The share of the dissipation that counts as the mechanism, and the share at the boundary that counts as touching it.
MECHANISM_SHARE = 0.95
BOUNDARY_SHARE = 0.01
_BATCH_SIZES = {("tuned", "standard"): 50, ("tuned", "fine"): 16}


@dataclass(frozen=True, kw_only=True)
class Study:
    """A footing on its ground. Lengths are in footing widths, and `gradient` is k B / c_0.

    The field always lies on the standard mesh's triangles, so a finer mesh analyses the same ground.
    """

    mesh: MeshName = "standard"
    inclination: float = 0.0
    gradient: float = 0.0
    cov: float = 0.0
    correlation: ExponentialCorrelation | None = None
    seed: int = 0
    solver: SolverName = "tuned"

    @property
    def footing(self) -> Footing:
        """The problem that the realisations share."""
        footing = Footing(named_mesh(self.mesh), self.inclination, self.gradient)
        # In a rough field, slip lines that can follow the weak elements tighten the upper bound more than size does.
        return replace(footing, slip_radius=1.25) if self.cov and self.mesh == "fine" else footing

    @property
    def tolerance(self) -> float:
        """How far from the best that its mesh allows the tuned solver may leave a bound."""
        return 0.008 if self.cov else 0.002

    def batches(self, realisations: int) -> list[tuple[int, int]]:
        """The first realisation of each batch, and the one after its last."""
        size = _BATCH_SIZES.get((self.solver, self.mesh), 1)
        return [(start, min(start + size, realisations)) for start in range(0, realisations, size)]


@dataclass(frozen=True, eq=False)
class Simulation:
    """One number for each realisation, and the weakest realisation's fields on the standard mesh."""

    lower: Floats
    upper: Floats
    clarabel_solves: Floats
    mechanism_depths: Floats
    boundary_shares: Floats
    strengths: Floats
    dissipation: Floats
    velocities: Floats

    @property
    def at_boundary(self) -> int:
        """How many of the mechanisms reach the rigid boundary."""
        return int((self.boundary_shares > BOUNDARY_SHARE).sum())


def solve_batch(study: Study, span: tuple[int, int]) -> Batch:
    """The fields of a `Simulation`, for the realisations from the first of `span` up to the second."""
    footing, lower_side, upper_side = _analyses(study.footing)
    mesh, ground = footing.mesh, named_mesh("standard")
    fields = np.ones((1, len(ground.triangles)))
    if study.cov:
        fields = _field(study.correlation).lognormal(study.seed, range(*span), mean=1, cov=study.cov)
    cells = ground.locate(mesh.centroids)
    strengths = fields[:, cells]
    with _or_not_converged():
        lowers = lower_side.solve(strengths, solver=study.solver, tolerance=study.tolerance)
        uppers = upper_side.solve(strengths, solver=study.solver, tolerance=study.tolerance)
        pairs = list(zip(lowers, uppers, strict=True))
        if any(lower.bound.factor > upper.bound.factor * (1 + 1e-6) for lower, upper in pairs):
            raise Inadmissible("the bounds cross")

    def on_ground(amounts: Floats) -> Floats:
        return np.bincount(cells, amounts, minlength=len(ground.triangles)).astype(float)

    x, y = mesh.centroids.T
    at_boundary = (np.abs(x) > HALF_WIDTH - ELEMENT_SIZE) | (y < ELEMENT_SIZE - DEPTH)
    downwards = np.argsort(-y, kind="stable")
    above = np.cumsum([upper.bound.dissipation[downwards] for _, upper in pairs], axis=1)
    weakest = int(np.argmin([lower.bound.factor for lower, _ in pairs]))
    mechanism = pairs[weakest][1].bound
    return {
        "lower": np.array([lower.bound.factor for lower, _ in pairs]),
        "upper": np.array([upper.bound.factor for _, upper in pairs]),
        "clarabel_solves": np.array([lower.by_clarabel + upper.by_clarabel for lower, upper in pairs], dtype=float),
        "mechanism_depths": -y[downwards][np.argmax(above >= MECHANISM_SHARE, axis=1)],
        "boundary_shares": np.array([upper.bound.dissipation[at_boundary].sum() for _, upper in pairs]),
        "strengths": fields[weakest] * footing.trend(ground.centroids),
        "dissipation": on_ground(mechanism.dissipation),
        "velocities": np.array([on_ground(part * mesh.areas) for part in mechanism.velocities]) / on_ground(mesh.areas),
    }


def solve_without_scatter(study: Study) -> float:
    """The upper bound on the fine mesh for the study's mean strength."""
    uniform = replace(study, mesh="fine", cov=0)
    footing = uniform.footing
    strengths = np.ones((1, len(footing.mesh.triangles)))
    with _or_not_converged():
        (solved,) = upper_analysis(footing).solve(strengths, solver=study.solver, tolerance=uniform.tolerance)
    return solved.bound.factor


def gather(batches: Iterable[Batch]) -> Simulation:
    """Only the weakest realisation's fields are kept, so memory does not grow with the number of batches."""
    lists: dict[str, list[Floats]] = {}
    weakest: Batch = {}
    least = np.inf
    for batch in batches:
        fields = {name: batch[name] for name in ("strengths", "dissipation", "velocities")}
        for name in batch.keys() - fields.keys():
            lists.setdefault(name, []).append(batch[name])
        if batch["lower"].min() < least:
            weakest, least = fields, batch["lower"].min()
    return Simulation(**{name: np.concatenate(parts) for name, parts in lists.items()}, **weakest)


@contextmanager
def _or_not_converged() -> Iterator[None]:
    try:
        yield
    except Inadmissible as error:
        reason = Text("No admissible field was found, so there is no bound ({why}).", why=str(error))
        raise NotConverged(reason) from None


@lru_cache(maxsize=1)
def _analyses(footing: Footing) -> tuple[Footing, Analysis[LowerBound], Analysis[UpperBound]]:
    return footing, lower_analysis(footing), upper_analysis(footing)


@lru_cache(maxsize=1)
def _field(correlation: ExponentialCorrelation | None) -> RandomField:
    return RandomField(named_mesh("standard").centroids, correlation)
