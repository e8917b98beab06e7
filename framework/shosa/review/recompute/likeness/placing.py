"""Whether paired letters stand where a reader takes them to mean the same: in their own row, column and order."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import TypeAlias

from shosa.review.recompute.likeness.marks import Letter, Unlike
from shosa.review.recompute.likeness.pairing import quote
from shosa.review.recompute.likeness.structure import Structure

_Pair: TypeAlias = tuple[Letter, Letter]
_THEIRS, _OURS = 0, 1
# In points: the least between the baselines of two rows, and how far a column may move.
_ROW_GAP, _COLUMN_SLACK = 3.0, 15.0
_NUMERALS = set("0123456789.−")


def check_placing(pairs: list[_Pair], structure: Structure) -> None:
    """Raises `Unlike` at the first letter that is out of place."""
    in_order = sorted(pairs, key=lambda pair: (structure[pair[_OURS]].rank, pair[_OURS].order))
    rows = [list(row) for _, row in groupby(in_order, key=lambda pair: structure[pair[_OURS]].row)]
    strays = [
        *(below[0] for above, below in pairwise(rows) if not _rows_follow(above, below)),
        *(pair for row in rows for pair in _strays_of_row(row, structure)),
    ]
    if strays:
        words = quote([pair[_THEIRS] for pair in in_order], in_order.index(strays[0]))
        raise Unlike(f"Page {strays[0][_THEIRS].page} has the same text, but not in its place, near '{words}'.")


def _rows_follow(above: list[_Pair], below: list[_Pair]) -> bool:
    if _stacked(above, below, _THEIRS):
        return _stacked(above, below, _OURS)
    if above[-1][_OURS].page != below[0][_OURS].page:
        # The tags end a paragraph with its page.
        return _runs_on(above[-1][_THEIRS], below[0][_THEIRS])
    return _same_step(above[-1], below[0])


def _stacked(above: list[_Pair], below: list[_Pair], side: int) -> bool:
    lowest = max((pair[side].page, _ROW_GAP - pair[side].y) for pair in above)
    return lowest < min((pair[side].page, -pair[side].y) for pair in below)


def _strays_of_row(row: list[_Pair], structure: Structure) -> Iterator[_Pair]:
    cells = [list(cell) for _, cell in groupby(row, key=lambda pair: structure[pair[_OURS]].cell)]
    spans = [(_span(cell, _THEIRS), _span(cell, _OURS)) for cell in cells]
    for cell, (theirs, ours) in zip(cells, spans, strict=True):
        if theirs[0] > ours[1] + _COLUMN_SLACK or theirs[1] < ours[0] - _COLUMN_SLACK:
            yield cell[0]
        yield from (after for before, after in pairwise(cell) if not _follows(before, after))
    for cell, (left, right) in zip(cells[1:], pairwise(spans), strict=True):
        gaps = [right[side][0] - left[side][1] for side in (_THEIRS, _OURS)]
        if gaps[_THEIRS] < min(gaps[_OURS], _ROW_GAP) - 1:
            yield cell[0]


def _span(cell: list[_Pair], side: int) -> tuple[float, float]:
    return min(pair[side].box.left for pair in cell), max(pair[side].box.right for pair in cell)


def _follows(before: _Pair, after: _Pair) -> bool:
    """The step from one letter to the next is the same, unless a line breaks there on either side."""
    if _same_step(before, after):
        return True
    if _wraps(before[_THEIRS], after[_THEIRS]):
        first, second = before[_OURS], after[_OURS]
        one_number = {first.text, second.text} <= _NUMERALS and abs(second.box.left - first.box.right) < first.size / 4
        return not one_number
    return _wraps(before[_OURS], after[_OURS]) and _runs_on(before[_THEIRS], after[_THEIRS])


def _same_step(before: _Pair, after: _Pair) -> bool:
    theirs, ours = ((after[side].x - before[side].x, after[side].y - before[side].y) for side in (_THEIRS, _OURS))
    size = after[_OURS].size
    # Letters on one line stay on one line.
    across, up = 0.1 * size + 0.02 * abs(ours[0]), 0.1 if abs(ours[1]) < 0.1 else 0.12 * size
    on_one_page = all(before[side].page == after[side].page for side in (_THEIRS, _OURS))
    return on_one_page and abs(theirs[0] - ours[0]) <= across and abs(theirs[1] - ours[1]) <= up


def _wraps(before: Letter, after: Letter) -> bool:
    lower = 0.6 * after.size < before.y - after.y < 6 * max(before.size, after.size)
    return after.page == before.page + 1 or (after.page == before.page and lower and after.x < before.x + before.size)


def _runs_on(before: Letter, after: Letter) -> bool:
    """To the right, though perhaps into or out of a fraction."""
    return after.page == before.page and after.box.left > before.x and abs(after.y - before.y) < 2.5 * before.size
