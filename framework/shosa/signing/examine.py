"""Judging every signature and archive time stamp of a PDF."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import MAXYEAR, MINYEAR, UTC, datetime
from os import PathLike
from typing import Literal, Self, TypeAlias

from shosa.report.limits import Limits
from shosa.report.reading import open_pdf
from shosa.report.roles import ROLES
from shosa.signing import certificates
from shosa.signing.downloads import Downloads
from shosa.signing.integrity import Seal, examine_seals
from shosa.signing.revocation import Revocations
from shosa.signing.signer import ArchiveStamp, Signature
from shosa.signing.timestamps import judge_stamp, stamp_on_signature
from shosa.signing.trust import Judgement, Trust
from shosa.signing.validation_data import ValidationData, read_validation_data

Paths: TypeAlias = Iterable[str | PathLike[str]]


@dataclass(frozen=True)
class Trusted:
    """Whom the reader trusts to sign, and to stamp the time."""

    people: Trust
    clocks: Trust

    @classmethod
    def load(cls, trust: Paths, trust_time: Paths, crls: Paths, *, online: bool, lenient: bool = False) -> Self:
        """Lists or `online` make it a fault if a signer's standing stays unknown, unless `lenient`."""
        lists = certificates.load_revocation_lists(crls)
        revocations = Revocations(lists, Downloads() if online else None, (online or bool(lists)) and not lenient)
        people = certificates.load_certificates(trust)
        clocks = [*people, *certificates.load_certificates(trust_time)]
        return cls(Trust(people, revocations), Trust(clocks, revocations))

    def knowing(self, embedded: ValidationData) -> Self:
        revocations = replace(self.people.revocations, embedded=embedded)
        return type(self)(Trust(self.people.anchors, revocations), Trust(self.clocks.anchors, revocations))


@dataclass(frozen=True)
class Examination:
    """`judgements` are those of the signatures, and `clock_judgements` those of the time stamps that were relied on.

    `first_signed` is the length of the file at its first signature.
    """

    signatures: tuple[Signature, ...]
    archive_stamps: tuple[ArchiveStamp, ...]
    judgements: tuple[Judgement, ...]
    clock_judgements: tuple[Judgement, ...]
    first_signed: int

    @property
    def status(self) -> Literal["trusted", "untrusted", "unsigned", "altered"]:
        if not all(item.intact for item in self.signatures) or not all(item.intact for item in self.archive_stamps):
            return "altered"
        return "unsigned" if not self.signatures else "untrusted" if self.problems else "trusted"

    @property
    def problems(self) -> tuple[str, ...]:
        found = [f"{item.role}: {problem}" for item in self.signatures for problem in item.problems]
        found += (f"archive time stamp: {item.problems[0]}" for item in self.archive_stamps if not item.intact)
        if not any(item.role in ROLES for item in self.signatures):
            who = "None of a report's boxes is signed" if self.signatures else "Nobody has signed it"
            found.append(f"{who}: it is a draft.")
        return tuple(found)


def examine(content: bytes, trusted: Trusted, limits: Limits) -> Examination:
    """Raises `Unreadable` for a file that is no sound PDF."""
    with open_pdf(content, limits) as reader:
        seals = examine_seals(reader, content)
        judge = _Judge(trusted.knowing(read_validation_data(reader)) if seals else trusted)
        for seal in reversed(seals):
            (judge.archive_stamp if seal.is_archive_stamp else judge.signature)(seal)
    return Examination(
        tuple(reversed(judge.signatures)),
        tuple(reversed(judge.stamps)),
        tuple(reversed(judge.judgements)),
        tuple(judge.clock_judgements),
        seals[0].end if seals else len(content),
    )


class _Judge:
    """Works from the last seal to the first, since each archive time stamp proves that all before it then existed."""

    def __init__(self, trusted: Trusted) -> None:
        self._trusted = trusted
        self._archived: datetime | None = None
        self.signatures: list[Signature] = []
        self.stamps: list[ArchiveStamp] = []
        self.judgements: list[Judgement] = []
        self.clock_judgements: list[Judgement] = []

    def archive_stamp(self, seal: Seal) -> None:
        stamp = judge_stamp(seal.embedded.signed_data, self._trusted.clocks, self._archived)
        doubt, due = seal.fault or stamp.judgement.fault, stamp.judgement.expiry
        if not doubt and due and due < (self._archived or datetime.now(UTC)):
            doubt = f"It lapsed on {due:%Y-%m-%d}, when a certificate of its service expired, and was not renewed."
        if not doubt:
            self._archived = stamp.time
            self.clock_judgements.append(stamp.judgement)
        self.stamps.append(
            ArchiveStamp(
                time=stamp.time.astimezone(UTC),
                authority=stamp.authority,
                fingerprint=certificates.fingerprint(stamp.certificate),
                intact=seal.fault is None,
                trusted=doubt is None,
                renew_by=due,
                problems=(doubt,) if doubt else (),
            )
        )

    def signature(self, seal: Seal) -> None:
        embedded, damage, notes, stamped = seal.embedded, seal.fault, [], None
        if stamp := stamp_on_signature(embedded.signer_info, self._trusted.clocks, self._archived):
            if not stamp.genuine:
                damage = damage or f"The time stamp is false. {stamp.judgement.fault}"
            elif stamp.judgement.fault:
                notes.append(f"The time stamp of '{stamp.authority}' was not relied on. {stamp.judgement.fault}")
            else:
                stamped = stamp.time
                self.clock_judgements.append(stamp.judgement)
                if (due := stamp.judgement.expiry) and due < (self._archived or datetime.now(UTC)):
                    notes.append(
                        f"A certificate of the time service '{stamp.authority}' expired on {due:%Y-%m-%d}, before any "
                        "archive time stamp. A theft of its key since then would not be known."
                    )
        # Signers can set their own clocks, so without a time stamp the certificate must be good today.
        proven = stamped or self._archived
        moment = proven or datetime.now(UTC)
        certificate = certificates.from_asn1(embedded.signer_cert)
        others = [*map(certificates.from_asn1, embedded.other_embedded_certs)]
        judgement = self._trusted.people.judge(certificate, others, moment, proven=proven)
        required = self._trusted.people.revocations.required
        unknown = judgement.unknown if required else None
        distrust = seal.weakness or judgement.fault or unknown or certificates.unfit_to_sign(certificate, moment)
        if (proof := judgement.proof) and not proof.follows(moment) and (proven or not required):
            notes.append(
                f"The revocation data date from {proof.issued:%Y-%m-%d %H:%M} UTC, before "
                f"{'the time stamp' if proven else 'today'}, so they cannot show a revocation in between."
            )
        notes += judgement.unknown_above
        self.judgements.append(judgement)
        self.signatures.append(
            Signature(
                **dict(certificates.describe_signer(seal.role, certificate)),
                time=stamped or _claimed_time(seal),
                time_stamped=stamped is not None,
                intact=damage is None,
                trusted=damage is None and distrust is None,
                revocation_checked=judgement.proof is not None and not judgement.unknown_above,
                archived=self._archived is not None,
                problems=tuple(filter(None, (damage, distrust))),
                notes=tuple(notes),
            )
        )


def _claimed_time(seal: Seal) -> datetime | None:
    """By the signer's own clock. A time at the very end of the calendar cannot be put into another zone."""
    claimed: datetime | None = seal.embedded.self_reported_timestamp
    if claimed is None or claimed.year in (MINYEAR, MAXYEAR):
        return None
    return claimed.replace(tzinfo=claimed.tzinfo or UTC)
