"""Adding a PAdES signature to a report."""

import io
import os
from contextlib import AbstractContextManager
from datetime import datetime
from os import PathLike
from pathlib import Path
from typing import Protocol

import pydyf
from cryptography import x509
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import fields, signers
from pyhanko.stamp import NoOpStampStyle

from shosa.base.errors import InputError
from shosa.checks import Registry
from shosa.report.limits import Limits
from shosa.report.reading import open_pdf
from shosa.report.roles import COUNTERSIGNED, ROLES, known_role
from shosa.report.stamps import Stamp, signed_stamp, unsigned_stamp
from shosa.report.translation import Translator
from shosa.signing.appending import DIGEST, ReportFile, TimeService, Writer, unused_field_name
from shosa.signing.certificates import common_name, describe_signer, from_asn1
from shosa.signing.coroutines import finish
from shosa.signing.integrity import Seal, damage, examine_seals
from shosa.signing.keys import load_key
from shosa.signing.signer import Signer
from shosa.signing.token_address import is_token


def sign_report(
    report: str | PathLike[str],
    *,
    key: str | PathLike[str],
    role: str,
    passphrase: str | None = None,
    output: str | PathLike[str] | None = None,
    timestamp_url: str | None = None,
    limits: Limits | None = None,
) -> tuple[Signer, ...]:
    """Sign a report's `role` box, or countersign it, in place or into `output`. Returns all its signers, in order.

    `key` is a PKCS#12 file, whose passphrase defaults to SHOSA_PASSPHRASE, or the `pkcs11:` URI of a token, whose PIN
    defaults to SHOSA_PIN. The network is used only to get a time stamp from `timestamp_url`.
    Whatever fails, the existing file is left untouched.
    """
    limits = limits or Limits()
    file = ReportFile(report, output, limits)
    signatory = Signatory(key, role, passphrase=passphrase, timestamp_url=timestamp_url)
    try:
        signed = signatory.sign(file.content, registry=Registry(), limits=limits)
    except InputError as error:
        raise InputError(f"{report}: {error}") from None
    file.save(signed, role=role)
    with open_pdf(signed, limits) as reader:
        seals = map(Seal, reader.embedded_regular_signatures)
        return tuple(describe_signer(seal.role, from_asn1(seal.embedded.signer_cert)) for seal in seals)


class _Key(Protocol):
    @property
    def certificate(self) -> x509.Certificate: ...

    def signer(self) -> AbstractContextManager[signers.Signer]: ...


class Signatory:
    """An opened key and a role. All that can be found wrong with them is found on construction."""

    def __init__(
        self, key: str | PathLike[str], role: str, *, passphrase: str | None, timestamp_url: str | None
    ) -> None:
        self._role = known_role(role)
        self._key = _open_key(key, passphrase)
        self._name = common_name(self._key.certificate.subject)
        self._service = None if timestamp_url is None else TimeService(timestamp_url)

    def sign(self, content: bytes, *, registry: Registry, limits: Limits | None = None) -> bytes:
        """The PDF with this signature appended."""
        limits, in_a_box = limits or Limits(), self._role in ROLES
        with open_pdf(content, limits) as reader:
            first = self._is_first(reader, content)
            translator = _translator(reader, registry)
            writer = Writer.from_reader(reader)
            for name, _, field in fields.enumerate_sig_fields(writer, filled_status=False):
                if name == self._role and in_a_box:
                    _show(writer, field, signed_stamp(translator, self._name, datetime.now().astimezone()))
                elif first:
                    # Takes the draft mark off whichever box has it. Later signers may change only their own.
                    _show(writer, field, unsigned_stamp(translator))
            details = signers.PdfSignatureMetadata(
                field_name=self._role if in_a_box else unused_field_name(reader, self._role),
                name=self._name,
                md_algorithm=DIGEST,
                subfilter=fields.SigSeedSubFilter.PADES,
            )
            with self._key.signer() as key:
                signer = signers.PdfSigner(details, key, timestamper=self._service, stamp_style=NoOpStampStyle())
                signed: bytes = finish(signer.async_sign_pdf(writer, existing_fields_only=in_a_box)).getvalue()
        with open_pdf(signed, limits) as reader:
            # A token signs with whatever key bears its certificate's id.
            if fault := damage(Seal(reader.embedded_signatures[-1]), signed):
                raise InputError(f"The new signature would not verify, so nothing was signed. {fault}")
        return signed

    def _is_first(self, reader: PdfFileReader, content: bytes) -> bool:
        """Also refuses a PDF that cannot be signed in this role."""
        seals = examine_seals(reader, content)
        for seal in seals:
            signer = common_name(from_asn1(seal.embedded.signer_cert).subject)
            if seal.fault:
                raise InputError(f"{seal.fault} Get an intact copy to sign.")
            if seal.weakness:
                raise InputError(f"{seal.weakness} '{signer}' must sign the report anew, with SHA-256.")
            if seal.role == self._role != COUNTERSIGNED:
                raise InputError(f"'{signer}' has already signed it as {self._role}. Choose another role.")
            if seal.forbids_signing:
                raise InputError(f"The signature of '{signer}' locks the file against further signatures.")
        if self._role == COUNTERSIGNED:
            if not any(seal.role in ROLES for seal in seals):
                raise InputError("It is a draft, so it cannot be countersigned. One of its boxes must be signed first.")
        elif self._role not in [name for name, _, _ in fields.enumerate_sig_fields(reader)]:
            raise InputError(f"The PDF has no '{self._role}' box to sign. Was it written by Shosa?")
        return not seals


def _open_key(key: str | PathLike[str], secret: str | None) -> _Key:
    if not is_token(key):
        return load_key(Path(key), secret)
    from shosa.signing.token import TokenKey

    return TokenKey(os.fspath(key), secret)


def _translator(reader: PdfFileReader, registry: Registry) -> Translator:
    """Stamps are in the report's language, or in English where that one is not installed here."""
    try:
        return Translator(registry, str(reader.root.get("/Lang", "en")))
    except InputError:
        return Translator(registry, "en")


def _show(writer: IncrementalPdfFileWriter, reference: generic.IndirectObject, stamp: Stamp) -> None:
    field = reference.get_object()
    left, bottom, right, top = map(float, field["/Rect"])
    carrier, buffer = pydyf.PDF(), io.BytesIO()
    carrier.catalog["Stamp"] = stamp.draw(carrier, abs(right - left), abs(top - bottom)).reference
    carrier.write(buffer)
    drawing = writer.import_object(PdfFileReader(buffer).root.raw_get("/Stamp"))
    field["/AP"] = generic.DictionaryObject({generic.NameObject("/N"): drawing})
    writer.update_container(field)
