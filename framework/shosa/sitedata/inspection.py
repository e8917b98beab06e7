"""What Shosa reads from some files, with no project."""

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, field
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from shosa.base.errors import InputError
from shosa.base.files import DiskFiles
from shosa.checks import InputContext, Registry, Text, Wording
from shosa.sitedata.delivery import DataFile, read_files, with_source
from shosa.sitedata.formats.log_tables import LOG_TABLE, read_log_table
from shosa.sitedata.formats.rain_tables import RainDays, RainOptions, read_rain_table
from shosa.sitedata.logs import joined, tidied, uniquely_named
from shosa.sitedata.model import Borehole, Site
from shosa.sitedata.notes import Notes
from shosa.sitedata.penetration import DEFAULT_REFUSAL_CAP
from shosa.sitedata.placing import Alignment, in_metres, with_chainages
from shosa.sitedata.rain_record import RainRecord, days_of, joined_record
from shosa.sitedata.rainfall import RainfallSeries
from shosa.sitedata.reading import Reading
from shosa.sitedata.spelling import folded
from shosa.sitedata.tables.dates import DateOrder
from shosa.sitedata.tables.numbers import DecimalMark
from shosa.sitedata.tables.table import likely_header


@dataclass(frozen=True, kw_only=True)
class InspectedFile:
    """`format` is None for a file that is no site data. `headings` are those of a table that is no log or rainfall."""

    name: str
    format: str | None = None
    headings: tuple[str, ...] = ()
    rows: int | None = None


@dataclass(frozen=True, kw_only=True)
class Inspection:
    """`summary` counts the records as the files hold them; `site` is what a check would get from them."""

    summary: dict[str, float]
    site: Site
    rainfall: RainfallSeries | None
    files: tuple[InspectedFile, ...]
    warnings: tuple[Wording, ...]
    problems: tuple[str, ...]

    def to_json(self) -> str:
        """What `shosa inspect --json` prints."""
        rain = self.rainfall and {
            "station": self.rainfall.station,
            "start": self.rainfall.start.isoformat(),
            "end": self.rainfall.end.isoformat(),
            "amounts": self.rainfall.amounts,
        }
        data = {
            "format": 1,
            "summary": self.summary,
            "problems": self.problems,
            "warnings": [str(text) for text in self.warnings],
            "files": [asdict(file) for file in self.files],
            "boreholes": self.site.boreholes,
            "rainfall": rain,
        }
        return json.dumps(data, ensure_ascii=False, allow_nan=False, default=_fields)


def inspect_site_data(
    paths: str | PathLike[str] | Iterable[str | PathLike[str]],
    *,
    route: Sequence[str] = (),
    crs: str | None = None,
    refusal_cap: float = DEFAULT_REFUSAL_CAP,
    skip: Sequence[str] = (),
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
    unit: str | None = None,
    station: str | None = None,
    column: str | int | None = None,
    date_order: DateOrder | None = None,
    registry: Registry | None = None,
    progress: bool = False,
) -> Inspection:
    """Read files and folders. The options are the keys of a project file; `route` names boreholes.

    A file that cannot be read is listed under `problems`. Raises `InputError` if no file can be.
    """
    names = [fspath(path) for path in ([paths] if isinstance(paths, str | PathLike) else paths)]
    context = InputContext(files=DiskFiles(Path()), registry=registry or Registry(), progress=progress)
    options = RainOptions(unit=unit, station=station, column=column, date_order=date_order, decimal=decimal)
    found = _Contents()
    for file in read_files(context, names, skip=skip, encoding=encoding):
        try:
            found.add(file, sheet, options)
        except InputError as error:
            found.problems.append(str(error))
    if not any(file.format for file in found.files):
        raise InputError(*found.problems or [f"There is no site data in {', '.join(names)}."])
    record = None
    try:
        record = joined_record(found.rain) if found.rain else None
    except InputError as error:
        found.problems.append(str(error))
    site = _site(found, Alignment(route=route, crs=crs), refusal_cap)
    return Inspection(
        summary=_site_summary(found.readings) | _rain_summary(record),
        site=site,
        rainfall=record.series if record else None,
        files=tuple(found.files),
        warnings=(*found.warnings, *(record.warnings if record else ())),
        problems=tuple(found.problems),
    )


