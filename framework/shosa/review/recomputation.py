"""What recomputing a report found."""

from typing import Any, Literal, TypeAlias, get_args

from pydantic import Field, computed_field, model_validator

from shosa.checks import ProjectResult, Verdict
from shosa.checks.record import Record
from shosa.checks.results import Scalar

RELATIVE_TOLERANCE = 1e-6
ABSOLUTE_TOLERANCE = 1e-12

# Each from the best to the worst. A policy names the least that it accepts.
NumbersStatus: TypeAlias = Literal["confirmed", "values_agree", "verdicts_stand", "unconfirmed", "differs"]
PagesStatus: TypeAlias = Literal["identical", "equivalent", "text_agrees", "unconfirmed", "differs"]
NUMBERS_STATUSES: tuple[NumbersStatus, ...] = get_args(NumbersStatus)
PAGES_STATUSES: tuple[PagesStatus, ...] = get_args(PagesStatus)


class Enough(Record):
    """The least that a policy accepts of a recomputation."""

    numbers: NumbersStatus = "confirmed"
    pages: PagesStatus = "equivalent"


class NumbersOutcome(Record):
    """Whether the attached result follows from the attached inputs. `reasons` say why it is not confirmed."""

    status: NumbersStatus = "unconfirmed"
    reasons: tuple[str, ...] = ()


class PagesOutcome(Record):
    """Whether the pages follow from the result. `reasons` say why they are neither identical nor equivalent."""

    status: PagesStatus = "unconfirmed"
    reasons: tuple[str, ...] = ()


class MovedValue(Record):
    """A value or a limit as the report states it and as it is today. None stands for one that is not given."""

    name: str
    stated: Scalar | None
    today: Scalar | None
    unit: str = ""


class CheckToday(Record):
    """One check of the report. `today` is None if it could not be run."""

    id: str
    stated: Verdict
    today: Verdict | None
    moved: tuple[MovedValue, ...] = ()


class Recomputation(Record):
    """`numbers` and `pages` are the two findings. Of their reasons, `differences` gathers the contradictions, and
    `unconfirmed` what could not be checked here. `broke_off` means that the machine or the program failed.

    `result` is what the attached inputs give today; the JSON leaves it out. `standing` holds the id of each check
    whose verdict is the same today, as are the verdicts of all that take values from it.
    """

    numbers: NumbersOutcome = Field(default_factory=NumbersOutcome)
    pages: PagesOutcome = Field(default_factory=PagesOutcome)
    checks: tuple[CheckToday, ...] = ()
    differences: tuple[str, ...] = ()
    unconfirmed: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    checks_compared: int = 0
    values_compared: int = 0
    pages_compared: int = 0
    relative_tolerance: float = RELATIVE_TOLERANCE
    absolute_tolerance: float = ABSOLUTE_TOLERANCE
    standing: tuple[str, ...] = ()
    broke_off: bool = False
    result: ProjectResult | None = Field(default=None, exclude=True, repr=False)

    @model_validator(mode="before")
    @classmethod
    def _without_status(cls, data: Any) -> Any:
        """It is written with the rest, but follows from them."""
        return {key: value for key, value in data.items() if key != "status"} if isinstance(data, dict) else data

    @classmethod
    def stopped(cls, reasons: tuple[str, ...], *, contradiction: bool = False) -> "Recomputation":
        """The outcome where nothing was compared."""
        if contradiction:
            return cls(numbers=NumbersOutcome(status="differs", reasons=reasons), differences=reasons)
        return cls(numbers=NumbersOutcome(reasons=reasons), unconfirmed=reasons)

    @computed_field  # type: ignore[prop-decorator]
    @property
    def status(self) -> Literal["confirmed", "differs", "unconfirmed"]:
        if self.differences:
            return "differs"
        return "confirmed" if self.pages_compared and not self.unconfirmed else "unconfirmed"
