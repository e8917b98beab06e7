"""A line across a section, such as the ground, from a table of surveyed points."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Annotated, Any, TypeAlias

from pydantic import BeforeValidator, ValidationInfo

from shosa.base.errors import InputError, suggest
from shosa.checks import InputContext, Length, Text, Wording, entry
from shosa.sitedata.inputs.table_choice import TableChoice, is_filled
from shosa.sitedata.spelling import is_blank
from shosa.sitedata.tables.headings import answers_to, heading_key
from shosa.sitedata.tables.sheets import Row, Sheet
from shosa.sitedata.tables.table import Table, Wanted, header_of, is_numbers

Point: TypeAlias = tuple[float, float]

_DISTANCES = (
    "offset", "distance", "horizontal distance", "chainage", "station", "離れ", "オフセット", "距離", "水平距離",
    "追加距離", "累加距離", "横断距離",
)  # fmt: skip
_LEVELS = (
    "elevation", "elev", "level", "reduced level", "rl", "ground level", "ground elevation", "height", "z", "h",
    "標高", "地盤高", "地盤標高", "高さ", "z座標",
)  # fmt: skip
_X = ("x", "x座標")
_Y = ("y", "y座標")


class LineSource(TableChoice):
    """`{ files = [...] }` in place of points typed as [x, y]."""

    route: tuple[tuple[Length, Length], tuple[Length, Length]] | None = entry(
        Text("Route"),
        default=None,
        help="For points in plan coordinates: the section's origin, and a point along it, each as [east, north].",
    )

    def read(self, context: InputContext) -> tuple[Point, ...]:
        """The points as (x, y) in m, in the order of the table."""
        self._check_names(("easting", "northing", "y") if self.route else ("x", "y"))
        return self._once(context, LineSource, lambda warnings: self._points(context, warnings))

    def _points(self, context: InputContext, warnings: list[Wording]) -> tuple[Point, ...]:
        table = self._only_table(context, warnings, self._table_in, "columns of distance (x) and level (y)")
        rows = self._rows_where(table, list(table.rows()))
        level = self._level_column(table, rows)
        # A table of several lines leaves a level blank where that line has no point.
        rows = [row for row in rows if is_filled(table, row, level)]
        if len(rows) < 2:
            raise InputError(f"{table.sheet.place}: a line needs two points, but {len(rows)} rows give one.")
        if self.route:
            distances = self._along_route(table, rows, self.route)
        else:
            distances = self._lengths(table, rows, "x", self._distance_column(table, rows, level))
        _check_order(table, rows, distances)
        points = tuple(zip(distances, self._lengths(table, rows, "y", level), strict=True))
        warnings += table.notes.warnings(table.sheet.place)
        return points

    def _table_in(self, sheet: Sheet) -> Table | None:
        if is_numbers(sheet.rows[0]):
            return Table(sheet, None, self.decimal)
        across = self._wanted("easting") if self.route else self._wanted("x", _DISTANCES)
        header = header_of(sheet, [across, self._wanted("y", _LEVELS)])
        return None if header is None else Table(sheet, header, self.decimal)

    def _wanted(self, name: str, aliases: tuple[str, ...] = ()) -> Wanted:
        return Wanted(name, aliases, self.columns.get(name))

    def _level_column(self, table: Table, rows: Sequence[Row]) -> int:
        """A y beside a level is a northing. But a drawing's z, which is 0 throughout, is no level."""
        if "y" in self.columns:
            return table.column(self._wanted("y"))
        if not table.header.number:
            if len(table.header.cells) != 2 or self.columns:
                raise table.sheet.error(rows[0], "the table has no headings. Add them, or give the columns by number.")
            table.notes.add(Text("With no headings, the columns were taken as"), "x, y")
            return 1
        levels, ys = _headed(table, _LEVELS), _headed(table, _Y)
        if ys:
            levels = [at for at in levels if any(row.cell(at).strip("0.,") for row in rows)]
        return _the_one(table, levels or ys, "y")

    def _distance_column(self, table: Table, rows: Sequence[Row], level: int) -> int:
        """A cross-section has one chainage and a long section one offset, so the distance is the one that varies."""
        if "x" in self.columns:
            return table.column(self._wanted("x"))
        if not table.header.number:
            return _the_one(table, [0] if level == 1 and len(table.header.cells) == 2 else [], "x")
        if varying := [at for at in _headed(table, _DISTANCES) if len({row.cell(at) for row in rows} - {""}) > 1]:
            return _the_one(table, varying, "x")
        in_plan = level in _headed(table, _LEVELS)
        northings = _headed(table, ("northing", "north", *(_Y if in_plan else ())))
        if any(len({row.cell(at) for row in rows}) > 1 for at in northings):
            advice = "Give route = [[east, north], [east, north]], from the section's origin along it."
            raise table.sheet.error(table.header, f"its points are in plan coordinates. {advice}")
        return _the_one(table, _headed(table, _X), "x")

    def _along_route(self, table: Table, rows: Sequence[Row], route: tuple[Point, Point]) -> list[float]:
        (east, north), length = route[0], math.dist(*route)
        if not length:
            raise InputError("route: its two points are the same.")
        cos, sin = (route[1][0] - east) / length, (route[1][1] - north) / length
        plan = (self._lengths(table, rows, name, table.column(self._wanted(name))) for name in ("easting", "northing"))
        shifts = [(x - east, y - north) for x, y in zip(*plan, strict=True)]
        distances = [round(dx * cos + dy * sin, 6) for dx, dy in shifts]
        farthest = max(abs(dy * cos - dx * sin) for dx, dy in shifts)
        if farthest > (max(distances) - min(distances)) / 4:
            advice = "Check that x is east and y north, and that the route runs along the points."
            raise InputError(f"{table.sheet.place}: its points lie up to {farthest:.1f} m off the route. {advice}")
        table.notes.add(Text("Points were projected onto the route, from as far off as"), f"{farthest:.2f} m")
        return distances

    def _lengths(self, table: Table, rows: Sequence[Row], name: str, column: int) -> list[float]:
        factor = table.factor(column, "m", self.units.get(name))
        for row in rows:
            if is_blank(row.cell(column)):
                raise table.sheet.error(row, f"it has no {name}. Fill it in, or delete the row.")
            if row.cell(column).lstrip("-").startswith("9999") or row.cell(column).startswith("-999"):
                _refuse_code(table, row, column)
        return [table.number(row, column, "m", factor) or 0.0 for row in rows]


