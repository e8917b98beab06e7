"""What verifying a report found."""

from typing import Literal

from pydantic import computed_field

from shosa.checks import Wording
from shosa.checks.record import Record
from shosa.review.recomputation import Recomputation as Recomputation
from shosa.signing.signer import ArchiveStamp
from shosa.signing.signer import Signature as Signature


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
    archive_stamps: tuple[ArchiveStamp, ...] = ()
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
        """Signed, with nothing but signatures, time stamps and validation data added since."""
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
