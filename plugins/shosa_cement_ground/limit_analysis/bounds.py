"""Checked bounds on the bearing capacity factor, from either solver."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Generic, Literal, TypeAlias, TypeVar

from shosa_cement_ground.limit_analysis import admissibility
from shosa_cement_ground.limit_analysis.admissibility import Inadmissible, LowerBound, UpperBound
from shosa_cement_ground.limit_analysis.footing import Footing
from shosa_cement_ground.limit_analysis.mesh import Floats
from shosa_cement_ground.limit_analysis.programs import Program, lower_program, upper_program
from shosa_cement_ground.limit_analysis.reference import solve_reference

if TYPE_CHECKING:
    from shosa_cement_ground.limit_analysis.tuned import TunedSolver

SolverName: TypeAlias = Literal["tuned", "clarabel"]
Checked = TypeVar("Checked", LowerBound, UpperBound)


@dataclass(frozen=True)
class Solved(Generic[Checked]):
    """A checked bound, and which solver found it."""

    bound: Checked
    by_clarabel: bool


class Analysis(Generic[Checked]):
    """One of the two bounds for one footing, ready for any number of strength fields."""

    def __init__(self, footing: Footing, program: Program, prove: Callable[[Floats, Floats], Checked]) -> None:
        self._footing, self._program = footing, program
        self._prove: Callable[[Floats, Floats], Checked] = prove

    def solve(self, strengths: Floats, *, solver: SolverName, tolerance: float) -> list[Solved[Checked]]:
        """A bound for each row of relative `strengths`.

        Clarabel takes over where the tuned solver fails. Raises `Inadmissible` if its field fails too.
        """
        solved: dict[int, Solved[Checked]] = {}
        for number, unknowns in self._solve_tuned(strengths, tolerance) if solver == "tuned" else ():
            with suppress(Inadmissible):
                solved[number] = Solved(self._checked(strengths[number], unknowns), by_clarabel=False)
        for number, row in enumerate(strengths):
            if number not in solved:
                unknowns = solve_reference(self._program, self._program.capacities(row))
                solved[number] = Solved(self._checked(row, unknowns), by_clarabel=True)
        return [solved[number] for number in range(len(strengths))]

    def _solve_tuned(self, strengths: Floats, tolerance: float) -> list[tuple[int, Floats | None]]:
        try:
            return list(self._tuned.solve(strengths, tolerance=tolerance))
        except Exception as error:  # A Numba that cannot compile `lanes` may raise anything.
            warnings.warn(f"The tuned solver failed, so Clarabel takes over: {error!r}", RuntimeWarning, stacklevel=1)
            return []

    @cached_property
    def _tuned(self) -> "TunedSolver":
        # Imported here because Numba takes a second to load.
        from shosa_cement_ground.limit_analysis.tuned import TunedSolver

        return TunedSolver(self._program, self._footing)

    def _checked(self, strengths: Floats, unknowns: Floats | None) -> Checked:
        if unknowns is None:
            raise Inadmissible("the solver did not converge")
        return self._prove(strengths, self._program.field @ unknowns)


def lower_analysis(footing: Footing) -> Analysis[LowerBound]:
    """Bounds from statically admissible stresses."""

    def prove(strengths: Floats, field: Floats) -> LowerBound:
        return admissibility.lower_bound(footing, strengths, field.reshape(3, -1, 3))

    return Analysis(footing, lower_program(footing), prove)


def upper_analysis(footing: Footing) -> Analysis[UpperBound]:
    """Bounds from kinematically admissible velocities."""

    def prove(strengths: Floats, field: Floats) -> UpperBound:
        return admissibility.upper_bound(footing, strengths, field[:-3].reshape(2, -1, 6), field[-3:])

    return Analysis(footing, upper_program(footing), prove)
