"""The groups of an AGS4 or AGS3 file, with every line accounted for."""

import csv
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from shosa.base.errors import InputError
from shosa.checks import Text
from shosa.sitedata import limits
from shosa.sitedata.notes import Notes

# Some programs write the group's title further along the line, after an empty field.
_FIRST_GROUP = re.compile(
    r'^[ \t]*"?(?:GROUP"? *([,;\t]) *"?\w{3,4}"?(?:\1(?:"")?\1.*+)?|\*\*\??\w{4}"?)[ \t,;"]*$', re.I | re.M
)
_NEW_RECORD = re.compile(r'\s*"?(?:(?:GROUP|HEADING|UNIT|TYPE|DATA)\b|\*|<CONT>)|\s*"[^",]+"\s*,\s*"', re.IGNORECASE)
_SEARCHED_CHARACTERS = 20_000


@dataclass(frozen=True, slots=True)
class Record:
    """One row of a group, and its group's units, by heading."""

    line: int
    fields: dict[str, str]
    units: dict[str, str]


@dataclass
class _Group:
    name: str
    headings: list[str] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)
    has_rows: bool = False


def ags_version(text: str) -> int | None:
    """3 or 4, by how the first group begins; None if none does."""
    first = _FIRST_GROUP.search(text, 0, _SEARCHED_CHARACTERS)
    return None if first is None else 4 if first[1] else 3


def read_groups(text: str, name: str, wanted: Collection[str], notes: Notes) -> dict[str, list[Record]]:
    """The rows of the wanted groups. A fault in one of those is an error; in any other group it is a warning."""
    limits.check_limit(name, text.count("\n"), limits.TEXT_LINES, "lines")
    first = _FIRST_GROUP.search(text, 0, _SEARCHED_CHARACTERS)
    is_ags4, delimiter = bool(first and first[1]), (first and first[1]) or ","
    limits.check_limit(name, text.count(delimiter), limits.TABLE_CELLS, "cells")
    records: dict[str, list[Record]] = {group: [] for group in wanted}
    group = _Group("")
    for line, cells in _lines(text, name, delimiter):
        kind, values = (cells[0].strip().upper(), cells[1:]) if is_ags4 else _ags3_kind(cells, group)
        if kind == "GROUP" and values:
            group = _Group(values[0].strip().upper())
        elif kind == "HEADING":
            headings = [heading.strip().upper() for heading in values if heading.strip()]
            group.headings = headings if is_ags4 else group.headings + headings
            if group.name in wanted and len(set(group.headings)) < len(group.headings):
                raise InputError(f"{name}, line {line}: group {group.name} has a heading twice. Remove one.")
        elif kind == "UNIT":
            group.units.update(zip(group.headings[len(group.units) :], map(str.strip, values), strict=False))
        elif kind != "TYPE":
            group.has_rows = True
            problem = _problem(kind, values, group)
            if group.name not in wanted:
                if problem:
                    notes.add(Text("Faulty lines outside the groups that Shosa uses were passed over"), str(line))
            elif problem or (kind == "CONT" and not records[group.name]):
                raise InputError(f"{name}, line {line}: {problem or '<CONT> has no row to continue'}.")
            elif kind == "CONT":
                fields = records[group.name][-1].fields
                for heading, value in zip(group.headings[1:], values[1:], strict=False):
                    fields[heading] = fields.get(heading, "") + value
            else:
                records[group.name].append(Record(line, dict(zip(group.headings, values, strict=False)), group.units))
    return records


def _problem(kind: str, values: list[str], group: _Group) -> str | None:
    if kind not in ("DATA", "CONT"):
        return f"a line of group {group.name} must begin with HEADING, UNIT, TYPE or DATA"
    if len(values) < len(group.headings) or any(values[len(group.headings) :]):
        return f"the row has {len(values)} fields, but group {group.name} has {len(group.headings)} headings"
    return None


def _ags3_kind(cells: list[str], group: _Group) -> tuple[str, list[str]]:
    """An AGS3 line in the terms of AGS4. Headings and units may wrap, which leaves a comma at the end of the line."""
    first = cells[0].strip().upper()
    if first.startswith("**"):
        return "GROUP", [first.lstrip("*?")]
    if first.startswith("*") and not group.has_rows:
        return "HEADING", [cell.strip().lstrip("*?") for cell in cells]
    if first == "<UNITS>" or (0 < len(group.units) < len(group.headings) and len(cells) < len(group.headings)):
        wraps = len(group.units) + len(cells) < len(group.headings) and not cells[-1]
        return "UNIT", cells[:-1] if wraps else cells
    return "CONT" if first == "<CONT>" else "DATA", cells


def _lines(text: str, name: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """(line number, fields) of each line that is not empty. A line break inside quotes belongs to its field."""
    lines = text.rstrip().split("\n")
    index = 0
    while index < len(lines):
        start, quotes = index, lines[index].count('"')
        index += 1
        while quotes % 2 and index < len(lines) and not _NEW_RECORD.match(lines[index]):
            quotes += lines[index].count('"')
            index += 1
        line = " ".join(lines[start:index]).strip(" ")
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True), [])
        except csv.Error:
            # Inch marks are often left undoubled, but every field is still in quotes.
            line = line.strip()
            if len(line) < 2 or not line.startswith('"') or not line.endswith('"'):
                raise InputError(
                    f"{name}, line {start + 1}: its quotes do not pair up. Is the file cut short?"
                ) from None
            cells = re.split(f'" *{delimiter} *"', line[1:-1])
        if any(cell.strip() for cell in cells):
            yield start + 1, cells
