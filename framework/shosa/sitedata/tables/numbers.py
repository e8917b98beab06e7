"""Numbers in cells, with a decimal point or a decimal comma."""

import re
from collections.abc import Iterable
from typing import Literal, TypeAlias

from shosa.sitedata.spelling import simple_number
from shosa.sitedata.tables.sheets import StoredNumber

DecimalMark: TypeAlias = Literal[".", ","]

_NUMBER_AND_UNIT = re.compile(r"([-+▲△]?)\s*([\d.,](?:[\d.,]|[ '’](?=\d{3}))*+(?:[eE][-+]?\d+)?)\s*([^\W\d_].*|[%°])?")
_THOUSANDS: dict[DecimalMark, str] = {".": ",", ",": "."}
_FORMS = {
    mark: re.compile(rf"(?:[1-9]\d{{0,2}}(?:[{other} '’]\d{{3}})+|\d*)(?:[{mark}]\d*)?(?:[eE][-+]?\d+)?")
    for mark, other in _THOUSANDS.items()
}


def possible_values(cell: str) -> dict[DecimalMark, float]:
    """The number that the cell is, under each decimal mark that allows it. A unit may follow it."""
    if isinstance(cell, StoredNumber) or cell.isdigit():
        value = simple_number(cell)
        return {} if value is None else {".": value, ",": value}
    match = _NUMBER_AND_UNIT.fullmatch(cell.removeprefix("'"))
    if match is None:
        return {}
    found = {}
    for mark, form in _FORMS.items():
        digits = re.sub(rf"[^\d{mark}eE+-]", "", match[2]).replace(",", ".")
        if form.fullmatch(match[2]) and (value := simple_number(digits)) is not None:
            found[mark] = value if match[1] in ("", "+") else -value
    return found


def unit_after(cell: str) -> str:
    """What follows the number in a cell such as "12 kPa", or nothing."""
    match = _NUMBER_AND_UNIT.fullmatch(cell.removeprefix("'"))
    return (match and match[3]) or ""


def evident_marks(cells: Iterable[str]) -> set[DecimalMark]:
    """The decimal marks that some cell cannot be read without: 114,8 shows a comma, but 1,148 shows nothing."""
    shown: set[DecimalMark] = set()
    for cell in set(cells):
        if ("," in cell or "." in cell) and len(found := possible_values(cell)) == 1 and not unit_after(cell):
            shown.update(found)
    return shown
