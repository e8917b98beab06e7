"""Rainfall files that are not simply delimited text, as sheets."""

import calendar
import re
from collections.abc import Iterator

from shosa.base.errors import InputError
from shosa.sitedata import limits
from shosa.sitedata.formats.rain_tables.noaa import GHCN_HEADINGS
from shosa.sitedata.tables.sheets import Row, Sheet, delimited_sheet, trimmed

GAUGE_SUFFIXES = (".dly", ".op")

_DLY_LINE = re.compile(r"([A-Z]{2}[A-Z0-9_-]{9})(\d{4})(0[1-9]|1[0-2])([A-Z0-9*#]{4})(?=[ \d-]{4}\d)")
_DLY_VALUE = re.compile(r" *-?\d+")
_DLY_START, _DLY_WIDTH = 21, 8
_GSOD_HEADER = re.compile(r"STN---[\s,;]+WBAN[\s,;]+YEARMODA\b")
_GSOD_LINE = re.compile(r"(\w{1,6}) (\d{1,5}) (\d{8}) (?:\S+ ){12,}?(\d*\.?\d+) ?([A-I]?) \d+\.?\d* \d{1,6}")
# Above these headings stand paragraphs of prose, which would hide the delimiter.
_UNDER_PROSE = re.compile(r"^[ #]*(?:STN *[,;\t] *YYYYMMDD|(?:STAID *, *)?SOUID *, *DATE) *[,;\t]", re.MULTILINE)
_LONGEST_PROSE = 200_000


def gauge_sheet(text: str, name: str) -> Sheet | None:
    """GHCN's .dly, GSOD's fixed columns, or a KNMI or ECA&D table under its notes. None for other text."""
    start = text[:_LONGEST_PROSE].lstrip()
    if _DLY_LINE.match(start) or name.lower().endswith(".dly"):
        return Sheet(file=name, rows=(Row(0, [*GHCN_HEADINGS]), *_dly_rows(text, name)))
    if _GSOD_HEADER.match(start):
        headings = Row(1, ["STATION", "DATE", "PRCP", "PRCP_ATTRIBUTES", "FRSHTT"])
        return Sheet(file=name, rows=(headings, *_gsod_rows(text, name)))
    if headings_at := _UNDER_PROSE.search(text, 0, _LONGEST_PROSE):
        return delimited_sheet("\n" * text.count("\n", 0, headings_at.start()) + text[headings_at.start() :], name)
    return None


def _lines(text: str, name: str) -> Iterator[tuple[int, str]]:
    limits.check_limit(name, text.count("\n"), limits.TEXT_LINES, "lines")
    return ((number, line.strip()) for number, line in enumerate(text.split("\n"), start=1) if line.strip())


def _dly_rows(text: str, name: str) -> list[Row]:
    """A line holds one element for a month: for each of 31 days, a value of five characters and three flags."""
    rows = []
    for number, line in _lines(text, name):
        head = _DLY_LINE.match(line)
        if head is None:
            raise InputError(f"{name}, row {number}: it does not start with a station, year, month and element.")
        station, year, month, element = head.groups()
        if element not in ("PRCP", "MDPR", "DAPR"):
            continue
        for day in range(calendar.monthrange(max(int(year), 1), int(month))[1]):
            field = line[_DLY_START + _DLY_WIDTH * day :][:_DLY_WIDTH]
            if len(field) < 5 or not _DLY_VALUE.fullmatch(field[:5]) or field[5:6].isdigit():
                problem = f"day {day + 1} has no value in its columns. The line is cut short, or its spaces changed."
                raise InputError(f"{name}, row {number}: {problem}")
            cells = [station, f"{year}{month}{day + 1:02}", element, field[:5], field[5:6], field[6:7]]
            rows.append(Row(number, trimmed([cell.strip() for cell in cells])))
        limits.check_limit(name, len(rows), limits.TEXT_LINES, "days")
    if not rows:
        raise InputError(f"{name}: it has no precipitation (PRCP).")
    return rows


def _gsod_rows(text: str, name: str) -> Iterator[Row]:
    """The amount and its flag come third from the end, before the snow depth and the kinds of weather."""
    for number, line in _lines(text, name):
        if not _GSOD_HEADER.match(line):
            fields = _GSOD_LINE.fullmatch(" ".join(line[:400].replace(",", " ").split()))
            if fields is None or len(line.replace(",", " ").split()) < 22:
                raise InputError(f"{name}, row {number}: it lacks some of the 22 fields of a GSOD day.")
            yield Row(number, trimmed([fields[1].zfill(6) + fields[2].zfill(5), *fields.groups()[2:]]))
