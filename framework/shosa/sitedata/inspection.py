"""What Shosa reads from some files, with no project."""

import json
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, field
from os import PathLike, fspath
from pathlib import Path, PurePosixPath
from typing import Any

from shosa.base.errors import InputError
from shosa.base.files import DiskFiles
from shosa.checks import InputContext, Registry, Text, Wording
from shosa.sitedata.delivery import DataFile, archive_warnings, read_files, with_source
from shosa.sitedata.drawing_layers import InspectedLayer, inspected_layers
from shosa.sitedata.formats.log_tables import LOG_TABLE, read_log_table
from shosa.sitedata.formats.rain_tables import RainDays, RainOptions, read_rain_table
from shosa.sitedata.inputs.surveyed_line import heads_a_line
from shosa.sitedata.joining import distinct, joined
from shosa.sitedata.logs import property_warnings, tidied, uniquely_named
from shosa.sitedata.model import Borehole, Site
from shosa.sitedata.notes import Notes
from shosa.sitedata.penetration import DEFAULT_REFUSAL_CAP
from shosa.sitedata.placing import Alignment, in_metres, with_chainages
from shosa.sitedata.properties import SOIL_PROPERTIES
from shosa.sitedata.rain_record import RainRecord, days_of, joined_record
from shosa.sitedata.rainfall import RainfallSeries
from shosa.sitedata.reading import Reading, note_unread
from shosa.sitedata.spelling import folded
from shosa.sitedata.tables.dates import DateOrder
from shosa.sitedata.tables.headings import parse_heading
from shosa.sitedata.tables.numbers import DecimalMark
from shosa.sitedata.tables.sheets import Sheet
from shosa.sitedata.tables.table import Wanted, headings_shown, likely_header

_OTHER_VALUES = ("load", "settlement", "axial_force", "cohesion", "friction_angle", "saturation", "thickness")


