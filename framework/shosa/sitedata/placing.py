"""Giving each borehole a position in metres and a chainage."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from shosa.base.errors import InputError
from shosa.checks import Text, Wording
from shosa.sitedata.logs import named
from shosa.sitedata.model import Borehole
from shosa.sitedata.route import Point, best_line, geographic, on_route, position, projection


class Geographic(NamedTuple):
    """A point in degrees on WGS 84."""

    latitude: float
    longitude: float


@dataclass(frozen=True, kw_only=True)
class Alignment:
    """A route through boreholes by name, latitudes and longitudes, or points of the site's grid."""

    route: Sequence[str | Geographic | Point] = ()
    crs: str | None = None


def in_metres(holes: Sequence[Borehole], alignment: Alignment) -> tuple[list[Borehole], list[Point]]:
    """The holes and the route's points on one grid."""
    route, crs = alignment.route, alignment.crs
    degrees = [point for hole in holes if (point := geographic(hole))]
    corners = [point for point in route if isinstance(point, Geographic)]
    if not corners and not any(geographic(hole) and not position(hole) for hole in holes):
        return list(holes), [_corner(point, holes) for point in route]
    on_grid = [hole.name for hole in holes if position(hole) and not geographic(hole)]
    if crs is None and (on_grid or any(not isinstance(point, str | Geographic) for point in route)):
        raise InputError(
            'crs: some positions are latitudes and longitudes, and others are x and y. Name the grid, as "EPSG:6674".'
        )
    project = projection(crs, (degrees or corners)[0])
    projected = []
    for hole in holes:
        point = geographic(hole)
        x, y = project(*point, hole.datum) if point and not (crs and position(hole)) else (hole.x, hole.y)
        projected.append(replace(hole, x=x, y=y))
    return projected, [project(*p, 4326) if isinstance(p, Geographic) else _corner(p, projected) for p in route]


def with_chainages(
    holes: Sequence[Borehole], route: Sequence[Point], start_chainage: float, warnings: list[Wording]
) -> list[Borehole]:
    """With no route, the holes keep the chainages they have, or else lie along their best straight line."""
    if route:
        return on_route(holes, route, start_chainage)
    if any(hole.chainage is not None for hole in holes):
        return list(holes)
    if len(holes) == 1:
        return [replace(holes[0], chainage=start_chainage, offset=0.0)]
    points = [point for hole in holes if (point := position(hole))]
    if not points:
        return list(holes)
    placed = on_route(holes, best_line(points), start_chainage)
    order = sorted((hole.chainage, hole.name) for hole in placed if hole.chainage is not None)
    warnings.append(
        Text(
            "No route was given, so chainages run along the straight line that best fits the boreholes, "
            "from {first} at {start:.1f} m to {last} at {end:.1f} m.",
            first=order[0][1],
            start=order[0][0],
            last=order[-1][1],
            end=order[-1][0],
        )
    )
    return placed


def _corner(point: str | Point, holes: Sequence[Borehole]) -> Point:
    if not isinstance(point, str):
        return point
    found = position(named(holes, [point], "route")[0])
    if found is None:
        raise InputError(f"route: borehole '{point}' has no position.")
    return found
