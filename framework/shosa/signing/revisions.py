"""What an update appended to a PDF has changed.

pyHanko's own analysis allows more than a report can, such as a new signature field laid over a result, and it
takes seconds a page where pages share their fonts. The rule here is narrower, and its cost is linear.
"""

import io
from collections.abc import Collection, Iterator
from typing import Any

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.reader import PdfFileReader

# Printed, and perhaps locked. Other flags can hide a stamp, or let it outgrow its box.
FIELD_FLAGS = (4, 132)


class History:
    def __init__(self, reader: PdfFileReader) -> None:
        self._reader = reader
        self._numbers: dict[int, set[int]] = {}

    def only_signs(self, revision: int, field: generic.Reference) -> bool:
        """Whether that revision gives one empty field its signature and stamp, and leaves all else as it was."""
        reader = self._reader
        if set(reader.xrefs.get_xref_data(revision).freed) - {0}:
            return False
        trailers = (reader.trailer.flatten(number) for number in (revision - 1, revision))
        if not _same(*trailers, but=("/Size", "/Prev", "/ID")):
            return False
        taken = set().union(*map(self._numbers_in, range(revision)))
        for reference in reader.xrefs.explicit_refs_in_revision(revision):
            if reference.idnum not in taken:
                continue
            if reader.xrefs.get_historical_ref(reference, revision - 1) is None:
                return False
            old, new = reader.get_object(reference, revision - 1), reader.get_object(reference, revision)
            if reference.idnum == field.idnum:
                if "/V" in old or new.get("/F") not in FIELD_FLAGS or not _same(old, new, but=("/V", "/AP", "/F")):
                    return False
            elif not _same(old, new):
                return False
        # A field that the earlier signer never saw would be a new one.
        return field.idnum in taken

    def _numbers_in(self, revision: int) -> set[int]:
        """The objects that a revision defines or mentions. To define a mentioned one later is also a change."""
        if revision not in self._numbers:
            defined = self._reader.xrefs.explicit_refs_in_revision(revision)
            present = (item for item in defined if self._reader.xrefs.get_historical_ref(item, revision) is not None)
            objects = [
                self._reader.trailer.flatten(revision),
                *(self._reader.get_object(item, revision) for item in present),
            ]
            self._numbers[revision] = {item.idnum for item in defined} | set(_mentioned(objects))
        return self._numbers[revision]


def _mentioned(item: Any) -> Iterator[int]:
    if isinstance(item, generic.IndirectObject):
        yield item.idnum
    elif isinstance(item, dict | list):
        for part in item.values() if isinstance(item, dict) else item:
            yield from _mentioned(part)


def _same(old: Any, new: Any, *, but: Collection[str] = ()) -> bool:
    """Compares dictionaries, without following references. Signing rewrites no other kind of object."""
    if type(old) is not generic.DictionaryObject or type(new) is not generic.DictionaryObject:
        return False
    before, after = ({key: _written(value) for key, value in side.items() if key not in but} for side in (old, new))
    return before == after


def _written(item: generic.PdfObject) -> bytes:
    buffer = io.BytesIO()
    item.write_to_stream(buffer)
    return buffer.getvalue()