@dataclass(frozen=True, kw_only=True)
class InspectedFile:
    """`format` is None for a file that is no site data. `headings` are those of a table that is no log or rainfall.

    A drawing has `layers`, and the `unit` that was given or that it states.
    """

    name: str
    format: str | None = None
    headings: tuple[str, ...] = ()
    rows: int | None = None
    unit: str | None = None
    layers: tuple[InspectedLayer, ...] = ()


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

    A file that cannot be read is listed under `problems`. Raises `InputError` if nothing is understood.
    """
    names = [fspath(path) for path in ([paths] if isinstance(paths, str | PathLike) else paths)]
    context = InputContext(files=DiskFiles(Path()), registry=registry or Registry(), progress=progress)
    options = RainOptions(unit=unit, station=station, column=column, date_order=date_order, decimal=decimal)
    found = _Contents()
    files = read_files(context, names, skip=skip, encoding=encoding)
    for file in (file for file in files if file.opened):
        try:
            found.add(file, sheet, options)
        except InputError as error:
            found.problems.append(str(error))
    found.warnings += (*archive_warnings(files), *_passed_over(files, found.unknown))
    if not found.understood:
        nothing = f"There is no site data in {', '.join(names)}."
        raise InputError(*found.problems or [nothing, *map(str, found.warnings)])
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
    unknown: list[str] = field(default_factory=list)
    understood: int = 0

    def add(self, file: DataFile, sheet_name: str | None, options: RainOptions) -> None:
        if file.problem:
            raise InputError(file.problem)
        if file.drawing:
            unit = options.unit or file.drawing.unit
            layers = inspected_layers(file.drawing, unit)
            if not layers:
                raise InputError(f"{file.name}: the drawing has no lines in model space.")
            self.files.append(InspectedFile(name=file.name, format="DXF drawing", unit=unit, layers=layers))
            self.warnings += file.warnings
            self.understood += 1
            return
        before = self.understood
        if reading := file.reading:
            self.files.append(InspectedFile(name=file.name, format=reading.format))
            if reading.rainfall and reading.rainfall.amounts:
                self.rain.append(days_of(reading.rainfall, file.name))
                self.understood += 1
            else:
                self.readings.append(reading)
                self.understood += bool(reading.boreholes or reading.additions)
        elif not file.sheets:
            self.files.append(InspectedFile(name=file.name))
        self.warnings += file.warnings
        sheets = file.chosen_sheets(sheet_name)
        unknown = [sheet for sheet in sheets if not self._add_sheet(sheet, options) and sheet.rows]
        if self.understood > before or not file.named:
            self.unknown += [sheet.place for sheet in unknown] if sheets else [file.name] * (self.understood == before)
        elif unknown:
            shown = headings_shown(likely_header(unknown[0]))
            raise InputError(f"{unknown[0].place}: it has no values under a heading that Shosa knows. {shown}")
        else:
            unread = f" It has only {', '.join(reading.unread)}." if reading and reading.unread else ""
            raise InputError(f"{file.name}: there is no site data in it that Shosa reads.{unread}")

    def _add_sheet(self, sheet: Sheet, options: RainOptions) -> bool:
        """Whether anything in it was understood."""
        is_known = False
        if days := read_rain_table(sheet, options):
            self.rain.append(days)
            self.files.append(InspectedFile(name=sheet.place, format="daily rainfall"))
            is_known = True
        elif reading := read_log_table(sheet, options.decimal):
            self.readings.append(with_source(reading, sheet.file))
            self.warnings += reading.warnings
            self.files.append(InspectedFile(name=sheet.place, format=LOG_TABLE))
            is_known = bool(reading.additions)
        elif header := likely_header(sheet):
            rows = sum(row.number > header.number for row in sheet.rows)
            self.files.append(InspectedFile(name=sheet.place, format="table", headings=(*header.cells,), rows=rows))
            is_known = rows > 0 and _heads_known_values(header.cells)
        self.understood += is_known
        return is_known


def _heads_known_values(headings: Sequence[str]) -> bool:
    """Whether a check would find a column by itself. Among strange headings, a letter or two may mean anything."""
    known = {at for name in (*SOIL_PROPERTIES, *_OTHER_VALUES) for at in Wanted(name).matches(headings)}
    if heads_a_line(headings):
        return True
    places = {at for name in ("borehole", "depth", "date") for at in Wanted(name).matches(headings)}
    names = (parse_heading(headings[at]).name for at in known)
    is_spelt_out = any(len(name) > 2 or not name.isascii() or name.lower() == "qu" for name in names)
    return is_spelt_out or (bool(known) and 2 * len(known | places) > sum(map(bool, headings)))


def _passed_over(files: Sequence[DataFile], unknown: Sequence[str]) -> tuple[Wording, ...]:
    notes = Notes()
    for name in unknown:
        notes.add(Text("Nothing that Shosa reads was found in"), name)
    unopened = (file.name for file in files if not file.opened and not file.is_unopened_archive)
    for suffix, count in Counter(PurePosixPath(name).suffix.lower() for name in unopened).most_common():
        notes.add(Text("Files of other kinds were not opened"), f"*{suffix} ({count})")
    return notes.warnings()


def _site(found: _Contents, alignment: Alignment, cap: float) -> Site:
    notes = Notes()
    note_unread(found.readings, notes)
    recorded = uniquely_named(joined(found.readings, notes), notes)
    doubts = property_warnings(recorded)
    holes = [tidied(hole, {}, cap, notes) for hole in recorded]
    found.warnings += (*notes.warnings(), *dict.fromkeys(text for texts in doubts.values() for text in texts))
    try:
        holes = with_chainages(*in_metres(holes, alignment), 0.0, found.warnings)
    except InputError as error:
        if alignment.route or alignment.crs:
            raise
        found.warnings.append(Text("The boreholes have no chainages: {cause}", cause=str(error)))
    return Site(boreholes=tuple(holes), property_warnings=doubts)


def _site_summary(readings: Sequence[Reading]) -> dict[str, float]:
    if not readings:
        return {}
    logs = [hole for reading in readings for hole in reading.boreholes]
    records: list[Borehole] = [*logs, *(hole for reading in readings for hole in reading.additions)]
    tabled = {folded(hole.name) for reading in readings if reading.format == LOG_TABLE for hole in reading.additions}
    # AGS may list one hole in several rows and files.
    listed = [hole for reading in readings if reading.format.startswith("AGS") for hole in reading.boreholes]
    repeats = len(listed) - len(distinct(listed, Notes()))
    tests = [test for hole in records for test in hole.spt_tests]
    blows = math.fsum(_recorded(test.blows for test in tests))
    return {
        "boreholes": len(logs) - repeats + len(tabled - {folded(hole.name) for hole in logs}),
        "layers": sum(len(hole.layers) for hole in records),
        "spt_tests": len(tests),
        "total_blows": int(blows) if blows.is_integer() else blows,
        "total_penetration": round(math.fsum(_recorded(test.penetration for test in tests)), 6),
        "qu_tests": sum(test.kind == "unconfined" for hole in records for test in hole.lab_strengths),
        "triaxial_tests": sum(test.kind == "triaxial" for hole in records for test in hole.lab_strengths),
        "vane_tests": sum(test.property == "vane_strength" for hole in records for test in hole.measurements),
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