@dataclass
class _Contents:
    files: list[InspectedFile] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    rain: list[RainDays] = field(default_factory=list)
    warnings: list[Wording] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    def add(self, file: DataFile, sheet_name: str | None, options: RainOptions) -> None:
        if file.problem:
            raise InputError(file.problem)
        if file.reading:
            self.files.append(InspectedFile(name=file.name, format=file.reading.format))
            if file.reading.rainfall and file.reading.rainfall.amounts:
                self.rain.append(days_of(file.reading.rainfall, file.name))
            else:
                self.readings.append(file.reading)
        elif not file.sheets:
            self.files.append(InspectedFile(name=file.name))
        self.warnings += file.warnings
        for sheet in file.chosen_sheets(sheet_name):
            if days := read_rain_table(sheet, options):
                self.rain.append(days)
                self.files.append(InspectedFile(name=sheet.place, format="daily rainfall"))
            elif reading := read_log_table(sheet, options.decimal):
                self.readings.append(with_source(reading, file.name))
                self.warnings += reading.warnings
                self.files.append(InspectedFile(name=sheet.place, format=LOG_TABLE))
            elif header := likely_header(sheet):
                rows = sum(row.number > header.number for row in sheet.rows)
                self.files.append(InspectedFile(name=sheet.place, format="table", headings=(*header.cells,), rows=rows))


def _site(found: _Contents, alignment: Alignment, cap: float) -> Site:
    notes = Notes()
    logs = [hole for reading in found.readings for hole in reading.boreholes]
    holes = joined(logs, (hole for reading in found.readings for hole in reading.additions), notes)
    holes = [tidied(hole, {}, cap, notes) for hole in uniquely_named(holes, notes)]
    found.warnings += notes.warnings()
    try:
        holes = with_chainages(*in_metres(holes, alignment), 0.0, found.warnings)
    except InputError as error:
        if alignment.route or alignment.crs:
            raise
        found.warnings.append(Text("The boreholes have no chainages: {cause}", cause=str(error)))
    return Site(boreholes=tuple(holes))


def _site_summary(readings: Sequence[Reading]) -> dict[str, float]:
    if not readings:
        return {}
    logs = [hole for reading in readings for hole in reading.boreholes]
    records: list[Borehole] = [*logs, *(hole for reading in readings for hole in reading.additions)]
    tabled = {folded(hole.name) for reading in readings if reading.format == LOG_TABLE for hole in reading.additions}
    tests = [test for hole in records for test in hole.spt_tests]
    blows = math.fsum(_recorded(test.blows for test in tests))
    return {
        "boreholes": len(logs) + len(tabled - {folded(hole.name) for hole in logs}),
        "layers": sum(len(hole.layers) for hole in records),
        "spt_tests": len(tests),
        "total_blows": int(blows) if blows.is_integer() else blows,
        "total_penetration": round(math.fsum(_recorded(test.penetration for test in tests)), 6),
        "qu_tests": sum(test.kind == "unconfined" for hole in records for test in hole.lab_strengths),
        "triaxial_tests": sum(test.kind == "triaxial" for hole in records for test in hole.lab_strengths),
    }


def _rain_summary(record: RainRecord | None) -> dict[str, float]:
    if record is None:
        return {}
    amounts = list(_recorded(record.series.amounts))
    return {
        "days": record.listed_days,
        "missing_days": record.listed_days - len(amounts),
        "unlisted_days": len(record.series.amounts) - record.listed_days,
        "total_rainfall": round(math.fsum(amounts), 6),
        "largest_day": max(amounts, default=0.0),
    }


def _recorded(values: Iterable[float | None]) -> Iterator[float]:
    return (value for value in values if value is not None and value >= 0)


def _fields(record: Any) -> dict[str, Any] | str:
    if isinstance(record, Text):
        return str(record)
    return {name: getattr(record, name) for name in record.__slots__}
