"""What a page puts on the paper. Lengths are in points, from the bottom left corner."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import Any, NamedTuple, TypeAlias

import shapely
from shapely.geometry.base import BaseGeometry

Point: TypeAlias = tuple[float, float]
Path: TypeAlias = list[list[Point]]
Matrix: TypeAlias = tuple[float, float, float, float, float, float]


class Unlike(Exception):
    """The pages cannot be shown to agree. The message says where and why."""


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Iterable[Point]) -> "Box":
        x, y = zip(*points, strict=True)
        return cls(min(x), min(y), max(x), max(y))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    @property
    def corners(self) -> list[Point]:
        return [(self.left, self.bottom), (self.right, self.bottom), (self.right, self.top), (self.left, self.top)]

    def grown(self, across: float, up: float) -> "Box":
        """Negative amounts shrink it, but never to nothing."""
        across, up = max(across, -0.4 * self.width), max(up, -0.4 * self.height)
        return Box(self.left - across, self.bottom - up, self.right + across, self.top + up)

    def moved(self, across: float, up: float) -> "Box":
        return Box(self.left + across, self.bottom + up, self.right + across, self.top + up)

    def within(self, other: "Box") -> "Box":
        """The part inside `other`. It has a negative side if there is none."""
        return Box(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    def holds(self, other: "Box") -> bool:
        return self.within(other) == other

    def meets(self, other: "Box") -> bool:
        return min((part := self.within(other)).width, part.height) > 0

    def near(self, other: "Box", slack: float) -> bool:
        return all(abs(one - two) <= slack for one, two in zip(self, other, strict=True))


@dataclass(frozen=True, eq=False)
class Region:
    """What filling `path` covers. Unless it is `exact`, `area` is more than that."""

    path: Path
    even_odd: bool = False

    @cached_property
    def box(self) -> Box:
        return Box.around(point for line in self.path for point in line)

    @cached_property
    def is_rectangle(self) -> bool:
        line = self.path[0]
        edges = zip(line, [*line[1:], line[0]], strict=True)
        upright = all(start[0] == end[0] or start[1] == end[1] for start, end in edges)
        closed = len(line) == 4 or (len(line) == 5 and line[0] == line[4])
        return len(self.path) == 1 and closed and upright and set(line) == set(self.box.corners)

    @cached_property
    def exact(self) -> bool:
        return (self.even_odd or len(self._polygons) == 1) and all(item.is_valid for item in self._polygons)

    @cached_property
    def area(self) -> BaseGeometry:
        if self.exact:
            return reduce(BaseGeometry.symmetric_difference, self._polygons)
        return shapely.union_all([item if item.is_valid else item.convex_hull for item in self._polygons])

    @cached_property
    def _polygons(self) -> list[BaseGeometry]:
        # A line with no area is still drawn one pixel wide.
        return [shapely.Polygon(line if len(line) > 2 else line * 3) for line in self.path]


@dataclass(frozen=True)
class Clip:
    """Only what lies in `box`, and in all of `regions`, reaches the paper."""

    box: Box
    regions: tuple[Region, ...] = ()

    def narrowed(self, region: Region) -> "Clip":
        return Clip(self.box.within(region.box), self.regions if region.is_rectangle else (*self.regions, region))

    def shows(self, box: Box) -> bool:
        return self.box.holds(box) and all(item.exact and item.area.covers(shapely.box(*box)) for item in self.regions)


class Ink(NamedTuple):
    """`source` is a colour, or stands for a pattern, a shading or a picture."""

    source: Hashable
    opacity: float


@dataclass(eq=False, slots=True)
class Letter:
    """`look` holds its text, outline and ink, and whether it is shown whole. `order` is that of painting.

    `matrix` takes one em to the page. `content` is the number by which the page's tags know it.
    """

    text: str
    look: Hashable
    matrix: Matrix
    box: Box
    page: int
    order: int
    content: int | None

    @property
    def size(self) -> float:
        return abs(complex(*self.matrix[:2]))

    @property
    def x(self) -> float:
        return self.matrix[4]

    @property
    def y(self) -> float:
        return self.matrix[5]

    def same_as(self, other: "Letter") -> bool:
        slack = 0.01 * other.size
        pairs = zip(self.matrix[:4], other.matrix[:4], strict=True)
        return self.look == other.look and all(abs(one - two) <= slack for one, two in pairs)


class Pen(NamedTuple):
    """A stroke's width and dashes on the paper."""

    width: float
    mitre_limit: float
    dashes: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Paint:
    """A fill or, with a `pen`, a stroke. `picture` is the image that fills it."""

    region: Region
    ink: Ink
    clip: Clip
    order: int
    content: int | None
    pen: Pen | None = None
    picture: Any = None

    @cached_property
    def box(self) -> Box:
        reach = self.pen.width / 2 if self.pen else 0
        return self.region.box.grown(reach, reach).within(self.clip.box)

    @cached_property
    def reach(self) -> Box:
        """As `box`, but with room for the sharpest corners of a stroke."""
        far = self.pen.width / 2 * max(self.pen.mitre_limit, 1.5) if self.pen else 0
        return self.region.box.grown(far, far).within(self.clip.box)

    @cached_property
    def area(self) -> BaseGeometry:
        """No less than it covers."""
        area = self.region.area if self.pen is None else self._stroked(self.pen)
        return reduce(
            shapely.intersection, (item.area for item in self.clip.regions), area & shapely.box(*self.clip.box)
        )

    def _stroked(self, pen: Pen) -> BaseGeometry:
        lines = shapely.MultiLineString([line if len(line) > 1 else line * 2 for line in self.region.path])
        return lines.buffer(
            max(pen.width / 2, 0.1), cap_style="square", join_style="mitre", mitre_limit=pen.mitre_limit
        )


@dataclass
class Sheet:
    """One page. `number` counts from 1."""

    number: int
    letters: list[Letter] = field(default_factory=list)
    paints: list[Paint] = field(default_factory=list)


def times(first: Matrix, second: Matrix) -> Matrix:
    """`first`, then `second`."""
    a, b, c, d, e, f = first
    p, q, r, s, t, u = second
    return a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s, e * p + f * r + t, e * q + f * s + u


def placed(point: Point, matrix: Matrix) -> Point:
    """Where `matrix` takes `point`."""
    a, b, c, d, e, f = matrix
    return a * point[0] + c * point[1] + e, b * point[0] + d * point[1] + f


def require(condition: object, what: str) -> None:
    """Refuses `what`, a feature of PDF that reports do not use, unless `condition` rules it out."""
    if not condition:
        raise Unlike(f"The PDF uses {what}, which a report does not.")
