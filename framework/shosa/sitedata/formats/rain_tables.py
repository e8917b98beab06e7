"""Daily rainfall from tables: the Japan Meteorological Agency's downloads, NOAA's, and plain dates and amounts."""

import datetime
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from shosa.base.errors import InputError, suggest
from shosa.checks import Text, Wording
from shosa.sitedata.spelling import folded, is_blank
from shosa.sitedata.tables.dates import DateOrder, evident_order, is_day_number, parse_date
from shosa.sitedata.tables.headings import heading_key, parse_heading
from shosa.sitedata.tables.numbers import DecimalMark
from shosa.sitedata.tables.sheets import Row, Sheet
from shosa.sitedata.tables.table import HEADER_SEARCH_ROWS, Table, Wanted, header_of

JMA_STAMP = "ダウンロードした時刻"

_JMA_TOTAL = "降水量の合計"
_JMA_ELEMENT = re.compile(r".*降水量.*\(mm\)")
_NOT_DAILY = re.compile(r"時間|分間|日間|最大|[月年旬](?:間|別|合計|降水|雨量)|hour|month|annual|\bmax", re.IGNORECASE)
_MARK_OF_QUALITY = {")": "5", "]": "4", "#": "2"}
# Just above the world record, 1,825 mm at Foc-Foc on Réunion, and the Japanese one, 922.5 mm at Hakone.
_IMPOSSIBLE_DAY = 2000
_DOUBTFUL_DAY = 925
_LEAST_CONSECUTIVE_SHARE = 0.2


@dataclass(frozen=True, kw_only=True)
class RainOptions:
    """What the user says of a rainfall file, where the file itself leaves a doubt."""

    unit: str | None = None
    station: str | None = None
    column: str | int | None = None
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None


@dataclass(frozen=True, kw_only=True)
class RainDays:
    """The days that one file or sheet lists, in mm. A day listed without an amount is None."""

    place: str
    amounts: dict[datetime.date, float | None]
    station: str = ""
    warnings: tuple[Wording, ...] = ()


def read_rain_table(sheet: Sheet, options: RainOptions) -> RainDays | None:
    """None for a sheet that holds no rainfall."""
    header = _jma_header(sheet)
    if header is not None:
        return _jma(sheet, header, options)
    amount = Wanted("rainfall", chosen=options.column)
    for dates in (("year", "month", "day"), ("date",)):
        if (header := header_of(sheet, [amount, *map(Wanted, dates)])) is not None:
            return _plain(Table(sheet, header, options.decimal), amount, options)
    if (header := header_of(sheet, [amount, Wanted("year"), Wanted("month")])) is not None:
        raise sheet.error(sheet.rows[header], "it has years and months but no days. Monthly totals cannot be used.")
    return None


def _jma_header(sheet: Sheet) -> int | None:
    """The agency's layout has a row of stations above the headings."""
    rows = sheet.rows[:HEADER_SEARCH_ROWS]
    stamped = any(row.cells[0].startswith(JMA_STAMP) for row in rows)
    for index, row in enumerate(rows[1:], start=1):
        if row.cells[0].startswith(("年", "集計開始")) and (
            stamped or (not rows[index - 1].cells[0] and any(map(_JMA_ELEMENT.fullmatch, row.cells[:200])))
        ):
            return index
    return None


def _jma(sheet: Sheet, header: int, options: RainOptions) -> RainDays:
    stations, headings, below = sheet.rows[header - 1], sheet.rows[header], sheet.rows[header + 1 :]
    first = next((index for index, row in enumerate(below) if row.cells[0]), len(below))
    labels = ["".join(row.cell(column) for row in below[:first]) for column in range(len(headings.cells))]
    totals = [column for column, cell in enumerate(headings.cells) if parse_heading(cell).name == _JMA_TOTAL]
    period = "".join(cell for cell in headings.cells[:4] if set(cell) <= set("年月日時旬半"))
    if not totals or period != "年月日":
        held = ", ".join(dict.fromkeys(cell for cell in headings.cells if cell))
        raise sheet.error(headings, f"it holds {held}, not daily totals. Download 日別値 of {_JMA_TOTAL}.")
    station = _chosen_station(sheet, list(dict.fromkeys(stations.cell(column) for column in totals)), options)
    own = [(labels[column], column) for column in totals if stations.cell(column) == station]
    values = [column for label, column in own if not label]
    if len(values) != 1:
        raise sheet.error(headings, f"{len(values)} columns of {_JMA_TOTAL} have no sub-heading, but one must.")
    table = Table(replace(sheet, rows=(headings, *below[first:])), 0, options.decimal)
    rows, flags = list(table.rows()), dict(own)
    if "均質番号" in flags:
        for before, row in pairwise(rows):
            if before.cell(flags["均質番号"]) != row.cell(flags["均質番号"]):
                table.notes.add(Text("The site or method of observation changed at row"), str(row.number))
    qualities = [row.cell(flags["品質情報"]) if "品質情報" in flags else "" for row in rows]
    return _days(table, rows, values[0], qualities, station, options)


