"""Pairing each letter of the received pages with the same letter of the fresh rendering.

Lines and pages may break elsewhere. So running headers, repeated table heads and the page numbers in the contents
are held to their own rules. Every other letter must have its twin, in the same order.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, takewhile

from shosa.report.reading import printable
from shosa.review.recompute.likeness.marks import Box, Letter, Sheet, Unlike
from shosa.review.recompute.likeness.structure import Structure

_LEAST_DOTS = 4
_MARGIN_SLACK = 3.0
_COLUMN_SLACK = 15.0
_LETTERS_QUOTED = 24
_SMALL_LETTER = Box(-1, -2, 10, 12)


@dataclass
class Pairing:
    """`pairs` are (theirs, ours). `margins` are those in running headers, and `repeats` in repeated heads."""

    pairs: list[tuple[Letter, Letter]] = field(default_factory=list)
    margins: list[tuple[Letter, Letter]] = field(default_factory=list)
    repeats: list[tuple[Letter, Letter]] = field(default_factory=list)

    def shared_pages(self) -> set[tuple[int, int]]:
        """Their page and ours, wherever the two have a letter in common."""
        return {(theirs.page, ours.page) for theirs, ours in self.pairs}


class _Side:
    """One PDF's letters. `leaders` leads from the last letter of an entry in the contents to its page number."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self.page_count = len(sheets)
        self.leaders: dict[Letter, list[Letter]] = {}
        self.body = [letter for sheet in sheets for letter in self._without_leaders(sheet.letters)]
        self.margins: dict[int, list[Letter]] = defaultdict(list)

    def set_aside(self, running: set[Letter]) -> None:
        for letter in filter(running.__contains__, self.body):
            self.margins[letter.page].append(letter)
        self.body = [letter for letter in self.body if letter not in running]

    def _without_leaders(self, letters: list[Letter]) -> Iterator[Letter]:
        place = 0
        while place < len(letters):
            yield (last := letters[place])
            place += 1
            if [letter.text for letter in letters[place : place + _LEAST_DOTS]] == ["."] * _LEAST_DOTS:
                line = list(takewhile(lambda item: abs(item.y - last.y) < 1 and item.x > last.x, letters[place:]))
                found = re.fullmatch(r"(\.+)([1-9]\d{0,3})", "".join(letter.text[:1] or " " for letter in line))
                dots = line[: found.end(1)] if found else []
                if found and all(map(_is_small, line)) and all(dot.same_as(dots[0]) for dot in dots):
                    self.leaders[last] = line[len(dots) :]
                    place += len(line)


def pair_letters(their_sheets: Sequence[Sheet], our_sheets: Sequence[Sheet], structure: Structure) -> Pairing:
    """Raises `Unlike` at the first letter that has no twin."""
    theirs, ours, pairing = _Side(their_sheets), _Side(our_sheets), Pairing()
    running = {letter for letter in ours.body if letter not in structure}
    lines = {round(letter.y) for letter in running}
    ours.set_aside(running)
    theirs.set_aside({item for item in theirs.body if any(abs(item.y - line) < _MARGIN_SLACK for line in lines)})
    for late in (False, True):
        their_letters, our_letters = ([item for item in side.body if _is_late(item) == late] for side in (theirs, ours))
        _Walk(their_letters, our_letters, structure, pairing, with_heads=not late).run()
    _check_contents(theirs, ours, pairing)
    _pair_margins(theirs, ours, pairing)
    return pairing


def _is_small(letter: Letter) -> bool:
    """A page number has no twin to be held against, so it must at least be too small to hide or pass for text."""
    return _SMALL_LETTER.moved(letter.x, letter.y).holds(letter.box)


def _is_late(letter: Letter) -> bool:
    """Bullets and tall brackets are painted after the rest of their page, so their order depends on its breaks."""
    return letter.text == "•" or abs(complex(*letter.matrix[2:4])) > 1.5 * letter.size


