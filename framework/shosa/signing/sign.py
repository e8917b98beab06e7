"""Adding a PAdES signature to a report."""

import io
from datetime import datetime
from os import PathLike
from pathlib import Path

import asn1crypto.keys
import pydyf
from cryptography.hazmat.primitives import serialization
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.extensions import DeveloperExtension
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import fields, signers, timestamps
from pyhanko.stamp import NoOpStampStyle
from pyhanko_certvalidator.registry import SimpleCertificateStore

from shosa.base.atomic import write_atomically
from shosa.base.errors import InputError, ShosaError
from shosa.checks import Registry
from shosa.report.limits import Limits
from shosa.report.reading import open_pdf, printable, read_limited
from shosa.report.roles import known_role
from shosa.report.stamps import Stamp, signed_stamp, unsigned_stamp
from shosa.report.translation import Translator
from shosa.signing.certificates import common_name
from shosa.signing.coroutines import finish
from shosa.signing.integrity import examine_seals
from shosa.signing.keys import load_key
from shosa.signing.replacing import refuse_to_discard_signatures
from shosa.signing.signer import Signer, describe_signer
from shosa.signing.trust import from_asn1, to_asn1

_DIGEST = "sha256"
_TIMESTAMP_SECONDS = 20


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
    """Sign a report's `role` box with a PKCS#12 key, in place or into `output`. Returns all its signers, in order.

    The passphrase defaults to SHOSA_PASSPHRASE. The network is used only to get a time stamp from `timestamp_url`.
    Whatever fails, the existing file is left untouched.
    """
    limits, target = limits or Limits(), Path(report if output is None else output)
    if output is not None and target.suffix.lower() != ".pdf":
        raise InputError(f"{output}: the signed copy's name must end in .pdf.")
    content = read_limited(report, limits)
    signatory = Signatory(Path(key), role, passphrase=passphrase, timestamp_url=timestamp_url)
    try:
        signed = signatory.sign(content, registry=Registry(), limits=limits)
    except InputError as error:
        raise InputError(f"{report}: {error}") from None
    if output is None and read_limited(report, limits) != content:
        raise ShosaError(f"{report} changed while it was being signed, and was left as it is. Sign again.")
    refuse_to_discard_signatures(target, role=role, source=content)
    write_atomically(target, signed)
    with open_pdf(signed, limits) as reader:
        return tuple(
            describe_signer(item.field_name, from_asn1(item.signer_cert)) for item in reader.embedded_signatures
        )


class Signatory:
    """An opened key and a role. All that can be found wrong with them is found on construction."""

    def __init__(self, key: Path, role: str, *, passphrase: str | None, timestamp_url: str | None) -> None:
        self._role = known_role(role)
        opened = load_key(key, passphrase)
        self._name = common_name(opened.certificate.subject)
        private = opened.private.private_bytes(
            serialization.Encoding.DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )
        self._signer = signers.SimpleSigner(
            signing_cert=to_asn1(opened.certificate),
            signing_key=asn1crypto.keys.PrivateKeyInfo.load(private),
            cert_registry=SimpleCertificateStore.from_certs(map(to_asn1, opened.chain)),
        )
        self._stamper = None if timestamp_url is None else _TimeStamper(timestamp_url)
        if self._stamper is not None:
            # pyHanko needs this trial stamp to size the signature, and keeps it.
            finish(self._stamper.async_dummy_response(_DIGEST))

    def sign(self, content: bytes, *, registry: Registry, limits: Limits | None = None) -> bytes:
        """The PDF with this signature appended."""
        with open_pdf(content, limits or Limits()) as reader:
            first = self._is_first(reader, content)
            translator = _translator(reader, registry)
            writer = _Writer.from_reader(reader)
            for name, _, field in fields.enumerate_sig_fields(writer, filled_status=False):
                if name == self._role:
                    _show(writer, field, signed_stamp(translator, self._name, datetime.now().astimezone()))
                elif first:
                    # Takes the draft mark off whichever box has it. Later signers may change only their own.
                    _show(writer, field, unsigned_stamp(translator))
            details = signers.PdfSignatureMetadata(
                field_name=self._role, name=self._name, md_algorithm=_DIGEST, subfilter=fields.SigSeedSubFilter.PADES
            )
            signer = signers.PdfSigner(details, self._signer, timestamper=self._stamper, stamp_style=NoOpStampStyle())
            signed: io.BytesIO = finish(signer.async_sign_pdf(writer, existing_fields_only=True))
            return signed.getvalue()

    def _is_first(self, reader: PdfFileReader, content: bytes) -> bool:
        """Also refuses a PDF that cannot be signed in this role."""
        seals = examine_seals(reader, content)
        for seal in seals:
            if seal.fault:
                raise InputError(f"{seal.fault} Get an intact copy to sign.")
            if seal.embedded.field_name == self._role:
                signer = common_name(from_asn1(seal.embedded.signer_cert).subject)
                raise InputError(f"'{signer}' has already signed it as {self._role}. Choose another role.")
        if self._role not in [name for name, _, _ in fields.enumerate_sig_fields(reader)]:
            raise InputError(f"The PDF has no '{self._role}' box to sign. Was it written by Shosa?")
        return not seals


class _Writer(IncrementalPdfFileWriter):
    """Keeps the file PDF/A-3, which is PDF 1.7."""

    def _update_meta(self) -> None:
        """pyHanko would write the metadata anew, without the mark of PDF/A."""

    def ensure_output_version(self, version: tuple[int, int]) -> None:
        """pyHanko would declare PDF 2.0 for an elliptic-curve key, which PAdES allows in PDF 1.7 too."""

    def register_extension(self, ext: DeveloperExtension) -> None:
        if ext.base_version == "/1.7":
            super().register_extension(ext)


class _TimeStamper(timestamps.HTTPTimeStamper):
    def __init__(self, url: str) -> None:
        if not url.lower().startswith(("http://", "https://")):
            raise InputError(f"The time-stamp server's address must begin with http:// or https://, unlike '{url}'.")
        super().__init__(url, timeout=_TIMESTAMP_SECONDS)

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> object:
        try:
            token = await super().async_timestamp(message_digest, md_algorithm)
            imprint = token["content"]["encap_content_info"]["content"].parsed["message_imprint"]
            if imprint["hashed_message"].native != message_digest:
                raise ValueError("it stamped something else")
        except (OSError, ValueError, TypeError, KeyError, AttributeError) as error:
            cause = printable(error.__cause__ or error) or "no answer in time"
            raise ShosaError(f"No time stamp came from {self.url} ({cause}). Nothing was signed.") from None
        return token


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
