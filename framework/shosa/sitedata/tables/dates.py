"""Dates as people spell them."""

import datetime
import re
from collections.abc import Iterable
from typing import Literal, TypeAlias

DateOrder: TypeAlias = Literal["dmy", "mdy"]

# The year before each era's first.
_ERAS = {"明治": 1867, "大正": 1911, "昭和": 1925, "平成": 1988, "令和": 2018}
_ERA_NAMES = {
    name: base for (era, base), letter in zip(_ERAS.items(), "mtshr", strict=True) for name in (era, era[0], letter)
}
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_EXCEL_EPOCH = datetime.date(1899, 12, 30)

_GAP = r"\s*[-/.年月 ]\s*"
_AROUND = re.compile(
    r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+|\s*\(\D{1,3}\)|\s*\w曜日"
    r"|[t ,]\s*\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?\s*(?:[ap]m|z|utc|[-+]\d\d:?\d\d)?$"
)
_YEAR_FIRST = re.compile(rf"(?:(\d{{4}})|({'|'.join(_ERA_NAMES)})\.?\s*(\d\d?|元)){_GAP}(\d\d?){_GAP}(\d\d?)\s*[日.]?")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)\s*([-/.])\s*(\d\d?)\s*\2\s*(\d{4})")
_DAY_THEN_NAME = re.compile(r"(?P<day>\d\d?)(?:st|nd|rd|th)?[-/. ]*(?P<month>[a-z]{3,9})[-/., ]*(?P<year>\d{4})")
_NAME_THEN_DAY = re.compile(r"(?P<month>[a-z]{3,9})[-/. ]*(?P<day>\d\d?)(?:st|nd|rd|th)?[-/., ]+(?P<year>\d{4})")
_CLOCK = r"(\d\d?)(?:[:時](?:(\d\d?)分?(?::(\d\d)(?:\.\d+)?)?)?)?\s*([ap]m)?"
_TIME_ALONE = re.compile(_CLOCK)
_TIME_AT_END = re.compile(rf"(?:(?<=\d)t|[ ,]|(?<=日))\s*(?=\d\d?[:時]){_CLOCK}\s*(?:z|utc|[-+]\d\d:?\d\d)?$")
_COMPACT_MOMENT = re.compile(r"(\d{8})[t ]?(\d\d)(?::?(\d\d))?")
_DAY_AND_FRACTION = re.compile(r"(\d{5})(\.\d+)", re.ASCII)


def evident_order(cells: Iterable[str]) -> DateOrder | None:
    """Whether day or month comes first, where the dates themselves settle it. Dots always follow the day."""
    shown: set[DateOrder] = set()
    for cell in cells:
        if match := _YEAR_LAST.fullmatch(_bare(cell)):
            if int(match[3]) > 12:
                shown.add("mdy")
            elif int(match[1]) > 12 or match[2] == ".":
                shown.add("dmy")
    return shown.pop() if len(shown) == 1 else None


def is_day_number(cell: str) -> bool:
    """Whether the cell looks like the count of days that Excel shows for a date that has lost its format."""
    return (len(cell) == 5 and cell.isascii() and cell.isdigit()) or _DAY_AND_FRACTION.fullmatch(cell) is not None


def is_date(cell: str) -> bool:
    """Whether the cell has the form of a date, other than bare digits."""
    text = _bare(cell)
    return any(form.fullmatch(text) for form in (_YEAR_FIRST, _YEAR_LAST, _DAY_THEN_NAME, _NAME_THEN_DAY))


def parse_date(cell: str, order: DateOrder | None) -> datetime.date:
    """Raises ValueError saying what to change."""
    text = _bare(cell)
    if is_day_number(text):
        return _EXCEL_EPOCH + datetime.timedelta(int(text[:5]))
    if match := _YEAR_FIRST.fullmatch(text):
        year = int(match[1]) if match[1] else _ERA_NAMES[match[2]] + int(match[3].replace("元", "1"))
        month, day = int(match[4]), int(match[5])
    elif match := _COMPACT.fullmatch(text):
        year, month, day = map(int, match.groups())
    elif match := _YEAR_LAST.fullmatch(text):
        day, month, year = int(match[1]), int(match[3]), int(match[4])
        if order is None and day != month:
            raise ValueError(f'in \'{cell}\' the day or the month could come first. Give date_order = "dmy" or "mdy"')
        if order == "mdy":
            day, month = month, day
    elif (match := _DAY_THEN_NAME.fullmatch(text) or _NAME_THEN_DAY.fullmatch(text)) and match["month"][:3] in _MONTHS:
        year, month, day = int(match["year"]), _MONTHS.index(match["month"][:3]) + 1, int(match["day"])
    else:
        raise ValueError(f"'{cell[:40]}' is not a date with a day and a four-digit year. Write it like 2024-07-25")
    try:
        return datetime.date(year, month, day)
    except ValueError:
        raise ValueError(f"there is no such day as '{cell}'") from None


def parse_moment(cell: str, order: DateOrder | None) -> tuple[datetime.date, int | None]:
    """The date, and the minutes since its start if the cell has a time. Any time zone is ignored."""
    text = cell[:80].lower()
    if match := _COMPACT_MOMENT.fullmatch(text):
        return parse_date(match[1], order), _minutes(match[2], match[3], None, None)
    if match := _DAY_AND_FRACTION.fullmatch(text):
        return parse_date(match[1], order), round(float(match[2]) * 24 * 60)
    if (":" in text or "時" in text) and (match := _TIME_AT_END.search(text)):
        return parse_date(cell[: match.start()].strip(" ,"), order), _minutes(*match.groups())
    return parse_date(cell, order), None


def minute_of_day(cell: str) -> int | None:
    """The minutes since midnight in a cell such as 9, 9時, 09:30 or 0930, or None."""
    if cell == "1 day, 0:00:00":  # A workbook's 24:00.
        return 24 * 60
    if cell.isdecimal() and len(cell) in (3, 4):
        cell = f"{cell[:-2]}:{cell[-2:]}"
    match = _TIME_ALONE.fullmatch(cell.lower())
    return match and _minutes(*match.groups())


def _minutes(hour: str, minute: str | None, second: str | None, half: str | None) -> int | None:
    hours = int(hour) % 12 + 12 * (half == "pm") if half else int(hour)
    minutes = 60 * hours + int(minute or 0) + (int(second or 0) >= 30)
    return minutes if minutes <= 24 * 60 else None


def _bare(cell: str) -> str:
    return _AROUND.sub("", cell[:80].lower()).strip()
