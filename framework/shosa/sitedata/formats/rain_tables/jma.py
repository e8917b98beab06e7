"""The Japan Meteorological Agency's downloads of daily and hourly totals."""

import re
from dataclasses import replace
from itertools import pairwise

from shosa.checks import Text
from shosa.sitedata.formats.rain_tables.finding import chosen_station, clock_column, date_columns
from shosa.sitedata.formats.rain_tables.flags import JMA_QUALITIES
from shosa.sitedata.formats.rain_tables.model import AmountColumn, Quality, RainOptions
from shosa.sitedata.tables.headings import parse_heading
from shosa.sitedata.tables.sheets import Sheet
from shosa.sitedata.tables.table import HEADER_SEARCH_ROWS, Table

JMA_STAMP = "ダウンロードした時刻"

_TOTAL_BY_PERIOD = {"年月日": "降水量の合計", "年月日時": "降水量"}
_ELEMENT = re.compile(r".*降水量.*\(mm\)")


def jma_columns(sheet: Sheet, options: RainOptions) -> list[AmountColumn]:
    """The totals are under the heading with no sub-heading; its repeats head flags and normals."""
    header = _header(sheet)
    if header is None:
        return []
    stations, headings, below = sheet.rows[header - 1], sheet.rows[header], sheet.rows[header + 1 :]
    first = next((index for index, row in enumerate(below) if row.cells[0]), len(below))
    labels = ["".join(row.cell(column) for row in below[:first]) for column in range(len(headings.cells))]
    period = "".join(cell for cell in headings.cells[:4] if set(cell) <= set("年月日時旬半"))
    name = _TOTAL_BY_PERIOD.get(period)
    totals = [column for column, cell in enumerate(headings.cells) if parse_heading(cell).name == name]
    if not totals:
        held = ", ".join(dict.fromkeys(cell for cell in headings.cells if cell))
        advice = "Download 日別値 of 降水量の合計, or 時別値 of 降水量."
        raise sheet.error(headings, f"it holds {held}, not daily totals. {advice}")
    station = chosen_station(sheet, list(dict.fromkeys(stations.cell(column) for column in totals)), options.station)
    own = [(labels[column], column) for column in totals if stations.cell(column) == station]
    values = [column for label, column in own if not label]
    if len(values) != 1:
        raise sheet.error(headings, f"{len(values)} columns of {name} have no sub-heading, but one must.")
    table = Table(replace(sheet, rows=(headings, *below[first:])), 0, options.decimal)
    rows, flags, dates = list(table.rows()), dict(own), date_columns(table)
    if "均質番号" in flags:
        for before, row in pairwise(rows):
            if before.cell(flags["均質番号"]) != row.cell(flags["均質番号"]):
                table.notes.add(Text("The site or method of observation changed at row"), str(row.number))
    column = AmountColumn(
        table=table,
        rows=rows,
        column=values[0],
        dates=dates,
        clock=clock_column(table, dates),
        station=station,
        dashes_are_dry=True,
        day_ends="24:00" if period.endswith("時") else None,
    )
    if "品質情報" not in flags:
        return [column]
    return [replace(column, quality=lambda row: JMA_QUALITIES.get(row.cell(flags["品質情報"]), Quality.GOOD))]


def _header(sheet: Sheet) -> int | None:
    """The agency's layout has a row of stations above the headings."""
    rows = sheet.rows[:HEADER_SEARCH_ROWS]
    stamped = any(row.cells[0].startswith(JMA_STAMP) for row in rows)
    for index, row in enumerate(rows[1:], start=1):
        if row.cells[0].startswith(("年", "集計開始")) and (
            stamped or (not rows[index - 1].cells[0] and any(map(_ELEMENT.fullmatch, row.cells[:200])))
        ):
            return index
    return None
