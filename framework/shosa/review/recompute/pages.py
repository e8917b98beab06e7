"""Comparing a received PDF's pages with freshly rendered ones."""

import io
import logging
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import Any

import pypdf
from pyhanko.pdf_utils.reader import PdfFileReader

from shosa.report.limits import Limits
from shosa.report.reading import open_pdf, printable
from shosa.review.recompute.drawing import DrawingComparison
from shosa.signing.revisions import FIELD_FLAGS

_MOST_PAGES_QUOTED = 10
_WORDS_OF_CONTEXT = 3

logging.getLogger("pypdf").addHandler(logging.NullHandler())


def compare_pages(received: bytes, expected: bytes, limits: Limits) -> tuple[int, list[str]]:
    """How many pages were compared, and how they differ.

    Two pages with the same drawing commands and fonts have the same text, so text is extracted only to say what
    differs. A page can be changed without changing its text, as by a picture laid over a number.
    """
    with open_pdf(received, limits) as theirs, open_pdf(expected, limits) as ours:
        their_pages, our_pages = _pages(theirs), _pages(ours)
        comparison = DrawingComparison()
        pairs = list(zip(their_pages, our_pages, strict=False))
        unlike = [number for number, pair in enumerate(pairs, start=1) if not _same_page(*pair, comparison)]
        found = list(_describe(received, expected, unlike))
        if len(their_pages) != len(our_pages):
            found.insert(0, f"The report has {len(their_pages)} pages, but rendering it again gives {len(our_pages)}.")
        found += [f"The PDF's {part} is not as rendered." for part in _structure_differences(theirs, ours, comparison)]
    return len(pairs), found


def _pages(reader: PdfFileReader) -> list[Any]:
    """A rendered report lists its pages in one flat array. Anything else in there will not match a page."""
    return [kid.get_object() for kid in reader.root["/Pages"]["/Kids"]]


def _same_page(theirs: Any, ours: Any, comparison: DrawingComparison) -> bool:
    their_notes, our_notes = ([item.get_object() for item in _annotations(page)] for page in (theirs, ours))
    blanks = [note["/AP"] for note in our_notes if "/FT" in note]

    def same_note(their_note: Any, our_note: Any) -> bool:
        if "/FT" not in our_note:
            return comparison.same(their_note, our_note)
        # A signed box shows its signer's stamp. An empty one must not show anybody's.
        stamped = "/V" in their_note or any(comparison.same(their_note.get("/AP"), blank) for blank in blanks)
        printed = their_note.get("/F") in FIELD_FLAGS
        return stamped and printed and comparison.same(their_note, our_note, but=("/AP", "/V", "/F"))

    return (
        comparison.same(theirs, ours, but=("/Annots",))
        and len(their_notes) == len(our_notes)
        and all(map(same_note, their_notes, our_notes))
    )


def _annotations(page: Any) -> list[Any]:
    return list(page["/Annots"]) if "/Annots" in page else []


def _structure_differences(theirs: PdfFileReader, ours: PdfFileReader, comparison: DrawingComparison) -> Iterator[str]:
    """What lies outside the pages, yet can change what a viewer shows or does: scripts, layers, bookmarks."""
    # Attachments are checked on reading, and signing adds the other entries.
    exempt = {
        "/Pages": ("/Kids", "/Count"),
        "/Names": ("/EmbeddedFiles", "/Dests"),
        "/AcroForm": ("/Fields", "/SigFlags"),
    }
    for key in sorted({*theirs.root, *ours.root} - {"/AF", "/Extensions", "/Metadata"}):
        missing: Any = {} if key in exempt else None
        sides = (reader.root.get(key, missing) for reader in (theirs, ours))
        if not comparison.same(*sides, but=exempt.get(key, ())):
            yield "list of bookmarks" if key == "/Outlines" else f"entry {printable(key)}"
    if not comparison.same(theirs.trailer_view.get("/Info"), ours.trailer_view.get("/Info"), but=("/Producer",)):
        yield "title or author"
    if any(page.get("/Parent") != theirs.root.raw_get("/Pages") for page in _pages(theirs)):
        yield "tree of pages"
    if "/AcroForm" in theirs.root:
        shown = {item for page in _pages(theirs) for item in _annotations(page)}
        if not set(theirs.root["/AcroForm"]["/Fields"]) <= shown:
            yield "list of signature boxes"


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
