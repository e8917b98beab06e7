"""Whether a PDF is still as it was signed."""

from dataclasses import dataclass
from itertools import zip_longest

from asn1crypto import parser
from pyhanko.pdf_utils.generic import Reference
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.fields import MDPPerm, enumerate_sig_fields
from pyhanko.sign.validation import EmbeddedPdfSignature, SignatureCoverageLevel

from shosa.report.reading import Unreadable, printable
from shosa.report.roles import COUNTERSIGNED, ROLES
from shosa.signing.appended_bytes import all_accounted_for
from shosa.signing.containers import soundly_labelled, validate
from shosa.signing.revisions import OTHER_CHANGES, History
from shosa.signing.strength import STRONG_DIGESTS, WEAK_DIGESTS, signs_strongly
from shosa.signing.timestamps import is_genuine

MOST_UPDATES = 500


@dataclass(frozen=True)
class Seal:
    """One signature or archive time stamp, and why the file is no longer what it signed, if so."""

    embedded: EmbeddedPdfSignature
    fault: str | None = None

    @property
    def is_archive_stamp(self) -> bool:
        return bool(self.embedded.sig_object_type == "/DocTimeStamp")

    @property
    def role(self) -> str:
        """Whoever signs outside the boxes has countersigned."""
        return str(self.embedded.field_name) if self.embedded.field_name in ROLES else COUNTERSIGNED

    @property
    def end(self) -> int:
        """The length of the file that was signed."""
        return int(sum(list(self.embedded.byte_range)[-2:]))

    @property
    def weakness(self) -> str | None:
        """Why a signature is not to be relied on, whoever made it. A weak time stamp is only ignored."""
        if self.is_archive_stamp or signs_strongly(self.embedded.signer_info):
            return None
        return "The signature uses a weak digest, such as SHA-1, which another file could be made to match."

    @property
    def forbids_signing(self) -> bool:
        return self.embedded.docmdp_level == MDPPerm.NO_CHANGES


def examine_seals(reader: PdfFileReader, content: bytes) -> list[Seal]:
    """In the order of signing. After the first, nothing may happen but signing and adding validation data."""
    names = [name for name, _, _ in enumerate_sig_fields(reader, filled_status=True)]
    if len(set(names)) < len(names):
        raise Unreadable(f"The PDF has two signatures of one name ({printable(', '.join(names))}).")
    if reader.total_revisions > MOST_UPDATES:
        raise Unreadable(f"The PDF has been updated more than {MOST_UPDATES} times.")
    found = [Seal(signature) for signature in reader.embedded_signatures]
    if len(found) != len(names) or reader.xrefs.hybrid_xrefs_present:
        raise Unreadable("The PDF is signed in a form that Shosa does not read.")
    if not found:
        return []
    history = History(reader, found[0].embedded.signed_revision)
    changes = [_change_after(history, content, *pair) for pair in zip_longest(found, found[1:])]
    seals: list[Seal] = []
    later_change, signed_later = None, False
    for seal, change in reversed(list(zip(found, changes, strict=True))):
        broken = damage(seal, content)
        if signed_later and not broken and seal.forbids_signing:
            change = change or f"The signature as {seal.role} forbids further signatures, but one was added."
        later_change = change or later_change
        seals.insert(0, Seal(seal.embedded, broken or later_change))
        signed_later = signed_later or not seal.is_archive_stamp
    return seals


def damage(seal: Seal, content: bytes) -> str | None:
    """Why the seal does not match the bytes that it signed, whatever came later."""
    signature = seal.embedded
    known = signature.sig_object_type == "/Sig" and signature.md_algorithm in (*STRONG_DIGESTS, *WEAK_DIGESTS)
    if not seal.is_archive_stamp and not known:
        return "The signature is of an unknown kind, so it cannot show that the file is unchanged."
    if signature.evaluate_signature_coverage() < SignatureCoverageLevel.ENTIRE_REVISION:
        return "The signature leaves part of the file uncovered."
    _, gap_start, gap_end, _ = signature.byte_range
    # The one gap in the signed bytes must hold the signature and zeros, so that nothing can hide there.
    encoded = bytes(signature.pkcs7_content[: parser.peek(signature.pkcs7_content)])
    written = encoded.hex().ljust(min(gap_end, len(content)) - gap_start - 2, "0")
    if content[gap_start:gap_end] not in (f"<{written}>".encode(), f"<{written.upper()}>".encode()):
        return "The space kept for the signature was changed after signing."
    if seal.is_archive_stamp:
        if signature.field_name in ROLES:
            return f"The box '{signature.field_name}' holds a time stamp in place of a signature."
        genuine = is_genuine(signature.signed_data, signature.compute_digest)
        return None if genuine else "The time stamp is damaged, or the bytes that it stamped were changed."
    if not soundly_labelled(encoded):
        return "The signature is damaged."
    unchanged, genuine = validate(signature.signed_data, signature.compute_digest())
    if not genuine:
        return "The signature is damaged, or was not made with this certificate's key."
    return None if unchanged else "The signed bytes were changed after signing."


def _change_after(history: History, content: bytes, seal: Seal, following: Seal | None) -> str | None:
    reader = seal.embedded.reader
    last = reader.total_revisions - 1 if following is None else following.embedded.signed_revision
    revisions = range(seal.embedded.signed_revision + 1, last + 1)
    unsigned = revisions if following is None else revisions[:-1]
    between = [history.next_update(None) for _ in unsigned]
    accounted = all_accounted_for(reader, content, revisions, seal.end, following.end if following else len(content))
    changed = "The file was changed after it was " + ("archived" if seal.is_archive_stamp else f"signed as {seal.role}")
    if following is None:
        return None if accounted and not any(between) else f"{changed}."
    field, fault = following.embedded.sig_field.container_ref, None
    if revisions:
        fault = history.next_update(
            field if isinstance(field, Reference) else None,
            further=following.role == COUNTERSIGNED,
            may_show=not following.is_archive_stamp,
        )
    if any(between) or not revisions:
        return f"{changed}, before the next signature."
    fault = fault or (None if accounted and isinstance(field, Reference) else OTHER_CHANGES)
    return fault and f"{changed}: {fault}."
