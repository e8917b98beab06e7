"""What each mark of the fresh rendering is part of, by its tags. A received PDF's tags are never believed."""

from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from pyhanko.pdf_utils.reader import PdfFileReader

from shosa.review.recompute.likeness.marks import Letter

_CELLS = ("/TD", "/TH")
_INLINE = ("/Link", "/Figure")


@dataclass(frozen=True)
class Place:
    """`rank` is the order of reading. A paragraph is a `row` of one `cell`. All are numbered through the report."""

    rank: int = 0
    row: int = 0
    cell: int = 0
    in_table: bool = False
    head: int | None = None
    figure: int | None = None


class Structure:
    """The place of each piece of marked content. What has none is a running header or other decoration."""

    def __init__(self, rendering: PdfFileReader) -> None:
        self._pages = {kid.idnum: n for n, kid in enumerate(list.__iter__(rendering.root["/Pages"]["/Kids"]), start=1)}
        self._numbers = count(1)
        self.places: dict[tuple[int, int | None], Place] = {}
        self._visit(rendering.root["/StructTreeRoot"]["/K"][0], Place())

    def __getitem__(self, letter: Letter) -> Place:
        return self.places[letter.page, letter.content]

    def __contains__(self, letter: Letter) -> bool:
        return (letter.page, letter.content) in self.places

    def _visit(self, element: Any, place: Place) -> None:
        tag, number = element["/S"], next(self._numbers)
        if tag == "/THead":
            place = replace(place, head=number)
        elif tag == "/Figure":
            place = replace(place, figure=number)
        elif tag == "/TR" and not place.in_table:
            place = replace(place, row=number, in_table=True)
        elif tag in _CELLS:
            place = replace(place, cell=number)
        elif tag not in _INLINE and not place.in_table:
            place = replace(place, row=number, cell=number)
        for child in element["/K"]:
            if isinstance(child := child.get_object(), int):
                page = self._pages[element.raw_get("/Pg").idnum]
                self.places[page, child] = replace(place, rank=next(self._numbers))
            elif "/S" in child:
                self._visit(child, place)
