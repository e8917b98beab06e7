"""Which heights of a page have nothing printed on them. In doubt, a height counts as printed."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pypdf.generic
from numpy.typing import NDArray

from shosa.signing.snapshot import Snapshot

_EVERYWHERE = (-math.inf, math.inf)
# Above and below the baseline, in ems.
_LETTER_REACH = 1.2
_PATHS = {b"m", b"l", b"c", b"v", b"y"}
_PAINTS = {b"S", b"s", b"f", b"F", b"f*", b"B", b"B*", b"b", b"b*"}
_INKLESS = set(b"h W W* ET Tc Tw gs g G rg RG k K cs CS sc SC scn SCN d j J M i ri BMC BDC EMC MP DP".split())


def is_blank(snapshot: Snapshot, page: Any, bottom: float, top: float) -> bool:
    """Whether the page is blank across its whole width between these heights, so that no line can be added to."""
    notes = ([*map(float, snapshot.array(snapshot.resolve(note), "/Rect"))] for note in snapshot.array(page, "/Annots"))
    taken = [sorted(rectangle[1::2]) for rectangle in notes]
    return all(high <= bottom or top <= low for low, high in (*taken, *_printed(snapshot, page)))


def _printed(snapshot: Snapshot, page: Any) -> Iterator[tuple[float, float]]:
    parts = [*map(snapshot.resolve, snapshot.array(page, "/Contents"))] or [snapshot.entry(page, "/Contents")]
    content = pypdf.generic.DecodedStreamObject()
    content.set_data(b"\n".join(part.data for part in parts if part is not None))
    place, text, size, pen = np.eye(3), np.eye(3), 0.0, 1.0
    saved = []
    path: list[float] = []
    for operands, operator in pypdf.generic.ContentStream(content, None).operations:
        if operator == b"q":
            saved.append((place, size, pen))
        elif operator == b"Q":
            place, size, pen = saved.pop()
        elif operator == b"cm":
            place = _matrix(operands) @ place
        elif operator in (b"BT", b"Tm"):
            text = _matrix(operands)
        elif operator == b"Tf":
            size = float(operands[1])
        elif operator == b"w":
            pen = float(operands[0])
        elif operator in (b"Tj", b"TJ"):
            reach, line = _LETTER_REACH * size, text @ place
            yield _EVERYWHERE if line[0, 1] else _heights(line, [0, -reach, 0, reach])
        elif operator == b"re":
            x, y, width, height = map(float, operands)
            path += _heights(place, _corners(x, y, x + width, y + height))
        elif operator in _PATHS:
            path += _heights(place, operands)
        elif operator in _PAINTS or operator == b"n":
            if path and operator != b"n":
                spread = pen * float(np.abs(place[:2, 1]).sum())
                yield min(path) - spread, max(path) + spread
            path = []
        elif operator == b"Do":
            drawing = snapshot.entry(page, "/Resources", "/XObject", operands[0])
            is_form = snapshot.entry(drawing, "/Subtype") == "/Form"
            box = snapshot.array(drawing, "/BBox") if is_form else (0, 0, 1, 1)
            yield _heights(_matrix(snapshot.array(drawing, "/Matrix") if is_form else []) @ place, _corners(*box))
        elif operator not in _INKLESS:
            yield _EVERYWHERE


def _matrix(numbers: list[Any]) -> NDArray[np.float64]:
    a, b, c, d, e, f = map(float, numbers or (1, 0, 0, 1, 0, 0))
    return np.array([[a, b, 0], [c, d, 0], [e, f, 1]])


def _corners(left: float, bottom: float, right: float, top: float) -> list[float]:
    return [left, bottom, left, top, right, bottom, right, top]


def _heights(matrix: NDArray[np.float64], coordinates: Iterable[float]) -> tuple[float, float]:
    heights = np.reshape([*map(float, coordinates)], (-1, 2)) @ matrix[:2, 1] + matrix[2, 1]
    return float(heights.min()), float(heights.max())
