"""Tables of settlement plates: a time or a date, and a settlement or a level, for one plate or several."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from shosa.base.errors import InputError, suggest
from shosa.checks import Text
from shosa.sitedata.spelling import folded, is_blank
from shosa.sitedata.tables.dates import DateOrder, evident_order, is_date, parse_moment
from shosa.sitedata.tables.headings import answers_to, heading_key, names_of
from shosa.sitedata.tables.numbers import DecimalMark, unit_after
from shosa.sitedata.tables.sheets import Row, Sheet, filled_down
from shosa.sitedata.tables.table import Table, Wanted, header_of

PLATE_COLUMNS = ("time", "date", "settlement", "level", "plate")

_ELAPSED = (
    "elapsed time",
    "elapsed days",
    "elapsed",
    "days",
    "day",
    "time",
    "t",
    "経過日数",
    "経過日",
    "経過時間",
    "日数",
)
_DATES = ("reading date", "survey date", "測定日", "計測日", "測定年月日", "観測年月日")
_TOTALS = ("cumulative settlement", "total settlement", "累計沈下量", "累積沈下量", "総沈下量", "全沈下量")
_LEVELS = ("level", "elevation", "plate level", "plate elevation", "reduced level", "rl", "標高", "沈下板標高")
_PLATES = ("plate", "plate no", "plate id", "instrument", "point", "沈下板", "沈下板番号", "沈下板no", "測点", "観測点")
_CODE = re.compile(r"-?9{3,}(?:\.9+)?")
# A code stands apart from the readings beside it by more than this share of the record's range.
_APART = 0.1


@dataclass(frozen=True, kw_only=True)
class PlateOptions:
    """What the user says of the table. `columns` and `units` are by the names in `PLATE_COLUMNS`."""

    plate: str | None
    columns: Mapping[str, str | int]
    units: Mapping[str, str]
    date_order: DateOrder | None


class PlateReading(NamedTuple):
    """`time` is in days, or a moment. `settlement` is in m."""

    place: str
    time: float | datetime.datetime
    settlement: float


def plate_table(sheet: Sheet, options: PlateOptions, decimal: DecimalMark | None) -> Table | None:
    """None for a sheet with no readings of a plate."""
    chosen = options.columns
    time = Wanted("date", (*_DATES, *_ELAPSED), chosen.get("time", chosen.get("date")))
    values = [Wanted("settlement", (*_TOTALS, *_LEVELS), chosen.get("settlement", chosen.get("level")))]
    if options.plate is not None:
        values.append(Wanted("plate", chosen=options.plate))
    header = next((at for value in values if (at := header_of(sheet, [time, value])) is not None), None)
    return None if header is None else Table(sheet, header, decimal)


def plate_readings(table: Table, rows: list[Row], options: PlateOptions) -> list[PlateReading]:
    """One plate's readings in the order of the table, with settlement positive downward."""
    rows, own_column = _of_the_plate(table, rows, options)
    column, is_level = (own_column, False) if own_column is not None else _value_column(table, options)
    for row in rows:
        if is_blank(row.cell(column)):
            table.notes.add(Text("Rows with no value were left out"), str(row.number))
    rows = _without_codes(table, [row for row in rows if not is_blank(row.cell(column))], column)
    if not rows:
        raise InputError(f"{table.sheet.place}: there are no readings under '{table.header.cell(column)}'.")
    unit = options.units.get("level" if is_level else "settlement")
    if not (is_level or unit or table.stated_unit(column) or all(unit_after(row.cell(column)) for row in rows)):
        advice = 'Put the unit in its heading, or give units = { settlement = "mm" }.'
        raise table.sheet.error(table.header, f"'{table.header.cell(column)}' could be in mm, cm or m. {advice}")
    factor, times = table.factor(column, "m", unit), _times(table, rows, options)
    values = [table.number(row, column, "m", factor) or 0.0 for row in rows]
    in_order = [value for _, value in sorted(zip(times, values, strict=True))]
    first, last = in_order[0], in_order[-1]
    if is_level:
        table.notes.add(Text("Settlement was counted from the first level in column"), table.header.cell(column))
        values = [round(first - value, 9) for value in values]
    elif last < min(first, 0):
        table.notes.add(Text("Negative readings were taken as downward, not as heave"), table.header.cell(column))
        values = [0.0 - value for value in values]
    places = (f"{table.sheet.place}, row {row.number}" for row in rows)
    return [*map(PlateReading, places, times, values)]


