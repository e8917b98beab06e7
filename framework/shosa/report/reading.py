"""Opening a PDF that came from someone else."""

import io
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.decode_limits import DecodeLimits, DecodePurpose, DocumentDecodeBudget, StreamDecodeLimits
from pyhanko.pdf_utils.misc import PdfDecodeLimitError, PdfReadError
from pyhanko.pdf_utils.reader import PdfFileReader

from shosa.base.errors import InputError, ShosaError
from shosa.report.limits import Limits
from shosa.report.reused_numbers import is_about_reuse, refuse_harmful_reuse

# What pyHanko logs also reaches us as an outcome. With no handler, Python would print it with a traceback.
for _library in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_library).addHandler(logging.NullHandler())


class Unreadable(InputError):
    """The bytes are not a sound PDF, or exceed the limit on size."""


class _IndexedReader(PdfFileReader):
    """pyHanko scans an object stream's index anew for each object, which takes minutes for a long report."""

    def __init__(self, content: bytes, decode_limits: DecodeLimits) -> None:
        self._object_streams: dict[int, tuple[io.BytesIO, int, list[bytes]]] = {}
        try:
            super().__init__(io.BytesIO(content), strict=True, decode_limits=decode_limits)
        except PdfReadError as error:
            if not is_about_reuse(error):
                raise
            self._object_streams.clear()
            super().__init__(io.BytesIO(content), strict=False, decode_limits=decode_limits)
            self.strict = True
            refuse_harmful_reuse(self)

    def _get_object_from_stream(self, idnum: int, stmnum: int, idx: int) -> generic.PdfObject:
        if stmnum not in self._object_streams:
            stream: Any = generic.Reference(stmnum, 0, self).get_object()
            unpacked, first = stream.read_data(DecodePurpose.OBJECT_STREAM), stream["/First"]
            self._object_streams[stmnum] = (
                io.BytesIO(unpacked + b" "),
                first,
                unpacked[:first].split()[: 2 * stream["/N"]],
            )
        objects, first, index = self._object_streams[stmnum]
        if int(index[2 * idx]) != idnum:
            raise PdfReadError(f"object {idnum} is not where the index says")
        objects.seek(first + int(index[2 * idx + 1]))
        found = generic.read_object(objects, generic.Reference(idnum, 0, self))
        if isinstance(found, generic.StreamObject | generic.IndirectObject):
            raise PdfReadError(f"object {idnum} cannot be in an object stream")
        return found


def read_limited(path: str | PathLike[str] | bytes, limits: Limits) -> bytes:
    """A file's bytes, unless there are too many. Bytes are taken as the file itself."""
    if isinstance(path, bytes):
        content = path
    else:
        file = Path(path)
        try:
            if not file.is_file():
                raise InputError(f"{file} is not a file." if file.exists() else f"{file}: no such file.")
            if file.stat().st_size > limits.size:
                raise _too_large(limits)
            content = file.read_bytes()
        except OSError as error:
            raise InputError(f"{file}: cannot be read: {error.strerror}.") from None
    if len(content) > limits.size:
        raise _too_large(limits)
    return content


@contextmanager
def open_pdf(content: bytes, limits: Limits) -> Iterator[PdfFileReader]:
    """A strict reader. Parsing is lazy, so whatever goes wrong inside the block becomes `Unreadable`."""
    if not content.startswith(b"%PDF-"):
        raise Unreadable("The file is not a PDF.")
    decode_limits = DecodeLimits(
        per_stream=StreamDecodeLimits(max_output_size=limits.size),
        document_budget=DocumentDecodeBudget(base_allowance=limits.size, max_ratio=0),
    )
    try:
        reader = _IndexedReader(content, decode_limits)
        if reader.encrypted:
            raise Unreadable("The PDF is encrypted, which a report never is.")
        yield reader
    except (ShosaError, MemoryError):
        raise
    except PdfDecodeLimitError:
        raise _too_large(limits) from None
    except Exception as error:
        raise Unreadable(f"The PDF is damaged ({printable(f'{type(error).__name__}: {error}')}).") from error


def printable(text: object, *, longest: int = 200) -> str:
    """Words from a received file, made short and safe to show on a terminal."""
    words = str(text)
    shown = "".join(letter if letter.isprintable() else " " for letter in words[:longest])
    return shown + "…" * (len(words) > longest)


def _too_large(limits: Limits) -> Unreadable:
    return Unreadable(f"The PDF, unpacked, is over the limit of {limits.megabytes} MB. --max-size raises the limit.")
