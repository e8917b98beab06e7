"""Borehole logs kept as tables: of holes, layers, penetration tests or strengths, or several in one."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import PurePosixPath

from shosa.base.errors import InputError
from shosa.base.units import GRAVITY
from shosa.checks import Text
from shosa.sitedata.model import Borehole, LabStrength, Layer, Measurement, SptTest, WaterLevel
from shosa.sitedata.penetration import PLACEHOLDER_BLOWS, REFUSAL_BLOWS, REFUSED, SANK
from shosa.sitedata.properties import SOIL_PROPERTIES, SoilProperty
from shosa.sitedata.reading import Reading
from shosa.sitedata.specimen import Specimen
from shosa.sitedata.spelling import folded, is_blank
from shosa.sitedata.tables.headings import heading_key, parse_heading
from shosa.sitedata.tables.numbers import DecimalMark, unit_after
from shosa.sitedata.tables.sheets import Row, Sheet, filled_down
from shosa.sitedata.tables.table import Table, Wanted, header_of

LOG_TABLE = "table of logs"

# The fewest columns that make a table part of a log.
_KINDS = (
    *(("depth", value) for value in ("n_value", "blows", "unconfined_strength", "undrained_strength", "soil")),
    *(("top", value) for value in ("n_value", "blows", "unconfined_strength", "undrained_strength")),
    ("bottom", "soil"),
    ("thickness", "soil"),
    *(("borehole", value) for value in ("chainage", "easting", "latitude", "ground_level")),
)
# These name the boreholes only where no other column does.
_LOCATION = Wanted("location", ("test location", "location name", "調査地点", "調査位置"))
_OF_THE_HOLE = {
    "easting": "x", "northing": "y", "latitude": "latitude", "longitude": "longitude", "chainage": "chainage",
    "offset": "offset", "ground_level": "ground_level",
}  # fmt: skip
_OF_A_RECORD = ("soil", "n_value", "blows", "unconfined_strength", "undrained_strength")
_STRENGTHS = ("unconfined_strength", "undrained_strength")
_UNITS = (
    dict.fromkeys((*_OF_THE_HOLE, "depth", "top", "bottom", "thickness", "penetration", "water_depth"), "m")
    | dict.fromkeys(_STRENGTHS, "kPa")
    | dict.fromkeys(("latitude", "longitude"), "°")
    | dict.fromkeys(("n_value", "blows"), "")
)
_UNNAMED_SHEET = re.compile(r"(?:sheet|シート)?\s*\d*", re.IGNORECASE)
_PRIMED = re.compile(r"(?:(c)|[φϕ]|phi) ?['′’]", re.IGNORECASE)
_LIKE_A_HOLE = re.compile(
    r"^(?:bh|id$|name$|no$)|(?:hole|bor\w+|loca\w*|point|site|well)(?:id|no|name|ref\w*|code|num\w*)?$|孔$|孔no|地点$|調査位置"
)
_STOPPED = re.compile(r"[>≥≧]=?\s*(\d{1,4})|(\d{1,4})\s*(?:\+|<|以上|/\s*[\d.]+\s*(?:[cm]m)?)")
_FRACTION = re.compile(r"(\d{1,4})\s*/\s*(\d{1,4}(?:\.\d+)?)\s*([cm]m)")


def read_log_table(sheet: Sheet, decimal: DecimalMark | None) -> Reading | None:
    """None for a sheet that is no log. Its holes are additions, so that the tables of one site join by name."""
    headers = (header_of(sheet, [Wanted(name) for name in kind]) for kind in _KINDS)
    header = next((index for index in headers if index is not None), None)
    for depth in ("depth", "top") if header is None else ():
        found = header_of(sheet, [Wanted("borehole"), Wanted(depth)])
        if found is not None and any(_property_columns(sheet.rows[found].cells)):
            header = found
    for value in ("easting", "latitude", "ground_level") if header is None else ():
        if (found := header_of(sheet, [_LOCATION, Wanted(value)])) is not None:
            header = found
    return None if header is None else _LogTable(Table(sheet, header, decimal)).read()


def spt_in_cell(table: Table, row: Row, column: int) -> SptTest | None:
    """A cell under N, which may also say 自沈, >50 or 50/12 cm. The caller supplies the depth."""
    cell = row.cell(column)
    if SANK.search(cell):
        return SptTest(depth=0.0, self_sinking=True, remark=cell)
    if REFUSED.fullmatch(cell) or cell.lower() == "refusal":
        return SptTest(depth=0.0, refusal=True, remark=cell)
    if fraction := _FRACTION.fullmatch(cell):
        penetration = float(fraction[2]) / (100 if fraction[3] == "cm" else 1000)
        return SptTest(depth=0.0, blows=float(fraction[1]), penetration=penetration)
    if stopped := _STOPPED.fullmatch(cell):
        if (blows := float(stopped[1] or stopped[2])) < REFUSAL_BLOWS:
            raise table.sheet.error(row, f"'{cell}' gives no N. Write the penetration with its unit, like 2/35 cm.")
        return SptTest(depth=0.0, blows=blows, remark=cell)
    n_value = table.number(row, column)
    if n_value in PLACEHOLDER_BLOWS[1:]:
        return SptTest(depth=0.0, blows=n_value)
    return None if n_value is None else SptTest(depth=0.0, blows=n_value, n_value=n_value)


def hole_names(table: Table, column: int, rows: list[Row]) -> list[str]:
    """The borehole of each row. People write a name once, or merge its cells, above the rows that share it."""
    names, name = [], ""
    for row in rows:
        if row.cell(column) not in ("", "〃", "同上"):
            name = row.cell(column)
        elif name:
            table.notes.add(Text("Rows with no borehole were given the one above"), str(row.number))
        else:
            raise table.sheet.error(row, "it names no borehole.")
        names.append(name)
    return names


def _property_columns(headings: Sequence[str]) -> Iterator[tuple[SoilProperty, int]]:
    """Each column of a property other than N and the strengths. Only a prime tells c′ and φ′ from c and φ."""
    for name in SOIL_PROPERTIES:
        if name not in _OF_A_RECORD:
            yield from ((name, column) for column in Wanted(name).matches(headings))
    for column, heading in enumerate(headings):
        if primed := _PRIMED.fullmatch(parse_heading(heading).name):
            yield "effective_cohesion" if primed[1] else "effective_friction_angle", column


class _LogTable:
    def __init__(self, table: Table) -> None:
        self._table = table
        found = {name: table.find(Wanted(name)) for name in (*_UNITS, "borehole", "soil", "remark")}
        self._columns = {name: column for name, column in found.items() if column is not None}
        # Beside tests or layers an elevation is theirs; in a list of holes it is the ground's.
        of_samples = self._has_depths() and any(_property_columns(table.header.cells))
        lists_holes = self._columns.keys().isdisjoint(_OF_A_RECORD) and not of_samples
        if lists_holes and "borehole" not in self._columns and (location := table.find(_LOCATION)) is not None:
            self._columns["borehole"] = location
        if lists_holes and (elevation := table.find(Wanted("elevation"))) is not None:
            self._columns.setdefault("ground_level", elevation)
        if "penetration" in self._columns and not table.stated_unit(self._columns["penetration"]):
            raise table.sheet.error(table.header, "penetration could be in cm or mm. Put the unit in its heading.")
        self._factors: dict[str, float] = {}
        for name, column in [item for item in self._columns.items() if item[0] in _UNITS]:
            try:
                self._factors[name] = table.factor(column, _UNITS[name])
            except InputError:
                if name not in _STRENGTHS:
                    raise
                del self._columns[name]
        self._properties = [] if lists_holes else list(_property_columns(table.header.cells))
        if any(name == "bulk_density" for name, _ in self._properties):
            self._properties = [item for item in self._properties if item[0] != "unit_weight"]

    def read(self) -> Reading:
        table, sheet = self._table, self._table.sheet
        rows = list(table.rows())
        if "borehole" not in self._columns and (column := self._likely_holes(rows)) is not None:
            self._columns["borehole"] = column
            table.notes.add(Text("The boreholes' names were taken from the column"), self._heading("borehole"))
        if "borehole" in self._columns:
            names = hole_names(table, self._columns["borehole"], rows)
        else:
            name = PurePosixPath(sheet.file).stem if _UNNAMED_SHEET.fullmatch(sheet.name) else sheet.name
            table.notes.add(Text("A borehole with no name was named after its file"), name)
            names = [name] * len(rows)
        by_hole: dict[str, tuple[str, list[Row]]] = {}
        for name, row in zip(names, rows, strict=True):
            by_hole.setdefault(folded(name), (name, []))[1].append(row)
        holes = tuple(self._hole(name, own_rows) for name, own_rows in by_hole.values())
        unread = tuple(table.header.cell(column)[:40] for column in self._other_columns())
        return Reading(format=LOG_TABLE, additions=holes, warnings=table.notes.warnings(sheet.place), unread=unread)

    def _has_depths(self) -> bool:
        return "depth" in self._columns or "top" in self._columns

    def _other_columns(self) -> list[int]:
        read = {*self._columns.values(), *(column for _, column in self._properties)}
        return [column for column, heading in enumerate(self._table.header.cells) if heading and column not in read]

    def _likely_holes(self, rows: list[Row]) -> int | None:
        """A column that names boreholes under a heading of its own: one that changes where the depths start again."""
        key = next((name for name in ("depth", "top", "bottom") if name in self._columns), None)
        placed = [(row, depth) for row in rows if key and (depth := self._number(row, key)) is not None]
        restarts = {index for index, (above, below) in enumerate(pairwise(placed)) if below[1] < above[1]}
        depths = [depth for _, depth in placed]
        # One hole has several specimens at a depth, but only one penetration test.
        is_interleaved = not self._columns.keys().isdisjoint(("n_value", "blows")) and 2 * len({*depths}) <= len(depths)
        fitting = []
        for column in self._other_columns() if placed else ():
            names = filled_down([row for row, _ in placed], column)
            changes = {index for index, (above, below) in enumerate(pairwise(names)) if above != below}
            is_likely = _LIKE_A_HOLE.search(heading_key(self._table.header.cell(column)))
            # A column that changes in every row numbers the samples.
            in_runs = len(set(names)) < len(names)
            parts_depths = is_interleaved and len({*zip(names, depths, strict=True)}) == len(depths) >= 2 * len(
                {*names}
            )
            follows_depths = changes == restarts or (is_likely and changes >= restarts)
            if names[0] and changes and in_runs and (follows_depths or parts_depths):
                fitting.append((not is_likely, column))
        if restarts and not fitting:
            for index in sorted(restarts):
                decision = Text("All rows were taken as one borehole, though the depths start again in rows")
                self._table.notes.add(decision, str(placed[index + 1][0].number))
        return min(fitting)[1] if fitting else None

    def _hole(self, name: str, rows: list[Row]) -> Borehole:
        layers: list[Layer] = []
        tests, strengths, measurements = [], [], []
        single: dict[str, float] = {}
        water: dict[float, None] = {}
        for row in rows:
            facts = {field: self._number(row, column) for column, field in _OF_THE_HOLE.items()}
            for field, value in facts.items():
                if value is not None and single.setdefault(field, value) != value:
                    problem = f"{name} has the {field} {value:g} here, but {single[field]:g} above."
                    raise self._table.sheet.error(row, problem)
            if (level := self._number(row, "water_depth")) is not None:
                water[level] = None
            layer = self._layer(row, layers[-1] if layers else None)
            test, tested = self._test(row, layer), self._strengths(row, layer)
            layers += [layer] if layer else []
            tests += [test] if test else []
            strengths += tested
            measurements += (measured := self._measurements(row, layer))
            of_the_hole = any(value is not None for value in (level, *facts.values()))
            if not (layer or test or tested or measured or of_the_hole):
                self._table.notes.add(Text("Rows with no value were left out"), str(row.number))
        return Borehole(
            name=name,
            layers=tuple(layers),
            spt_tests=tuple(tests),
            lab_strengths=tuple(strengths),
            measurements=tuple(measurements),
            water_levels=tuple(WaterLevel(depth=level) for level in water),
            **single,  # type: ignore[arg-type]
        )

    def _layer(self, row: Row, above: Layer | None) -> Layer | None:
        name = row.cell(self._columns["soil"]) if "soil" in self._columns else ""
        reached = above.bottom if above else 0.0
        top, bottom, thickness = (self._number(row, column) for column in ("top", "bottom", "thickness"))
        if not name:
            if "soil" not in self._columns or (bottom is None and thickness is None):
                return None
            # Leaving it out would lift every layer below it.
            self._table.notes.add(Text("Layers with no soil named were kept as unknown, in rows"), str(row.number))
        if bottom is None and thickness is not None:
            bottom = round((reached if top is None else top) + thickness, 9)
        if bottom is None and (bottom := self._number(row, "depth")) is not None:
            self._table.notes.add(
                Text("Each soil was taken to reach down to the depth in its row"), self._heading("depth")
            )
        if bottom is None and "thickness" in self._columns and self._columns.keys().isdisjoint(("top", "bottom")):
            raise self._table.sheet.error(row, "the layer has no thickness, so the depths below it are unknown.")
        if bottom is None:
            self._table.notes.add(Text("Rows whose soil has no base were not used as layers"), str(row.number))
            return None
        return Layer(top=reached if top is None else top, bottom=bottom, name=name)

    def _test(self, row: Row, layer: Layer | None) -> SptTest | None:
        tests = {
            name: spt_in_cell(self._table, row, self._columns[name])
            for name in ("blows", "n_value")
            if name in self._columns
        }
        test = tests.get("blows") or tests.get("n_value")
        if test is None:
            return None
        # Only blows are converted: an N beside a penetration may have been converted already.
        if tests.get("blows") and test.penetration is None:
            test = replace(test, penetration=self._number(row, "penetration"), n_value=None)
        remark = row.cell(self._columns["remark"]) if "remark" in self._columns else ""
        return replace(test, depth=self._depth(row, layer), remark=remark or test.remark)

    def _strengths(self, row: Row, layer: Layer | None) -> list[LabStrength]:
        """Where a row has both, its c_u is only half of its q_u again."""
        try:
            unconfined, undrained = (self._number(row, name) for name in _STRENGTHS)
        except InputError:
            self._table.notes.add(Text("Strengths that cannot be read were left out, in rows"), str(row.number))
            return []
        if unconfined is not None:
            return [LabStrength(depth=self._sample_depth(row, layer), value=unconfined)]
        if undrained is not None:
            return [LabStrength(depth=self._sample_depth(row, layer), value=undrained, kind="triaxial")]
        return []

    def _measurements(self, row: Row, layer: Layer | None) -> list[Measurement]:
        filled = [(name, column) for name, column in self._properties if not is_blank(row.cell(column))]
        if not filled:
            return []
        specimen = Specimen(self._sample_depth(row, layer))
        for name, column in filled:
            unit = SOIL_PROPERTIES[name].unit
            stated = self._table.stated_unit(column) or unit_after(row.cell(column))
            recorded = "bulk_density" if name == "unit_weight" else name
            try:
                factor = self._table.factor(column, unit, None if self._table.stated_unit(column) else unit or None)
                value = self._table.number(row, column, unit, factor)
            except InputError:
                value = None
            # c_v has several usual units, which are hundreds of times apart.
            if value is None or recorded in specimen or (name == "consolidation_coefficient" and not stated):
                specimen.add_unreadable(recorded, row.cell(column))
            else:
                assumed = Text("Columns that state no unit were taken to be in {unit}", unit=unit)
                value /= GRAVITY if name == "unit_weight" else 1
                specimen.add(recorded, value, assumed if unit and not stated else None)
        specimen.add_fractions(stones=None, silt=None, clay=None)
        return specimen.measurements()

    def _sample_depth(self, row: Row, layer: Layer | None) -> float:
        """NaN where it is missing, since a faulty sample must not cost the log."""
        try:
            return self._depth(row, layer)
        except InputError:
            return math.nan

    def _depth(self, row: Row, layer: Layer | None) -> float:
        """Of a test. A value given for a whole layer stands at its middle."""
        depth = self._number(row, "depth")
        if depth is None:
            depth = (layer.top + layer.bottom) / 2 if layer else self._number(row, "top")
        if depth is None or depth < 0:
            raise self._table.sheet.error(row, "the test needs a depth below the ground, as a positive number.")
        return depth

    def _heading(self, name: str) -> str:
        return self._table.header.cell(self._columns[name])

    def _number(self, row: Row, name: str) -> float | None:
        if name not in self._columns:
            return None
        return self._table.number(row, self._columns[name], _UNITS[name], self._factors[name])
