"""What verifying a report found."""

from datetime import datetime
from typing import Literal

from pydantic import computed_field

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
    """`differences` are contradictions found. `unconfirmed` says what could not be checked here, and why."""

    differences: tuple[str, ...] = ()
    unconfirmed: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    checks_compared: int = 0
    values_compared: int = 0
    pages_compared: int = 0
    relative_tolerance: float = RELATIVE_TOLERANCE
    absolute_tolerance: float = ABSOLUTE_TOLERANCE

    @computed_field  # type: ignore[prop-decorator]
    @property
    def status(self) -> Literal["confirmed", "differs", "unconfirmed"]:
        if self.differences:
            return "differs"
        return "confirmed" if self.pages_compared and not self.unconfirmed else "unconfirmed"


class Verification(Record):
    """`signatures` are in the order of signing. `problems` gathers all that keeps the file from being trusted."""

    format: Literal[1] = 1
    sha256: str | None
    status: Literal["trusted", "untrusted", "unsigned", "altered", "unreadable"]
    signatures: tuple[Signature, ...] = ()
    problems: tuple[str, ...] = ()
    recomputation: Recomputation | None = None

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
