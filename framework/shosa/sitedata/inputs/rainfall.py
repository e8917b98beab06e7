"""A daily rainfall record as an input."""

from typing import Self

from pydantic import PrivateAttr, ValidationInfo, model_validator

from shosa.base.errors import InputError
from shosa.checks import InputContext, Text, Wording, entry
from shosa.sitedata.formats.rain_tables import RainDays, RainOptions, read_rain_table
from shosa.sitedata.inputs.source import ColumnName, FileSource, Name
from shosa.sitedata.notes import Notes
from shosa.sitedata.rain_record import days_of, joined_record
from shosa.sitedata.rainfall import RainfallSeries
from shosa.sitedata.tables.dates import DateOrder
from shosa.sitedata.tables.table import headings_shown, likely_header


class RainfallInput(FileSource):
    """`{ files = [...] }` of daily rainfall. A subclass may add keys that take the place of `files`."""

    unit: str | None = entry(
        Text("Unit"), default=None, help='Of the amounts, where the heading has none: "mm", "in" or "0.1 mm".'
    )
    station: Name | None = entry(Text("Rain gauge"), default=None, help="The station, where a file holds several.")
    column: ColumnName | None = entry(
        Text("Table column"), default=None, help="The heading of the amounts, or the number of their column."
    )
    date_order: DateOrder | None = entry(
        Text("Order of dates"), default=None, help="Needed only where dates such as 01/02/2024 leave it in doubt."
    )

    _series: RainfallSeries | None = PrivateAttr(default=None)

    @property
    def series(self) -> RainfallSeries:
        """The joined record, in mm."""
        if self._series is None:
            raise InputError("files: name the files of daily rainfall.")
        return self._series

    @model_validator(mode="after")
    def _read_files(self, info: ValidationInfo) -> Self:
        if self._series is None and (self.files is not None or type(self) is RainfallInput):
            context = InputContext.of(info)
            self._series = self._once(context, RainfallSeries, lambda warnings: self._read(context, warnings))
        return self

    def _read(self, context: InputContext, warnings: list[Wording]) -> RainfallSeries:
        options = RainOptions(
            unit=self.unit, station=self.station, column=self.column, date_order=self.date_order, decimal=self.decimal
        )
        parts: list[RainDays] = []
        notes = Notes()
        for file in self._data_files(context, warnings):
            sheets = file.chosen_sheets(self.sheet)
            found = [days for sheet in sheets if (days := read_rain_table(sheet, options))]
            if file.reading and file.reading.rainfall and file.reading.rainfall.amounts:
                found.append(days_of(file.reading.rainfall, file.name))
            if found:
                parts += found
                warnings += file.warnings
            elif file.named:
                shown = headings_shown(likely_header(sheets[0])) if sheets else ""
                raise InputError(f"{file.name}: it has no columns of dates and daily rainfall. Give column. {shown}")
            for sheet in sheets:
                if sheet.rows and all(days.place != sheet.place for days in found):
                    notes.add(Text("Tables without the columns needed were passed over"), sheet.place)
        if not parts:
            raise InputError(f"there is no daily rainfall in {', '.join(self.files or ())}.")
        record = joined_record(parts)
        warnings += (*record.warnings, *notes.warnings())
        return record.series
