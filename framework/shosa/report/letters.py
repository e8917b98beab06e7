"""Keeping a PDF's letters to the fonts that its page embeds, so that every machine draws it alike."""

import base64
import io
import re
import unicodedata
import warnings

import pydyf
from fontTools.ttLib import TTFont, TTLibError

from shosa.base.errors import ShosaWarning

_STYLE = re.compile(r"<style\b.*?</style>", re.DOTALL)
_FONT_FACE = re.compile(r"@font-face\s*\{[^}]*\}")
_FAMILY = re.compile(r"""font-family:\s*["']?([^"';}]+)""")
_FONT_DATA = re.compile(r";base64,([\w+/=]+)")
# What is not drawn is matched first, and so passed over.
_LETTER = re.compile(r"<(style|title)\b.*?</\1>|<[^>]*>|(?P<letter>[^\x00-\x7f])", re.DOTALL)
_EMOJI_STYLE = "\ufe0f"
_MOST_NAMED = 8


def with_drawable_letters(html: str) -> str:
    """Each letter that no embedded font has becomes its code, such as `[U+0E01]`, with a warning."""
    faces = _font_faces(html)
    if not faces:
        return html
    drawable = {chr(code) for face in faces for code in _codes(face)}
    lacking: dict[str, str] = {}

    def drawn(found: re.Match[str]) -> str:
        letter = found["letter"]
        if letter == _EMOJI_STYLE:
            return ""
        if letter is None or _is_invisible(letter) or (letter in drawable and not _is_emoji(letter)):
            return found[0]
        return lacking.setdefault(letter, f"[U+{ord(letter):04X}]")

    html = _LETTER.sub(drawn, html)
    if lacking:
        named = [f"{letter} {code}" if letter.isprintable() else code for letter, code in lacking.items()]
        warnings.warn(
            f"The report's fonts lack {len(named)} letter(s), so the PDF shows their codes: "
            f"{', '.join(named[:_MOST_NAMED] + ['…'] * (len(named) > _MOST_NAMED))}. "
            "Put a font that has them, named fallback.ttf or fallback.otf, in a folder given to --templates.",
            ShosaWarning,
            stacklevel=2,
        )
    return html


def warn_of_system_fonts(html: str, pdf: pydyf.PDF) -> None:
    """A firm's style sheet can still name a font of the system."""
    embedded = {name.strip() for face in _font_faces(html) for name in _FAMILY.findall(face)}
    used = {item["FontFamily"].string for item in pdf.objects if isinstance(item, dict) and "FontFamily" in item}
    if embedded and (borrowed := sorted(used - embedded)):
        warnings.warn(
            f"The templates take the font {', '.join(borrowed)} from this machine, so a reviewer without it cannot "
            "confirm the pages. Embed it with @font-face and asset().",
            SystemFontWarning,
            stacklevel=2,
        )


class SystemFontWarning(ShosaWarning):
    """The pages depend on the fonts of the machine that draws them."""


def _font_faces(html: str) -> list[str]:
    """From style sheets alone: a user's text may read like one."""
    return [face for style in _STYLE.findall(html) for face in _FONT_FACE.findall(style)]


def _codes(face: str) -> set[int]:
    try:
        fonts = (TTFont(io.BytesIO(base64.b64decode(data))) for data in _FONT_DATA.findall(face))
        return {code for font in fonts for code in font.getBestCmap() or ()}
    except (TTLibError, KeyError, ValueError):  # WeasyPrint cannot use it either.
        return set()


def _is_invisible(letter: str) -> bool:
    """Spaces, joiners and selectors of variants need no shape."""
    return unicodedata.category(letter) in ("Zs", "Zl", "Zp", "Cf") or "VARIATION SELECTOR" in unicodedata.name(
        letter, ""
    )


def _is_emoji(letter: str) -> bool:
    """Pango takes these from the system's emoji font, whatever the style sheet says."""
    code = ord(letter)
    pictorial = 0x2300 <= code < 0x2C00 or 0x1F000 <= code < 0x1FB00
    return pictorial and unicodedata.east_asian_width(letter) == "W"
