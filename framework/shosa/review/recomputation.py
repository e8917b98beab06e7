"""What recomputing a report found."""

from typing import Literal

from pydantic import Field, computed_field

from shosa.checks import ProjectResult
from shosa.checks.record import Record

RELATIVE_TOLERANCE = 1e-6
ABSOLUTE_TOLERANCE = 1e-12


class Recomputation(Record):
    """`differences` are contradictions found. `unconfirmed` says what could not be checked here, and why.

    `result` is what the attached inputs give today; the JSON leaves it out. `standing` holds the id of each check
    whose verdict is the same today, as are the verdicts of all that take values from it.
    """

    differences: tuple[str, ...] = ()
    unconfirmed: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    checks_compared: int = 0
    values_compared: int = 0
    pages_compared: int = 0
    relative_tolerance: float = RELATIVE_TOLERANCE
    absolute_tolerance: float = ABSOLUTE_TOLERANCE
    standing: tuple[str, ...] = ()
    result: ProjectResult | None = Field(default=None, exclude=True, repr=False)

    @computed_field  # type: ignore[prop-decorator]
    @property
    def status(self) -> Literal["confirmed", "differs", "unconfirmed"]:
        if self.differences:
            return "differs"
        return "confirmed" if self.pages_compared and not self.unconfirmed else "unconfirmed"
