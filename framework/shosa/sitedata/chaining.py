"""Joining the loose pieces of a drawn line. Lengths are in m."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise, product
from typing import TypeAlias

from shosa.base.errors import InputError

Point: TypeAlias = tuple[float, float]
# Writes a point as its file has it, so that the reader of a message can find the place.
Placer: TypeAlias = Callable[[Point], str]

# Ends this close are one point, and an overhang this small is a vertical face.
TOLERANCE = 0.005
_APART = "Move other lines to another layer, or choose these by window."


def chained(pieces: Sequence[Sequence[Point]], place: Placer) -> list[Point]:
    """The one line that the pieces make, which ends where it began if it is closed.

    Pieces may come in any order and direction, twice over or overlapping. Raises InputError where they branch,
    cross or leave a gap.
    """
    if len(pieces) == 1:
        (line,) = pieces
        is_closed = len(line) > 3 and math.dist(line[0], line[-1]) <= TOLERANCE
        return [*line[:-1], line[0] if is_closed else line[-1]]
    neighbours: dict[Point, set[Point]] = defaultdict(set)
    for start, end in _segments(pieces):
        neighbours[start].add(end)
        neighbours[end].add(start)
    if branches := sorted(point for point, others in neighbours.items() if len(others) > 2):
        raise InputError(f"its lines branch or cross at {place(branches[0])}. Trim them. {_APART}")
    lines = _followed(neighbours)
    if not lines:
        raise InputError(f"its lines are all shorter than {1000 * TOLERANCE:g} mm. Check unit.")
    if len(lines) > 1:
        raise InputError(_why_apart(lines, place))
    return lines[0]


def without_overhang(line: Sequence[Point], refuse: Callable[[int], InputError]) -> tuple[Point, ...]:
    """With each overhang of up to 5 mm made vertical. `refuse` gets the index of a point that lies further back."""
    sign = 1 if line[-1][0] >= line[0][0] else -1
    reached = list(accumulate((sign * x for x, _ in line), max))
    for index, (furthest, (x, _)) in enumerate(zip(reached, line, strict=True)):
        if furthest - sign * x > TOLERANCE:
            raise refuse(index)
    return tuple((sign * furthest, y) for furthest, (_, y) in zip(reached, line, strict=True))


def _segments(pieces: Sequence[Sequence[Point]]) -> list[tuple[Point, Point]]:
    """With close points merged, and each segment split where another point lies on it."""
    import shapely

    merged = _merged({point for piece in pieces for point in piece})
    segments = [(merged[a], merged[b]) for piece in pieces for a, b in pairwise(piece) if merged[a] != merged[b]]
    if not segments:
        return []
    points = sorted({point for segment in segments for point in segment})
    tree = shapely.STRtree(shapely.points(points))
    on_segment: dict[int, list[Point]] = defaultdict(list)
    for segment, point in tree.query(shapely.linestrings(segments), "dwithin", TOLERANCE).T.tolist():
        on_segment[segment].append(points[point])
    return [
        pair
        for index, (start, _) in enumerate(segments)
        for pair in pairwise(
            point for _, point in sorted((math.dist(start, point), point) for point in on_segment[index])
        )
    ]


def _merged(points: set[Point]) -> dict[Point, Point]:
    kept: dict[tuple[int, int], list[Point]] = defaultdict(list)
    merged = {}
    for point in sorted(points):
        column, row = (math.floor(value / TOLERANCE) for value in point)
        near = (other for i, j in product((-1, 0, 1), repeat=2) for other in kept.get((column + i, row + j), ()))
        merged[point] = next((other for other in near if math.dist(point, other) <= TOLERANCE), point)
        if merged[point] == point:
            kept[column, row].append(point)
    return merged


def _followed(neighbours: dict[Point, set[Point]]) -> list[list[Point]]:
    """The open lines from their left ends, and then the closed ones."""
    lines = []
    for start in sorted(neighbours, key=lambda point: (len(neighbours[point]), point)):
        line = [start]
        while others := neighbours[line[-1]]:
            following = min(others)
            others.remove(following)
            neighbours[following].remove(line[-1])
            line.append(following)
        if len(line) > 1:
            lines.append(line)
    return lines


def _why_apart(lines: list[list[Point]], place: Placer) -> str:
    import shapely

    first, others = shapely.LineString(lines[0]), shapely.MultiLineString(lines[1:])
    here, there = ((x, y) for x, y in shapely.shortest_line(first, others).coords)
    if (gap := math.dist(here, there)) <= TOLERANCE:
        return f"its lines cross at {place(here)}. Trim them. {_APART}"
    if all(line[0] == line[-1] for line in lines):
        return f"it holds {len(lines)} separate outlines, one of them at {place(here)}. {_APART}"
    return f"its lines leave a gap of {gap:.3g} m between {place(here)} and {place(there)}. Join them. {_APART}"
