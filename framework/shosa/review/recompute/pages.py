"""Comparing a received PDF's pages with freshly rendered ones."""

import io
import logging
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import Any

import pypdf

from shosa.report.limits import Limits
from shosa.report.reading import open_pdf, printable
from shosa.review.recompute.drawing import DrawingComparison
from shosa.review.recompute.parts import annotations, outer_differences, pages_of, same_box

_MOST_PAGES_QUOTED = 10
_WORDS_OF_CONTEXT = 3

logging.getLogger("pypdf").addHandler(logging.NullHandler())


def compare_pages(received: bytes, expected: bytes, limits: Limits) -> tuple[int, list[str]]:
    """How many pages were compared, and how they differ.

    Two pages with the same drawing commands and fonts have the same text, so text is extracted only to say what
    differs. A page can be changed without changing its text, as by a picture laid over a number.
    """
    with open_pdf(received, limits) as theirs, open_pdf(expected, limits) as ours:
        their_pages, our_pages = pages_of(theirs), pages_of(ours)
        comparison = DrawingComparison()
        pairs = list(zip(their_pages, our_pages, strict=False))
        unlike = [number for number, pair in enumerate(pairs, start=1) if not _same_page(*pair, comparison)]
        found = list(_describe(received, expected, unlike))
        if len(their_pages) != len(our_pages):
            found.insert(0, f"The report has {len(their_pages)} pages, but rendering it again gives {len(our_pages)}.")
        found += outer_differences(theirs, ours, comparison, laid_out_alike=True)
    return len(pairs), found


def _same_page(theirs: Any, ours: Any, comparison: DrawingComparison) -> bool:
    their_notes, our_notes = annotations(theirs), annotations(ours)
    blanks = [note["/AP"] for note in our_notes if "/FT" in note]

    def same_note(their_note: Any, our_note: Any) -> bool:
        if "/FT" in our_note:
            return same_box(their_note, our_note, blanks, comparison)
        return comparison.same(their_note, our_note)

    return (
        comparison.same(theirs, ours, but=("/Annots",))
        and len(their_notes) == len(our_notes)
        and all(map(same_note, their_notes, our_notes))
    )


def _describe(received: bytes, expected: bytes, unlike: list[int]) -> Iterator[str]:
    if not unlike:
        return
    theirs, ours = (pypdf.PdfReader(io.BytesIO(content)).pages for content in (received, expected))
    redrawn, quoted = [], 0
    for position, number in enumerate(unlike):
        if quoted == _MOST_PAGES_QUOTED:
            yield f"{len(unlike) - position} further page(s) differ."
            break
        if change := _largest_change(theirs[number - 1].extract_text(), ours[number - 1].extract_text()):
            quoted += 1
            yield f"Page {number} reads '{change[0]}', but rendering it again gives '{change[1]}'."
        else:
            redrawn.append(number)
    if redrawn:
        numbers = ", ".join(map(str, redrawn))
        yield f"The text is the same, but the drawing, fonts or annotations are not, on page {numbers}."


def _largest_change(their_text: str, our_text: str) -> tuple[str, str] | None:
    theirs, ours = their_text.split(), our_text.split()
    if "".join(theirs) == "".join(ours):
        return None
    changes = [edges for kind, *edges in SequenceMatcher(None, theirs, ours).get_opcodes() if kind != "equal"]
    edges = max(changes, key=lambda edges: edges[1] - edges[0] + edges[3] - edges[2])

    def quote(words: list[str], start: int, end: int) -> str:
        return printable(" ".join(words[max(start - _WORDS_OF_CONTEXT, 0) : end + _WORDS_OF_CONTEXT]))

    return quote(theirs, *edges[:2]), quote(ours, *edges[2:])
