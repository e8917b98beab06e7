"""The keys that every `{ files = [...] }` table has."""

from collections.abc import Callable, Iterable
from typing import Annotated, Any, TypeAlias, TypeVar

from pydantic import BeforeValidator, StrictInt

from shosa.base.errors import InputError
from shosa.checks import InputContext, InputModel, Text, Wording, entry
from shosa.checks.common import as_list
from shosa.sitedata.delivery import DataFile, archive_warnings, read_files
from shosa.sitedata.tables.numbers import DecimalMark

_T = TypeVar("_T")
_MOST_PROBLEMS = 10


def as_name(typed: Any) -> Any:
    """A name typed as a whole number, such as borehole 12, as text."""
    return str(typed) if type(typed) is int else typed


Name: TypeAlias = Annotated[str, BeforeValidator(as_name, json_schema_input_type=str | int)]
Names: TypeAlias = Annotated[tuple[Name, ...], BeforeValidator(as_list, json_schema_input_type=str | list[str | int])]
ColumnName: TypeAlias = str | StrictInt


class FileSource(InputModel):
    """The keys that name files and say how to read them."""

    files: Names | None = entry(Text("Files"), default=None, help="Files or folders, relative to the project file.")
    skip: Names = entry(Text("Files to skip"), default=(), help="Files or folders to leave unread; * matches anything.")
    sheet: Name | None = entry(Text("Sheet"), default=None, help="The sheet of a workbook, where several would fit.")
    encoding: str | None = entry(
        Text("Encoding"), default=None, help="Of files that are not Unicode, such as cp932. Otherwise it is guessed."
    )
    decimal: DecimalMark | None = entry(
        Text("Decimal mark"), default=None, help="Needed only where a table leaves a number such as 1,250 in doubt."
    )

    def _data_files(self, context: InputContext, warnings: list[Wording]) -> list[DataFile]:
        """All the files, or an error: a check never runs on part of them unawares."""
        if not self.files:
            raise InputError("files: name at least one file or folder.")
        found = read_files(context, self.files, skip=self.skip, encoding=self.encoding)
        if unreadable := [file for file in found if file.problem]:
            problems = [str(file.problem) for file in unreadable[:_MOST_PROBLEMS]]
            if len(unreadable) > _MOST_PROBLEMS:
                problems.append(f"{len(unreadable) - _MOST_PROBLEMS} more files cannot be read.")
            if in_folders := [file.name for file in unreadable if not file.named]:
                problems.append(f'To go on without a file, add skip = ["{in_folders[0]}"].')
            raise InputError(*problems)
        # An archive is attached, though not opened, so that a recomputation finds it and warns alike.
        attached = [file.name for file in found if file.is_unopened_archive and not file.packed]
        for name in attached:
            _attach(context, name)
        warnings += archive_warnings(found)
        if attached:
            warnings.append(Text("An unopened archive is attached to the report whole, unless skip names it."))
        # Said of the key, not of the files it matched: a recomputation holds only the files that were read.
        if self.skip:
            warnings.append(Text("These files were skipped on request: {files}.", files=", ".join(self.skip)))
        return [file for file in found if file.opened]

    def _once(self, context: InputContext, purpose: object, read: Callable[[list[Wording]], _T]) -> _T:
        """What `read` gives. Checks that share a source share the work, and each gets the warnings."""
        key = purpose, repr(self)
        if key not in context.memo:
            warnings: list[Wording] = []
            context.memo[key] = read(warnings), warnings
        result: _T = context.memo[key][0]
        _extend_once(context.warnings, context.memo[key][1])
        return result


def _attach(context: InputContext, name: str) -> None:
    try:
        context.files.read(name)
    except InputError as error:
        raise InputError(str(error), f'To go on without it, add skip = ["{name}"].') from None


def _extend_once(warnings: list[Wording], more: Iterable[Wording]) -> None:
    warnings[:] = {str(text): text for text in (*warnings, *more)}.values()
