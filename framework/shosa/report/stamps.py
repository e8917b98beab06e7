"""What a signature box shows, before and after signing."""

import textwrap
import warnings
from dataclasses import dataclass
from datetime import datetime

import pydyf

from shosa.base.errors import ShosaWarning
from shosa.checks import Text
from shosa.report.stamp_lettering import Line, draw_lines, lacking_letters
from shosa.report.translation import Translator

_RED, _GREY, _INK = (0.7, 0.1, 0.1), (0.45, 0.45, 0.45), (0.05, 0.15, 0.4)
_LONGEST_NAME = 96
_NAME_WIDTH = 32


@dataclass(frozen=True)
class Stamp:
    lines: tuple[Line, ...]
    colour: tuple[float, float, float]

    def draw(self, pdf: pydyf.PDF, width: float, height: float) -> pydyf.Stream:
        return draw_lines(pdf, self.lines, width, height, self.colour)


def draft_stamp(translator: Translator) -> Stamp:
    """The first box of a report that nobody has signed."""
    return Stamp((Line(translator(Text("DRAFT")), 22), Line(translator(Text("Not signed")), 8)), _RED)


def unsigned_stamp(translator: Translator) -> Stamp:
    """A further box that awaits its signature."""
    return Stamp((Line(translator(Text("Not signed")), 8),), _GREY)


def signed_stamp(translator: Translator, signer: str, time: datetime) -> Stamp:
    """A box with its signer's name and time. A letter that the fonts lack is shown as its code, with a warning."""
    if lacking := lacking_letters(signer):
        warnings.warn(
            f"The stamp's fonts lack {len(lacking)} letter(s) of '{signer}', so it shows their codes. "
            "The signature itself holds the name as it is.",
            ShosaWarning,
            stacklevel=2,
        )
        signer = "".join(f"[U+{ord(letter):04X}]" if letter in lacking else letter for letter in signer)
    name = textwrap.wrap(signer[:_LONGEST_NAME], _NAME_WIDTH)
    return Stamp(
        (
            Line(translator(Text("Digitally signed")), 7),
            *(Line(part, 12 if len(name) == 1 else 8.5) for part in name),
            Line(f"{time:%Y-%m-%d %H:%M} UTC{time:%z}".removesuffix("+0000"), 7),
        ),
        _INK,
    )
