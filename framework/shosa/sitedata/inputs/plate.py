"""The readings of a settlement plate as an input."""

import datetime
from itertools import pairwise
from typing import Annotated, Any, Self, TypeAlias

from pydantic import BeforeValidator, GetJsonSchemaHandler, PrivateAttr, ValidationInfo, model_validator
from pydantic_core import CoreSchema

from shosa.base.errors import InputError
from shosa.checks import InputContext, Length, Text, Unit, Wording, entry
from shosa.sitedata.formats.plate_tables import PLATE_COLUMNS, PlateOptions, PlateReading, plate_readings, plate_table
from shosa.sitedata.inputs.source import Name
from shosa.sitedata.inputs.table_choice import TableChoice
from shosa.sitedata.notes import Notes
from shosa.sitedata.plate import PlateRecord
from shosa.sitedata.spelling import plain
from shosa.sitedata.tables.dates import DateOrder, parse_date

# More than any fill has sunk, so a larger reading is in another unit.
_LARGEST_SETTLEMENT = 20.0
_NOTABLE_RISE = 0.1


def _as_date(typed: Any) -> Any:
    if isinstance(typed, str):
        return parse_date(plain(typed), None)
    if not isinstance(typed, datetime.date):
        raise ValueError("must be a date, such as 2024-07-25")
    return typed


_Date: TypeAlias = Annotated[datetime.date, BeforeValidator(_as_date)]
_Rows: TypeAlias = tuple[tuple[Annotated[float, Unit("day")], Length], ...]


class PlateInput(TableChoice):
    """Rows of [day, settlement], or `{ files = [...] }`. `data` holds at least two readings, in order of time."""

    values: _Rows | None = entry(
        Text("Settlement readings"), default=None, help="In place of files: [day, settlement] of each."
    )
    plate: Name | None = entry(
        Text("Settlement plate"), default=None, help="Its name in a column of plates, or the heading of its own column."
    )
    day_zero: _Date | None = entry(
        Text("Date of day 0"), default=None, help="Dates are counted from it, or else from the first reading."
    )
    date_order: DateOrder | None = entry(
        Text("Order of dates"), default=None, help="Needed only where dates such as 01/02/2024 leave it in doubt."
    )

    _data: PlateRecord | None = PrivateAttr(default=None)

    @property
    def data(self) -> PlateRecord:
        """The readings, in days and m."""
        if self._data is None:
            raise InputError("the plate has no readings.")
        return self._data

    def describe(self) -> Text:
        """What the report's list of inputs shows."""
        return self.data.describe()

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: CoreSchema, handler: GetJsonSchemaHandler, /) -> dict[str, Any]:
        return {"anyOf": [handler(schema), {"type": "array"}]}

    @model_validator(mode="before")
    @classmethod
    def _rows_alone(cls, typed: Any) -> Any:
        return {"values": typed} if isinstance(typed, list | tuple) else typed

    @model_validator(mode="after")
    def _read_plate(self, info: ValidationInfo) -> Self:
        if self._data is None:
            self.exactly_one("files", "values")
            context = InputContext.of(info)
            self._data = self._once(context, PlateRecord, lambda warnings: self._read(context, warnings))
        return self

    def _read(self, context: InputContext, warnings: list[Wording]) -> PlateRecord:
        if self.values is not None:
            if idle := sorted(self.model_fields_set - {"values", "day_zero", "plate"}):
                raise InputError(f"{idle[0]} applies to files, not to typed values.")
            typed = [PlateReading(f"reading {number}", *row) for number, row in enumerate(self.values, start=1)]
            return self._record(typed, warnings)
        self._check_names(PLATE_COLUMNS)
        options = PlateOptions(plate=self.plate, columns=self.columns, units=self.units, date_order=self.date_order)
        needs = "a column of days or dates, and one of settlement or of the plate that plate names"
        table = self._only_table(context, warnings, lambda sheet: plate_table(sheet, options, self.decimal), needs)
        readings = plate_readings(table, self._rows_where(table, list(table.rows())), options)
        warnings += table.notes.warnings(table.sheet.place)
        return self._record(readings, warnings)

    def _record(self, readings: list[PlateReading], warnings: list[Wording]) -> PlateRecord:
        notes, day_zero = Notes(), self.day_zero
        dates = [reading.time.date() for reading in readings if isinstance(reading.time, datetime.datetime)]
        if dates and day_zero is None:
            day_zero = min(dates)
            notes.add(Text("With no day_zero, days were counted from the first reading"), str(day_zero))
        by_day: dict[float, PlateReading] = {}
        for reading in readings:
            if abs(reading.settlement) > _LARGEST_SETTLEMENT:
                raise InputError(f"{reading.place}: no plate settles {reading.settlement:g} m. Check the unit.")
            first = by_day.setdefault(_days(reading.time, day_zero), reading)
            if first.settlement != reading.settlement:
                raise InputError(f"{reading.place}: its time is that of {first.place}, but not its settlement.")
        if len(by_day) < 2:
            raise InputError("a plate needs readings at two times or more.")
        days = sorted(by_day)
        settlements = [by_day[day].settlement for day in days]
        notable = _NOTABLE_RISE * (max(settlements) - min(settlements))
        for day, (earlier, later) in zip(days[1:], pairwise(settlements), strict=True):
            if earlier - later > notable:
                decision = Text("The plate rises sharply. Look for unloading, a reset or a slip of the pen on day")
                notes.add(decision, f"{day:g}")
        warnings += notes.warnings()
        return PlateRecord(days=tuple(days), settlements=tuple(settlements), day_zero=day_zero, name=self.plate or "")


def _days(time: float | datetime.datetime, day_zero: datetime.date | None) -> float:
    if not isinstance(time, datetime.datetime):
        return time
    return (time - datetime.datetime.combine(day_zero or time.date(), datetime.time())) / datetime.timedelta(1)
