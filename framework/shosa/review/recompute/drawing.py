"""Whether objects from two PDFs draw the same thing."""

import io
import re
from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import Any

from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.ttLib import TTFont
from pyhanko.pdf_utils import generic

# Allowed in each number of a drawing command, for rounding that differs between systems.
_ABSOLUTE_SLACK, _RELATIVE_SLACK = 1e-3, 1e-5
# How a stream is packed, and links back up the tree.
_INCIDENTAL = {"/Length", "/Length1", "/Filter", "/DecodeParms", "/Parent", "/Prev", "/P"}
_NAMED_RESOURCES = ("/XObject", "/Pattern", "/Shading", "/ExtGState", "/Font")
_FONT_FILES = ("/FontFile2", "/FontFile3")
_NAME = re.compile(rb"/[^\s/<>\[\]()]+")
_DECIMAL = re.compile(rb"(?<![\w/.#-])(-?\d+(?:\.\d+)?)(?![\w.>])")


class DrawingComparison:
    """Compares a received object with a trusted one, whose shape bounds the work. Remembers what matched."""

    def __init__(self) -> None:
        self._matched: set[tuple[int, int]] = set()
        self._font_verdicts: dict[tuple[bytes, bytes], bool] = {}

    def same(self, theirs: Any, ours: Any, *, but: Collection[str] = ()) -> bool:
        """`but` names entries of these two dictionaries to leave out."""
        theirs, ours = _direct(theirs), _direct(ours)
        if but and isinstance(theirs, dict) and isinstance(ours, dict):
            theirs, ours = ({key: value for key, value in side.items() if key not in but} for side in (theirs, ours))
        # No recursion, because bookmarks form a chain as long as the report.
        pending, seen = [("", theirs, ours)], set()
        while pending:
            key, theirs, ours = pending.pop()
            if isinstance(theirs, generic.IndirectObject) and isinstance(ours, generic.IndirectObject):
                pair = theirs.idnum, ours.idnum
                if pair in seen or pair in self._matched:
                    continue
                seen.add(pair)
            theirs, ours = _direct(theirs), _direct(ours)
            if key and isinstance(ours, dict) and ours.get("/Type") in ("/Page", "/Annot"):
                # The target of a bookmark or a tag. Pages and their annotations are compared in their own turn.
                continue
            if not self._alike(key, theirs, ours):
                return False
            pending += _parts(theirs, ours)
        self._matched |= seen
        return True

    def _alike(self, key: str, theirs: Any, ours: Any) -> bool:
        """Without looking inside the entries."""
        if isinstance(theirs, generic.StreamObject) != isinstance(ours, generic.StreamObject):
            return False
        if isinstance(ours, dict):
            if not isinstance(theirs, dict) or theirs.keys() - _INCIDENTAL != ours.keys() - _INCIDENTAL:
                return False
            return not isinstance(ours, generic.StreamObject) or self._same_data(key, theirs, ours)
        if isinstance(ours, list):
            return isinstance(theirs, list) and len(theirs) == len(ours)
        if isinstance(ours, int | Decimal) and isinstance(theirs, int | Decimal):
            return _close(float(theirs), float(ours))
        return type(theirs) is type(ours) and theirs == ours

    def _same_data(self, key: str, theirs: Any, ours: generic.StreamObject) -> bool:
        packed_alike = all(theirs.get(entry) == ours.get(entry) for entry in ("/Filter", "/DecodeParms"))
        if packed_alike and theirs.encoded_data == ours.encoded_data:
            return True
        if "/DCTDecode" in (theirs.get("/Filter"), ours.get("/Filter")):
            return False
        data = theirs.data, ours.data
        if data[0] == data[1]:
            return True
        if key in _FONT_FILES:
            if data not in self._font_verdicts:
                self._font_verdicts[data] = _glyphs(data[0]) == _glyphs(data[1])
            return self._font_verdicts[data]
        return (key == "/Contents" or "/BBox" in ours) and _same_commands(*data)


def _direct(item: Any) -> Any:
    return item.get_object() if isinstance(item, generic.IndirectObject) else item


def _parts(theirs: Any, ours: Any) -> Iterator[tuple[str, Any, Any]]:
    if isinstance(ours, list):
        yield from (("[]", *pair) for pair in zip(theirs, ours, strict=True))
    elif isinstance(ours, dict):
        for key in ours.keys() - _INCIDENTAL:
            pair = dict.get(theirs, key), dict.get(ours, key)
            commands = ours if isinstance(ours, generic.StreamObject) else _direct(dict.get(ours, "/Contents"))
            if key == "/Resources" and isinstance(commands, generic.StreamObject):
                names = {name.decode("latin-1") for name in _NAME.findall(commands.data)}
                pair = _used(pair[0], names), _used(pair[1], names)
            yield key, *pair


def _used(resources: Any, names: set[str]) -> Any:
    """All pages share one list of resources, so a changed figure would otherwise be blamed on every page."""
    if not isinstance(resources := _direct(resources), dict):
        return resources
    kinds = {kind: _direct(entries) for kind, entries in resources.items()}
    return {
        kind: {name: dict.get(entries, name) for name in names if name in entries}
        if kind in _NAMED_RESOURCES and isinstance(entries, dict)
        else entries
        for kind, entries in kinds.items()
    }


def _close(theirs: float, ours: float) -> bool:
    return abs(theirs - ours) <= _ABSOLUTE_SLACK + _RELATIVE_SLACK * abs(ours)


def _same_commands(theirs: bytes, ours: bytes) -> bool:
    """The same but for the last digits of coordinates. The codes of letters, in angle brackets, must be equal."""
    their_parts, our_parts = _DECIMAL.split(theirs), _DECIMAL.split(ours)
    return their_parts[::2] == our_parts[::2] and all(
        _close(float(their_number), float(our_number))
        for their_number, our_number in zip(their_parts[1::2], our_parts[1::2], strict=True)
    )


def _glyphs(content: bytes) -> dict[int, tuple[str, Any]]:
    """WeasyPrint packs fonts with whichever library the system has, so their bytes can differ but not their shapes."""
    font = TTFont(io.BytesIO(content))
    shapes, found = font.getGlyphSet(), {}
    for number, name in enumerate(font.getGlyphOrder()):
        pen = DecomposingRecordingPen(shapes)
        shapes[name].draw(pen)
        if number and pen.value:
            # A viewer finds a CFF glyph by its name, and a TrueType one by its number.
            found[number] = name if "CFF " in font else "", pen.value
    return found
