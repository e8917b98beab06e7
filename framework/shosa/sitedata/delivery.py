"""Reading the files and folders that a user names, each by the reader that its content calls for."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import PurePosixPath

from shosa.base.decoding import decode_text
from shosa.base.errors import InputError, PluginError, ShosaError
from shosa.base.files import Files, file_key
from shosa.checks import InputContext, Text, Wording
from shosa.sitedata import limits
from shosa.sitedata.archive import ARCHIVE_SUFFIXES, Archive
from shosa.sitedata.formats.ags import read_ags
from shosa.sitedata.formats.boring_xml import read_xml
from shosa.sitedata.formats.dxf import Drawing, is_drawing, read_dxf
from shosa.sitedata.formats.rain_tables import GAUGE_SUFFIXES, JMA_STAMP, gauge_sheet
from shosa.sitedata.notes import Notes
from shosa.sitedata.reading import Reader, Reading
from shosa.sitedata.spelling import folded
from shosa.sitedata.tables.sheets import Sheet, delimited_sheet
from shosa.sitedata.tables.workbook import XLS_MARK, ZIP_MARK, workbook_sheets

# In a folder nothing else is opened, so that photographs and drawings stay out of a report's attachments.
_SUFFIXES = (".xml", ".ags", ".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", *GAUGE_SUFFIXES)
_XML_START = re.compile(r"\s*<(?:\?xml|!DOCTYPE)")
_FILES_WORTH_A_BAR = 50


@dataclass(frozen=True, kw_only=True)
class DataFile:
    """One file: a reading, a table's sheets, a drawing, or why it could not be read. With none, it is no site data.

    `named` says that the user named the file itself, not a folder that holds it.
    A file that is not `opened` was passed over for its suffix; if `packed`, it lies in an archive.
    """

    name: str
    named: bool = False
    reading: Reading | None = None
    sheets: tuple[Sheet, ...] = ()
    drawing: Drawing | None = None
    warnings: tuple[Wording, ...] = ()
    problem: str | None = None
    opened: bool = True
    packed: bool = False

    @property
    def is_unopened_archive(self) -> bool:
        """Whether it may hold site data that nobody has seen."""
        return not self.opened and self.name.lower().endswith(ARCHIVE_SUFFIXES)

    def chosen_sheets(self, sheet: str | None) -> list[Sheet]:
        """The sheet of that name, or all the visible ones. Delimited text has only one."""
        if sheet is None or not any(found.name for found in self.sheets):
            return [found for found in self.sheets if not found.hidden]
        chosen = [found for found in self.sheets if folded(found.name) == folded(sheet)]
        if not chosen:
            raise InputError(f"{self.name} has no sheet '{sheet}'. It has: {', '.join(s.name for s in self.sheets)}.")
        return chosen


def read_files(
    context: InputContext, names: Sequence[str], *, skip: Sequence[str] = (), encoding: str | None = None
) -> list[DataFile]:
    """Every file that is named, or lies in a named folder or zip. One that cannot be read does not stop the others."""
    readers = context.registry.collect("shosa_readers", Reader, key=lambda reader: reader.id).values()
    suffixes = (*_SUFFIXES, *(suffix.lower() for _, reader in readers for suffix in reader.suffixes))
    listed = [item for item in _listed(context.files, names).items() if not _is_skipped(item[0], skip)]

    def read(name: str, content: Callable[[str], bytes]) -> DataFile:
        key = DataFile, name, encoding
        if key not in context.memo:
            try:
                context.memo[key] = _read(name, content(name), readers, encoding)
            except InputError as error:
                context.memo[key] = DataFile(name=name, problem=str(error))
        found: DataFile = context.memo[key]
        return found

    found = []
    for name, named in _with_progress(listed) if context.progress and len(listed) >= _FILES_WORTH_A_BAR else listed:
        if named and name.lower().endswith(".zip"):
            claimed = read(name, context.files.read) if name.lower().endswith(suffixes) else None
            if claimed and claimed.reading:
                found.append(replace(claimed, named=True))
            else:
                found += _in_archive(name, context.files, suffixes, skip, read)
        elif named or name.lower().endswith(suffixes):
            found.append(replace(read(name, context.files.read), named=named))
        else:
            found.append(DataFile(name=name, opened=False))
    return found


def _in_archive(
    name: str,
    files: Files,
    suffixes: tuple[str, ...],
    skip: Sequence[str],
    read: Callable[[str, Callable[[str], bytes]], DataFile],
) -> list[DataFile]:
    try:
        archive = Archive(name, files.read(name))
        members = [inner for inner in archive.names() if not _is_skipped(inner, skip)]
        archive.check_expansion(inner for inner in members if inner.lower().endswith(suffixes))
    except InputError as error:
        return [DataFile(name=name, named=True, problem=str(error))]
    return [
        read(inner, archive.read)
        if inner.lower().endswith(suffixes)
        else DataFile(name=inner, opened=False, packed=True)
        for inner in members
    ]


def _listed(files: Files, names: Sequence[str]) -> dict[str, bool]:
    """Each file, and whether it was named itself."""
    listed: dict[str, bool] = {}
    for name in names:
        if not files.is_folder(name):
            listed[file_key(name)] = True
            continue
        for inner in files.walk(name):
            # Excel leaves a lock file, ~$name.xlsx, beside an open workbook.
            if not inner.rpartition("/")[2].startswith("~$"):
                listed.setdefault(inner, False)
    return listed


def archive_warnings(files: Iterable[DataFile]) -> tuple[Wording, ...]:
    """Names the archives that lie unopened in a folder or in another archive."""
    notes = Notes()
    for file in files:
        if file.is_unopened_archive:
            notes.add(Text("Archives that were not named were not opened. Name a zip to read it"), file.name)
    return notes.warnings()


def _is_skipped(name: str, skip: Sequence[str]) -> bool:
    """`skip` holds names of files or folders, whole or from any folder on, and `*` stands for anything."""
    patterns = (file_key(entry).lower().replace("[", "[[]") for entry in skip)
    return any(fnmatchcase(f"/{name.lower()}/", f"*/{pattern.lstrip('/')}/*") for pattern in patterns)


def _with_progress(listed: list[tuple[str, bool]]) -> Iterator[tuple[str, bool]]:
    from rich.console import Console
    from rich.progress import track

    yield from track(listed, description="Reading site data", console=Console(stderr=True), transient=True)


def _read(name: str, content: bytes, readers: Iterable[tuple[str, Reader]], encoding: str | None) -> DataFile:
    for plugin, reader in readers:
        if name.lower().endswith(tuple(suffix.lower() for suffix in reader.suffixes)):
            reading = _by_plugin(plugin, reader, name, content)
            if reading is not None:
                return _holding(name, replace(reading, format=reading.format or reader.id))
    guesses: list[Wording] = []
    if is_drawing(name, content):
        drawing = read_dxf(name, content, encoding, guesses)
        return DataFile(name=name, drawing=drawing, warnings=(*guesses,))
    if content.startswith((ZIP_MARK, XLS_MARK)):
        sheets, notes = workbook_sheets(content, name), Notes()
        for sheet in sheets:
            if sheet.hidden and sheet.rows:
                notes.add(Text("Hidden sheets are read only where sheet names them"), sheet.name)
        return DataFile(name=name, sheets=sheets, warnings=notes.warnings(name))
    suffix = PurePosixPath(name).suffix.lower()
    limits.check_limit(name, len(content), limits.XML_BYTES if suffix == ".xml" else limits.TEXT_BYTES, "bytes")
    text = decode_text(content, name, encoding=encoding, warnings=guesses)
    if not text.strip():
        raise InputError(f"{name}: the file is empty.")
    if suffix == ".xml" or _XML_START.match(text):
        # Element names that read as Japanese words prove the guess right.
        reading = read_xml(text, name)
        return DataFile(name=name) if reading is None else _holding(name, reading)
    if (reading := read_ags(text, name)) is not None:
        return _holding(name, reading, guesses)
    if suffix == ".ags":
        raise InputError(f'{name}: it has no line that begins a group, such as "GROUP","PROJ" or "**PROJ".')
    table = gauge_sheet(text, name) or delimited_sheet(text, name)
    return DataFile(name=name, sheets=(table,), warnings=() if JMA_STAMP in text else (*guesses,))


def _by_plugin(plugin: str, reader: Reader, name: str, content: bytes) -> Reading | None:
    try:
        reading = reader.read(name, content)
        if not isinstance(reading, Reading | None):
            raise TypeError(f"it returned an object of type {type(reading).__name__}")
    except ShosaError:
        raise
    except Exception as error:
        raise PluginError(f"Plugin '{plugin}' failed to read {name} as {reader.id}: {error!r}") from error
    return reading


def _holding(name: str, reading: Reading, guesses: Sequence[Wording] = ()) -> DataFile:
    return DataFile(name=name, reading=with_source(reading, name), warnings=(*guesses, *reading.warnings))


def with_source(reading: Reading, name: str) -> Reading:
    """The reading with each hole marked as coming from the file `name`."""
    return replace(
        reading,
        boreholes=tuple(replace(hole, source=name) for hole in reading.boreholes),
        additions=tuple(replace(hole, source=name) for hole in reading.additions),
    )
