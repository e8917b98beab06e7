"""Verifying a report's signatures."""

import hashlib
from collections.abc import Iterable
from datetime import UTC, datetime
from os import PathLike
from pathlib import Path
from typing import TypeAlias

from shosa.base.errors import InputError
from shosa.checks import Registry
from shosa.report.contents import read_report
from shosa.report.limits import Limits
from shosa.report.reading import Unreadable, open_pdf, read_limited
from shosa.review.advisories import advisories_for
from shosa.review.verification import AdvisoryNotice, Signature, Verification
from shosa.signing import certificates
from shosa.signing.integrity import Seal, examine_seals
from shosa.signing.revocation import RevocationLists
from shosa.signing.signer import describe_signer
from shosa.signing.timestamps import examine_time_stamp
from shosa.signing.trust import Trust, from_asn1

_Paths: TypeAlias = Iterable[str | PathLike[str]]


def verify_report(
    report: str | PathLike[str] | bytes,
    *,
    trust: _Paths = (),
    trust_time: _Paths = (),
    crls: _Paths = (),
    online: bool = False,
    recompute: bool = False,
    templates: str | PathLike[str] | None = None,
    jobs: int = 1,
    limits: Limits | None = None,
    registry: Registry | None = None,
) -> Verification:
    """Find out whether a report is intact, who signed it, and whether they are among those in `trust`.

    `trust_time` names further authorities, trusted for time stamps alone. `crls` are revocation lists, and `online`
    allows more to be downloaded; without it the network is not touched. `recompute` also reruns the attached
    calculation on `jobs` workers, and compares its results and pages. A damaged PDF is an outcome, not an error.
    The advisories are those that the plugins of `registry` declare.
    """
    limits = limits or Limits()
    if templates is not None and not Path(templates).is_dir():
        raise InputError(f"{templates}: there is no such folder of templates.")
    revocations = RevocationLists(certificates.load_revocation_lists(crls), online=online)
    people = Trust(certificates.load_certificates(trust), revocations)
    clocks = Trust([*people.anchors, *certificates.load_certificates(trust_time)], revocations)
    sha256 = None
    try:
        content = read_limited(report, limits)
        sha256 = hashlib.sha256(content).hexdigest()
        with open_pdf(content, limits) as reader:
            signatures = tuple(_signature(seal, people, clocks) for seal in examine_seals(reader, content))
    except Unreadable as error:
        return Verification(sha256=sha256, status="unreadable", problems=error.problems)

    recomputation = None
    if recompute:
        from shosa.review.recompute import recompute_report

        recomputation = recompute_report(content, limits, None if templates is None else Path(templates), jobs)
    intact, trusted = all(item.intact for item in signatures), all(item.trusted for item in signatures)
    problems = tuple(f"{item.role}: {problem}" for item in signatures for problem in item.problems)
    return Verification(
        sha256=sha256,
        status="unsigned" if not signatures else "trusted" if trusted else "untrusted" if intact else "altered",
        signatures=signatures,
        problems=problems if signatures else ("Nobody has signed it: it is a draft.",),
        recomputation=recomputation,
        advisories=_advisories(content, limits, registry),
    )


def _advisories(content: bytes, limits: Limits, registry: Registry | None) -> tuple[AdvisoryNotice, ...]:
    try:
        result = read_report(content, limits=limits).result
    except InputError:  # A review, or another PDF with no calculation that can be read.
        return ()
    return tuple(advisories_for(result, registry or Registry()))


def _signature(seal: Seal, people: Trust, clocks: Trust) -> Signature:
    certificate = from_asn1(seal.embedded.signer_cert)
    damage, notes, proven = seal.fault, [], None
    if stamp := examine_time_stamp(seal.embedded.signer_info, clocks):
        if not stamp.genuine:
            damage = damage or f"The time stamp is false. {stamp.doubt}"
        elif stamp.doubt:
            notes.append(f"The time stamp of '{stamp.authority}' was not relied on. {stamp.doubt}")
        else:
            proven = stamp.time
    # Signers can set their own clocks, so without a time stamp the certificate must be good today.
    moment = proven or datetime.now(UTC)
    others = [from_asn1(other) for other in seal.embedded.other_embedded_certs]
    judgement = people.judge(certificate, others, moment, proven=proven is not None)
    distrust = judgement.fault or judgement.unknown or certificates.unfit_to_sign(certificate, moment)
    claimed = seal.embedded.self_reported_timestamp
    return Signature(
        **dict(describe_signer(seal.embedded.field_name, certificate)),
        time=proven or (claimed and claimed.replace(tzinfo=claimed.tzinfo or UTC)),
        time_stamped=proven is not None,
        intact=damage is None,
        trusted=damage is None and distrust is None,
        revocation_checked=judgement.revocation_checked,
        problems=tuple(filter(None, (damage, distrust))),
        notes=tuple(notes),
    )