@dataclass
class _Walk:
    """Goes through both sides' letters in step."""

    theirs: list[Letter]
    ours: list[Letter]
    structure: Structure
    pairing: Pairing
    with_heads: bool
    their_place: int = 0
    our_place: int = 0
    head: list[Letter] = field(default_factory=list)

    def run(self) -> None:
        while self.our_place < len(self.ours):
            if self.with_heads:
                self._pass_repeated_heads()
            if not _begins(self.theirs, self.their_place, self.ours[self.our_place : self.our_place + 1]):
                raise self._mismatch()
            self._pair(self.theirs[self.their_place], self.ours[self.our_place])
        if self.their_place < len(self.theirs):
            raise self._mismatch()

    def _pair(self, theirs: Letter, ours: Letter) -> None:
        self.pairing.pairs.append((theirs, ours))
        if head := self.structure[ours].head:
            if self.head and self.structure[self.head[0]].head != head:
                self.head = []
            self.head.append(ours)
        elif not self.structure[ours].in_table:
            self.head = []
        self.their_place += 1
        self.our_place += 1

    def _pass_repeated_heads(self) -> None:
        if not self.head or self.structure[self.ours[self.our_place - 1]].head:
            return
        if _starts_page(self.ours, self.our_place) and _begins(self.ours, self.our_place, self.head):
            self.our_place += len(self.head)
        if _starts_page(self.theirs, self.their_place) and _begins(self.theirs, self.their_place, self.head):
            start, self.their_place = self.their_place, self.their_place + len(self.head)
            repeat = list(zip(self.theirs[start : self.their_place], self.head, strict=True))
            below = max((item.y for item in self.theirs[self.their_place : self.their_place + 1]), default=0)
            if any(abs(again.x - first.x) > _COLUMN_SLACK or again.y <= below for again, first in repeat):
                raise Unlike(f"Page {self.theirs[start].page} repeats the head of a table out of its place.")
            self.pairing.repeats += repeat

    def _mismatch(self) -> Unlike:
        page = self.theirs[min(self.their_place, len(self.theirs) - 1)].page if self.theirs else 1
        theirs, ours = quote(self.theirs, self.their_place), quote(self.ours, self.our_place)
        if theirs == ours:
            return Unlike(f"Page {page} shows '{theirs}' in another shape, size or colour, or only in part.")
        return Unlike(f"Page {page} reads '{theirs}', but rendering it again gives '{ours}'.")


def _begins(letters: list[Letter], place: int, start: list[Letter]) -> bool:
    return place + len(start) <= len(letters) and all(letters[n].same_as(item) for n, item in enumerate(start, place))


def _starts_page(letters: list[Letter], place: int) -> bool:
    return 0 < place < len(letters) and letters[place].page > letters[place - 1].page


def quote(letters: Sequence[Letter], place: int) -> str:
    """The words around `letters[place]`."""
    shown = letters[max(0, place - _LETTERS_QUOTED) : place + _LETTERS_QUOTED]
    gaps = (not -one.size < two.box.left - one.box.right < 0.22 * one.size for one, two in zip(shown, shown[1:]))  # noqa: B905, RUF007
    return printable("".join(letter.text + " " * next(gaps, False) for letter in shown))


def _check_contents(theirs: _Side, ours: _Side, pairing: Pairing) -> None:
    shared, entries = pairing.shared_pages(), [pair for pair in pairing.pairs if pair[1] in ours.leaders]
    for their_entry, our_entry in entries:
        numbers = theirs.leaders.get(their_entry, []), ours.leaders[our_entry]
        if tuple(int("".join(letter.text for letter in number) or 0) for number in numbers) not in shared:
            raise Unlike(f"The contents on page {their_entry.page} give a wrong page.")
    if len(entries) != len(theirs.leaders):
        raise Unlike("The report has lines like those of its contents, which rendering it again does not give.")


def _pair_margins(theirs: _Side, ours: _Side, pairing: Pairing) -> None:
    shared = sorted(pairing.shared_pages())
    twins = {page: [pair[1] for pair in pairs] for page, pairs in groupby(shared, key=lambda pair: pair[0])}
    for page in range(1, theirs.page_count + 1):
        shown = _unnumbered(theirs, page)
        for wanted in (_unnumbered(ours, twin) for twin in twins.get(page, ())):
            if len(shown) == len(wanted) and _begins(shown, 0, wanted):
                pairing.margins += zip(shown, wanted, strict=True)
                break
        else:
            raise Unlike(f"Page {page} has another header, footer or number, or nothing else.")


def _unnumbered(side: _Side, page: int) -> list[Letter]:
    """The letters in a page's margins, less its number and the count of pages if they are right."""
    letters = side.margins[page]
    text = "".join(letter.text[:1] or " " for letter in letters)
    found = re.match(rf".*({page})\D+({side.page_count})", text)
    numbers = {place for group in (1, 2) for place in range(*found.span(group))} if found else set()
    return [letter for place, letter in enumerate(letters) if place not in numbers or not _is_small(letter)]
