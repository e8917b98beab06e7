"""What each layer of a drawing holds, for `shosa inspect`."""

import math
from dataclasses import dataclass

from shosa.base.errors import InputError
from shosa.sitedata.chaining import TOLERANCE, Point
from shosa.sitedata.formats.dxf import Drawing, DrawingLayer
from shosa.sitedata.inputs.drawn_line import Frame, drawn_points, joined, metres_in
from shosa.sitedata.notes import Notes


@dataclass(frozen=True, kw_only=True)
class InspectedLayer:
    """`x` and `y` are its extents in the drawing's units. It `reads_as` a line or a zone, or else has a `problem`."""

    name: str
    pieces: int
    x: Point | None = None
    y: Point | None = None
    reads_as: str | None = None
    problem: str | None = None


def inspected_layers(drawing: Drawing, unit: str | None) -> tuple[InspectedLayer, ...]:
    """By name. Without a `unit`, gaps cannot be told from rounding, so only the extents are given."""
    scale = metres_in(unit) if unit else None
    return tuple(_inspected(layer, scale) for _, layer in sorted(drawing.layers.items()))


def _inspected(layer: DrawingLayer, scale: float | None) -> InspectedLayer:
    hatched, x, y, reads_as, problem = not layer.curves, None, None, None, None
    try:
        sag = TOLERANCE / scale if scale else math.inf
        if vertices := [vertex for piece in layer.pieces(sag, hatched=hatched) for vertex in piece]:
            x, y, _ = ((round(min(values), 6), round(max(values), 6)) for values in zip(*vertices, strict=True))
        if scale:
            frame = Frame(scale=(scale, scale))
            line = joined(layer, frame, Notes(), hatched=hatched)
            drawn_points(layer, frame, Notes(), closed=line[0] == line[-1])
            reads_as = "zone" if line[0] == line[-1] else "line"
    except InputError as error:
        problem = str(error)
    pieces = len(layer.curves or layer.hatches)
    return InspectedLayer(name=layer.name, pieces=pieces, x=x, y=y, reads_as=reads_as, problem=problem)
