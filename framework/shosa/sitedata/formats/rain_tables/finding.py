"""Finding the columns and the station that the layouts share."""

from collections.abc import Sequence

from shosa.base.errors import InputError, suggest
from shosa.sitedata.formats.rain_tables.model import RainOptions
from shosa.sitedata.spelling import folded, is_blank
from shosa.sitedata.tables.headings import heading_key, parse_heading
from shosa.sitedata.tables.sheets import Row, Sheet, filled_down
from shosa.sitedata.tables.table import HEADER_SEARCH_ROWS, Table, Wanted

_STATIONS = ("stationsid", "staid", "stn", "climateid", "bureauofmeteorologystationnumber", "stationnumber")
_CLOCKS = ("hour", "hh", "hr", "時", "時刻", "time", "時間")


def headed_table(sheet: Sheet, options: RainOptions, *keys: str) -> Table | None:
    """The table under the first row that has all these headings, which are given as `heading_key`s."""
    for index, row in enumerate(sheet.rows[:HEADER_SEARCH_ROWS]):
        if len(row.cells) >= len(keys) and set(keys) <= {heading_key(cell[:100]) for cell in row.cells[:500]}:
            return Table(sheet, index, options.decimal)
    return None


def first_headed(table: Table, *keys: str) -> int | None:
    """The column with the first of these headings that the table has. Units and punctuation do not count."""
    present = [heading_key(parse_heading(cell).name) for cell in table.header.cells]
    return next((present.index(key) for key in keys if key in present), None)


def date_columns(table: Table) -> tuple[int, ...]:
    """Those of year, month and day, or else that of the date."""
    parts = tuple(part for name in ("year", "month", "day") if (part := table.find(Wanted(name))) is not None)
    return parts if len(parts) == 3 else (table.column(Wanted("date", ("年月日時",))),)


def clock_column(table: Table, dates: Sequence[int]) -> int | None:
    """The column of the time of day, if it has one of its own."""
    return next((at for key in _CLOCKS if (at := first_headed(table, key)) is not None and at not in dates), None)


def station_rows(table: Table, options: RainOptions, column: int | None = None) -> tuple[str, list[Row]]:
    """The only station, or the one asked for by its number or name, and its rows."""
    # A row of nothing but dashes is a rule, or a row of units that has none.
    rows = [row for row in table.rows() if not all(map(is_blank, row.cells))]
    if column is None and (column := table.find(Wanted("station"))) is None:
        column = first_headed(table, *_STATIONS, "stationname")
    if column is None or not rows:
        return "", rows
    asked = options.station
    if asked is not None and (names := first_headed(table, "name", "stationname")) is not None:
        asked = next((row.cell(column) for row in rows if folded(row.cell(names)) == folded(asked)), asked)
    stations = filled_down(rows, column)
    station = chosen_station(table.sheet, list(dict.fromkeys(stations)), asked)
    return station, [row for row, own in zip(rows, stations, strict=True) if own == station]


def chosen_station(sheet: Sheet, stations: Sequence[str], asked: str | None) -> str:
    """Raises `InputError` if there are several and none is asked for. Leading zeros do not count."""
    if asked is None:
        if len(stations) > 1:
            raise InputError(f"{sheet.place} holds several stations: {', '.join(stations[:20])}. Give station.")
        return stations[0]
    for station in stations:
        if station_key(station) == station_key(asked):
            return station
    raise InputError(f"{sheet.place} has no station '{asked}'. {suggest(asked, stations[:50])}")


def station_key(name: str) -> str:
    """What two spellings of one station have in common."""
    return folded(name).lstrip("0")
