"""Whether a figure shows the same, although another Matplotlib has set its axes and lettering a little otherwise."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from shosa.review.recompute.likeness import pictures
from shosa.review.recompute.likeness.marks import Box, Letter, Paint, Sheet, Unlike
from shosa.review.recompute.likeness.pairing import FigureLetters

# In points: how far a figure may move against its caption, its parts within it, and a line against its axes.
_FRAME_SLACK, _PART_SLACK, _LINE_SLACK = 2.0, 12.0, 0.75
_LARGEST_SYMBOL = 8.0


@dataclass(frozen=True)
class Drawn:
    """One side's figure. Its marks are in the order of painting."""

    frame: Box
    marks: list[Letter | Paint]


def cut_out(figure: FigureLetters, theirs: Sequence[Sheet], ours: Sequence[Sheet]) -> tuple[Drawn, Drawn]:
    """Takes the figure's paint off both sides' sheets. Theirs is whatever lies where the caption says it should."""
    their_anchor, our_anchor = figure.anchor
    their_sheet, our_sheet = theirs[their_anchor.page - 1], ours[our_anchor.page - 1]
    contents = {letter.content for letter in figure.ours}
    our_paints = [paint for paint in our_sheet.paints if paint.content in contents]
    boxes = [mark.box for mark in (*our_paints, *figure.ours)]
    our_frame = Box.around(corner for box in boxes for corner in box.corners)
    frame = our_frame.moved(0, their_anchor.y - our_anchor.y)
    room, own = frame.grown(_FRAME_SLACK, _FRAME_SLACK), set(figure.theirs)
    for letter in their_sheet.letters:
        inside = min((part := frame.within(letter.box)).width, part.height) > 0
        if (letter in own and not room.holds(letter.box)) or (letter not in own and inside):
            raise Unlike(f"Page {their_sheet.number} has a figure and text in each other's place.")
    if any(letter.page != their_sheet.number for letter in own):
        raise Unlike(f"Page {figure.theirs[0].page} has text that rendering it again does not give.")
    their_paints = [paint for paint in their_sheet.paints if room.holds(paint.box)]
    for sheet, taken in ((their_sheet, set(their_paints)), (our_sheet, set(our_paints))):
        sheet.paints = [paint for paint in sheet.paints if paint not in taken]
    return _drawn(frame, figure.theirs, their_paints), _drawn(our_frame, figure.ours, our_paints)


def _drawn(frame: Box, letters: list[Letter], paints: list[Paint]) -> Drawn:
    marks: list[Letter | Paint] = [*letters, *paints]
    return Drawn(frame, sorted(marks, key=lambda mark: mark.order))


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
    if theirs.picture is not None or ours.picture is not None:
        axes = not ours.clip.box.holds(frame.grown(-_FRAME_SLACK, -_FRAME_SLACK))
        in_place = not axes or _same_line(theirs, ours, theirs.clip.box, ours.clip.box, 2 * _LINE_SLACK)
        return in_place and pictures.alike(theirs.picture, ours.picture)
    if ours.clip.box.holds(frame.grown(-_FRAME_SLACK, -_FRAME_SLACK)):
        # Not plotted within axes: a tick, a key of the legend, the box of a label, or the axes' own frame.
        small = max(ours.box.width, ours.box.height) < _LARGEST_SYMBOL
        same_size = abs(theirs.box.width - ours.box.width) + abs(theirs.box.height - ours.box.height) < _FRAME_SLACK
        return (same_size or not small) and _same_line(theirs, ours, theirs.region.box, ours.region.box, _LINE_SLACK)
    same_axes = theirs.clip.box.moved(0, ours.box.top - theirs.box.top).near(ours.clip.box, _PART_SLACK)
    return same_axes and _same_line(theirs, ours, theirs.clip.box, ours.clip.box, _LINE_SLACK)


def _pen(paint: Paint) -> tuple[float, ...]:
    return () if paint.pen is None else tuple(round(length, 1) for length in (paint.pen.width, *paint.pen.dashes))


def _same_line(theirs: Paint, ours: Paint, their_box: Box, our_box: Box, slack: float) -> bool:
    """Whether the two paths agree once `their_box` is laid on `our_box`."""
    sizes = [np.maximum((box.width, box.height), 1e-6) for box in (their_box, our_box)]
    their_lines = [(np.array(line) - their_box[:2]) * sizes[1] / sizes[0] + our_box[:2] for line in theirs.region.path]
    our_lines = [np.array(line) for line in ours.region.path]
    if [len(line) for line in their_lines] == [len(line) for line in our_lines]:
        return bool(np.abs(np.concatenate(their_lines) - np.concatenate(our_lines)).max() <= slack)
    # Matplotlib leaves out points that make no visible difference, and cuts lines off beyond the figure.
    one, two = (
        shapely.clip_by_rect(shapely.MultiLineString(lines), *our_box.grown(1, 1)) for lines in (their_lines, our_lines)
    )
    return bool(shapely.hausdorff_distance(one, two, densify=0.25) <= slack)
