"""A few centred lines of text as a PDF drawing that carries its own font."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pydyf
import uharfbuzz

from shosa.report.fonts import fallback_font_path, font_path

_LEADING = 1.35
_MARGIN = 4
_EM = 1000


@dataclass(frozen=True)
class Line:
    """`size` is in points. A line that is too long for its box is set smaller."""

    text: str
    size: float


def lacking_letters(text: str) -> set[str]:
    """Those that no packaged font has."""
    fonts = _fonts()
    return {letter for letter in text if not any(font.get_nominal_glyph(ord(letter)) for font in fonts)}


def draw_lines(
    pdf: pydyf.PDF, lines: Sequence[Line], width: float, height: float, colour: tuple[float, float, float]
) -> pydyf.Stream:
    """Add a form XObject of that size to `pdf`. The lines may use at most 256 different characters."""
    letters = sorted({letter for line in lines for letter in line.text})
    font, advances = _embed_font(pdf, letters)
    room = min(1, max(height - _MARGIN, 1) / sum(line.size * _LEADING for line in lines))
    commands = ["{} {} {} rg".format(*colour)]
    top = (height + sum(line.size * room * _LEADING for line in lines)) / 2
    for line in lines:
        length = max(sum(advances[letter] for letter in line.text), 1) / _EM
        size = min(line.size * room, max(width - 2 * _MARGIN, 1) / length)
        codes = bytes(map(letters.index, line.text)).hex()
        x, y = (width - size * length) / 2, top - line.size * room
        commands.append(f"BT /Letters {size:.2f} Tf {x:.2f} {y:.2f} Td <{codes}> Tj ET")
        top -= line.size * room * _LEADING
    form = {
        "Type": "/XObject",
        "Subtype": "/Form",
        "BBox": pydyf.Array([0, 0, width, height]),
        "Resources": pydyf.Dictionary({"Font": pydyf.Dictionary({"Letters": font.reference})}),
    }
    return _add_stream(pdf, commands, form)


def _embed_font(pdf: pydyf.PDF, letters: Sequence[str]) -> tuple[pydyf.Dictionary, dict[str, int]]:
    # A Type 3 font holds bare outlines, so every viewer shows it alike, and its text can still be searched.
    sources = _fonts()
    advances, outlines = {}, pydyf.Dictionary()
    for code, letter in enumerate(letters):
        source = next((font for font in sources if font.get_nominal_glyph(ord(letter))), sources[0])
        glyph = source.get_nominal_glyph(ord(letter)) or 0
        advances[letter] = source.get_glyph_h_advance(glyph)
        pen = _Pen()
        source.draw_glyph_with_pen(glyph, pen)
        start = f"{advances[letter]} 0 {-_EM} {-_EM} {3 * _EM} {2 * _EM} d1"
        outlines[f"g{code}"] = _add_stream(pdf, [start, *pen.commands, "f"] if pen.commands else [start]).reference
    font = pydyf.Dictionary(
        {
            "Type": "/Font",
            "Subtype": "/Type3",
            "FontBBox": pydyf.Array([-_EM, -_EM, 3 * _EM, 2 * _EM]),
            "FontMatrix": pydyf.Array([1 / _EM, 0, 0, 1 / _EM, 0, 0]),
            "CharProcs": outlines,
            "Encoding": pydyf.Dictionary({"Differences": pydyf.Array([0, *(f"/{name}" for name in outlines)])}),
            "FirstChar": 0,
            "LastChar": len(letters) - 1,
            "Widths": pydyf.Array(advances.values()),
            "Resources": pydyf.Dictionary(),
            "ToUnicode": _add_stream(pdf, _unicode_map(letters)).reference,
        }
    )
    pdf.add_object(font)
    return font, advances


def _fonts() -> list[uharfbuzz.Font]:
    return [_open_font(font_path()), _open_font(fallback_font_path())]


def _open_font(path: Path) -> uharfbuzz.Font:
    font = uharfbuzz.Font(uharfbuzz.Face(uharfbuzz.Blob.from_file_path(str(path))))
    font.scale = (_EM, _EM)
    return font


def _unicode_map(letters: Sequence[str]) -> list[str]:
    return [
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
        "1 begincodespacerange <00> <ff> endcodespacerange",
        *(
            f"1 beginbfchar\n<{code:02x}> <{letter.encode('utf-16-be').hex()}>\nendbfchar"
            for code, letter in enumerate(letters)
        ),
        "endcmap CMapName currentdict /CMap defineresource pop end end",
    ]


def _add_stream(pdf: pydyf.PDF, commands: list[str], entries: dict[str, object] | None = None) -> pydyf.Stream:
    stream = pydyf.Stream(commands, entries, compress=True)
    pdf.add_object(stream)
    return stream


class _Pen:
    """Takes down a glyph's outline as PDF path operators. The method names are HarfBuzz's."""

    def __init__(self) -> None:
        self.commands: list[str] = []
        self._position = (0.0, 0.0)

    def moveTo(self, point: tuple[float, float]) -> None:
        self._add("m", point)

    def lineTo(self, point: tuple[float, float]) -> None:
        self._add("l", point)

    def curveTo(self, *points: tuple[float, float]) -> None:
        self._add("c", *points)

    def qCurveTo(self, control: tuple[float, float], end: tuple[float, float]) -> None:
        # PDF has only cubic curves.
        handles = [((x + 2 * control[0]) / 3, (y + 2 * control[1]) / 3) for x, y in (self._position, end)]
        self._add("c", *handles, end)

    def closePath(self) -> None:
        self.commands.append("h")

    def _add(self, operator: str, *points: tuple[float, float]) -> None:
        self.commands.append("".join(f"{x:.0f} {y:.0f} " for x, y in points) + operator)
        self._position = points[-1]
