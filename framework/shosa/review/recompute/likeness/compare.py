"""The order of the work."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from pyhanko.pdf_utils.reader import PdfFileReader

from shosa.report.limits import Limits
from shosa.report.reading import Unreadable, open_pdf
from shosa.review.recompute.drawing import DrawingComparison
from shosa.review.recompute.likeness.figures import check_caption, cut_out, same_figure
from shosa.review.recompute.likeness.marks import Sheet, Unlike
from shosa.review.recompute.likeness.paintwork import check_surroundings, covered_letters, unmatched_page
from shosa.review.recompute.likeness.pairing import pair_letters, quote
from shosa.review.recompute.likeness.placing import check_placing
from shosa.review.recompute.likeness.reader import read_sheets
from shosa.review.recompute.likeness.structure import Structure
from shosa.review.recompute.likeness.surround import check_surround
from shosa.review.recompute.parts import outer_differences, pages_of


@dataclass
class Likeness:
    """`patches` says where text is painted over, which no library accounts for. `unlike` is why the text is not
    shown to agree, and `figures` says which figures are not. With all three empty the pages show the same."""

    pages: int = 0
    patches: list[str] = field(default_factory=list)
    unlike: list[str] = field(default_factory=list)
    figures: list[str] = field(default_factory=list)


def compare_likeness(received: bytes, expected: bytes, limits: Limits) -> Likeness:
    """`expected` is the fresh rendering, and must be tagged."""
    found = Likeness()
    try:
        with open_pdf(received, limits) as theirs, open_pdf(expected, limits) as ours:
            try:
                _compare(theirs, ours, found)
            except Unlike as unlike:
                found.unlike.append(str(unlike))
    except Unreadable as error:
        found.unlike += error.problems
    return found


def _compare(their_pdf: PdfFileReader, our_pdf: PdfFileReader, found: Likeness) -> None:
    their_pages, our_pages = pages_of(their_pdf), pages_of(our_pdf)
    found.pages = len(their_pages)
    theirs, ours, structure = read_sheets(their_pages), read_sheets(our_pages), Structure(our_pdf)
    found.patches += _patches(theirs, ours)
    check_surround(their_pages, our_pages, theirs)
    figures = cut_out(theirs, ours, structure)
    pairing = pair_letters(theirs, ours, structure)
    check_placing(pairing.pairs, structure)
    pairs = [*pairing.pairs, *pairing.margins, *pairing.repeats]
    check_surroundings(pairs, theirs, ours)
    for their_figure, our_figure in figures:
        check_caption(their_figure, our_figure, pairing.pairs)
        if not same_figure(their_figure, our_figure):
            found.figures.append(f"A figure on page {their_figure.page} is not drawn as it is here.")
    if pages := unmatched_page(pairs, theirs, ours):
        raise Unlike(f"Page {pages[0]} has a line, shape or picture that rendering it again does not give.")
    if pages := unmatched_page([(our, their) for their, our in pairs], ours, theirs):
        raise Unlike(f"Page {pages[1]} lacks a line, shape or picture that rendering it again gives.")
    found.unlike += outer_differences(their_pdf, our_pdf, DrawingComparison(), laid_out_alike=False)


def _patches(theirs: Sequence[Sheet], ours: Sequence[Sheet]) -> Iterator[str]:
    covered_here = {letter.look for sheet in ours for letter in covered_letters(sheet)}
    for sheet in theirs:
        if hidden := [letter for letter in covered_letters(sheet) if letter.look not in covered_here]:
            words = quote(sheet.letters, sheet.letters.index(hidden[0]))
            yield f"On page {sheet.number} something is painted over the text, near '{words}'."