def _column(table: Table, options: PlateOptions, name: str, headings: Sequence[str]) -> int | None:
    """The column that the user named, or else that with the first of `headings` that the table has."""
    if name in options.columns:
        return table.column(Wanted(name, chosen=options.columns[name]))
    for heading in headings:
        key = frozenset({heading_key(heading)})
        if any(cell and answers_to(cell, key) for cell in table.header.cells):
            return table.column(Wanted(heading))
    return None


def _of_the_plate(table: Table, rows: list[Row], options: PlateOptions) -> tuple[list[Row], int | None]:
    """The plate's rows, and its own column if each plate has one."""
    column, asked = _column(table, options, "plate", _PLATES), options.plate
    if column is None:
        return rows, None if asked is None else table.column(Wanted("plate", chosen=asked))
    names = filled_down(rows, column)
    known = list(dict.fromkeys(names))
    if asked is None and len(set(map(folded, known))) > 1:
        raise InputError(f"{table.sheet.place} holds several plates: {', '.join(known[:20])}. Give plate.")
    if asked is not None and folded(asked) not in map(folded, known):
        raise InputError(f"{table.sheet.place} has no plate '{asked}'. {suggest(asked, known[:50])}")
    return [row for row, name in zip(rows, names, strict=True) if asked is None or folded(name) == folded(asked)], None


def _value_column(table: Table, options: PlateOptions) -> tuple[int, bool]:
    """The column, and whether it holds levels. Beside a running total, a plain settlement is one step's."""
    if "level" not in options.columns:
        column = _column(table, options, "settlement", _TOTALS)
        if column is not None or (column := table.find(Wanted("settlement"))) is not None:
            return column, False
    column = _column(table, options, "level", _LEVELS)
    if column is None:
        raise table.sheet.error(table.header, "no column holds a settlement or a level. Give columns.settlement.")
    return column, True


def _without_codes(table: Table, rows: list[Row], column: int) -> list[Row]:
    """999 mm can be a real settlement, so a run of nines is a code only where it does not fit the readings by it."""
    values = [table.value_of_cell(row, column) for row in rows]
    plain = {at: value for at, value in enumerate(values) if not _CODE.fullmatch(f"{value:.10g}")}
    slack = _APART * (max(plain.values(), default=0) - min(plain.values(), default=0))
    kept = []
    for at, (row, value) in enumerate(zip(rows, values, strict=True)):
        near = [plain[other] for other in (at - 1, at, at + 1) if other in plain]
        if near and min(near) - slack <= value <= max(near) + slack:
            kept.append(row)
        else:
            table.notes.add(Text("{code} was taken as a code for a missing amount", code=f"{value:g}"), str(row.number))
    return kept


def _times(table: Table, rows: list[Row], options: PlateOptions) -> list[float] | list[datetime.datetime]:
    """Days where the table has them, since they count from the job's own start. Otherwise dates."""
    elapsed = None if "date" in options.columns else _column(table, options, "time", _ELAPSED)
    if elapsed is not None and any(is_date(row.cell(elapsed)) or ":" in row.cell(elapsed) for row in rows):
        elapsed = None
    column = elapsed
    if column is None:
        column = _column(table, options, "date", ("date", *_DATES, *sorted(names_of("date"))))
    if column is None:
        raise table.sheet.error(table.header, "no column holds days or dates. Give columns.time or columns.date.")
    if blank := [row for row in rows if is_blank(row.cell(column))]:
        raise table.sheet.error(blank[0], "the reading has no time. Fill it in, or delete the row.")
    if elapsed is not None:
        in_days = re.search(r"day|日", table.header.cell(column), re.IGNORECASE) and not table.stated_unit(column)
        factor = table.factor(column, "day", options.units.get("time", "day" if in_days else None))
        return [table.number(row, column, "day", factor) or 0.0 for row in rows]
    order = options.date_order or evident_order(row.cell(column) for row in rows)
    return [_moment(table, row, column, order) for row in rows]


def _moment(table: Table, row: Row, column: int, order: DateOrder | None) -> datetime.datetime:
    try:
        day, minute = parse_moment(row.cell(column), order)
        return datetime.datetime.combine(day, datetime.time()) + datetime.timedelta(minutes=minute or 0)
    except (ValueError, OverflowError) as error:
        raise table.cell_error(row, column, error) from None
