"""The groups of an AGS4 or AGS3 file, with every line accounted for."""

import csv
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from shosa.base.errors import InputError
from shosa.checks import Text
from shosa.sitedata import limits
from shosa.sitedata.notes import Notes

# Some programs write the group's title further along the line, after an empty field.
_FIRST_GROUP = re.compile(
    r'^[ \t]*"?(?:GROUP"? *([,;\t]) *"?\w{3,4}"?(?:\1(?:"")?\1.*+)?|\*\*\??\w{4}"?)[ \t,;"]*$', re.I | re.M
)
_NEW_RECORD = re.compile(r'\s*"?(?:(?:GROUP|HEADING|UNIT|TYPE|DATA)\b|\*|<CONT>)|\s*"[^",]+"\s*,\s*"', re.IGNORECASE)
_GROUP_LINE = re.compile(r'\s*"?(?:GROUP\b|\*\*)', re.IGNORECASE)
# The headings that tell the rows of a group apart.
_KEY = re.compile(r"SAMP_|SPEC_(?:REF|DPTH)|\w+_(?:ID|TOP|DPTH|DEP|TESN|INCN|SIZE|NMIN)$")
_AGS4_KINDS = ("GROUP", "HEADING", "UNIT", "TYPE", "DATA")
_SEARCHED_CHARACTERS = 20_000


@dataclass(frozen=True, slots=True)
class Record:
    """One row of a group, and its group's units, by heading."""

    line: int
    fields: dict[str, str]
    units: Mapping[str, str]


class Groups(NamedTuple):
    """The rows of each group that was asked for, and the names of the other groups that have rows."""

    records: dict[str, list[Record]]
    others: list[str]


@dataclass
class _Group:
    name: str
    headings: list[str] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)
    records: list[Record] = field(default_factory=list)
    has_rows: bool = False
    last_row_kept: bool = False


class _Line(NamedTuple):
    """`cells` is None where the quotes do not pair up. `wraps` says that the line ends in a bare delimiter."""

    number: int
    cells: list[str] | None
    wraps: bool = False


def ags_version(text: str) -> int | None:
    """3 or 4, by how the first group begins; None if none does."""
    first = _FIRST_GROUP.search(text, 0, _SEARCHED_CHARACTERS)
    return None if first is None else 4 if first[1] else 3


def read_groups(text: str, name: str, essential: Collection[str], optional: Collection[str], notes: Notes) -> Groups:
    """The rows of the named groups. A fault in an `essential` one is an error; in any other it is a warning."""
    limits.check_limit(name, text.count("\n"), limits.TEXT_LINES, "lines")
    first = _FIRST_GROUP.search(text, 0, _SEARCHED_CHARACTERS)
    is_ags4, delimiter = bool(first and first[1]), (first and first[1]) or ","
    limits.check_limit(name, text.count(delimiter), limits.TABLE_CELLS, "cells")
    groups, lines = [_Group("")], _lines(text, name, delimiter)[::-1]
    while lines:
        line, group = lines.pop(), groups[-1]
        kind, values = _ags4_line(line, lines) if is_ags4 else _ags3_line(line, group, lines)
        if kind == "GROUP" and values:
            groups.append(_Group(values[0].strip().upper()))
        elif kind == "HEADING":
            headings = [heading.strip().upper() for heading in values if heading.strip()]
            group.headings = headings if is_ags4 else group.headings + headings
            if group.name in essential and len(set(group.headings)) < len(group.headings):
                raise InputError(f"{name}, line {line.number}: group {group.name} has a heading twice. Remove one.")
        elif kind == "UNIT":
            group.units.update(zip(group.headings[len(group.units) :], map(str.strip, values), strict=False))
        elif kind != "TYPE":
            wanted = group.name in essential or group.name in optional
            problem = _problem(kind, values, group, wanted)
            group.has_rows, group.last_row_kept = True, not problem
            if problem and group.name in essential:
                raise InputError(f"{name}, line {line.number}: {problem}.")
            if problem and wanted:
                notes.add(Text("Faulty lines were left out"), f"{group.name} ({line.number})")
            elif problem:
                notes.add(Text("Faulty lines outside the groups that Shosa uses were passed over"), str(line.number))
            elif wanted and kind == "CONT":
                fields = group.records[-1].fields
                for heading, value in zip(group.headings[1:], values[1:], strict=False):
                    fields[heading] = fields.get(heading, "") + value
            elif wanted:
                group.records.append(Record(line.number, dict(zip(group.headings, values, strict=False)), group.units))
    records: dict[str, list[Record]] = {group: [] for group in (*essential, *optional)}
    places: dict[object, int] = {}
    for group in groups:
        if group.name in records:
            _extend(records[group.name], group, places, notes)
    others = (group.name for group in groups if group.has_rows and group.name and group.name not in records)
    return Groups(records, list(dict.fromkeys(others)))


