"""A line across a section, such as the ground, or a zone in it: from a table of surveyed points, or a drawing."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from typing import Annotated, Any, TypeAlias

from pydantic import BeforeValidator, ValidationInfo

from shosa.base.errors import InputError, suggest
from shosa.checks import InputContext, Length, Ratio, Text, Wording, entry
from shosa.sitedata.chaining import TOLERANCE, Point, without_overhang
from shosa.sitedata.delivery import DataFile
from shosa.sitedata.formats.dxf import Drawing
from shosa.sitedata.inputs.drawn_line import Frame, check_size, drawn_points, scale_of
from shosa.sitedata.inputs.source import Name
from shosa.sitedata.inputs.table_choice import TableChoice, is_filled
from shosa.sitedata.notes import Notes
from shosa.sitedata.spelling import folded, is_blank
from shosa.sitedata.tables.headings import answers_to, heading_key
from shosa.sitedata.tables.sheets import Row, Sheet
from shosa.sitedata.tables.table import Table, Wanted, header_of, is_numbers

_DISTANCES = (
    "offset", "distance", "horizontal distance", "chainage", "station", "離れ", "オフセット", "距離", "水平距離",
    "追加距離", "累加距離", "横断距離",
)  # fmt: skip
_LEVELS = (
    "elevation", "elev", "level", "reduced level", "rl", "ground level", "ground elevation", "height", "z", "h",
    "標高", "地盤高", "地盤標高", "高さ", "z座標",
)  # fmt: skip
_LAYERS = ("layer", "layer name", "line", "name", "レイヤ", "レイヤー", "レイヤ名", "画層", "画層名", "線名", "名称")
_X = ("x", "x座標")
_Y = ("y", "y座標")


class LineSource(TableChoice):
    """`{ files = [...] }` in place of points typed as [x, y]."""

    route: tuple[tuple[Length, Length], tuple[Length, Length]] | None = entry(
        Text("Route"),
        default=None,
        help="For points in plan coordinates: the section's origin, and a point along it, each as [east, north].",
    )

    layer: Name | None = entry(
        Text("Layer of the drawing"), default=None, help="In a table, it chooses the rows by their column layer."
    )
    unit: str | None = entry(
        Text("Unit"), default=None, help='Of x and y, where the file states none. A scaled drawing may have "0.2 m".'
    )
    origin: tuple[Ratio, Ratio] | None = entry(
        Text("Origin in the drawing"), default=None, help="The section's x = 0 and y = 0, in the drawing's own units."
    )
    window: tuple[tuple[Ratio, Ratio], tuple[Ratio, Ratio]] | None = entry(
        Text("Part of the drawing"), default=None, help="Two opposite corners. Only lines that touch it are read."
    )

    def read(self, context: InputContext, *, closed: bool = False) -> tuple[Point, ...]:
        """The points as (x, y) in m: a table's in its order, and a drawing's from the left. A zone is `closed`."""
        self._check_names(("easting", "northing", "y", "layer") if self.route else ("x", "y", "layer"))

        def points(warnings: list[Wording]) -> tuple[Point, ...]:
            files = self._data_files(context, warnings)
            if drawing := next((file.drawing for file in files if file.drawing), None):
                if len(files) > 1:
                    raise InputError(f"files: a line comes from one drawing. Name only {drawing.name}.")
                warnings += files[0].warnings
                return self._drawn(drawing, warnings, closed=closed)
            return self._tabled(files, warnings, closed=closed)

        return self._once(context, (LineSource, closed), points)

    def _refuse_keys(self, keys: Sequence[str], meant_for: str) -> None:
        if given := [key for key in keys if getattr(self, key)]:
            raise InputError(f"{given[0]} applies only to {meant_for}. Leave it out.")

    def _drawn(self, drawing: Drawing, warnings: list[Wording], *, closed: bool) -> tuple[Point, ...]:
        self._refuse_keys(("columns", "where", "route", "sheet", "decimal"), "a table")
        layer, notes = drawing.layer(self.layer), Notes()
        units = [self.units.get(axis, self.unit) for axis in "xy"]
        frame = Frame(scale=scale_of(drawing, units, notes), origin=self.origin or (0.0, 0.0), window=self.window)
        try:
            points = drawn_points(layer, frame, notes, closed=closed)
            if not all(units):
                check_size(points, drawing.unit or "")
        except InputError as error:
            raise InputError(f"{drawing.name}, layer '{layer.name}': {error}") from None
        warnings += notes.warnings(drawing.name)
        return points

    def _tabled(self, files: list[DataFile], warnings: list[Wording], *, closed: bool) -> tuple[Point, ...]:
        self._refuse_keys(("origin", "window"), "a drawing")
        table = self._table_among(files, warnings, self._table_in, "columns of distance (x) and level (y)")
        rows = self._on_layer(table, self._rows_where(table, list(table.rows())))
        level = self._level_column(table, rows)
        # A table of several lines leaves a level blank where that line has no point.
        rows = [row for row in rows if is_filled(table, row, level)]
        if len(rows) < 2:
            raise InputError(f"{table.sheet.place}: a line needs two points, but {len(rows)} rows give one.")
        if self.route:
            distances = self._along_route(table, rows, self.route)
        else:
            distances = self._lengths(table, rows, "x", self._distance_column(table, rows, level))
        points = tuple(zip(distances, self._lengths(table, rows, "y", level), strict=True))
        warnings += table.notes.warnings(table.sheet.place)
        if closed:
            return points[:-1] if math.dist(points[0], points[-1]) <= TOLERANCE else points
        advice = "List its points in order. If the table holds several lines, choose one by layer or where."
        return without_overhang(points, lambda at: table.sheet.error(rows[at], f"the line turns back. {advice}"))

    def _on_layer(self, table: Table, rows: list[Row]) -> list[Row]:
        if self.layer is None:
            return rows
        column = table.column(self._wanted("layer", _LAYERS))
        names = {folded(row.cell(column)): row.cell(column) for row in rows}
        if folded(self.layer) not in names:
            raise InputError(f"{table.sheet.place} has no layer '{self.layer}'. {suggest(self.layer, names.values())}")
        counts = Counter(folded(row.cell(column)) for row in rows)
        for row in rows:
            # One point makes no line, so a lone name that is nearly this one is this one mistyped.
            name = folded(row.cell(column))
            if counts[name] == 1 and name != folded(self.layer) and get_close_matches(name, [folded(self.layer)]):
                raise table.cell_error(row, column, f"no other row has this layer. If it is '{self.layer}', correct it")
        return [row for row in rows if is_filled(table, row, column) and folded(row.cell(column)) == folded(self.layer)]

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
        factor = table.factor(column, "m", self.units.get(name, self.unit))
        for row in rows:
            if is_blank(row.cell(column)):
                raise table.sheet.error(row, f"it has no {name}. Fill it in, or delete the row.")
            if row.cell(column).lstrip("-").startswith("9999") or row.cell(column).startswith("-999"):
                _refuse_code(table, row, column)
        return [table.number(row, column, "m", factor) or 0.0 for row in rows]


def read_line(typed: Mapping[str, Any], context: InputContext, *, closed: bool = False) -> tuple[Point, ...]:
    """The points of a line, or of a `closed` outline, typed as `{ files = [...] }`."""
    if unknown := [key for key in typed if key not in LineSource.model_fields]:
        raise InputError(f"unknown key '{unknown[0]}'. {suggest(unknown[0], LineSource.model_fields)}")
    return LineSource.model_validate(typed).read(context, closed=closed)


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
