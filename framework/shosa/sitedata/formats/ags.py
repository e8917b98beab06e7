"""Boreholes from AGS4 and AGS3 files."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from shosa.base.errors import InputError
from shosa.base.units import conversion_factor
from shosa.checks import Text
from shosa.sitedata.formats.ags_groups import Record, ags_version, read_groups
from shosa.sitedata.model import Borehole, LabStrength, Layer, SptTest, WaterLevel
from shosa.sitedata.notes import Notes
from shosa.sitedata.penetration import REFUSAL_BLOWS, TEST_DRIVE
from shosa.sitedata.reading import Reading
from shosa.sitedata.spelling import field_number, is_blank, plain

_RECORD_GROUPS = ("GEOL", "ISPT", "WSTG", "WSTK", "TRIT", "TRIX", "TRIG", "LUCT")
_SPECIMEN = ("SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID", "SPEC_REF", "SPEC_DPTH")
_SEATING_DRIVE_MM = 150
_SEATING_REFUSAL_BLOWS = 25
# "N=50 (6,9/50 for 50mm)" and "50/205", but not "8,25/50,,," where the stroke ends the seating drive.
_BLOWS_FOR = re.compile(r"(?:/|^(?:N\s*=\s*)?)\s*(\d{1,4})\s*(?:blows\s*)?for\s*(\d{1,4})\s*mm(?!\s*/)", re.IGNORECASE)
_BLOWS_OVER = re.compile(r"^(?:N\s*=\s*)?(\d{1,4})\s*/\s*(\d{1,4})\s*(?:mm)?\s*(?:\(|$)", re.IGNORECASE)
_REPORTED_N = re.compile(r"(?:\bN\s*[=>]\s*|^>?)(\d{1,4})\s*(?:\(|$)", re.IGNORECASE)
_SEXAGESIMAL = re.compile(r"(-?)(\d{1,3}):(\d\d?):(\d\d?(?:\.\d*)?)")


def read_ags(text: str, name: str) -> Reading | None:
    """None for text that is not AGS."""
    version = ags_version(text)
    return None if version is None else _AgsFile(name, version).read(text)


def _text(record: Record, *headings: str) -> str:
    return next((text for heading in headings if (text := plain(record.fields.get(heading, "")))), "")


class _AgsFile:
    def __init__(self, name: str, version: int) -> None:
        self._name, self._version, self._notes = name, version, Notes()
        self._place = "LOCA" if version == 4 else "HOLE"

    def read(self, text: str) -> Reading:
        groups = read_groups(text, self._name, (self._place, *_RECORD_GROUPS), self._notes)
        records: dict[str, dict[str, list[Record]]] = {}
        for group in _RECORD_GROUPS:
            for record in groups[group]:
                records.setdefault(self._hole_name(record), defaultdict(list))[group].append(record)
        holes = [self._location(record) for record in groups[self._place]]
        holes = [self._filled(hole, records.pop(hole.name, defaultdict(list))) for hole in holes]
        return Reading(
            format=f"AGS{self._version}",
            boreholes=tuple(holes),
            additions=tuple(self._filled(Borehole(name=name), rows) for name, rows in records.items()),
            warnings=self._notes.warnings(self._name),
        )

    def _hole_name(self, record: Record) -> str:
        name = _text(record, f"{self._place}_ID")
        if not name:
            raise InputError(f"{self._name}, line {record.line}: {self._place}_ID is missing, so the row has no hole.")
        return name

    def _location(self, record: Record) -> Borehole:
        east, north, local_x, local_y, level, depth = (
            self._number(record, f"{self._place}_{heading}", "m")
            for heading in ("NATE", "NATN", "LOCX", "LOCY", "GL", "FDEP")
        )
        # Zero for both coordinates stands for a hole that was not surveyed.
        if not east and not north:
            east, north = (local_x, local_y) if local_x or local_y else (None, None)
            if east is not None:
                self._notes.add(Text("Positions were taken from the local grid"), self._hole_name(record))
        return Borehole(
            name=self._hole_name(record),
            x=east,
            y=north,
            latitude=self._degrees(record, f"{self._place}_LAT"),
            longitude=self._degrees(record, f"{self._place}_LON"),
            ground_level=level,
            depth=depth or 0.0,
        )

    def _filled(self, hole: Borehole, rows: dict[str, list[Record]]) -> Borehole:
        layers = (
            Layer(top=self._depth(row, "GEOL_TOP"), bottom=self._depth(row, "GEOL_BASE"), name=_text(row, "GEOL_DESC"))
            for row in rows["GEOL"]
        )
        strikes = (
            WaterLevel(depth=self._depth(row, "WSTG_DPTH", "WSTK_DEP"), date=_text(row, "WSTG_DTIM", "WSTK_DATE"))
            for row in (*rows["WSTG"], *rows["WSTK"])
        )
        return replace(
            hole,
            layers=tuple(layers),
            spt_tests=tuple(map(self._test, rows["ISPT"])),
            water_levels=tuple(strikes),
            lab_strengths=tuple(self._strengths(rows)),
        )

    def _test(self, row: Record) -> SptTest:
        report = _text(row, "ISPT_REP")[:200]
        stopped = _BLOWS_FOR.search(report) or _BLOWS_OVER.search(report)
        n_value, blows = self._number(row, "ISPT_NVAL"), self._number(row, "ISPT_MAIN")
        if blows is None:
            counts = [count for step in "3456" if (count := self._number(row, f"ISPT_INC{step}")) is not None]
            blows = sum(counts) if counts else float(stopped[1]) if stopped else None
        counted = blows is not None
        if not counted:
            reported = _REPORTED_N.search(report) or _REPORTED_N.search(_text(row, "ISPT_NVAL"))
            blows = float(reported[1]) if reported else n_value
        millimetres = float(stopped[2]) if stopped else self._test_drive(row, blows, n_value)
        penetration = None if millimetres is None else millimetres / 1000
        # The reported N of a refusal may have been extrapolated, so it is derived again.
        is_short = penetration is not None and penetration < TEST_DRIVE
        is_refusal = is_short and (stopped is not None or (n_value or 0) >= REFUSAL_BLOWS)
        extrapolated = n_value is not None and blows is not None and n_value > blows >= REFUSAL_BLOWS
        if is_short and not counted and (blows or 0) > REFUSAL_BLOWS:
            blows, extrapolated = None, True
        unseated = not blows and not penetration and (self._number(row, "ISPT_SEAT") or 0) >= _SEATING_REFUSAL_BLOWS
        return SptTest(
            depth=self._depth(row, "ISPT_TOP"),
            blows=blows,
            penetration=penetration,
            n_value=None if is_refusal or extrapolated else n_value,
            refusal=extrapolated or unseated,
            remark=_text(row, "ISPT_REM") or (report if blows is None else ""),
        )

    def _test_drive(self, row: Record, blows: float | None, n_value: float | None) -> float | None:
        """In mm, from the increments. ISPT_NPEN is too often inconsistent to overrule an ordinary reported N."""
        steps = [self._number(row, f"ISPT_PEN{step}", "mm") for step in "123456"]
        if any(steps[2:]) or (steps[2] == 0 and n_value is None and (blows or 0) >= REFUSAL_BLOWS):
            return sum(step or 0 for step in steps[2:])
        total = self._number(row, "ISPT_NPEN", "mm")
        if not total:
            return None
        seating = sum(step or 0 for step in steps[:2]) or _SEATING_DRIVE_MM
        drive = max(total - seating, 0)
        return None if drive < 1000 * TEST_DRIVE and (blows or n_value or 0) < REFUSAL_BLOWS else drive

    def _strengths(self, rows: dict[str, list[Record]]) -> Iterator[LabStrength]:
        for row in rows["LUCT"]:
            if (strength := self._number(row, "LUCT_UCS", "kPa")) is not None:
                yield LabStrength(depth=self._depth(row, "SPEC_DPTH", "SAMP_TOP"), value=strength)
            else:
                self._notes.add(Text("Lines of laboratory tests with no strength were left out"), str(row.line))
        # AGS3 keeps drained and undrained tests in one group; TRIG tells them apart.
        undrained = {_specimen(row) for row in rows["TRIG"] if _text(row, "TRIG_TYPE").upper().startswith("U")}
        seen = set()
        for group, row in [(name, record) for name in ("TRIT", "TRIX") for record in rows[name]]:
            strength, deviator = self._number(row, f"{group}_CU", "kPa"), self._number(row, f"{group}_DEVF", "kPa")
            if strength is None and deviator is not None:
                strength = deviator / 2
            if group == "TRIX" and _specimen(row) not in undrained:
                self._notes.add(Text("Lines of triaxial tests not marked as undrained were left out"), str(row.line))
            elif strength is None:
                self._notes.add(Text("Lines of laboratory tests with no strength were left out"), str(row.line))
            elif _specimen(row) in seen:
                self._notes.add(Text("Lines of later stages of a triaxial test were left out"), str(row.line))
            else:
                seen.add(_specimen(row))
                yield LabStrength(depth=self._depth(row, "SPEC_DPTH", "SAMP_TOP"), value=strength, kind="triaxial")

    def _degrees(self, record: Record, heading: str) -> float | None:
        if parts := _SEXAGESIMAL.fullmatch(_text(record, heading)):
            return (int(parts[2]) + int(parts[3]) / 60 + float(parts[4]) / 3600) * (-1 if parts[1] else 1)
        return self._number(record, heading) or None

    def _depth(self, record: Record, *headings: str) -> float:
        depths = (self._number(record, heading, "m") for heading in headings)
        return next((depth for depth in depths if depth is not None), math.nan)

    def _number(self, record: Record, heading: str, unit: str = "") -> float | None:
        text = _text(record, heading)
        value = field_number(text)
        if value is None:
            if not is_blank(text):
                place = f"{heading} '{text[:20]}' ({record.line})"
                self._notes.add(Text("Values that cannot be read were taken as blank"), place)
            return None
        stated = record.units.get(heading, "")
        try:
            return value * conversion_factor(stated, unit) if unit and stated else value
        except ValueError:
            raise InputError(
                f"{self._name}: the unit of {heading} is '{stated}', which is not one of {unit}."
            ) from None


def _specimen(row: Record) -> tuple[str, ...]:
    return tuple(_text(row, heading) for heading in _SPECIMEN)