def _plain(table: Table, amount: Wanted, options: RainOptions) -> RainDays:
    sheet, column, rows = table.sheet, table.column(amount), list(table.rows())
    heading = table.header.cell(column)
    if _NOT_DAILY.search(heading.replace("24時間", "")) or re.search(r"/h(?:r|our)?\b", heading):
        raise sheet.error(table.header, f"'{heading}' is not a daily total.")
    if heading_key(heading) == "prcp" and not table.stated_unit(column) and options.unit is None:
        raise sheet.error(table.header, 'PRCP does not say its unit. Give unit = "mm", "in" or "0.1 mm".')
    station = ""
    if (stations := table.find(Wanted("station"))) is not None and rows:
        names = table.find(Wanted("name"))
        by_name = {folded(row.cell(names)): row.cell(stations) for row in rows} if names is not None else {}
        asked = replace(options, station=by_name.get(folded(options.station or "?"), options.station))
        station = _chosen_station(sheet, list(dict.fromkeys(row.cell(stations) for row in rows)), asked)
        rows = [row for row in rows if row.cell(stations) == station]
    for row in rows:
        if row.cell(column) == "--":
            decision = Text("'--' was taken as no rain, as the Japan Meteorological Agency uses it")
            table.notes.add(decision, str(row.number))
    # The second of NOAA's attributes is set where a value failed its quality checks.
    flags = table.find(Wanted("prcp_attributes"))
    qualities = ["2" if flags is not None and "".join(row.cell(flags).split(",")[1:2]).strip() else "" for row in rows]
    return _days(table, rows, column, qualities, station, options)


def _chosen_station(sheet: Sheet, stations: list[str], options: RainOptions) -> str:
    if options.station is None:
        if len(stations) > 1:
            raise InputError(f"{sheet.place} holds several stations: {', '.join(stations[:20])}. Give station.")
        return stations[0]
    for station in stations:
        if folded(station) == folded(options.station):
            return station
    raise InputError(f"{sheet.place} has no station '{options.station}'. {suggest(options.station, stations[:50])}")


def _days(
    table: Table, rows: list[Row], column: int, qualities: list[str], station: str, options: RainOptions
) -> RainDays:
    sheet, factor = table.sheet, table.factor(column, "mm", options.unit)
    amounts: dict[datetime.date, float | None] = {}
    for row, day, quality in zip(rows, _dates(table, rows, options), qualities, strict=True):
        amount = _amount(table, row, column, factor, quality, day)
        if day in amounts:
            if amounts[day] != amount or ":" in " ".join(row.cells[:2]):
                raise sheet.error(row, f"{day} is listed again. The table must hold one total for each day.")
            table.notes.add(Text("Days listed twice with the same amount were counted once"), str(day))
        amounts[day] = amount
    if not amounts:
        raise InputError(f"{sheet.place}: there are headings, but no days below them.")
    gaps = [(later - earlier).days for earlier, later in pairwise(sorted(amounts))]
    if gaps.count(1) < _LEAST_CONSECUTIVE_SHARE * len(gaps):
        raise InputError(
            f"{sheet.place}: its dates are typically {sorted(gaps)[len(gaps) // 2]} days apart, "
            "so it does not hold daily totals. Ten-day and monthly totals cannot be used."
        )
    return RainDays(place=sheet.place, amounts=amounts, station=station, warnings=table.notes.warnings(sheet.place))


def _dates(table: Table, rows: list[Row], options: RainOptions) -> Iterator[datetime.date]:
    parts = [table.find(Wanted(name)) for name in ("year", "month", "day")]
    columns = [table.column(Wanted("date"))] if None in parts else [part for part in parts if part is not None]
    cells = ["/".join(row.cell(column).rstrip("年月" * (len(columns) > 1)) for column in columns) for row in rows]
    order = options.date_order or (evident_order(cells) if len(columns) == 1 else None)
    for row, cell in zip(rows, cells, strict=True):
        if is_day_number(cell):
            table.notes.add(Text("Numbers were read as Excel dates in column"), table.header.cell(columns[0]))
        try:
            yield parse_date(cell, order)
        except ValueError as error:
            raise table.sheet.error(row, f"{error}.") from None


def _amount(table: Table, row: Row, column: int, factor: float, quality: str, day: datetime.date) -> float | None:
    cell = row.cell(column)
    if cell[-1:] in _MARK_OF_QUALITY:
        cell, quality = cell[:-1].strip(), _MARK_OF_QUALITY[cell[-1]]
    if quality == "2":
        table.notes.add(Text("Amounts marked as doubtful were taken as missing"), str(day))
    if quality in ("0", "1", "2") or (is_blank(cell) and cell != "--"):
        return None
    if quality in ("4", "5"):
        table.notes.add(Text("Amounts from incomplete observations were kept, and may be too low"), str(day))
    if cell == "--":
        return 0.0
    if cell.lower() in ("t", "tr", "trace"):
        table.notes.add(Text("A trace of rain was taken as 0 mm"), str(day))
        return 0.0
    marked = cell != row.cell(column)
    amount = table.number(Row(row.number, [""] * column + [cell]) if marked else row, column, "mm", factor)
    if amount is None or amount < 0:
        table.notes.add(Text("Negative amounts were taken as missing"), str(day))
        return None
    if amount > _IMPOSSIBLE_DAY:
        raise table.sheet.error(
            row, f"{amount:g} mm cannot fall in a day. Check the unit, and leave missing days blank."
        )
    if amount > _DOUBTFUL_DAY:
        table.notes.add(
            Text("Amounts above {amount} mm were kept, and should be checked", amount=_DOUBTFUL_DAY), str(day)
        )
    return amount
