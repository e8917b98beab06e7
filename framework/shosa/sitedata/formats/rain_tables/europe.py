"""The files of Germany's DWD, the Netherlands' KNMI, and the European Climate Assessment & Dataset."""

from dataclasses import replace

from shosa.sitedata.formats.rain_tables.finding import first_headed, headed_table, station_rows
from shosa.sitedata.formats.rain_tables.flags import ECAD_FLAGS
from shosa.sitedata.formats.rain_tables.model import AmountColumn, Quality, RainOptions
from shosa.sitedata.tables.sheets import Sheet
from shosa.sitedata.tables.table import Table, Wanted

# Daily at rain gauges and at climate stations, hourly, ten-minute, and the name in older files.
_DWD_TOTALS = ("rs", "rsk", "r1", "rws10", "niederschlagshoehe")
_DWD_MONTHLY_AND_YEARLY = ("morr", "mors", "jarr", "jars")


def dwd_columns(sheet: Sheet, options: RainOptions) -> list[AmountColumn]:
    """Amounts are in mm, and -999 is missing. Stamps are in UTC, so those of one date make a German day."""
    table = headed_table(sheet, options, "stationsid", "messdatumbeginn")
    if table is not None and first_headed(table, *_DWD_MONTHLY_AND_YEARLY) is not None:
        raise sheet.error(table.header, "it holds monthly or yearly totals, not daily totals.")
    table = headed_table(sheet, options, "stationsid", "messdatum")
    column = None if table is None else _column(table, options, _DWD_TOTALS, "messdatum")
    if column is None:
        return []
    return [replace(column, unit="mm", day_ends="23:59" if column.heading.upper() in ("R1", "RWS_10") else None)]


def knmi_columns(sheet: Sheet, options: RainOptions) -> list[AmountColumn]:
    """RH, or RD at rain gauges, is in 0.1 mm, with -1 for less than 0.05 mm. Hours run from 1 to 24."""
    table = headed_table(sheet, options, "stn", "yyyymmdd")
    if table is None:
        return []
    column, clock = _column(table, options, ("rh", "rd"), "yyyymmdd"), first_headed(table, "hh", "h")
    if column is None:
        if first_headed(table, "rhx") is not None:
            raise sheet.error(table.header, "RHX holds hourly maxima, not daily totals. Download RH.")
        return []
    return [replace(column, unit="0.1 mm", trace_code=-1, clock=clock, day_ends=None if clock is None else "24:00")]


def ecad_columns(sheet: Sheet, options: RainOptions) -> list[AmountColumn]:
    """RR is in 0.1 mm, and Q_RR is its quality."""
    table = headed_table(sheet, options, "date", "rr", "qrr")
    column = None if table is None else _column(table, options, ("rr",), "date")
    if column is None:
        return []
    flags = column.table.column(Wanted("q_rr"))
    return [replace(column, unit="0.1 mm", quality=lambda row: ECAD_FLAGS.get(row.cell(flags), Quality.GOOD))]


def _column(table: Table, options: RainOptions, totals: tuple[str, ...], date: str) -> AmountColumn | None:
    """The format's own column of totals. Its other columns hold codes and maxima, so no other can be chosen."""
    column = first_headed(table, *totals)
    if column is None:
        return None
    if options.column is not None and table.column(Wanted("rainfall", chosen=options.column)) != column:
        raise table.sheet.error(table.header, f"its totals are in {table.header.cell(column)}. Leave column out.")
    station, rows = station_rows(table, options)
    return AmountColumn(table=table, rows=rows, column=column, dates=(table.column(Wanted(date)),), station=station)
