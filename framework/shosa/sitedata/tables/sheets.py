"""The cells of a table, and reading them from delimited text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from shosa.base.errors import InputError
from shosa.sitedata import limits
from shosa.sitedata.spelling import plain, simple_number

# In order of preference: a comma is the one most likely to stand inside a cell.
_DELIMITERS = "\t;|,，"
_NAMED_DELIMITER = re.compile(r'"?sep=(.)"?[ \t]*\n', re.IGNORECASE)
_ONE_NUMBER = re.compile(r"[-+]?[\d.]+,\d+")
_SAMPLE_LINES = 300


class StoredNumber(str):
    """A cell that a workbook holds as a number, so that its decimal mark is not in doubt."""

    __slots__ = ()


class Row(NamedTuple):
    """`number` counts from 1, as an editor or a spreadsheet shows it."""

    number: int
    cells: list[str]

    def cell(self, column: int) -> str:
        """Empty past the end of the row."""
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """The rows that are not empty, each without its trailing empty cells."""

    file: str
    rows: tuple[Row, ...]
    name: str = ""
    delimiter: str = ""
    hidden: bool = False

    @property
    def place(self) -> str:
        """The file, and the sheet if it has a name."""
        return f"{self.file} [{self.name}]" if self.name else self.file

    def error(self, row: Row, problem: str) -> InputError:
        """An error that names the file and the row."""
        return InputError(f"{self.place}, row {row.number}: {problem}")


def trimmed(cells: list[str]) -> list[str]:
    """The cells without the empty ones at the end."""
    while cells and not cells[-1]:
        cells.pop()
    return cells


def filled_down(rows: Sequence[Row], column: int) -> list[str]:
    """The column's cells, each empty one taking the name above it, as under a merged cell."""
    cells, above = [], ""
    for row in rows:
        above = row.cell(column) or above
        cells.append(above)
    return cells


def delimited_sheet(text: str, file: str) -> Sheet:
    """The cells of CSV, TSV or text in columns. The delimiter is found from the text."""
    limits.check_limit(file, text.count("\n"), limits.TEXT_LINES, "lines")
    if named := _NAMED_DELIMITER.match(text):
        delimiter, text = named[1], text[named.end() - 1 :]
    else:
        delimiter = _delimiter(text)
    if delimiter == '"':
        raise InputError(f"{file}, row 1: a quotation mark cannot separate cells.")
    limits.check_limit(file, text.count(delimiter), limits.TABLE_CELLS, "cells")
    if delimiter == " ":
        text = "\n".join(" ".join(line.split()) for line in text.split("\n"))
    elif '" ' in text:
        text = re.sub(f'" +(?={re.escape(delimiter)}|\n|$)', '"', text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != " ", strict=True)
    rows, line = [], 1
    try:
        for record in reader:
            if cells := trimmed([plain(cell) for cell in record]):
                rows.append(Row(line, cells))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{file}, row {line}: its quotation marks do not pair up ({error}).") from None
    return Sheet(file=file, rows=tuple(rows), delimiter=delimiter)


def _delimiter(text: str) -> str:
    """The mark that splits the most lines into the same number of cells."""
    lines = [line[:10_000] for line in islice(io.StringIO(text), _SAMPLE_LINES) if line.strip()]
    bare = [re.sub(r'"[^"]*"', "", line) for line in lines if not line.startswith("#")]

    def agreement(delimiter: str) -> int:
        return max(Counter(line.count(delimiter) for line in bare if delimiter in line).values(), default=0)

    best = max(map(agreement, _DELIMITERS))
    if 2 * best < len(bare) and _is_spaced(bare):
        return " "
    delimiter = next(mark for mark in _DELIMITERS if agreement(mark) >= 0.7 * best)
    if delimiter == "," and _is_column_of_decimal_commas(bare):
        return "\t"
    return delimiter


def _is_spaced(lines: list[str]) -> bool:
    """Whether most lines are words that spaces separate, the last of them a number, under as many headings."""
    words = [line.split() for line in lines]
    widths = Counter(len(line) for line in words if len(line) > 1 and simple_number(line[-1]) is not None)
    return any(2 * count > len(lines) and len(words[0]) == width for width, count in widths.items())


def _is_column_of_decimal_commas(lines: list[str]) -> bool:
    """Whether, under a heading with no comma, each line is a single number such as 114,8."""
    texts = [plain(line) for line in lines]
    first = next((index for index, text in enumerate(texts) if _ONE_NUMBER.fullmatch(text) or text.isdigit()), 0)
    below = texts[first:]
    return first > 0 and "," not in texts[first - 1] and all("," not in t or _ONE_NUMBER.fullmatch(t) for t in below)
