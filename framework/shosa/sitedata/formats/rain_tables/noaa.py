"""NOAA's daily files: the Global Historical Climatology Network (GHCN) and the Global Summary of the Day (GSOD)."""

import re
from collections.abc import Callable
from dataclasses import replace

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
from shosa.sitedata.tables.table import Table

GHCN_HEADINGS = ("ID", "DATE", "ELEMENT", "DATA_VALUE", "M_FLAG", "Q_FLAG", "S_FLAG", "OBS_TIME")

_STATION, _DATE, _ELEMENT, _VALUE, _MEASUREMENT, _QUALITY = range(6)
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
    first = next(
        (at for at, row in enumerate(sheet.rows[:10]) if _ELEMENT_ROW.fullmatch(",".join(row.cells[:4]))), None
    )
    if first is None:
        return []
    table = Table(replace(sheet, rows=(Row(0, [*GHCN_HEADINGS]), *sheet.rows[first:])), 0, options.decimal)
    station, rows = station_rows(table, options, _STATION)
    daily, totals, counts = ([row for row in rows if row.cell(_ELEMENT) == name] for name in ("PRCP", "MDPR", "DAPR"))
    if not daily and not totals:
        raise InputError(f"{sheet.place}: station {station} has no precipitation (PRCP).")
    column = AmountColumn(
        table=table,
        rows=daily,
        column=_VALUE,
        dates=(_DATE,),
        station=station,
        unit="0.1 mm",
        quality=lambda row: ghcn_quality(row.cell(_MEASUREMENT), row.cell(_QUALITY)),
    )
    days = {row.cell(_DATE): stated_days(table, row, _VALUE) for row in counts}
    return [column, _of_several_days(replace(column, rows=totals, days=lambda row: days.get(row.cell(_DATE))))]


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