def _extend(records: list[Record], group: _Group, places: dict[object, int], notes: Notes) -> None:
    """Where a group is repeated, a row that repeats or completes one of an earlier block is joined to it."""
    start = len(records)
    for record in group.records:
        filled = {heading: value for heading, value in record.fields.items() if value.strip()}
        key = group.name, frozenset(item for item in filled.items() if _KEY.match(item[0]))
        index = places.setdefault(key, len(records))
        earlier = records[index] if index < start else None
        if earlier and all((earlier.fields.get(name) or value) == value for name, value in filled.items()):
            added = {name: record.units.get(name, "") for name in filled if not earlier.fields.get(name)}
            records[index] = Record(earlier.line, earlier.fields | filled, {**earlier.units, **added})
            notes.add(Text("Rows that a repeated group gives again were read once"), group.name)
        else:
            records.append(record)


def _problem(kind: str, values: list[str], group: _Group, wanted: bool) -> str | None:
    if kind == "UNPAIRED":
        return "its quotes do not pair up"
    if kind not in ("DATA", "CONT"):
        return f"a line of group {group.name} must begin with HEADING, UNIT, TYPE or DATA"
    if len(values) < len(group.headings) or any(values[len(group.headings) :]):
        return f"the row has {len(values)} fields, but group {group.name} has {len(group.headings)} headings"
    if wanted and len(set(group.headings)) < len(group.headings):
        return "the group has a heading twice"
    return "<CONT> has no row to continue" if kind == "CONT" and not group.last_row_kept else None


def _ags4_line(line: _Line, following: list[_Line]) -> tuple[str, list[str]]:
    """AGS4 does not wrap, but programs made for AGS3 still wrap the lines above the data after a comma."""
    if line.cells is None:
        return "UNPAIRED", []
    kind, values = line.cells[0].strip().upper(), line.cells[1:]
    while kind in _AGS4_KINDS[1:4] and line.wraps and following and (more := following[-1].cells):
        if more[0].strip().upper() in _AGS4_KINDS:
            break
        values, line = values[:-1] + more, following.pop()
    return kind, values


def _ags3_line(line: _Line, group: _Group, following: list[_Line]) -> tuple[str, list[str]]:
    """An AGS3 line in the terms of AGS4. The lines that it wraps onto are taken from the end of `following`."""
    if line.cells is None:
        return "UNPAIRED", []
    cells, first = line.cells, line.cells[0].strip().upper()
    if first.startswith("**"):
        return "GROUP", [first.lstrip("*?")]
    if first.startswith("*") and not group.has_rows:
        return "HEADING", [cell.strip().lstrip("*?") for cell in cells]
    if first == "<UNITS>":
        return "UNIT", _unwrapped_units(cells, line.wraps, len(group.headings), following)
    while line.wraps and following and (more := following[-1].cells) and not more[0].startswith("**"):
        if len(more) >= len(group.headings) or len(cells) + len(more) - 1 - following[-1].wraps > len(group.headings):
            break
        cells, line = cells[:-1] + more, following.pop()
    return "CONT" if first == "<CONT>" else "DATA", cells


def _unwrapped_units(units: list[str], wraps: bool, width: int, following: list[_Line]) -> list[str]:
    """A line of units should wrap after a comma, which leaves an empty field, but it often does so without one."""
    while following and (more := following[-1].cells) and not more[0].startswith("**"):
        is_marked = more[0].strip().upper() in ("<UNITS>", "<CONT>")
        if is_marked and len(more) == len(units) == width:
            units = [unit or later for unit, later in zip(units, more, strict=True)]
        else:
            more = more[is_marked:]
            # A spreadsheet saves the bare comma as an empty field.
            so_far = units[:-1] if wraps or (not units[-1] and len(units) + len(more) > width) else units
            if not more or len(more) >= width or len(so_far) + len(more) - (not more[-1]) > width:
                break
            units = so_far + more
        wraps = following.pop().wraps
    return units


def _lines(text: str, name: str, delimiter: str) -> list[_Line]:
    """Each line that is not empty."""
    lines = []
    for number, line in _whole_lines(text):
        cells = _cells(line, delimiter)
        # What follows a damaged title would be taken for rows of the group above.
        if cells is None and _GROUP_LINE.match(line):
            raise InputError(f"{name}, line {number}: its quotes do not pair up.")
        if cells is None or any(cell.strip() for cell in cells):
            lines.append(_Line(number, cells, line.rstrip().endswith('"' + delimiter)))
    if lines and lines[-1].cells is None:
        raise InputError(f"{name}, line {lines[-1].number}: its quotes do not pair up. Is the file cut short?")
    return lines


def _whole_lines(text: str) -> Iterator[tuple[int, str]]:
    """A line break inside quotes belongs to its field."""
    lines = text.rstrip().split("\n")
    index = 0
    while index < len(lines):
        start, quotes = index, lines[index].count('"')
        index += 1
        while quotes % 2 and index < len(lines) and not _NEW_RECORD.match(lines[index]):
            quotes += lines[index].count('"')
            index += 1
        yield start + 1, " ".join(lines[start:index]).strip(" ")


def _cells(line: str, delimiter: str) -> list[str] | None:
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True), [])
    except csv.Error:
        # Inch marks are often left undoubled, but every field is still in quotes.
        line = line.strip()
        if len(line) < 2 or not line.startswith('"') or not line.endswith('"'):
            return None
        return re.split(f'" *{delimiter} *"', line[1:-1])
