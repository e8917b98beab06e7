"""NOAA's daily files: the Global Historical Climatology Network (GHCN) and the Global Summary of the Day (GSOD)."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import dropwhile

from shosa.base.errors import InputError
from shosa.sitedata.formats.rain_tables.finding import (
    clock_column,
    date_columns,
    first_headed,
    headed_table,
    station_rows,
)
from shosa.sitedata.formats.rain_tables.flags import GSOD_FLAGS, ghcn_quality
from shosa.sitedata.formats.rain_tables.model import AmountColumn, Quality, RainOptions
from shosa.sitedata.formats.rain_tables.plain import plain_columns, stated_days
from shosa.sitedata.spelling import folded, is_blank
from shosa.sitedata.tables.headings import heading_key, parse_heading
from shosa.sitedata.tables.sheets import Row, Sheet
from shosa.sitedata.tables.table import Table, Wanted

GHCN_HEADINGS = ("ID", "DATE", "ELEMENT", "DATA_VALUE", "M_FLAG", "Q_FLAG", "S_FLAG", "OBS_TIME")

_ELEMENT = re.compile(r"[A-Z0-9*#]{4}")
_ELEMENT_ROW = re.compile(r"[A-Z]{2}[A-Z0-9_-]{9},[\d/.-]{8,10},[A-Z0-9*#]{4},-?\d+")
_HUNDREDTHS = re.compile(r"\d*[.,]\d[1-9]")
_FRACTION = re.compile(r"\d*[.,]\d*[1-9]\d*")
# An inch a day is common, and no record to hundredths of a millimetre stays below this for months.
_LARGEST_DAY_IN_INCHES = 20
_DAYS_TO_JUDGE_BY = 60


def ghcn_element_columns(sheet: Sheet, options: RainOptions) -> list[AmountColumn]:
    """A row for each day and element, with or without headings. Amounts are in 0.1 mm.

    PRCP is a day's total. MDPR is a total of several days, and DAPR their number.
    """
    table = headed_table(sheet, options, "id", "date", "element", "datavalue", "mflag", "qflag")
    if table is None:
        if not any(_ELEMENT_ROW.fullmatch(",".join(row.cells[:4])) for row in sheet.rows[:10]):
            return []
        table = Table(replace(sheet, rows=(Row(0, [*GHCN_HEADINGS]), *_below_titles(sheet))), 0, options.decimal)
    place, date, element, value, measurement, quality = (table.column(Wanted(name)) for name in GHCN_HEADINGS[:6])
    station, rows = station_rows(table, options, place)
    by_element: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        if not _ELEMENT.fullmatch(name := row.cell(element).upper()):
            raise table.cell_error(row, element, f"'{row.cell(element)[:40]}' is not an element such as PRCP")
        by_element[name].append(row)
    if not by_element["PRCP"] and not by_element["MDPR"]:
        raise InputError(f"{sheet.place}: it has no precipitation (PRCP).")
    column = AmountColumn(
        table=table,
        rows=by_element["PRCP"],
        column=value,
        dates=(date,),
        station=station,
        unit="0.1 mm",
        quality=lambda row: ghcn_quality(row.cell(measurement), row.cell(quality)),
    )
    days = {row.cell(date): stated_days(table, row, value) for row in by_element["DAPR"]}
    totals = replace(column, rows=by_element["MDPR"], days=lambda row: days.get(row.cell(date)))
    return [column, _of_several_days(totals)]


def _below_titles(sheet: Sheet) -> Iterator[Row]:
    """Headings of the user's own may stand above the rows, which all have a digit in their date."""
    return dropwhile(lambda row: not any(map(str.isdigit, row.cell(1))), sheet.rows)


