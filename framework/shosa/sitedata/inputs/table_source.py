"""Taking values from the columns of tables, or else handing the files to `BoreholeTests`."""

from collections.abc import Iterator, Sequence

from shosa.base.errors import InputError, suggest
from shosa.base.units import conversion_factor
from shosa.checks import InputContext, Text, Wording, entry
from shosa.sitedata.delivery import DataFile
from shosa.sitedata.formats.log_tables import hole_names, spt_in_cell
from shosa.sitedata.inputs.borehole_tests import TESTED, BoreholeTests, Found
from shosa.sitedata.inputs.row_value import RowValue
from shosa.sitedata.inputs.source import ColumnName
from shosa.sitedata.inputs.table_choice import TableChoice, is_filled
from shosa.sitedata.model import SoilClass
from shosa.sitedata.notes import Notes
from shosa.sitedata.penetration import with_n_value
from shosa.sitedata.properties import SOIL_PROPERTIES
from shosa.sitedata.reading import Reading
from shosa.sitedata.soils import chosen_class, classify
from shosa.sitedata.spelling import folded, is_blank
from shosa.sitedata.tables.headings import heading_key
from shosa.sitedata.tables.sheets import Row, Sheet
from shosa.sitedata.tables.table import Table, Wanted, header_of, headings_shown, is_numbers, likely_header
from shosa.sitedata.tables.unread import note_unread

_OTHER_STRENGTH = {
    "unconfined_strength": "undrained_strength",
    "undrained_strength": "unconfined_strength",
    "cohesion": "unconfined_strength",
}
_NEVER_NEGATIVE = (*TESTED, "thickness")


