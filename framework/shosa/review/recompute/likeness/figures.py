"""Whether a figure shows the same, although another Matplotlib has set its axes and lettering a little otherwise."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from shosa.review.recompute.likeness import pictures
from shosa.review.recompute.likeness.marks import Box, Letter, Paint, Sheet, Unlike
from shosa.review.recompute.likeness.structure import Structure

# In points: how far a figure may move against its caption, its parts within it, and a line against its axes.
_FRAME_SLACK, _PART_SLACK, _LINE_SLACK = 2.0, 4.0, 0.75
_EDGE_SLACK, _LARGEST_SYMBOL = 1.0, 8.0


@dataclass(frozen=True)
class Drawn:
    """One side's figure. Its marks are in the order of painting, and the first is the white ground of all."""

    page: int
    marks: list[Letter | Paint]

    @property
    def frame(self) -> Box:
        return self.marks[0].box


def cut_out(theirs: Sequence[Sheet], ours: Sequence[Sheet], structure: Structure) -> list[tuple[Drawn, Drawn]]:
    """Takes the figures off both sides' sheets. One of theirs is whatever is painted on a ground like ours."""
    grounds = iter([(sheet, paint) for sheet in theirs for paint in sheet.paints])
    pairs = []
    for sheet in ours:
        for figure in _figures(sheet, structure):
            _take(sheet, figure.marks)
            found = next((item for item in grounds if _same_ground(item[1], figure.marks[0])), None)
            if found is None:
                raise Unlike(f"The figure that rendering it again gives on page {sheet.number} is missing.")
            pairs.append((_painted_on(*found), figure))
    return pairs


def _figures(sheet: Sheet, structure: Structure) -> list[Drawn]:
    """A picture with no letters or no ground, such as a logo, stays to be compared with the rest of its page."""
    tagged: dict[int, list[Letter | Paint]] = defaultdict(list)
    for mark in _in_order(sheet):
        if (place := structure.places.get((sheet.number, mark.content))) and place.figure:
            tagged[place.figure].append(mark)
    return [
        Drawn(sheet.number, marks)
        for marks in tagged.values()
        if isinstance(marks[0], Paint)
        and any(isinstance(mark, Letter) for mark in marks)
        and all(marks[0].box.grown(_EDGE_SLACK, _EDGE_SLACK).holds(mark.box) for mark in marks)
    ]


def _same_ground(theirs: Paint, ours: Letter | Paint) -> bool:
    in_place = theirs.box.moved(0, ours.box.top - theirs.box.top).near(ours.box, _FRAME_SLACK)
    return isinstance(ours, Paint) and theirs.ink == ours.ink and theirs.pen is None and in_place


def _painted_on(sheet: Sheet, ground: Paint) -> Drawn:
    room = ground.box.grown(_EDGE_SLACK, _EDGE_SLACK)
    marks = [ground, *(mark for mark in _in_order(sheet) if mark.order > ground.order and room.holds(mark.box))]
    _take(sheet, marks)
    if any(letter.box.meets(ground.box) for letter in sheet.letters):
        raise Unlike(f"Page {sheet.number} has a figure and text in each other's place.")
    return Drawn(sheet.number, marks)


def _in_order(sheet: Sheet) -> list[Letter | Paint]:
    marks: list[Letter | Paint] = [*sheet.letters, *sheet.paints]
    return sorted(marks, key=lambda mark: mark.order)


def _take(sheet: Sheet, marks: list[Letter | Paint]) -> None:
    taken = set(marks)
    sheet.letters = [letter for letter in sheet.letters if letter not in taken]
    sheet.paints = [paint for paint in sheet.paints if paint not in taken]


def check_caption(theirs: Drawn, ours: Drawn, pairs: list[tuple[Letter, Letter]]) -> None:
    """A figure keeps its place against the nearest letter below it, or else above it."""
    beside = [pair for pair in pairs if pair[1].page == ours.page]
    if beside:
        their_letter, our_letter = min(
            beside, key=lambda pair: (pair[1].y > ours.frame.bottom, abs(pair[1].y - ours.frame.bottom))
        )
        moved = (their_letter.y - theirs.frame.bottom) - (our_letter.y - ours.frame.bottom)
        if their_letter.page != theirs.page or abs(moved) > _FRAME_SLACK:
            raise Unlike(f"A figure on page {theirs.page} is not with its caption.")