def prcp_columns(sheet: Sheet, options: RainOptions) -> list[AmountColumn]:
    """A row for each day, with a column PRCP. Only the full layout of GSOD fixes its unit, the inch."""
    table = headed_table(sheet, options, "date", "prcp") or _with_unit_in_heading(sheet, options)
    if table is None or (at := first_headed(table, "prcp")) is None:
        return []
    if options.column not in (None, at + 1) and heading_key(parse_heading(str(options.column)).name) != "prcp":
        return []
    station, rows = station_rows(table, options)
    dates = date_columns(table)
    column = AmountColumn(
        table=table,
        rows=rows,
        column=at,
        dates=dates,
        clock=clock_column(table, dates),
        station=station,
        unit=None if first_headed(table, "frshtt") is None else "in",
        quality=_quality(table, at),
    )
    if not column.unit and not table.stated_unit(at):
        _check_given_unit(column, options.unit)
    if (total := first_headed(table, "mdpr")) is None:
        return [column]
    count = first_headed(table, "dapr")
    totals = replace(
        column,
        column=total,
        unit=column.unit or table.stated_unit(at) or None,
        quality=_quality(table, total),
        days=lambda row: None if count is None else stated_days(table, row, count),
    )
    return [column, _of_several_days(totals)]


def _with_unit_in_heading(sheet: Sheet, options: RainOptions) -> Table | None:
    if not any("prcp" in cell.lower() for row in sheet.rows[:10] for cell in row.cells):
        return None
    found = plain_columns(sheet, replace(options, column=options.column or "prcp"))
    return found[0].table if found else None


def _of_several_days(column: AmountColumn) -> AmountColumn:
    def quality(row: Row) -> Quality:
        return Quality.DOUBTFUL if column.quality(row) is Quality.DOUBTFUL else Quality.ACCUMULATED

    def days(row: Row) -> int | None:
        # A total that is dropped must not contradict the daily amount beside it.
        return 2 if quality(row) is Quality.DOUBTFUL else column.days(row)

    filled = [row for row in column.rows if not is_blank(cell := row.cell(column.column)) and cell[0] != "-"]
    return replace(column, rows=filled, quality=quality, days=days)


def _quality(table: Table, column: int) -> Callable[[Row], Quality]:
    """From the element's attributes, or from the two columns of flags that follow it in older orders."""
    if [folded(table.header.cell(column + step)) for step in (1, 2)] == ["measurementflag", "qualityflag"]:
        return lambda row: ghcn_quality(row.cell(column + 1), row.cell(column + 2))
    element = heading_key(parse_heading(table.header.cell(column)).name)
    attributes = first_headed(table, element + "attributes", element + "flag")

    def quality(row: Row) -> Quality:
        flags = [""] if attributes is None else row.cell(attributes).split(",")
        return ghcn_quality(flags[0], flags[1]) if len(flags) > 1 else GSOD_FLAGS.get(flags[0].upper(), Quality.GOOD)

    return quality


def _check_given_unit(column: AmountColumn, unit: str | None) -> None:
    """NOAA writes inches to two decimals, millimetres to one, and tenths to none. Too small a unit is unsafe."""
    table = column.table
    if unit is None:
        raise table.sheet.error(table.header, 'PRCP does not say its unit. Give unit = "mm", "in" or "0.1 mm".')
    factor = table.factor(column.column, "mm", unit)
    cells = [cell for row in column.rows if (cell := row.cell(column.column)).strip("9.,")]
    hundredths = [float(cell.replace(",", ".")) for cell in cells if _HUNDREDTHS.fullmatch(cell)]
    is_long = len(cells) >= _DAYS_TO_JUDGE_BY
    if (factor < 0.5 and any(map(_FRACTION.fullmatch, cells))) or (
        factor < 2 and is_long and hundredths and max(hundredths) < _LARGEST_DAY_IN_INCHES
    ):
        problem = f"PRCP has more decimals than NOAA writes in {unit}, so its unit is probably larger."
        raise table.sheet.error(table.header, f"{problem} Correct unit, or write the unit in the heading.")
