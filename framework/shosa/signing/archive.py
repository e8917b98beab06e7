"""Making a signed report last: its validation data, under an archive time stamp (PAdES B-LTA)."""

import io
from os import PathLike

import asn1crypto.crl
import asn1crypto.ocsp
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import signers
from pyhanko.sign.validation import DocumentSecurityStore

from shosa.base.errors import InputError, ShosaError
from shosa.checks.record import Record
from shosa.report.limits import Limits
from shosa.report.reading import Unreadable, open_pdf
from shosa.signing.appending import DIGEST, ReportFile, TimeService, Writer, unused_field_name
from shosa.signing.certificates import to_asn1
from shosa.signing.coroutines import finish
from shosa.signing.examine import Examination, Paths, Trusted, examine
from shosa.signing.signer import ArchiveStamp
from shosa.signing.timestamps import judge_stamp
from shosa.signing.trust import Judgement


class Archived(Record):
    """The new time stamp. `notes` say what the archived report cannot show."""

    stamp: ArchiveStamp
    notes: tuple[str, ...] = ()


def archive_report(
    report: str | PathLike[str],
    *,
    timestamp_url: str,
    trust: Paths,
    trust_time: Paths = (),
    crls: Paths = (),
    online: bool = False,
    output: str | PathLike[str] | None = None,
    limits: Limits | None = None,
) -> Archived:
    """Embed the proof that every signer's certificate is good, and time-stamp the whole file. Repeat it to renew.

    The report and the time service must be trusted, as by `verify_report`. The proof comes from `crls`, from the
    report, or if `online` from the authorities' servers. Whatever fails, the existing file is left untouched.
    """
    limits = limits or Limits()
    file = ReportFile(report, output, limits)
    trusted = Trusted.load(trust, trust_time, crls, online=online, lenient=True)
    try:
        found = examine(file.content, trusted, limits)
    except Unreadable as error:
        raise InputError(f"{report}: {error}") from None
    if problems := found.problems or _unproven(found):
        raise InputError(f"{report} was not archived, since it cannot be shown to be trusted today.", *problems)
    service = TimeService(timestamp_url)
    clock = judge_stamp(service.trial, trusted.clocks, None)
    if clock.judgement.fault:
        raise InputError(
            f"A time stamp of '{clock.authority}' would prove nothing. {clock.judgement.fault}",
            "Give the certificate of a time service, or of its authority, with --trust-time.",
        )
    with open_pdf(file.content, limits) as reader:
        writer = Writer.from_reader(reader)
        _embed(writer, [*found.judgements, *found.clock_judgements, clock.judgement])
        stamper = signers.PdfTimeStamper(service, unused_field_name(reader, "archive"))
        stamped: io.BytesIO = finish(stamper.async_timestamp_pdf(writer, DIGEST))

    # As a reader will see it who has the certificates and nothing else.
    offline = Trusted(*(side.offline() for side in (trusted.people, trusted.clocks)))
    outcome = examine(stamped.getvalue(), offline, limits)
    if problems := outcome.problems or outcome.archive_stamps[-1].problems or _unproven(outcome):
        raise ShosaError(f"{report} was left as it is, since it would not verify once archived. {problems[0]}")
    file.save(stamped.getvalue(), role=None)
    notes = tuple(f"{item.role}: {note}" for item in outcome.signatures for note in item.notes)
    return Archived(stamp=outcome.archive_stamps[-1], notes=notes)


def _unproven(found: Examination) -> tuple[str, ...]:
    return tuple(
        f"{signature.role}: {judgement.unknown} Give a current list with --crl, or use --online."
        for signature, judgement in zip(found.signatures, found.judgements, strict=True)
        if judgement.unknown
    )


def _embed(writer: IncrementalPdfFileWriter, judgements: list[Judgement]) -> None:
    proofs = dict.fromkeys(proof for judgement in judgements for proof in judgement.proofs)
    DocumentSecurityStore.supply_dss_in_writer(
        writer,
        None,
        certs=[to_asn1(link) for judgement in judgements for link in judgement.chain],
        crls=[asn1crypto.crl.CertificateList.load(proof.encoded) for proof in proofs if proof.is_list],
        ocsps=[asn1crypto.ocsp.OCSPResponse.load(proof.encoded) for proof in proofs if not proof.is_list],
    )