def read_line(typed: Mapping[str, Any], context: InputContext) -> tuple[Point, ...]:
    """The points of a line typed as `{ files = [...] }`."""
    if unknown := [key for key in typed if key not in LineSource.model_fields]:
        raise InputError(f"unknown key '{unknown[0]}'. {suggest(unknown[0], LineSource.model_fields)}")
    return LineSource.model_validate(typed).read(context)


def heads_a_line(headings: Sequence[str]) -> bool:
    """Whether the headings are those of a distance and a level."""
    return bool(Wanted("x", _DISTANCES).matches(headings) and Wanted("y", _LEVELS).matches(headings))


def _typed_or_read(typed: Any, info: ValidationInfo) -> Any:
    return read_line(typed, InputContext.of(info)) if isinstance(typed, dict) else typed


_Points: TypeAlias = tuple[tuple[Length, Length], ...]
SurveyedLine: TypeAlias = Annotated[
    _Points, BeforeValidator(_typed_or_read, json_schema_input_type=_Points | LineSource)
]


def _headed(table: Table, headings: Sequence[str]) -> list[int]:
    names = frozenset(map(heading_key, headings))
    return [at for at, cell in enumerate(table.header.cells) if cell and answers_to(cell, names)]


def _the_one(table: Table, columns: Sequence[int], name: str) -> int:
    if len(columns) == 1:
        return columns[0]
    found = " and ".join(f"'{table.header.cell(at)}'" for at in columns)
    problem = f"{found} could each be {name}" if columns else f"no column is plainly {name}"
    raise InputError(f"{table.sheet.place}: {problem}. Give columns.{name}, or choose one line's rows by where.")


def _refuse_code(table: Table, row: Row, column: int) -> None:
    if set(row.cell(column).rstrip("0")) <= set("-9.,"):
        raise table.cell_error(row, column, f"{row.cell(column)} looks like a code for no reading. Leave it blank")


def _check_order(table: Table, rows: Sequence[Row], distances: Sequence[float]) -> None:
    steps = [later - earlier for earlier, later in pairwise(distances)]
    forward = next((step for step in steps if step), 0.0)
    for row, step in zip(rows[1:], steps, strict=True):
        if step * forward < 0:
            advice = "List its points in order. If the table holds several lines, choose one by where."
            raise table.sheet.error(row, f"the line turns back. {advice}")