def same_figure(theirs: Drawn, ours: Drawn) -> bool:
    """The same marks in the same order. Lettering may move a little, and what is plotted only with its axes."""
    if [type(mark) for mark in theirs.marks] != [type(mark) for mark in ours.marks]:
        return False
    rise = ours.frame.top - theirs.frame.top
    pairs = list(zip(theirs.marks, ours.marks, strict=True))
    letters = [(one, two) for one, two in pairs if isinstance(one, Letter) and isinstance(two, Letter)]
    paints = [(one, two) for one, two in pairs if isinstance(one, Paint) and isinstance(two, Paint)]
    return (
        all(one.box.moved(0, rise).near(two.box, _PART_SLACK) for one, two in pairs)
        and all(one.same_as(two) for one, two in letters)
        and all(_spelt_alike(*steps) for steps in pairwise(letters))
        and all(_same_paint(one, two, ours.frame) for one, two in paints)
        and _overpainted(theirs, -0.3) <= _overpainted(ours, 1.5)
    )


def _spelt_alike(before: tuple[Letter, Letter], after: tuple[Letter, Letter]) -> bool:
    """Letters that stand side by side move together."""
    theirs, ours = (complex(after[side].x - before[side].x, after[side].y - before[side].y) for side in (0, 1))
    return abs(ours) > 1.2 * before[1].size or abs(theirs - ours) < 0.15 * before[1].size


def _overpainted(figure: Drawn, reach: float) -> set[tuple[int, int]]:
    """The places of each letter and of each later paint that touches it."""
    letters = [
        (place, mark.box.grown(reach, reach)) for place, mark in enumerate(figure.marks) if isinstance(mark, Letter)
    ]
    tree = shapely.STRtree([shapely.box(*box) for _, box in letters])
    return {
        (letters[hit][0], place)
        for place, mark in enumerate(figure.marks)
        if isinstance(mark, Paint)
        for hit in tree.query(shapely.box(*mark.box)).tolist()
        if letters[hit][0] < place and mark.area.intersects(tree.geometries[hit])
    }


def _same_paint(theirs: Paint, ours: Paint, frame: Box) -> bool:
    if theirs.ink != ours.ink or _pen(theirs) != _pen(ours) or len(theirs.clip.regions) != len(ours.clip.regions):
        return False
    if not pictures.alike(theirs.picture, ours.picture):
        return False
    if ours.clip.box.holds(frame.grown(-_FRAME_SLACK, -_FRAME_SLACK)):
        # Not plotted within axes: a tick, a key of the legend, the box of a label, or the axes' own frame.
        small = max(ours.box.width, ours.box.height) < _LARGEST_SYMBOL
        same_size = abs(theirs.box.width - ours.box.width) + abs(theirs.box.height - ours.box.height) < _FRAME_SLACK
        return (same_size or not small) and _same_line(theirs, ours, theirs.region.box, ours.region.box)
    same_axes = theirs.clip.box.moved(0, ours.box.top - theirs.box.top).near(ours.clip.box, _PART_SLACK)
    return same_axes and _same_line(theirs, ours, theirs.clip.box, ours.clip.box)


def _pen(paint: Paint) -> tuple[float, ...]:
    return () if paint.pen is None else tuple(round(length, 1) for length in (paint.pen.width, *paint.pen.dashes))


def _same_line(theirs: Paint, ours: Paint, their_box: Box, our_box: Box) -> bool:
    """Whether the two paths agree once `their_box` is laid on `our_box`."""
    sizes = [np.maximum((box.width, box.height), 1e-6) for box in (their_box, our_box)]
    their_lines = [(np.array(line) - their_box[:2]) * sizes[1] / sizes[0] + our_box[:2] for line in theirs.region.path]
    our_lines = [np.array(line) for line in ours.region.path]
    same_points = [len(line) for line in their_lines] == [len(line) for line in our_lines]
    if same_points and np.abs(np.concatenate(their_lines) - np.concatenate(our_lines)).max() <= _LINE_SLACK:
        return True
    if ours.picture is not None:  # Its outline is the same even if it is mirrored.
        return False
    # Matplotlib leaves out points that make no visible difference, and cuts lines off beyond the figure.
    one, two = (
        shapely.clip_by_rect(shapely.MultiLineString(lines), *our_box.grown(1, 1)) for lines in (their_lines, our_lines)
    )
    return bool(shapely.hausdorff_distance(one, two, densify=0.25) <= _LINE_SLACK)
