"""A line or a zone of a section, from one layer of a drawing."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from shosa.base.errors import InputError
from shosa.base.units import to_number
from shosa.checks import Text
from shosa.sitedata import limits
from shosa.sitedata.chaining import TOLERANCE, Point, chained, without_overhang
from shosa.sitedata.formats.dxf import Drawing, DrawingLayer, Vertex
from shosa.sitedata.notes import Notes

# In m. A header's unit that makes a line shorter or longer than this is taken for a template's.
_LIKELY_SIZES = (0.5, 5000.0)


@dataclass(frozen=True, kw_only=True)
class Frame:
    """Where a drawing lies in the section. `scale` is in metres to a unit, and the rest in the drawing's units."""

    scale: tuple[float, float]
    origin: Point = (0.0, 0.0)
    window: tuple[Point, Point] | None = None

    def to_section(self, vertex: Vertex) -> Point:
        x, y = (round((vertex[axis] - self.origin[axis]) * self.scale[axis], 6) + 0.0 for axis in (0, 1))
        return x, y

    def place(self, point: Point) -> str:
        """As the drawing has it."""
        x, y = (round(point[axis] / self.scale[axis] + self.origin[axis], 3) + 0.0 for axis in (0, 1))
        return f"({x:.10g}, {y:.10g})"

    def shows(self, piece: Sequence[Vertex]) -> bool:
        """Whether any part of the piece lies in the window."""
        import shapely

        return self.window is None or bool(
            shapely.box(*self.window[0], *self.window[1]).intersects(shapely.LineString(piece))
        )


def metres_in(unit: str) -> float:
    """For a unit such as `mm`, or a scale such as `0.2 m`."""
    try:
        metres = to_number(unit if unit.strip()[:1].isdigit() else f"1 {unit}", "m")
    except ValueError as error:
        raise InputError(f"unit: {error}.") from None
    if metres <= 0 or not any(letter.isalpha() for letter in unit):
        raise InputError(f'unit: \'{unit}\' is not a length. Write it like "mm" or "0.2 m".')
    return metres


def scale_of(drawing: Drawing, given: Sequence[str | None], notes: Notes) -> tuple[float, float]:
    """Metres to a unit along x and y: as `given`, or else as the header states. It is never guessed."""
    stated = drawing.unit
    if not all(given) and stated is None:
        raise InputError(f'{drawing.name} does not state its unit. Give unit, such as "m" or "mm".')
    if not all(given) and stated == "in":
        raise InputError(f'{drawing.name} states inches, as many templates do. Give unit, such as "in" or "m".')
    x, y = (metres_in(unit or stated or "") for unit in given)
    if stated and not (math.isclose(x, metres_in(stated)) and math.isclose(y, x)):
        notes.add(Text("The given unit was taken in place of the drawing's"), stated)
    elif not all(given) and stated not in ("m", "mm"):
        notes.add(Text("The unit was taken from the drawing"), stated or "")
    return x, y


def drawn_points(layer: DrawingLayer, frame: Frame, notes: Notes, *, closed: bool) -> tuple[Point, ...]:
    """A line from left to right, or the corners of a zone, in m. A zone with no lines round it is its hatching."""
    line = joined(layer, frame, notes, hatched=closed and not layer.curves)
    if closed and line[0] != line[-1]:
        ends = f"{frame.place(line[0])} and {frame.place(line[-1])}"
        raise InputError(f"its outline leaves a gap of {math.dist(line[0], line[-1]):.3g} m between {ends}. Close it.")
    if closed:
        return tuple(line[:-1])
    if line[0] == line[-1]:
        raise InputError(
            "it is a closed outline, but an open line is needed here. A zone is given as a layer's polygon."
        )
    line = line if line[0][0] <= line[-1][0] else line[::-1]
    advice = "A line may have vertical faces, but no overhang."
    return without_overhang(
        line, lambda at: InputError(f"the line turns back at {frame.place(line[at - 1])}. {advice}")
    )


def joined(layer: DrawingLayer, frame: Frame, notes: Notes, *, hatched: bool) -> list[Point]:
    """The layer's pieces as one line, open or closed."""
    pieces, points = [], 0
    for piece in filter(frame.shows, layer.pieces(TOLERANCE / max(frame.scale), hatched=hatched)):
        pieces.append(piece)
        if (points := points + len(piece)) > limits.DRAWN_POINTS:
            raise InputError(f"it has more than {limits.DRAWN_POINTS:,} points. Choose one section by window.")
    if not pieces:
        others = f" {', '.join(layer.unread)} cannot be read: explode it into lines." if layer.unread else ""
        raise InputError(f"it has no lines{' within the window' if frame.window else ''}.{others}")
    for kind in layer.unread:
        notes.add(Text("Entities that cannot be read as lines were left out"), kind)
    if layer.hidden:
        notes.add(Text("A layer that is off or frozen was read"), layer.name)
    rise, depth = (max(values) - min(values) for values in ([v[axis] for p in pieces for v in p] for axis in (1, 2)))
    if depth * frame.scale[1] > TOLERANCE:
        if depth > rise:
            raise InputError("its lines rise along z, as in a plan. Draw the section in the x–y plane.")
        notes.add(Text("The z of the lines was ignored, though it varies by"), f"{depth:.4g}")
    return chained([[frame.to_section(vertex) for vertex in piece] for piece in pieces], frame.place)


def check_size(points: Sequence[Point], unit: str) -> None:
    """Refuses a line whose size shows that the header's `unit` cannot be the one it was drawn in."""
    size = max(max(values) - min(values) for values in zip(*points, strict=True))
    if not _LIKELY_SIZES[0] <= size <= _LIKELY_SIZES[1]:
        raise InputError(
            f"in the drawing's unit, {unit}, it is {size:.4g} m across. Give unit, to correct or confirm that."
        )
