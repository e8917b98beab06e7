"""Copying objects of a finished PDF into one that is being made."""

import hashlib
import io
from typing import Any

import pydyf
from pyhanko.pdf_utils import generic


class Copier:
    """Copies each object once. Equal streams, such as the colour profile that every part brings, are kept once."""

    def __init__(self, pdf: pydyf.PDF) -> None:
        self._pdf = pdf
        self._copied: dict[tuple[object, int], bytes] = {}
        self._streams: dict[bytes, bytes] = {}

    def forget_source(self) -> None:
        """Lets the PDF that was copied from be freed."""
        self._copied.clear()

    def copy(self, item: Any) -> Any:
        """`item` must not lead back to itself, which a page's resources never do."""
        if isinstance(item, generic.IndirectObject):
            key = item.get_pdf_handler(), item.idnum
            if key not in self._copied:
                self._copied[key] = self._added(item.get_object())
            return self._copied[key]
        if isinstance(item, dict):
            return pydyf.Dictionary({_written(key)[1:]: self.copy(value) for key, value in item.items()})
        if isinstance(item, list):
            return pydyf.Array([self.copy(value) for value in list.__iter__(item)])
        return _written(item)

    def _added(self, item: Any) -> bytes:
        copied = self.copy(item)
        if isinstance(item, generic.StreamObject):
            del copied[b"Length"]
            digest = hashlib.sha256(copied.data + item.encoded_data).digest()
            if digest not in self._streams:
                self._pdf.add_object(stream := pydyf.Stream([item.encoded_data], copied))
                self._streams[digest] = stream.reference
            return self._streams[digest]
        if isinstance(copied, bytes):
            return copied
        self._pdf.add_object(copied)
        return bytes(copied.reference)


def _written(item: Any) -> bytes:
    output = io.BytesIO()
    item.write_to_stream(output)
    return output.getvalue()