class TableSource(TableChoice, BoreholeTests):
    """`{ files = [...] }` in place of a typed list."""

    column: ColumnName | None = entry(Text("Table column"), default=None, help="A heading, or a number from 1.")
    unit: str | None = entry(Text("Unit"), default=None, help="Of the column, where its heading has none.")

    def read(self, context: InputContext, fields: tuple[RowValue, ...], *, paired: bool) -> list[Found]:
        """The chosen rows, each with its place in the files, in the units of `fields`."""
        names = [field.name for field in fields]
        if len(fields) > 1 and (self.column is not None or self.unit is not None):
            raise InputError(f'rows have several values: write columns = {{ {names[0]} = "…" }}, and units likewise.')
        self._check_names({*names, "borehole", "depth", "soil"})
        return self._once(context, (fields, paired), lambda warnings: self._found(context, fields, paired, warnings))

    def _found(
        self, context: InputContext, fields: Sequence[RowValue], paired: bool, warnings: list[Wording]
    ) -> list[Found]:
        notes, files = Notes(), self._data_files(context, warnings)
        logs = [file.reading for file in files if file.reading]
        tables = [(file, table) for file in files if not file.reading and (table := self._table(file, fields, notes))]
        warnings += [
            text for file in (*(f for f in files if f.reading), *(f for f, _ in tables)) for text in file.warnings
        ]
        if logs and tables:
            raise InputError(
                f"both boreholes and the table {tables[0][0].name} give these values, perhaps the same ones. "
                "Name one of them, or skip the other."
            )
        if not logs and not tables:
            wanted = self._wanted([field for field in fields if field.required])[0]
            raise InputError(f"no file in {', '.join(self.files or ())} has a column headed {wanted}.")
        found = list(self._from_boreholes(logs, fields, notes, warnings)) if logs else []
        holes: dict[str, str] = {}
        for _, table in tables:
            found += self._from_table(table, fields, paired, holes)
            warnings += table.notes.warnings(table.sheet.place)
        for name in (self.boreholes or ()) if tables else ():
            if folded(name) not in holes:
                raise InputError(f"boreholes: there is no borehole '{name}'. {suggest(name, holes.values())}")
        if not found:
            chosen = [key for key in ("boreholes", "depth", "soil", "where") if getattr(self, key)]
            advice = f" that meet {' and '.join(chosen)}" if chosen else ""
            raise InputError(f"there are no values of {fields[-1].name}{advice} in {', '.join(self.files or ())}.")
        warnings += notes.warnings()
        return found

    def _wanted(self, fields: Sequence[RowValue]) -> list[Wanted]:
        return [Wanted(field.name, field.aliases, self.columns.get(field.name, self.column)) for field in fields]

    def _table(self, file: DataFile, fields: Sequence[RowValue], notes: Notes) -> Table | None:
        wanted = self._wanted([field for field in fields if field.required])
        sheets = [sheet for sheet in file.chosen_sheets(self.sheet) if sheet.rows]
        if len(sheets) == 1 and file.named and is_numbers(sheets[0].rows[0]):
            return self._headless(sheets[0], wanted)
        headed = [(sheet, index) for sheet in sheets if (index := header_of(sheet, wanted)) is not None]
        if len(headed) > 1:
            raise InputError(f"{file.name}: the sheets {', '.join(s.name for s, _ in headed)} all fit. Give sheet.")
        if headed:
            return Table(*headed[0], self.decimal)
        if file.named and not sheets:
            raise InputError(f"{file.name}: it is not a table, a borehole log or a laboratory summary.")
        if file.named:
            header = likely_header(sheets[0])
            absent = next((column for column in wanted if not (header and column.matches(header.cells))), wanted[0])
            key = "column" if len(fields) == 1 else f"columns.{absent.name}"
            raise InputError(f"{sheets[0].place}: no column is headed {absent}. {headings_shown(header)} Give {key}.")
        if sheets:
            notes.add(Text("Tables without the columns needed were passed over"), file.name)
        return None

    def _headless(self, sheet: Sheet, wanted: Sequence[Wanted]) -> Table:
        numbered = all(isinstance(column.chosen, int) for column in wanted)
        if not numbered and len(sheet.rows[0].cells) != len(wanted):
            raise sheet.error(sheet.rows[0], "the table has no headings. Add them, or give the columns by number.")
        table = Table(sheet, None, self.decimal)
        if not numbered:
            table.notes.add(Text("With no headings, the columns were taken as"), ", ".join(c.name for c in wanted))
        return table

    def _from_table(
        self, table: Table, fields: Sequence[RowValue], paired: bool, holes: dict[str, str]
    ) -> Iterator[Found]:
        columns, absent = [], []
        for order, (field, wanted) in enumerate(zip(fields, self._wanted(fields), strict=True)):
            if not table.header.number and not isinstance(wanted.chosen, int):
                column = order if field.required else None
            else:
                column = table.column(wanted) if field.required or wanted.chosen else table.find(wanted)
            if column is None:
                absent.append(wanted)
            else:
                _refuse_other_strength(table, field.name, column)
                given = self.units.get(field.name, self.unit)
                columns.append((field, column, 1.0 if field.unit is None else table.factor(column, field.unit, given)))
        rows, read = self._chosen_rows(table, holes)
        if absent:
            note_unread(table, rows, read | {column for _, column, _ in columns}, absent)
        for row in rows:
            cells = {field.name: self._cell(table, row, field, column, factor) for field, column, factor in columns}
            values = {name: value for name, value in cells.items() if value is not None}
            blank = [field.name for field in fields if field.required and field.name not in values]
            if not blank:
                yield f"{table.sheet.place}, row {row.number}", values
            elif paired or (values and not set(blank) <= set(TESTED)) or ("thickness" in values):
                raise table.sheet.error(row, f"it has no {blank[0]}. Fill it in, or delete the row.")
            else:
                table.notes.add(Text("Rows with no value were left out"), str(row.number))

    def _cell(self, table: Table, row: Row, field: RowValue, column: int, factor: float) -> object:
        cell = row.cell(column)
        if field.unit is None:
            overridden = field.name == "soil" and chosen_class(cell, self.soil_classes) is not None
            if heading_key(cell) in dict(field.choices) and not overridden:
                return dict(field.choices)[heading_key(cell)]
            return None if is_blank(cell) else self._class_of(cell) if field.name == "soil" else str(cell)
        if field.name == "n_value" and (test := spt_in_cell(table, row, column)) and test.n_value is None:
            test, decision = with_n_value(test, self.refusal_cap)
            if decision:
                table.notes.add(decision, f"{cell} ({row.number})")
            return test.n_value
        value = table.number(row, column, field.unit, factor)
        if value is not None and value < 0 and field.name in _NEVER_NEGATIVE:
            raise table.sheet.error(row, f"{field.name} cannot be {cell}. Leave the cell blank if there is no value.")
        return value

    def _class_of(self, name: str) -> SoilClass:
        key = chosen_class(name, self.soil_classes)
        return classify(name) if key is None else self.soil_classes[key]

    def _chosen_rows(self, table: Table, holes: dict[str, str]) -> tuple[list[Row], set[int]]:
        """The rows, and the columns by which they were chosen."""
        read = {table.column(Wanted(heading, chosen=heading)) for heading in self.where}

        def column_of(name: str, *aliases: str) -> int:
            read.add(column := table.column(Wanted(name, aliases, self.columns.get(name))))
            return column

        rows = list(table.rows())
        if self.boreholes is not None:
            names, chosen = hole_names(table, column_of("borehole"), rows), set(map(folded, self.boreholes))
            holes.update((folded(name), name) for name in names)
            rows = [row for row, name in zip(rows, names, strict=True) if folded(name) in chosen]
        rows = self._rows_where(table, rows)
        if self.soil is not None:
            column = column_of("soil")
            rows = [
                row for row in rows if is_filled(table, row, column) and self._class_of(row.cell(column)) == self.soil
            ]
        if self.depth is not None:
            column = column_of("depth", "top", "上端深度")
            factor = table.factor(column, "m", self.units.get("depth"))
            rows = [
                r for r in rows if is_filled(table, r, column) and self._in_depth(table.number(r, column, "m", factor))
            ]
        return rows, read

    def _from_boreholes(
        self, logs: Sequence[Reading], fields: Sequence[RowValue], notes: Notes, warnings: list[Wording]
    ) -> Iterator[Found]:
        names = [field.name for field in fields if field.required]
        tested = [name for name in SOIL_PROPERTIES if name in names]
        if len(tested) != 1 or not set(names) <= {*tested, "borehole", "chainage", "depth"}:
            raise InputError(f"borehole files do not give {', '.join(names)}. Name a table.")
        if self.where or self.unit or self.units or self.columns:
            raise InputError("where, columns and units apply to tables. Choose tests by boreholes, depth and soil.")
        if self.column is not None and not Wanted(tested[0]).matches([str(self.column)]):
            raise InputError(f"column: borehole files have no column '{self.column}'. Leave it out for {tested[0]}.")
        name, unit = tested[0], SOIL_PROPERTIES[tested[0]].unit
        wanted = next(field.unit for field in fields if field.name == name)
        factor = conversion_factor(unit, wanted or "") if wanted or unit == "%" else 1.0
        rows = self._test_rows(logs, names, name, notes, warnings)
        return ((place, row | {name: row[name] * factor}) for place, row in rows)


def _refuse_other_strength(table: Table, name: str, column: int) -> None:
    """Taking q_u for c_u would double the strength."""
    other, heading = _OTHER_STRENGTH.get(name), table.header.cell(column)
    if other and Wanted(other).matches([heading]):
        problem = f"column '{heading}' holds {other}, but {name} is wanted here, and q_u is twice c_u."
        raise table.sheet.error(table.header, f"{problem} Choose another column, or the input that takes this one.")
