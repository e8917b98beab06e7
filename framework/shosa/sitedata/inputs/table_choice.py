"""The keys that choose the columns and rows of a table."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from shosa.base.errors import InputError, suggest
from shosa.checks import InputContext, Text, Wording, entry
from shosa.sitedata.delivery import DataFile
from shosa.sitedata.inputs.source import ColumnName, FileSource
from shosa.sitedata.spelling import folded, is_blank
from shosa.sitedata.tables.numbers import possible_values
from shosa.sitedata.tables.sheets import Row, Sheet
from shosa.sitedata.tables.table import Table, Wanted, headings_shown, likely_header


class TableChoice(FileSource):
    """What the inputs that are read from tables share."""

    columns: Mapping[str, ColumnName] = entry(
        Text("Table columns"), default={}, help="For each value of a row, a heading or a number from 1."
    )
    units: Mapping[str, str] = entry(
        Text("Units"), default={}, help="For each value of a row, where its heading has none."
    )
    where: Mapping[str, str | float | tuple[str | float, ...]] = entry(
        Text("Rows to use"), default={}, help="By heading, the value or values that a row must have."
    )

    def _check_names(self, known: Iterable[str]) -> None:
        known = set(known)
        for key in (*self.columns, *self.units):
            if key not in known:
                raise InputError(f"a row has no value '{key}'. {suggest(key, known)}")

    def _rows_where(self, table: Table, rows: list[Row]) -> list[Row]:
        for heading, allowed in self.where.items():
            column = table.column(Wanted(heading, chosen=heading))
            choices = allowed if isinstance(allowed, tuple) else (allowed,)
            rows = [row for row in rows if is_filled(table, row, column) and _is_among(row.cell(column), choices)]
        return rows

    def _only_table(
        self, context: InputContext, warnings: list[Wording], table_in: Callable[[Sheet], Table | None], needs: str
    ) -> Table:
        """The one sheet of the files in which `table_in` finds a table. `needs` names its columns for a message."""
        return self._table_among(self._data_files(context, warnings), warnings, table_in, needs)

    def _table_among(
        self, files: list[DataFile], warnings: list[Wording], table_in: Callable[[Sheet], Table | None], needs: str
    ) -> Table:
        sheets = [(file, sheet) for file in files for sheet in file.chosen_sheets(self.sheet) if sheet.rows]
        found = [(file, table) for file, sheet in sheets if (table := table_in(sheet))]
        if len(found) > 1:
            places = ", ".join(table.sheet.place for _, table in found[:10])
            raise InputError(f"several tables fit: {places}. Name one file, and give sheet if it has several.")
        if not found:
            shown = headings_shown(likely_header(sheets[0][1])) if sheets else ""
            raise InputError(f"no table in {', '.join(self.files or ())} has {needs}. Give columns. {shown}")
        file, table = found[0]
        if unused := [other.name for other in files if other.named and other is not file]:
            raise InputError(f"{unused[0]}: it has no table with {needs}. Name only {file.name}.")
        warnings += file.warnings
        return table


def is_filled(table: Table, row: Row, column: int) -> bool:
    """Whether the row has a value in the column. If not, the table notes that it was left out."""
    if is_blank(row.cell(column)):
        decision = Text("Rows with a blank in '{column}' were left out", column=table.header.cell(column))
        table.notes.add(decision, str(row.number))
    return not is_blank(row.cell(column))


def _is_among(cell: str, choices: Sequence[str | float]) -> bool:
    numbers = possible_values(cell).values()
    return any(folded(cell) == folded(choice) if isinstance(choice, str) else choice in numbers for choice in choices)
