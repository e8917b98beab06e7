"""Whether a PDF is still as it was signed."""

from dataclasses import dataclass
from itertools import zip_longest

from asn1crypto import cms
from pyhanko.pdf_utils.generic import Reference
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.fields import enumerate_sig_fields
from pyhanko.sign.validation import EmbeddedPdfSignature, SignatureCoverageLevel
from pyhanko.sign.validation.generic_cms import validate_sig_integrity

from shosa.report.reading import Unreadable, printable
from shosa.report.roles import ROLES
from shosa.signing.revisions import History

STRONG_DIGESTS = ("sha256", "sha384", "sha512")


@dataclass(frozen=True)
class Seal:
    """One signature, and why the file is no longer what it signed, if so."""

    embedded: EmbeddedPdfSignature
    fault: str | None


def examine_seals(reader: PdfFileReader, content: bytes) -> list[Seal]:
    """The signatures in the order of signing. After the first, nothing may happen but signing the other boxes."""
    names = [name for name, _, _ in enumerate_sig_fields(reader, filled_status=True)]
    if len(set(names)) < len(names) or not set(names) <= set(ROLES):
        raise Unreadable(f"The PDF has a signature outside a report's boxes ({printable(', '.join(names))}).")
    signatures = reader.embedded_signatures
    if len(signatures) != len(names) or reader.xrefs.hybrid_xrefs_present:
        raise Unreadable("The PDF is signed in a form that Shosa does not read.")
    seals: list[Seal] = []
    history, later_change = History(reader), None
    for signature, following in reversed(list(zip_longest(signatures, signatures[1:]))):
        broken = _broken(signature, content)
        later_change = (None if broken else _change_after(history, signature, following)) or later_change
        seals.insert(0, Seal(signature, broken or later_change))
    return seals


def _broken(signature: EmbeddedPdfSignature, content: bytes) -> str | None:
    if signature.sig_object_type != "/Sig" or signature.md_algorithm not in STRONG_DIGESTS:
        return "The signature is of a weak or unknown kind."
    if signature.evaluate_signature_coverage() < SignatureCoverageLevel.ENTIRE_REVISION:
        return "The signature leaves part of the file uncovered."
    _, gap_start, gap_end, _ = signature.byte_range
    # The one gap in the signed bytes must hold the signature and zeros, so that nothing can hide there.
    container = cms.ContentInfo.load(signature.pkcs7_content).dump().hex().ljust(gap_end - gap_start - 2, "0")
    if content[gap_start:gap_end] not in (f"<{container}>".encode(), f"<{container.upper()}>".encode()):
        return "The space kept for the signature was changed after signing."
    if not _soundly_labelled(signature):
        return "The signature is damaged."
    unchanged, genuine = validate_sig_integrity(
        signature.signer_info, signature.signer_cert, "data", signature.compute_digest()
    )
    if not genuine:
        return "The signature is damaged, or was not made with this certificate's key."
    return None if unchanged else "The signed bytes were changed after signing."


def _soundly_labelled(signature: EmbeddedPdfSignature) -> bool:
    """Nothing signs the labels of a signature's container, so they must be just what its contents imply."""
    container, data, signer = (
        cms.ContentInfo.load(signature.pkcs7_content),
        signature.signed_data,
        signature.signer_info,
    )
    by_issuer = signer["sid"].name == "issuer_and_serial_number"
    return bool(
        container.contents == container["content_type"].dump() + container["content"].dump()
        and data["version"].native == signer["version"].native == ("v1" if by_issuer else "v3")
        and [item.dump() for item in data["digest_algorithms"]] == [signer["digest_algorithm"].dump()]
        and (not by_issuer or signer["sid"].chosen["issuer"].dump() == signature.signer_cert.issuer.dump())
    )


def _change_after(
    history: History, signature: EmbeddedPdfSignature, following: EmbeddedPdfSignature | None
) -> str | None:
    changed = f"The file was changed after it was signed as {signature.field_name}"
    if following is None:
        whole = signature.evaluate_signature_coverage() == SignatureCoverageLevel.ENTIRE_FILE
        last = signature.signed_revision == signature.reader.total_revisions - 1
        return None if whole and last else f"{changed}."
    if following.signed_revision != signature.signed_revision + 1:
        return f"{changed}, before the next signature."
    field = following.sig_field.container_ref
    if not isinstance(field, Reference) or not history.only_signs(following.signed_revision, field):
        return f"{changed}: the next signature came with other changes."
    return None
