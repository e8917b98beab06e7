"""The tests of one property as an input, typed or from any files."""

import builtins
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, PrivateAttr, ValidationInfo, model_validator

from shosa.base.errors import InputError
from shosa.base.units import conversion_factor, to_number
from shosa.checks import InputContext, Length, Origin, Text, Wording, entry
from shosa.sitedata.formats.log_tables import hole_names
from shosa.sitedata.inputs.borehole_tests import Found
from shosa.sitedata.inputs.row_value import RowValue
from shosa.sitedata.inputs.table_source import TableSource
from shosa.sitedata.model import SoilTest
from shosa.sitedata.notes import Notes
from shosa.sitedata.properties import SOIL_PROPERTIES, SoilProperty
from shosa.sitedata.reading import Reading
from shosa.sitedata.tables.headings import names_of
from shosa.sitedata.tables.table import Table, Wanted

_PLACE = (
    RowValue("borehole", None, required=False),
    RowValue("depth", "m", aliases=("top", "上端深度", "samp top"), required=False),
)
_KEYS_OF_TYPED_VALUES = {"property", "values", "unit", "depth"}


def _aliases(name: SoilProperty) -> tuple[str, ...]:
    """A density stands for its weight."""
    return tuple(sorted(names_of("bulk_density"))) if name == "unit_weight" else ()


def _as_row(typed: Any) -> Any:
    row = tuple(typed) if isinstance(typed, list | tuple) else (None, typed)
    if len(row) != 2 or isinstance(row[1], bool) or not isinstance(row[1], int | float | str):
        raise ValueError("give a number, or [depth, number]")
    return row


_Typed = Annotated[
    tuple[Length | None, float | str],
    BeforeValidator(_as_row, json_schema_input_type=float | str | tuple[float | str, float | str]),
]


def refuse_unconfined_as_cohesion(origins: Mapping[str, Origin]) -> None:
    """Raises `InputError` where a stress from tests of q_u is chained into a key that takes half of it."""
    for key, origin in origins.items():
        tests = (given for _, given in origin.inputs if isinstance(given, SoilTestsInput))
        is_stress = origin.result.values[origin.name].unit.startswith("kPa")
        is_unconfined = is_stress and any(given.property == "unconfined_strength" for given in tests)
        if is_unconfined and ("cohesion" in key or "undrained_strength" in key):
            raise InputError(
                f"{key}: check '{origin.result.id}' gives q_u, which is twice c_u. "
                'Give it property = "undrained_strength".'
            )


class SoilTestsInput(TableSource):
    """`{ property = "…", files = [...] }`, or `values` typed in. `data` holds the tests that the other keys choose."""

    property: SoilProperty = entry(Text("Soil property"))
    values: tuple[_Typed, ...] | None = entry(
        Text("Test results"), default=None, help="In place of files: numbers, or [depth, number] of each test."
    )

    _data: tuple[SoilTest, ...] | None = PrivateAttr(default=None)

    @builtins.property
    def data(self) -> tuple[SoilTest, ...]:
        """At least one test, each in the unit that `SOIL_PROPERTIES` gives."""
        return self._data or ()

    def describe(self) -> Text:
        """What the report's list of inputs shows."""
        return Text("{label}: {count} tests", label=SOIL_PROPERTIES[self.property].label, count=len(self.data))

    @model_validator(mode="after")
    def _read_tests(self, info: ValidationInfo) -> Self:
        if self._data is not None:
            return self
        self.exactly_one("files", "values")
        about = SOIL_PROPERTIES[self.property]
        tests = []
        for place, row in self._typed() if self.files is None else self._from_files(InputContext.of(info)):
            value = row.pop(self.property)
            if not about.allows(value):
                raise InputError(
                    f"{place}: {self.property} cannot be {f'{value:g} {about.unit}'.strip()}. It lies between "
                    f"{about.possible[0]:g} and {about.possible[1]:g}. Check the unit, or leave the value out."
                )
            if (row.get("depth") or 0) < 0:
                raise InputError(f"{place}: the test needs a depth below the ground, as a positive number.")
            tests.append(SoilTest(value=value, **row))
        self._data = tuple(tests)
        return self

    def _typed(self) -> list[Found]:
        if idle := sorted(self.model_fields_set - _KEYS_OF_TYPED_VALUES):
            raise ValueError(f"{idle[0]} applies to files, not to typed values")
        unit = SOIL_PROPERTIES[self.property].unit
        factor = 1.0 if self.unit is None else conversion_factor(self.unit, unit)
        found: list[Found] = []
        for number, (depth, typed) in enumerate(self.values or (), start=1):
            if depth is None and self.depth is not None:
                raise ValueError(f"depth cannot choose values[{number}], which has none. Write [depth, number]")
            has_unit = isinstance(typed, str) and not typed.strip().replace(".", "").isdigit()
            value = to_number(typed, unit) * (1.0 if has_unit else factor)
            if self._in_depth(depth):
                found.append((f"values[{number}]", {self.property: value, "depth": depth}))
        if not found:
            raise ValueError("values: there is no test" + (" within depth" if self.depth else ""))
        return found

    def _from_files(self, context: InputContext) -> list[Found]:
        # `column` and `unit` speak of the property, though a row has a hole and a depth as well.
        columns, units = dict(self.columns), dict(self.units)
        if self.column is not None:
            columns[self.property] = self.column
        if self.unit is not None:
            units[self.property] = self.unit
        source = self.model_copy(update={"column": None, "unit": None, "columns": columns, "units": units})
        fields = (*_PLACE, RowValue(self.property, SOIL_PROPERTIES[self.property].unit, _aliases(self.property)))
        return [(place, dict(row)) for place, row in source.read(context, fields, paired=False)]

    def _from_table(
        self, table: Table, fields: Sequence[RowValue], paired: bool, holes: dict[str, str]
    ) -> Iterator[Found]:
        """A table of many properties has samples that were not tested for this one."""
        optional = [replace(field, required=False) for field in fields] if table.header.number else fields[-1:]
        if self.property == "consolidation_coefficient" and self.property not in self.units:
            # Its usual units are hundreds of times apart.
            at = table.column(self._wanted(fields)[-1]) if table.header.number else 0
            if not table.stated_unit(at):
                raise InputError(f'{table.sheet.place}: c_v has no unit. Give one, such as unit = "cm2/day".')
        rows, column = list(table.rows()), table.find(Wanted("borehole", chosen=self.columns.get("borehole")))
        names = [""] * len(rows) if column is None else hole_names(table, column, rows)
        hole_in_row = {str(row.number): name for row, name in zip(rows, names, strict=True)}
        for place, found in super()._from_table(table, optional, paired, holes):
            number = place.rpartition(" ")[2]
            if self.property in found:
                yield place, found | {"borehole": hole_in_row[number]}
            else:
                table.notes.add(Text("Rows with no value were left out"), number)

    def _from_boreholes(
        self, logs: Sequence[Reading], fields: Sequence[RowValue], notes: Notes, warnings: list[Wording]
    ) -> Iterator[Found]:
        if self.where or self.units or self.columns:
            raise InputError("where, column and unit apply to tables. Choose tests by boreholes, depth and soil.")
        return self._test_rows(
            logs, (self.property, "borehole", "depth", "level", "soil"), self.property, notes, warnings
        )
