"""Figures, described as data. The report draws them in its own language, legibly in greyscale.

Coordinates may be lists or arrays. A mark with a `label` gets a place in the legend. `tone` picks a colour
together with a dash, marker or hatch; where it is left out, each mark of a kind takes the next one.
"""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated, Any, Literal, TypeAlias

from pydantic import BeforeValidator, Field

from shosa.base.text import Wording
from shosa.checks.record import Record


def _coordinates(values: Iterable[Any]) -> tuple[float | None, ...]:
    # Seven figures are finer than any printer, and keep results small.
    return tuple(None if value is None or math.isnan(value) else float(f"{value:.7g}") for value in values)


if TYPE_CHECKING:
    Numbers: TypeAlias = Iterable[Any]
else:
    Numbers = Annotated[tuple[float | None, ...], BeforeValidator(_coordinates)]


class Line(Record):
    """A polyline. NaN or None leaves a gap."""

    kind: Literal["line"] = "line"
    x: Numbers
    y: Numbers
    label: Wording | None = None
    tone: int | None = None
    weight: Literal["thin", "normal", "bold"] = "normal"


class Points(Record):
    """Markers. With `values` they are shaded, and `label` names the colour bar."""

    kind: Literal["points"] = "points"
    x: Numbers
    y: Numbers
    label: Wording | None = None
    tone: int | None = None
    values: Numbers | None = None
    size: Literal["small", "normal", "large"] = "normal"


class Bars(Record):
    """Bars centred on `position`, rising from `base`. Give `base` to stack them."""

    kind: Literal["bars"] = "bars"
    position: Numbers
    length: Numbers
    width: float = 0.8
    base: Numbers | None = None
    horizontal: bool = False
    label: Wording | None = None
    tone: int | None = None


class Area(Record):
    """Filled polygons, such as a soil layer. NaN or None starts another polygon."""

    kind: Literal["area"] = "area"
    x: Numbers
    y: Numbers
    label: Wording | None = None
    tone: int | None = None
    material: Literal["clay", "sand", "gravel", "rock", "fill", "water", "structure", "unknown"] | None = None


class Band(Record):
    """The strip between two curves, such as a confidence interval."""

    kind: Literal["band"] = "band"
    x: Numbers
    low: Numbers
    high: Numbers
    label: Wording | None = None
    tone: int | None = None


class Level(Record):
    """A line right across the plot, at `x` or at `y`."""

    kind: Literal["level"] = "level"
    x: float | None = None
    y: float | None = None
    label: Wording | None = None
    tone: int | None = None


class Arrows(Record):
    """Arrows from (x, y) to (x + dx, y + dy), in the plot's own units."""

    kind: Literal["arrows"] = "arrows"
    x: Numbers
    y: Numbers
    dx: Numbers
    dy: Numbers
    label: Wording | None = None


class Label(Record):
    """Words at a point. `side` says where they stand relative to it."""

    kind: Literal["label"] = "label"
    x: float
    y: float
    text: Wording
    side: Literal["centre", "above", "below", "left", "right"] = "centre"
    vertical: bool = False


class Grid(Record):
    """Shaded rectangles between the edges `x` and `y`. `values` runs row by row from the first `y`."""

    kind: Literal["grid"] = "grid"
    x: Numbers
    y: Numbers
    values: Numbers
    label: Wording


class Mesh(Record):
    """Shaded triangles: three node numbers in `triangles` for each of `values`."""

    kind: Literal["mesh"] = "mesh"
    x: Numbers
    y: Numbers
    triangles: Numbers
    values: Numbers
    label: Wording


Mark: TypeAlias = Line | Points | Bars | Area | Band | Level | Arrows | Label | Grid | Mesh


class Axis(Record):
    """`label` includes the unit. `ticks` replaces the numbers with (position, words)."""

    label: Wording
    limits: tuple[float, float] | None = None
    log: bool = False
    inverted: bool = False
    ticks: tuple[tuple[float, Wording], ...] | None = None


class Plot(Record):
    """One pair of axes. Marks are drawn in order. `height` is in millimetres; `to_scale` works it out."""

    x: Axis
    y: Axis
    marks: tuple[Annotated[Mark, Field(discriminator="kind")], ...]
    title: Wording | None = None
    to_scale: bool = False
    height: float = 58


class Figure(Record):
    """Plots under one caption, `columns` abreast."""

    caption: Wording
    plots: tuple[Plot, ...]
    columns: int = 1
