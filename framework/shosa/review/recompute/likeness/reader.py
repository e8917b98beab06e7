"""Following a page's commands as a viewer does, to the letters and paint that they leave (ISO 32000-1, 8 and 9)."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from shosa.review.recompute.likeness.commands import commands
from shosa.review.recompute.likeness.marks import (
    Box,
    Clip,
    Ink,
    Letter,
    Matrix,
    Paint,
    Path,
    Pen,
    Point,
    Region,
    Sheet,
    placed,
    require,
    times,
)
from shosa.review.recompute.likeness.typeface import Typeface

_IDENTITY: Matrix = (1, 0, 0, 1, 0, 0)
_BLACK = (0.0, 0.0, 0.0)
_FORM_ENTRIES = {"/Type", "/Subtype", "/BBox", "/Matrix", "/Resources", "/Group", "/Filter", "/Length"}
_DEEPEST = 12
_CURVE_STEPS = (0.25, 0.5, 0.75, 1.0)
_OPERANDS = {
    "q": 0, "Q": 0, "cm": 6, "gs": 1, "w": 1, "J": 1, "j": 1, "M": 1, "d": 2, "rg": 3, "RG": 3, "cs": 1, "CS": 1,
    "scn": 1, "SCN": 1, "Do": 1, "sh": 1, "BMC": 1, "BDC": 2, "EMC": 0,
}  # fmt: skip
_PATH_OPERANDS = {"m": 2, "l": 2, "c": 6, "re": 4, "h": 0, "W": 0, "W*": 0}
_PAINTING = dict.fromkeys(("n", "f", "f*", "S", "B", "B*"), 0)
_TEXT_OPERANDS = {"BT": 0, "ET": 0, "Tf": 2, "Tm": 6, "Tr": 1, "Ts": 1, "TJ": 1}
# WeasyPrint 68 chooses a pattern after the path that it fills.
_COLOURING = ("cs", "CS", "scn", "SCN")
_KNOWN = _OPERANDS | _PATH_OPERANDS | _PAINTING | _TEXT_OPERANDS


@dataclass
class _State:
    clip: Clip
    matrix: Matrix = _IDENTITY
    fill: Hashable = _BLACK
    stroke: Hashable = _BLACK
    fill_opacity: float = 1
    stroke_opacity: float = 1
    group_opacity: float = 1
    pen: Pen = Pen(1, 10, ())  # noqa: RUF009 (immutable)
    mitred: bool = True
    font: Typeface | None = None
    font_size: float = 0
    rise: float = 0


def read_sheets(pages: list[Any]) -> list[Sheet]:
    """Raises `Unlike` at any command or entry that WeasyPrint does not write."""
    sheets = []
    fonts: dict[int, Typeface] = {}
    for number, page in enumerate(pages, start=1):
        sheets.append(Sheet(number))
        paper = _State(Clip(Box(*map(float, page["/MediaBox"]))))
        _Reader(sheets[-1], fonts, count(), page["/Resources"], paper, [None]).read(page["/Contents"])
    for font in fonts.values():
        font.check_stand_ins()
    return sheets


@dataclass
class _Reader:
    """Reads one stream. `contents` is the stack of marked content, and `depth` that of forms and patterns."""

    sheet: Sheet
    fonts: dict[int, Typeface]
    order: "count[int]"
    resources: Any
    state: _State
    contents: list[int | None]
    depth: int = 0

    def read(self, stream: Any) -> None:
        require(self.depth < _DEEPEST, "drawings nested deeply")
        spaces = self.resources["/ColorSpace"] if "/ColorSpace" in self.resources else {}  # noqa: SIM401 (get does not resolve)
        require(not any(name.startswith("/Default") for name in spaces), "other colours than those it states")
        self._saved: list[_State] = []
        self._path: Path = []
        self._clipping: str | None = None
        self._text: Matrix | None = None
        for operator, operands in commands(stream.data):
            require(_KNOWN.get(operator) == len(operands), f"the command '{operator}'")
            if operator in _PATH_OPERANDS:
                self._extend_path(operator, operands)
            elif operator in _PAINTING:
                self._paint_path(operator)
            else:
                require(not self._path or operator in _COLOURING, "a path that is never painted")
                (self._set_text if operator in _TEXT_OPERANDS else self._do)(operator, operands)

    def _do(self, operator: str, operands: list[Any]) -> None:
        state = self.state
        match operator:
            case "q":
                self._saved.append(replace(state))
            case "Q":
                self.state = self._saved.pop()
            case "cm":
                state.matrix = times(_matrix(operands), state.matrix)
            case "gs":
                settings = self.resources["/ExtGState"][operands[0]]
                require(settings.keys() <= {"/Type", "/ca", "/CA"}, "blending or masks")
                require(all(0 <= settings.get(key, 1) <= 1 for key in ("/ca", "/CA")), "an impossible opacity")
                state.fill_opacity = float(settings.get("/ca", state.fill_opacity))
                state.stroke_opacity = float(settings.get("/CA", state.stroke_opacity))
            case "w":
                state.pen = state.pen._replace(width=abs(operands[0]))
            case "M":
                state.pen = state.pen._replace(mitre_limit=max(1, operands[0]))
            case "d":
                state.pen = state.pen._replace(dashes=tuple(operands[0]))
            case "j":
                state.mitred = operands[0] not in (1, 2)
            case "rg":
                state.fill = tuple(round(part, 3) for part in operands)
            case "RG":
                state.stroke = tuple(round(part, 3) for part in operands)
            case "cs" | "CS":
                require(operands == ["/Pattern"], "a kind of colour")
                setattr(state, "fill" if operator == "cs" else "stroke", "no pattern")
            case "scn" | "SCN":
                setattr(state, "fill" if operator == "scn" else "stroke", self._pattern(operands[0]))
            case "sh":
                self._add_paint(Region([state.clip.box.corners]), "shading")
            case "Do":
                self._draw(self.resources["/XObject"][operands[0]])
            case "BMC" | "BDC":
                properties = operands[1] if operator == "BDC" else []
                plain = isinstance(properties, list) and properties[::2] in ([], ["/MCID"], ["/Type"])
                require(plain and operands[0] != "/OC", "layers or substitute text")
                self.contents.append(int(properties[1]) if properties[:1] == ["/MCID"] else self.contents[-1])
            case "EMC":
                self.contents.pop()

    def _extend_path(self, operator: str, operands: list[Any]) -> None:
        if operator == "re":
            x, y, width, height = operands
            operands = [x, y, x + width, y, x + width, y + height, x, y + height, x, y]
        points = [placed(point, self.state.matrix) for point in zip(operands[::2], operands[1::2], strict=True)]
        if operator in ("m", "re"):
            self._path.append(points)
        elif operator in ("W", "W*"):
            self._clipping = operator
        else:
            line = self._path[-1]
            line += _curve(line[-1], *points) if operator == "c" else points or line[:1]

    def _paint_path(self, operator: str) -> None:
        state, path = self.state, [line for line in self._path if len(line) > 1]
        if path and operator[0] in "fB":
            self._add_paint(Region(path, even_odd="*" in operator), state.fill)
        if path and operator[0] in "SB":
            scale = max(abs(complex(*state.matrix[:2])), abs(complex(*state.matrix[2:4])))
            width, limit, dashes = state.pen
            pen = Pen(width * scale, limit if state.mitred else 1, tuple(dash * scale for dash in dashes))
            self._add_paint(Region(path), state.stroke, pen=pen)
        if self._clipping:
            # WeasyPrint adds a point at the origin to the clipping paths of an SVG.
            path = [line for line in path if len(set(line)) > 1]
            require(path, "an empty clipping path")
            state.clip = state.clip.narrowed(Region(path, even_odd=self._clipping == "W*"))
        self._path, self._clipping = [], None

    def _add_paint(self, region: Region, source: Hashable, *, pen: Pen | None = None, picture: Any = None) -> None:
        state = self.state
        opacity = (state.stroke_opacity if pen else state.fill_opacity) * state.group_opacity
        ink = Ink(source, round(opacity, 3))
        paint = Paint(region, ink, state.clip, next(self.order), self.contents[-1], pen, picture)
        if opacity > 0 and min(paint.reach.width, paint.reach.height) >= 0:
            self.sheet.paints.append(paint)

    def _draw(self, item: Any) -> None:
        state = self.state
        if item["/Subtype"] == "/Image":
            corners = [placed(corner, state.matrix) for corner in Box(0, 0, 1, 1).corners]
            self._add_paint(Region([corners]), "picture", picture=item)
            return
        require(item["/Subtype"] == "/Form" and item.keys() <= _FORM_ENTRIES, "a kind of drawing")
        inner = replace(state, matrix=times(_matrix(item.get("/Matrix", _IDENTITY)), state.matrix))
        corners = [placed(corner, inner.matrix) for corner in Box(*map(float, item["/BBox"])).corners]
        inner.clip = state.clip.narrowed(Region([corners]))
        if "/Group" in item:
            require(_blends_plainly(item["/Group"]), "blending or masks")
            inner.group_opacity, inner.fill_opacity, inner.stroke_opacity = (
                state.group_opacity * state.fill_opacity,
                1,
                1,
            )
        replace(self, resources=item["/Resources"], state=inner, depth=self.depth + 1).read(item)

    def _pattern(self, name: str) -> Hashable:
        """A hatching is known by its inks and strokes."""
        pattern = self.resources["/Pattern"][name]
        if pattern["/PatternType"] != 1:
            return "shading"
        tile = _State(Clip(Box(*map(float, pattern["/BBox"]))))
        inner = _Reader(Sheet(0), self.fonts, count(), pattern["/Resources"], tile, [None], self.depth + 1)
        inner.read(pattern)
        require(not inner.sheet.letters, "letters in a pattern")
        return tuple(
            (paint.ink, *((round(x, 1), round(y, 1)) for line in paint.region.path for x, y in line))
            for paint in inner.sheet.paints
        )

    def _set_text(self, operator: str, operands: list[Any]) -> None:
        state = self.state
        match operator:
            case "BT" | "ET":
                self._text = _IDENTITY if operator == "BT" else None
            case "Tf":
                font = self.resources["/Font"].raw_get(operands[0])
                if font.idnum not in self.fonts:
                    self.fonts[font.idnum] = Typeface(font.get_object())
                state.font, state.font_size = self.fonts[font.idnum], operands[1]
            case "Tm":
                require(self._text, "text outside a block of text")
                self._text = _matrix(operands)
            case "Tr":
                require(operands == [0], "invisible or outlined text")
            case "Ts":
                state.rise = operands[0]
            case "TJ":
                self._show(operands[0])

    def _show(self, parts: list[Any]) -> None:
        state, size, along = self.state, self.state.font_size, 0.0
        require(self._text and state.font, "text outside a block of text")
        assert self._text is not None and state.font is not None
        line, ink = times(self._text, state.matrix), Ink(state.fill, round(state.fill_opacity * state.group_opacity, 3))
        for part in parts:
            if isinstance(part, float):
                along -= part / 1000 * size
                continue
            for place in range(0, len(part), 2):
                glyph = state.font[int.from_bytes(part[place : place + 2])]
                if glyph.box:
                    matrix = times((size, 0, 0, size, along, state.rise), line)
                    box = Box.around(placed(corner, matrix) for corner in glyph.box.corners)
                    look = glyph.text, glyph.outline, ink, state.clip.shows(box.grown(-0.3, -0.3))
                    self.sheet.letters.append(
                        Letter(glyph.text, look, matrix, box, self.sheet.number, next(self.order), self.contents[-1])
                    )
                along += glyph.advance * size
        self._text = times((1, 0, 0, 1, along, 0), self._text)


def _blends_plainly(group: Any) -> bool:
    """In RGB, or by the PDF's own colour profile, which is compared with the rest of its catalogue."""
    space = group["/CS"] if "/CS" in group else "/DeviceRGB"  # noqa: SIM401 (get does not resolve)
    if isinstance(space, list) and space[0] == "/ICCBased":
        profile = list.__getitem__(space, 1)
        intent = profile.get_pdf_handler().root["/OutputIntents"][0]
        return "/K" not in group and profile.get_object().data == intent["/DestOutputProfile"].data
    return "/K" not in group and space == "/DeviceRGB"


def _matrix(numbers: Any) -> Matrix:
    a, b, c, d, e, f = map(float, numbers)
    return a, b, c, d, e, f


def _curve(*controls: Point) -> list[Point]:
    """Points along a cubic Bézier curve."""
    a, b, c, d = (complex(*point) for point in controls)
    points = ((1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d for t in _CURVE_STEPS)
    return [(point.real, point.imag) for point in points]
