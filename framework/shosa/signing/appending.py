"""What signing and archiving both need: a writer of updates, a time service, and a place for the outcome."""

from os import PathLike
from pathlib import Path

from asn1crypto import cms
from pyhanko.pdf_utils.extensions import DeveloperExtension
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import fields, timestamps

from shosa.base.addresses import without_passwords
from shosa.base.atomic import write_atomically
from shosa.base.errors import InputError, ShosaError
from shosa.report.limits import Limits
from shosa.report.reading import printable, read_limited
from shosa.signing.coroutines import finish
from shosa.signing.replacing import refuse_to_discard_signatures
from shosa.signing.timestamps import is_genuine, is_weak

DIGEST = "sha256"

_TIMESTAMP_SECONDS = 20


class ReportFile:
    """A report that is to be extended, in place or into the copy `output`."""

    def __init__(self, report: str | PathLike[str], output: str | PathLike[str] | None, limits: Limits) -> None:
        self._report, self._output, self._limits = report, output, limits
        if output is not None and Path(output).suffix.lower() != ".pdf":
            raise InputError(f"{output}: the signed copy's name must end in .pdf.")
        self.content = read_limited(report, limits)

    def save(self, extended: bytes, *, role: str | None) -> None:
        if self._output is None and read_limited(self._report, self._limits) != self.content:
            raise ShosaError(f"{self._report} changed while it was being signed, and was left as it is. Sign again.")
        target = Path(self._report if self._output is None else self._output)
        refuse_to_discard_signatures(target, role=role, source=self.content)
        write_atomically(target, extended)


class Writer(IncrementalPdfFileWriter):
    """Keeps the file PDF/A-3, which is PDF 1.7."""

    def _update_meta(self) -> None:
        """pyHanko would write the metadata anew, without the mark of PDF/A."""

    def ensure_output_version(self, version: tuple[int, int]) -> None:
        """pyHanko would declare PDF 2.0 for an elliptic-curve key, which PAdES allows in PDF 1.7 too."""

    def register_extension(self, ext: DeveloperExtension) -> None:
        if ext.base_version == "/1.7":
            super().register_extension(ext)


class TimeService(timestamps.HTTPTimeStamper):
    """Asks for a `trial` stamp at once. pyHanko needs one to size a signature, and keeps it."""

    def __init__(self, url: str) -> None:
        if not url.lower().startswith(("http://", "https://")):
            raise InputError(f"The time-stamp server's address must begin with http:// or https://, unlike '{url}'.")
        super().__init__(url, timeout=_TIMESTAMP_SECONDS)
        self.trial: cms.SignedData = finish(self.async_dummy_response(DIGEST))["content"]

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> object:
        try:
            token = await super().async_timestamp(message_digest, md_algorithm)
            if is_weak(token["content"]):
                raise ValueError("it uses a weak digest")
            if not is_genuine(token["content"], lambda _: message_digest):
                raise ValueError("it is damaged, or stamps something else")
        except (OSError, ValueError, TypeError, KeyError, AttributeError) as error:
            # A library may quote the address in a form of its own, in which no password can be recognised.
            private = "@" in self.url or without_passwords(self.url) != self.url
            reason = error.__cause__ or error
            cause = _kind_of(reason) if private and error.__cause__ else printable(reason) or "no answer in time"
            raise ShosaError(f"No time stamp came from {self.url} ({cause}). Nothing was signed.") from None
        return token


def _kind_of(error: BaseException) -> str:
    return f"HTTP status {error.status}" if hasattr(error, "status") else type(error).__name__


def unused_field_name(reader: PdfFileReader, stem: str) -> str:
    """`stem` with the first number that no signature field has."""
    taken = {name for name, _, _ in fields.enumerate_sig_fields(reader)}
    return next(name for number in range(1, len(taken) + 2) if (name := f"{stem}-{number}") not in taken)
