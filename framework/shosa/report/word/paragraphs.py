"""Runs of text, and the paragraphs that hold them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Literal

from shosa.report.word.equations import equation_lines, maths
from shosa.report.word.markup import element, literal, setting, twips

_SPACES = re.compile(r"[ \t\n]+")
_EQUALS = re.compile(r"\s*(=)\s*")
_SCRIPTS = {"sub": "subscript", "sup": "superscript"}
# The indent of an equation's further lines, in millimetres.
CONTINUED = 3.0


@dataclass(frozen=True)
class Look:
    """How letters are set. `style` is a character style of styles.xml, and `script` is `sub` or `sup`."""

    style: str = ""
    bold: bool = False
    italic: bool = False
    script: str = ""
    link: str = ""


@dataclass(frozen=True)
class Span:
    """Text, the content of an equation, or XML that stands in a paragraph as it is."""

    content: str
    look: Look = Look()
    kind: Literal["text", "maths", "xml"] = "text"


@dataclass(frozen=True)
class Place:
    """How paragraphs are set. Lengths are in millimetres. Where `maths`, a formula's whole line is one equation."""

    width: float
    style: str = "ShosaText"
    align: str = ""
    indent: float = 0
    with_next: bool = False
    new_page: bool = False
    maths: bool = False


def paragraphs(spans: Sequence[Span], place: Place) -> Iterator[str]:
    """One paragraph, or one for each line of an equation, or none if there is nothing to show."""
    spans = _collapsed(spans)
    if place.maths and {span.kind for span in spans} == {"maths", "text"}:
        at_left = element("m:oMathParaPr", setting("m:jc", "left"))
        for number, line in enumerate(equation_lines(_as_maths(spans))):
            indented = replace(place, indent=CONTINUED) if number else place
            yield paragraph(indented, element("m:oMathPara", at_left, line))
    elif spans:
        yield paragraph(place, *_linked(spans))


def paragraph(place: Place, *content: str) -> str:
    """A paragraph around XML."""
    properties = (
        setting("w:pStyle", place.style),
        setting("w:keepNext", place.with_next),
        setting("w:pageBreakBefore", place.new_page),
        element("w:ind", left=twips(place.indent)) if place.indent else "",
        setting("w:jc", place.align),
    )
    return element("w:p", element("w:pPr", *properties), *content)


def run(span: Span) -> str:
    """A span as it stands in a paragraph."""
    if span.kind != "text":
        return element("m:oMath", span.content) if span.kind == "maths" else span.content
    look = span.look
    properties = (
        setting("w:rStyle", look.style)
        + setting("w:b", look.bold)
        + setting("w:i", look.italic)
        + setting("w:vertAlign", _SCRIPTS.get(look.script))
    )
    return element("w:r", properties and element("w:rPr", properties), literal("w:t", span.content))


def _collapsed(spans: Sequence[Span]) -> list[Span]:
    """With white space as a browser shows it."""
    kept: list[Span] = []
    for span in spans:
        if span.kind == "text":
            text = _SPACES.sub(" ", span.content)
            span = replace(span, content=text if kept and not kept[-1].content.endswith(" ") else text.lstrip(" "))
        if span.content:
            kept.append(span)
    if kept:
        kept[-1] = replace(kept[-1], content=kept[-1].content.rstrip(" "))
    return [span for span in kept if span.content]


def _linked(spans: Sequence[Span]) -> Iterator[str]:
    for link, group in groupby(spans, key=lambda span: span.look.link):
        written = "".join(map(run, group))
        yield element("w:hyperlink", written, anchor=link) if link else written


def _as_maths(spans: Sequence[Span]) -> str:
    written = []
    for (kind, bold), group in groupby(spans, key=lambda span: (span.kind, span.look.bold)):
        if kind == "maths":
            written += [span.content for span in group]
            continue
        styled = (
            (span.look.script or "i" * span.look.italic, piece)
            for span in group
            for piece in _EQUALS.split(span.content)
            if piece
        )
        written.append(maths(styled, bold=bold))
    return "".join(written)
