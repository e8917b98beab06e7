"""The letters of an embedded font, by their outlines as well as by the text that they claim to be."""

import io
import re
from collections.abc import Hashable
from typing import Any, NamedTuple

from fontTools.pens.boundsPen import BoundsPen
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.ttLib import TTFont

from shosa.review.recompute.likeness.marks import Box, require

_MAPPINGS = re.compile(rb"beginbfchar(.*?)endbfchar", re.DOTALL)
_MAPPING = re.compile(rb"<([0-9A-Fa-f]{4})>\s*<([0-9A-Fa-f]*)>")
_REORDERED = "a font with its letters reordered"
_FIRST_JAPANESE = "\u2e80"
_THOUSANDTH = [0.001, 0, 0, 0.001, 0, 0]
# Hinting programs can redraw a letter, and these tables replace it by a picture or vary it.
_REDRAWING_TABLES = {"fpgm", "prep", "COLR", "SVG ", "sbix", "CBDT", "EBDT", "gvar", "CFF2"}


class Glyph(NamedTuple):
    """`box` and `advance` are in ems. A space has no box."""

    text: str
    outline: Hashable
    box: Box | None
    advance: float


class Typeface:
    """A font as WeasyPrint embeds it: a letter's code is the number of its glyph."""

    def __init__(self, font: Any) -> None:
        require(font["/Subtype"] == "/Type0" and font.get("/Encoding") == "/Identity-H", "a kind of font")
        [inner] = (item.get_object() for item in font["/DescendantFonts"])
        require(inner.get("/CIDToGIDMap", "/Identity") == "/Identity", _REORDERED)
        files = [key for key in inner["/FontDescriptor"] if key.startswith("/FontFile")]
        require(len(files) == 1, "a font that is not embedded")
        self._program = TTFont(io.BytesIO(inner["/FontDescriptor"][files[0]].data))
        tables = set(self._program.keys())
        require(not tables & _REDRAWING_TABLES and not {"CFF ", "glyf"} <= tables, "a font that redraws its letters")
        self._em = self._program["head"].unitsPerEm
        if "CFF " in tables:
            top = self._program["CFF "].cff[0]
            scales = [part.rawDict.get("FontMatrix") for part in (top, *getattr(top, "FDArray", ()))]
            require(all(scale in (None, _THOUSANDTH) for scale in scales) and self._em == 1000, "a rescaled font")
        else:
            hints = (getattr(self._program["glyf"][name], "program", None) for name in self._program.getGlyphOrder())
            require(not any(hint and hint.getBytecode() for hint in hints), "a font that redraws its letters")
        self._shapes = self._program.getGlyphSet()
        self._texts = _texts(font["/ToUnicode"].data)
        self._widths, self._usual_width = _widths(inner), float(inner.get("/DW", 1000))
        self._glyphs: dict[int, Glyph] = {}
        self._stand_ins: set[int] = set()

    def __getitem__(self, code: int) -> Glyph:
        if code not in self._glyphs:
            self._glyphs[code] = self._read(code)
        return self._glyphs[code]

    def check_stand_ins(self) -> None:
        """Some viewers find a letter by its name, which Shosa 0.1 left wrong beyond ASCII.

        They then show nothing, or at worst a stray symbol that the pages use elsewhere: never a digit or a word.
        """
        for code in self._stand_ins:
            text = self._glyphs[code].text if code in self._glyphs else ""
            require(len(text) == 1 and "\x7f" < text < _FIRST_JAPANESE, _REORDERED)

    def _read(self, code: int) -> Glyph:
        names = self._program.getGlyphOrder()
        require(0 < code < len(names), "a letter that its font lacks")
        name, outline, bounds = names[code], DecomposingRecordingPen(self._shapes), BoundsPen(self._shapes)
        text = self._texts.get(code, "\ufffd")
        if "CFF " in self._program and name != (sought := f"cid{code:05}") and name.startswith("cid"):
            require(not text.isascii(), _REORDERED)
            if sought in self._shapes:
                self._shapes[sought].draw(other := BoundsPen(self._shapes))
                self._stand_ins.update([self._program.getGlyphID(sought)] if other.bounds else [])
        self._shapes[name].draw(outline)
        outline.replay(bounds)
        box = bounds.bounds and Box(*(edge / self._em for edge in bounds.bounds))
        advance = self._widths.get(code, self._usual_width) / 1000
        return Glyph(text, repr((self._em, outline.value)), box, advance)


def _texts(table: bytes) -> dict[int, str]:
    pairs = (pair for block in _MAPPINGS.findall(table) for pair in _MAPPING.findall(block))
    return {int(code, 16): bytes.fromhex(text.decode()).decode("utf-16-be", "replace") for code, text in pairs}


def _widths(font: Any) -> dict[int, float]:
    listed = list(font["/W"]) if "/W" in font else []
    require(all(isinstance(run, list) for run in listed[1::2]), "an unusual list of widths")
    pairs = [
        (code, float(width))
        for first, run in zip(listed[::2], listed[1::2], strict=True)
        for code, width in enumerate(run, start=first)
    ]
    require(len(dict(pairs)) == len(pairs), "two widths for one letter")
    return dict(pairs)
