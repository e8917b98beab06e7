"""Bytes of an update that its index does not account for.

Anyone may append validation data or a time stamp. A viewer that rebuilds a file's index from its bytes must not find
a page there which the index hid from us.
"""

import re
from collections import Counter

from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.reader import PdfFileReader

_OBJECT = re.compile(rb"(?<!\d)(\d++)[\s\0]++\d++[\s\0]*+obj")
_END = re.compile(rb"startxref\s+(\d+)\s+%%EOF(?:\r\n|\r|\n)?\Z")
_LONGEST_END = 64


def all_accounted_for(reader: PdfFileReader, content: bytes, revisions: range, start: int, end: int) -> bool:
    """Whether `content[start:end]` is just these updates, each object where the index says and none besides."""
    if not revisions:
        return start == end
    xrefs, listed = reader.xrefs, Counter[int]()
    for revision in revisions:
        section = xrefs.get_xref_data(revision)
        listed.update(section.standard_xrefs.keys())
        if section.obj_streams_used - section.standard_xrefs.keys():
            return False
        for number, (generation, offset) in section.standard_xrefs.items():
            found = reader.get_object(generic.Reference(number, generation, reader), revision)
            if not start <= offset < end or not _hides_nothing(found, number, reader, revision):
                return False
    written = Counter(int(match[1]) for match in _OBJECT.finditer(content, start, end))
    # An index that is itself an object need not list itself.
    indexes = Counter(reference.idnum for reference in xrefs.xref_stream_refs if reference.idnum not in listed)
    last = _END.search(content, max(start, end - _LONGEST_END), end)
    return (
        written <= listed + indexes
        and len(re.findall(rb"trailer[\s\0]*+<<", content[start:end])) <= len(revisions) - _streams(reader, revisions)
        and last is not None
        and int(last[1]) == xrefs.get_startxref_for_revision(revisions[-1])
    )


def _hides_nothing(found: object, number: int, reader: PdfFileReader, revision: int) -> bool:
    """It is no second index, and no bundle of objects that the index leaves out."""
    if not isinstance(found, generic.StreamObject):
        return True
    if "/Root" in found or "/W" in found:
        return any(reference.idnum == number for reference in reader.xrefs.xref_stream_refs)
    if "/First" not in found:
        return True
    bundled = reader.xrefs.get_xref_data(revision).xrefs_in_objstm.values()
    return bool(found["/N"] == len({place.ix_in_stream for place in bundled if place.obj_stream_id == number}))


def _streams(reader: PdfFileReader, revisions: range) -> int:
    return sum(reader.xrefs.get_xref_container_info(revision).stream_ref is not None for revision in revisions)
