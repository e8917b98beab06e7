"""What verifying a report found."""

from datetime import datetime
from typing import Literal

from pydantic import Field, computed_field

from shosa.checks import ProjectResult, Wording
from shosa.checks.record import Record
from shosa.signing.signer import Signer

RELATIVE_TOLERANCE = 1e-6
ABSOLUTE_TOLERANCE = 1e-12


class Signature(Signer):
    """`time` is by the signer's own clock unless `time_stamped`. `problems` say why it is not intact or not trusted."""

    time: datetime | None
    time_stamped: bool
    intact: bool
    trusted: bool
    revocation_checked: bool
    problems: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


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


class AdvisoryNotice(Record):
    """An advisory that applies to the report's check with the id `check`. `version` of `plugin` computed that."""

    id: str
    check: str
    plugin: str
    version: str
    fixed_in: str
    fault: Wording
    inputs: Wording


class Verification(Record):
    """`signatures` are in the order of signing. `problems` gathers all that keeps the file from being trusted.

    `advisories` are known faults of the versions that made the report. They say nothing against its signatures.
    """

    format: Literal[1] = 1
    sha256: str | None
    status: Literal["trusted", "untrusted", "unsigned", "altered", "unreadable"]
    signatures: tuple[Signature, ...] = ()
    problems: tuple[str, ...] = ()
    recomputation: Recomputation | None = None
    advisories: tuple[AdvisoryNotice, ...] = ()

    @computed_field  # type: ignore[prop-decorator]
    @property
    def signed(self) -> bool:
        return bool(self.signatures)

    @computed_field  # type: ignore[prop-decorator]
    @property
    def intact(self) -> bool:
        """Signed, with nothing but signatures added since."""
        return self.status in ("trusted", "untrusted")

    @computed_field  # type: ignore[prop-decorator]
    @property
    def trusted(self) -> bool:
        """Intact, and every signer is trusted."""
        return self.status == "trusted"

    @computed_field  # type: ignore[prop-decorator]
    @property
    def passed(self) -> bool:
        """Trusted, and confirmed by the recomputation if one was asked for."""
        return self.trusted and (self.recomputation is None or self.recomputation.status == "confirmed")

    def to_json(self) -> str:
        return self.model_dump_json()
