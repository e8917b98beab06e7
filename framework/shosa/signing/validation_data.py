"""The certificates, revocation lists and OCSP responses that a PDF carries for its own validation."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeVar

from cryptography import x509
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.reader import PdfFileReader

from shosa.signing.snapshot import Snapshot

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class ValidationData:
    """Anyone may have put it there, so each item counts only by its own signature."""

    certificates: Sequence[x509.Certificate] = ()
    lists: Sequence[x509.CertificateRevocationList] = ()
    responses: Sequence[bytes] = ()


def read_validation_data(reader: PdfFileReader) -> ValidationData:
    """From the signatures, and from the store of every revision, so that an update cannot take a revocation back."""
    found: dict[str, dict[bytes, None]] = {"/Certs": {}, "/CRLs": {}, "/OCSPs": {}}
    read = set()
    for revision in range(reader.total_revisions):
        snapshot = Snapshot(reader, revision)
        for key, contents in found.items():
            for item in snapshot.array(snapshot.catalogue, "/DSS", key):
                place = isinstance(item, generic.IndirectObject) and reader.xrefs.get_historical_ref(item, revision)
                if place and (key, place) not in read:
                    read.add((key, place))
                    if isinstance(stream := snapshot.resolve(item), generic.StreamObject):
                        contents[stream.data] = None
    for signature in reader.embedded_signatures:
        for attribute in signature.signer_info["signed_attrs"] or ():
            if attribute["type"].native == "adobe_revocation_info_archival":
                for key, name in (("/CRLs", "crl"), ("/OCSPs", "ocsp")):
                    found[key] |= dict.fromkeys(item.dump() for item in attribute["values"][0][name] or ())
    return ValidationData(
        _parsed(found["/Certs"], x509.load_der_x509_certificate),
        _parsed(found["/CRLs"], x509.load_der_x509_crl),
        list(found["/OCSPs"]),
    )


def _parsed(contents: Iterable[bytes], parse: Callable[[bytes], _Item]) -> list[_Item]:
    items = []
    for content in contents:
        with suppress(ValueError, x509.InvalidVersion):
            items.append(parse(content))
    return items
