"""Borehole logs along a route, as marks for a figure."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from shosa.checks import Text
from shosa.checks.figures import Area, Axis, Figure, Label, Line, Mark, Plot, Points
from shosa.sitedata.model import Borehole, SoilClass

_FULL_SCALE_N = 50
# In column widths: how far the full scale of N reaches, and the room that a log takes in all.
_N_WIDTHS = 2.5
_LOG_WIDTHS = 4.5
_MOST_NAMES = 45
_ABREAST = 4


def log_marks(boreholes: Sequence[Borehole], *, by_depth: bool = False) -> list[Mark]:
    """Each log as a column at its chainage, with N beside it. y is the elevation or, `by_depth`, minus the depth."""
    if not boreholes:
        return []
    if not by_depth and (unlevelled := [hole.name for hole in boreholes if hole.ground_level is None]):
        raise ValueError(f"borehole '{unlevelled[0]}' has no ground level: draw the logs by depth")
    logs = [(hole, 0.0 if by_depth else hole.ground_level or 0.0) for hole in boreholes]
    width = _column_width(boreholes)
    return [*_layers(logs, width), *_tests(logs, width), *_water(logs, width), *_names(logs)]


def log_figure(boreholes: Sequence[Borehole]) -> Figure:
    """The logs by elevation, or by depth where a ground level is missing."""
    by_depth = any(hole.ground_level is None for hole in boreholes)
    stations, width = [hole.station for hole in boreholes], _column_width(boreholes)
    tops = [0.0 if by_depth else hole.ground_level or 0.0 for hole in boreholes]
    low, high = min(top - hole.depth for top, hole in zip(tops, boreholes, strict=True)), max(tops)
    height = max(high - low, 1.0)
    plot = Plot(
        x=Axis(label=Text("Chainage (m)"), limits=(min(stations) - 3 * width, max(stations) + 5 * width)),
        y=Axis(
            label=Text("Level from the ground (m)") if by_depth else Text("Elevation (m)"),
            limits=(low - 0.04 * height, high + 0.22 * height),
        ),
        marks=tuple(log_marks(boreholes, by_depth=by_depth)),
        height=110,
    )
    return Figure(caption=Text("Borehole logs along the route"), plots=(plot,))


def single_logs(boreholes: Sequence[Borehole]) -> list[Figure]:
    """Each log on axes of its own, a few abreast, since close holes hide each other on a section."""
    holes = [hole for hole in boreholes if hole.layers or hole.n_profile]
    rows = (holes[start : start + _ABREAST] for start in range(0, len(holes), _ABREAST))
    return [
        Figure(caption="", plots=tuple(_single_log(hole, max(h.depth for h in row)) for hole in row), columns=_ABREAST)
        for row in rows
    ]


def _single_log(hole: Borehole, deepest: float) -> Plot:
    width = _FULL_SCALE_N / 4
    largest = max((_FULL_SCALE_N, *(n_value for _, n_value in hole.n_profile)))
    log = [(replace(hole, chainage=-width / 2), 0.0)]
    marks = [mark.model_copy(update={"label": None}) for mark in (*_layers(log, width), *_water(log, width))]
    x, y = [n_value for _, n_value in hole.n_profile], [-depth for depth, _ in hole.n_profile]
    return Plot(
        title=hole.name,
        x=Axis(label=Text("N value"), limits=(-2 * width, 1.1 * largest), ticks=((0, "0"), (25, "25"), (50, "50"))),
        y=Axis(label=Text("Level from the ground (m)"), limits=(-1.03 * deepest - 0.1, 0.03 * deepest)),
        marks=(*marks, Line(x=x, y=y, tone=0, weight="thin"), Points(x=x, y=y, tone=0, size="small")),
        height=75,
    )


def _column_width(boreholes: Sequence[Borehole]) -> float:
    stations = sorted(hole.station for hole in boreholes)
    span = stations[-1] - stations[0]
    if span < 1:
        return 1.0
    spacing = median(later - earlier for earlier, later in pairwise(stations))
    return min(span / 45, max(spacing / _LOG_WIDTHS, span / 200))


def _layers(logs: Sequence[tuple[Borehole, float]], width: float) -> list[Mark]:
    names: dict[SoilClass, Text] = {
        "clay": Text("Clay"),
        "sand": Text("Sand"),
        "gravel": Text("Gravel"),
        "rock": Text("Rock"),
        "unknown": Text("Unclassified"),
    }
    outlines: dict[SoilClass, list[tuple[float, float]]] = {soil: [] for soil in names}
    for hole, ground in logs:
        left, right = hole.station - width / 2, hole.station + width / 2
        for soil, top, bottom in _runs(hole):
            upper, lower = ground - top, ground - bottom
            outlines[soil] += [(left, upper), (right, upper), (right, lower), (left, lower), (math.nan, math.nan)]
    return [
        Area(x=[x for x, _ in points[:-1]], y=[y for _, y in points[:-1]], material=soil, label=names[soil])
        for soil, points in outlines.items()
        if points
    ]


def _runs(hole: Borehole) -> list[tuple[SoilClass, float, float]]:
    """Neighbouring layers of one class as one, since their boundaries would hide the hatching."""
    runs: list[tuple[SoilClass, float, float]] = []
    for layer in hole.layers:
        continues = runs and runs[-1][0] == layer.soil and runs[-1][2] == layer.top
        runs.append((layer.soil, runs.pop()[1] if continues else layer.top, layer.bottom))
    return runs or [("unknown", 0.0, hole.depth)]


def _tests(logs: Sequence[tuple[Borehole, float]], width: float) -> list[Mark]:
    curve: list[tuple[float, float]] = []
    scale: list[tuple[float, float]] = []
    for hole, ground in logs:
        if profile := hole.n_profile:
            zero, reach = hole.station + width / 2, _N_WIDTHS * width
            points = [(zero + reach * min(n / _FULL_SCALE_N, 1), ground - depth) for depth, n in profile]
            # Starting and ending on the column keeps a single test visible.
            curve += [(zero, points[0][1]), *points, (zero, points[-1][1]), (math.nan, math.nan)]
            scale += [(zero, ground), (zero + reach, ground), (zero + reach, points[-1][1]), (math.nan, math.nan)]
    if not curve:
        return []
    return [
        Line(x=[x for x, _ in curve], y=[y for _, y in curve], label=Text("N value"), tone=0, weight="thin"),
        Line(x=[x for x, _ in scale], y=[y for _, y in scale], label=f"N = {_FULL_SCALE_N}", tone=2, weight="thin"),
    ]


def _water(logs: Sequence[tuple[Borehole, float]], width: float) -> list[Mark]:
    levels = [
        (hole.station - width, ground - hole.water_depth) for hole, ground in logs if hole.water_depth is not None
    ]
    if not levels:
        return []
    x, y = zip(*levels, strict=True)
    return [Points(x=x, y=y, label=Text("Water level"), tone=1, size="small")]


def _names(logs: Sequence[tuple[Borehole, float]]) -> list[Mark]:
    """Holes too close for a label each share one."""
    ordered = sorted(logs, key=lambda log: log[0].station)
    least_gap = (ordered[-1][0].station - ordered[0][0].station) / _MOST_NAMES
    groups: list[list[tuple[Borehole, float]]] = []
    for log in ordered:
        if groups and log[0].station - groups[-1][0][0].station <= least_gap:
            groups[-1].append(log)
        else:
            groups.append([log])
    return [
        Label(
            x=group[0][0].station,
            y=max(ground for _, ground in group),
            text=group[0][0].name[:16] + (f" +{len(group) - 1}" if len(group) > 1 else ""),
            side="above",
            vertical=True,
        )
        for group in groups
    ]
