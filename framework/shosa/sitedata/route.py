"""Positions in metres, and chainages along a route."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, TypeAlias

from shosa.base.errors import InputError
from shosa.sitedata.model import Borehole

if TYPE_CHECKING:
    from pyproj import CRS

Point: TypeAlias = tuple[float, float]

_TOKYO_DATUM = 4301
# The national three-parameter shift (EPSG:15483), fixed here so that no installed grid file changes a result.
_TOKYO_TO_JGD2000 = "+proj=longlat +ellps=bessel +towgs84=-146.414,507.337,680.507 +type=crs"
_SAME_POINT = 1e-3


def projection(crs: str | None, origin: Point) -> Callable[[float, float, int], Point]:
    """From (latitude, longitude, datum) to (east, north) in `crs`, or in a transverse Mercator about `origin`."""
    from pyproj import CRS, Transformer

    local = f"+proj=tmerc +lat_0={origin[0]!r} +lon_0={origin[1]!r} +k=1 +datum=WGS84 +type=crs"
    target = CRS(local) if crs is None else _grid(crs)
    transformers: dict[int, Transformer] = {}

    def project(latitude: float, longitude: float, datum: int) -> Point:
        if datum not in transformers:
            # JGD2000, JGD2011 and WGS 84 agree more closely than boreholes are surveyed.
            source = _TOKYO_TO_JGD2000 if datum == _TOKYO_DATUM else "EPSG:4326" if datum in (4612, 6668) else datum
            transformers[datum] = Transformer.from_crs(source, target, always_xy=True)
        x, y = transformers[datum].transform(longitude, latitude)
        if not math.isfinite(x + y):
            raise InputError(f"latitude {latitude:g}, longitude {longitude:g} lies too far from the rest of the site.")
        return x, y

    return project


def _grid(crs: str) -> "CRS":
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    try:
        grid = CRS.from_epsg(int(crs.upper().removeprefix("EPSG:")))
    except (CRSError, ValueError):
        raise InputError(f"crs: '{crs}' is not a known EPSG code. Write it like \"EPSG:6674\".") from None
    if not grid.is_projected or grid.axis_info[0].unit_name != "metre":
        raise InputError(f"crs: {crs} ({grid.name}) is not a grid in metres.")
    return grid


def position(hole: Borehole) -> Point | None:
    """(east, north) in metres, if the hole has both."""
    return None if hole.x is None or hole.y is None else (hole.x, hole.y)


def geographic(hole: Borehole) -> Point | None:
    """(latitude, longitude) in degrees, if the hole has both."""
    if hole.latitude is None or hole.longitude is None:
        return None
    if abs(hole.latitude) > 90 or abs(hole.longitude) > 180:
        raise InputError(f"{hole.source}: {hole.name} has an impossible latitude or longitude. Are they swapped?")
    return hole.latitude, hole.longitude


def best_line(points: Sequence[Point]) -> list[Point]:
    """The straight line nearest to the points. It starts at the outermost of them, on the side of the first."""
    mean_x, mean_y = (math.fsum(axis) / len(points) for axis in zip(*points, strict=True))
    centred = [(x - mean_x, y - mean_y) for x, y in points]
    angle = math.atan2(2 * math.fsum(x * y for x, y in centred), math.fsum(x * x - y * y for x, y in centred)) / 2
    along = [x * math.cos(angle) + y * math.sin(angle) for x, y in centred]
    start, step = (min(along), 1.0) if along[0] <= along[-1] else (max(along), -1.0)
    return [(mean_x + s * math.cos(angle), mean_y + s * math.sin(angle)) for s in (start, start + step)]


def on_route(holes: Sequence[Borehole], route: Sequence[Point], start_chainage: float) -> list[Borehole]:
    """The holes with the chainage and offset of the nearest point of the route, which runs on straight at both ends."""
    import numpy as np

    corners = np.array([p for i, p in enumerate(route) if i == 0 or math.dist(p, route[i - 1]) > _SAME_POINT])
    if len(corners) < 2:
        raise InputError("route: it needs two points that lie apart.")
    lengths = np.hypot(*np.diff(corners, axis=0).T)
    east, north = np.diff(corners, axis=0).T / lengths
    starts = start_chainage + np.cumsum(lengths) - lengths
    placed = []
    for hole in holes:
        if (point := position(hole)) is None:
            placed.append(hole)
            continue
        dx, dy = (point - corners[:-1]).T
        along, across = dx * east + dy * north, dy * east - dx * north
        # The segment is chosen before the ends are extended, or an extension could capture a hole beside a bend.
        within = np.clip(along, 0, lengths)
        best = int(np.argmin(np.hypot(along - within, across)))
        beyond = (best == 0 and along[best] < 0) or (best == len(lengths) - 1 and along[best] > 0)
        foot = along[best] if beyond else within[best]
        offset = math.copysign(math.hypot(along[best] - foot, across[best]), across[best])
        # Millimetres are finer than any survey, and leave out the rounding that differs between machines.
        placed.append(replace(hole, chainage=round(float(starts[best] + foot), 3) + 0.0, offset=round(offset, 3) + 0.0))
    return placed
