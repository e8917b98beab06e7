"""Excel workbooks."""

import datetime
import io
import re
import zipfile
import zlib

from shosa.base.errors import InputError
from shosa.sitedata import limits
from shosa.sitedata.spelling import plain
from shosa.sitedata.tables.sheets import Row, Sheet, StoredNumber, trimmed

ZIP_MARK = b"PK\x03\x04"
XLS_MARK = b"\xd0\xcf\x11\xe0"

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br\s*=\s*["']([A-Za-z]+)(\d+)["'][^<>]*+(?<!/)>""")


def workbook_sheets(content: bytes, file: str) -> tuple[Sheet, ...]:
    """Every worksheet, hidden ones too, with the values that formulas last gave."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    if content.startswith(ZIP_MARK):
        _check_archive(content, file)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets, cells = [], 0
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            grid = book.get_sheet_by_name(about.name)
            cells += (grid.total_height + 1) * (grid.total_width + 1)
            limits.check_limit(file, cells, limits.TABLE_CELLS, "cells")
            numbered = enumerate(grid.to_python(skip_empty_area=False), start=1)
            rows = tuple(Row(number, row) for number, values in numbered if (row := trimmed([*map(_cell, values)])))
            sheets.append(
                Sheet(file=file, name=about.name, rows=rows, hidden=about.visible != SheetVisibleEnum.Visible)
            )
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the library's Rust code is no Exception.
        raise InputError(f"{file}: the workbook is damaged or has a password ({error}). Save it again.") from None
    return tuple(sheets)


def _check_archive(content: bytes, file: str) -> None:
    """Refuse before the library allocates memory: it holds the whole rectangle between the outermost cells."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = archive.infolist()
            if not any(part.filename.lower().endswith("workbook.xml") for part in parts):
                raise InputError(f"{file}: this is not an .xlsx workbook. Unpack an archive, or save a table as .xlsx.")
            limits.check_limit(file, len(parts), limits.WORKBOOK_PARTS, "parts")
            expanded = sum(part.file_size for part in parts)
            limits.check_limit(file, expanded, limits.WORKBOOK_EXPANDED_BYTES, "bytes when expanded")
            for part in parts:
                # Reading stops at the stated size, and the checksum then exposes a part that understates it.
                with archive.open(part) as stream:
                    limits.check_limit(file, _extent(stream.read(part.file_size + 1)), limits.TABLE_CELLS, "cells")
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError) as error:
        raise InputError(f"{file}: the workbook is damaged ({error}). Save it again.") from None


def _extent(part: bytes) -> int:
    rows, letters = 0, set()
    for cell in _FILLED_CELL.finditer(part):
        rows = max(rows, int(cell[2][:12]))
        letters.add(cell[1][:8].upper())
    numbers = (sum((letter - 64) * 26**power for power, letter in enumerate(reversed(name))) for name in letters)
    return rows * int(max(numbers, default=0))


def _cell(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return StoredNumber(f"{value:.15g}")
    return value.isoformat() if isinstance(value, datetime.date) else plain(str(value))
