"""Whether the rules, backgrounds and logos are those of the rendering, and hide or alter no letter."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence

import numpy as np
import shapely

from shosa.review.recompute.likeness import pictures
from shosa.review.recompute.likeness.marks import Box, Letter, Paint, Sheet, Unlike
from shosa.review.recompute.likeness.pairing import quote

# In points.
_SLACK, _COLUMN_SLACK, _NEIGHBOURHOOD, _THICKEST_RULE, _SHORTEST_RULE = 1.0, 15.0, 20.0, 3.0, 10.0
_OPAQUE = 0.9


def covered_letters(sheet: Sheet) -> list[Letter]:
    """Those whose middle is painted over."""
    opaque = [paint for paint in sheet.paints if paint.ink.opacity >= _OPAQUE]
    centres = [letter.box.centre for letter in sheet.letters]
    boxes = (Box(x, y, x, y) for x, y in centres)
    found = {
        place
        for place, paint in _meeting(list(boxes), opaque)
        if paint.order > sheet.letters[place].order and paint.area.covers(shapely.Point(centres[place]))
    }
    return [sheet.letters[place] for place in sorted(found)]


def check_surroundings(pairs: list[tuple[Letter, Letter]], theirs: Sequence[Sheet], ours: Sequence[Sheet]) -> None:
    """Each letter has the background of its twin, and is touched by no paint that stays clear of that."""
    their_letters, our_letters = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    found, allowed = _surroundings(their_letters, theirs, -0.3), _surroundings(our_letters, ours, 0.7)
    for place, (their_letter, our_letter) in enumerate(pairs):
        if found[their_letter][0] != allowed[our_letter][0] or not found[their_letter][1] <= allowed[our_letter][1]:
            raise Unlike(f"Page {their_letter.page} has other paint on or behind '{quote(their_letters, place)}'.")


def _surroundings(
    letters: Iterable[Letter], sheets: Sequence[Sheet], reach: float
) -> dict[Letter, tuple[Hashable, set[Hashable]]]:
    """For each letter, the ink right behind it, and the inks that touch it with whether they lie on top."""
    found: dict[Letter, tuple[Hashable, set[Hashable]]] = {letter: (None, set()) for letter in letters}
    for sheet in sheets:
        shown = [letter for letter in sheet.letters if letter in found]
        boxes = [letter.box.grown(reach, reach) for letter in shown]
        for place, paint in sorted(_meeting(boxes, sheet.paints), key=lambda met: met[1].order):
            letter, box = shown[place], shapely.box(*boxes[place])
            if paint.area.intersects(box):
                behind, touching = found[letter]
                touching.add((paint.ink, paint.order > letter.order))
                if paint.order < letter.order and paint.area.covers(shapely.box(*letter.box.grown(-1, -1))):
                    found[letter] = (behind, paint.ink), touching
    return found


def _meeting(boxes: Sequence[Box], paints: Sequence[Paint]) -> Iterator[tuple[int, Paint]]:
    """The place of each of `boxes`, with each paint that may reach it."""
    if boxes and paints:
        tree = shapely.STRtree(_shapes([paint.reach for paint in paints]))
        yield from ((place, paints[hit]) for place, hit in tree.query(_shapes(boxes)).T.tolist())


def _shapes(boxes: Sequence[Box]) -> list[shapely.Polygon]:
    return list(shapely.box(*np.array(boxes).T))


def unmatched_page(
    pairs: list[tuple[Letter, Letter]], sheets: Sequence[Sheet], others: Sequence[Sheet]
) -> tuple[int, int] | None:
    """The first of `sheets` with paint that `others` lack, and its counterpart. `pairs` lead from one to the other."""
    by_page: dict[int, list[tuple[Letter, Letter]]] = defaultdict(list)
    for pair in pairs:
        by_page[pair[0].page].append(pair)
    by_ink: dict[tuple[int, Hashable], list[Paint]] = defaultdict(list)
    for other in others:
        for paint in other.paints:
            by_ink[other.number, paint.ink].append(paint)
    for sheet in sheets:
        here = by_page[sheet.number]
        moves = [(twin.page, round(twin.x - letter.x, 1), round(twin.y - letter.y, 1)) for letter, twin in here]
        pages = {page for page, *_ in moves}
        boxes = [letter.box for letter, _ in here]
        lettering = shapely.STRtree(_shapes(boxes) if boxes else [])
        for paint in sheet.paints:
            near = lettering.query(shapely.box(*paint.box.grown(_NEIGHBOURHOOD, _NEIGHBOURHOOD))).tolist()
            # Paint moves with the letters beside it, and with none it stays where it was.
            tried = {moves[place] for place in near} or {*moves, *((page, 0, 0) for page in pages)}
            if any(_moved(paint, twin, move) for page, *move in tried for twin in by_ink[page, paint.ink]):
                continue
            in_a_line = len(lettering.query(shapely.box(*paint.box.grown(_SHORTEST_RULE, -0.3)))) > 0
            twins = (twin for page in {*pages, *(page - 1 for page in pages)} for twin in by_ink[page, paint.ink])
            if not any(_stretched(paint, twin, in_a_line=in_a_line) for twin in twins):
                return sheet.number, min(pages, default=sheet.number)
    return None


def _moved(paint: Paint, twin: Paint, move: Sequence[float]) -> bool:
    if not paint.box.moved(*move).near(twin.box, _SLACK):
        return False
    shifted = shapely.transform(paint.area, lambda points: points + move)
    same_shape = twin.area.buffer(_SLACK).covers(shifted) and shifted.buffer(_SLACK).covers(twin.area)
    return (same_shape or paint.area.is_empty == twin.area.is_empty is True) and pictures.alike(
        paint.picture, twin.picture
    )


def _stretched(paint: Paint, twin: Paint, *, in_a_line: bool) -> bool:
    """A rule or a background may grow with its row. One that could pass for a sign or a digit may not."""
    one, two = paint.box, twin.box
    in_column = abs(one.left - two.left) <= _COLUMN_SLACK and abs(one.right - two.right) <= _COLUMN_SLACK
    if not in_column or paint.picture is not None or paint.area.area < 0.7 * one.width * one.height:
        return False
    if two.height <= _THICKEST_RULE:
        return abs(one.height - two.height) < 0.3 and one.width >= _SHORTEST_RULE and not in_a_line
    if two.width < _SHORTEST_RULE:
        return (
            abs(one.left - two.left) <= _SLACK and abs(one.right - two.right) <= _SLACK and one.height > _THICKEST_RULE
        )
    return one.height > _THICKEST_RULE and one.width >= _SHORTEST_RULE
