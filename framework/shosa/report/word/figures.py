"""A result's figures as pictures, which every version of Word shows alike, whatever its fonts."""

# Matplotlib does not annotate its back ends.
# mypy: allow-untyped-calls

import io
import math
from collections.abc import Iterator
from functools import cache
from typing import Any

from matplotlib import font_manager
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure as Canvas
from matplotlib.font_manager import FontProperties
from PIL import Image

from shosa.checks.figures import Figure
from shosa.report.figures.lettering import Lettering
from shosa.report.figures.svg import laid_out
from shosa.report.fonts import fallback_font_path, font_path
from shosa.report.translation import Translator

_DOTS_PER_INCH = 240
# As shares of the size of the letters.
_SIZES = {"i": 1.18, "sub": 0.75, "sup": 0.75}
_RISES = {"sub": -0.25, "sup": 0.38}


def figure_png(figure: Figure, translator: Translator) -> bytes:
    """The figure as the PDF lays it out."""
    lettering, output = Lettering(translator), io.BytesIO()
    with laid_out(figure, lettering) as canvas:
        canvas.set_dpi(_DOTS_PER_INCH)
        paper = _Paper(canvas, lettering)
        paper.draw()
    pixels = paper.buffer_rgba()
    Image.frombuffer("RGBA", pixels.shape[1::-1], pixels).convert("RGB").save(output, "PNG")
    return output.getvalue()


class _Paper(FigureCanvasAgg):
    def __init__(self, canvas: Canvas, lettering: Lettering) -> None:
        super().__init__(canvas)
        self.renderer = self._pen = _Pen(*self.get_width_height(physical=True), lettering)

    def get_renderer(self) -> RendererAgg:
        return self._pen


class _Pen(RendererAgg):
    """Sets symbols run by run. Matplotlib's own mathematics would read commands into a user's text."""

    def __init__(self, width: int, height: int, lettering: Lettering) -> None:
        super().__init__(width, height, _DOTS_PER_INCH)
        self._lettering = lettering

    def get_text_width_height_descent(self, s: str, prop: FontProperties, ismath: Any) -> tuple[float, float, float]:
        _, height, descent = super().get_text_width_height_descent(_drawable(s), prop, False)
        return sum(self._advance(text, font) for text, font, _ in self._runs(s, prop)), height, descent

    def draw_text(
        self, gc: Any, x: float, y: float, s: str, prop: FontProperties, angle: float, *_: Any, **__: Any
    ) -> None:
        along, up = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        for text, font, rise in self._runs(s, prop):
            if text.strip():
                super().draw_text(gc, x - rise * up, y - rise * along, text, font, angle)
            advance = self._advance(text, font)
            x, y = x + advance * along, y - advance * up

    def _runs(self, text: str, plain: FontProperties) -> Iterator[tuple[str, FontProperties, float]]:
        """Each run with its font and its height above the line."""
        size = plain.get_size_in_points()
        for style, part in self._lettering.runs_of(text):
            font = plain.copy()
            font.set_size(size * _SIZES.get(style, 1))
            if style == "i":
                font.set_family(["STIXGeneral", *plain.get_family()])
                font.set_style("italic")
            yield _drawable(part), font, _RISES.get(style, 0) * size * _DOTS_PER_INCH / 72

    def _advance(self, text: str, font: FontProperties) -> float:
        # Matplotlib measures ink, which leaves out the spaces at either end.
        measure = super().get_text_width_height_descent
        return float(measure(f"|{text}|", font, False)[0] - measure("||", font, False)[0])


def _drawable(text: str) -> str:
    """A letter that the fonts lack becomes its code, as in the PDF."""
    return "".join(letter if _has_shape(letter) else f"[U+{ord(letter):04X}]" for letter in text)


@cache
def _has_shape(letter: str) -> bool:
    fonts = (font_manager.get_font(path) for path in (font_path(), fallback_font_path()))
    return letter.isspace() or any(font.get_char_index(ord(letter)) for font in fonts)
