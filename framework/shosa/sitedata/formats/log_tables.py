"""Borehole logs kept as tables: of holes, layers, penetration tests or strengths, or several in one."""

import re
from dataclasses import replace
from pathlib import PurePosixPath

from shosa.checks import Text
from shosa.sitedata.model import Borehole, LabStrength, Layer, SptTest, WaterLevel
from shosa.sitedata.penetration import REFUSAL_BLOWS, SANK
from shosa.sitedata.reading import Reading
from shosa.sitedata.spelling import folded
from shosa.sitedata.tables.numbers import DecimalMark
from shosa.sitedata.tables.sheets import Row, Sheet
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
_OF_THE_HOLE = {
    "easting": "x", "northing": "y", "latitude": "latitude", "longitude": "longitude", "chainage": "chainage",
    "offset": "offset", "ground_level": "ground_level",
}  # fmt: skip
_OF_A_RECORD = ("soil", "n_value", "blows", "unconfined_strength", "undrained_strength")
_UNITS = (
    dict.fromkeys((*_OF_THE_HOLE, "depth", "top", "bottom", "thickness", "penetration", "water_depth"), "m")
    | dict.fromkeys(("unconfined_strength", "undrained_strength"), "kPa")
    | dict.fromkeys(("latitude", "longitude"), "°")
    | dict.fromkeys(("n_value", "blows"), "")
)
_UNNAMED_SHEET = re.compile(r"(?:sheet|シート)?\s*\d*", re.IGNORECASE)
_STOPPED = re.compile(r"[>≥≧]=?\s*(\d{1,4})|(\d{1,4})\s*(?:\+|<|以上|/\s*[\d.]+\s*(?:[cm]m)?)")
_FRACTION = re.compile(r"(\d{1,4})\s*/\s*(\d{1,4}(?:\.\d+)?)\s*([cm]m)")


def read_log_table(sheet: Sheet, decimal: DecimalMark | None) -> Reading | None:
    """None for a sheet that is no log. Its holes are additions, so that the tables of one site join by name."""
    headers = (header_of(sheet, [Wanted(name) for name in kind]) for kind in _KINDS)
    header = next((index for index in headers if index is not None), None)
    return None if header is None else _LogTable(Table(sheet, header, decimal)).read()


def spt_in_cell(table: Table, row: Row, column: int) -> SptTest | None:
    """A cell under N, which may also say 自沈, >50 or 50/12 cm. The caller supplies the depth."""
    cell = row.cell(column)
    if SANK.search(cell):
        return SptTest(depth=0.0, self_sinking=True, remark=cell)
    if fraction := _FRACTION.fullmatch(cell):
        penetration = float(fraction[2]) / (100 if fraction[3] == "cm" else 1000)
        return SptTest(depth=0.0, blows=float(fraction[1]), penetration=penetration)
    if stopped := _STOPPED.fullmatch(cell):
        if (blows := float(stopped[1] or stopped[2])) < REFUSAL_BLOWS:
            raise table.sheet.error(row, f"'{cell}' gives no N. Write the penetration with its unit, like 2/35 cm.")
        return SptTest(depth=0.0, blows=blows, remark=cell)
    n_value = table.number(row, column)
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


class _LogTable:
    def __init__(self, table: Table) -> None:
        self._table = table
        found = {name: table.find(Wanted(name)) for name in (*_UNITS, "borehole", "soil", "remark")}
        self._columns = {name: column for name, column in found.items() if column is not None}
        # Beside tests or layers an elevation is theirs; in a list of holes it is the ground's.
        lists_holes = self._columns.keys().isdisjoint(_OF_A_RECORD)
        if lists_holes and (elevation := table.find(Wanted("elevation"))) is not None:
            self._columns.setdefault("ground_level", elevation)
        if "penetration" in self._columns and not table.stated_unit(self._columns["penetration"]):
            raise table.sheet.error(table.header, "penetration could be in cm or mm. Put the unit in its heading.")
        self._factors = {name: table.factor(at, _UNITS[name]) for name, at in self._columns.items() if name in _UNITS}

    def read(self) -> Reading:
        table, sheet = self._table, self._table.sheet
        rows = list(table.rows())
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
        return Reading(format=LOG_TABLE, additions=holes, warnings=table.notes.warnings(sheet.place))

    def _hole(self, name: str, rows: list[Row]) -> Borehole:
        layers: list[Layer] = []
        tests, strengths = [], []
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
            if not (layer or test or tested or level is not None or any(v is not None for v in facts.values())):
                self._table.notes.add(Text("Rows with no value were left out"), str(row.number))
        return Borehole(
            name=name,
            layers=tuple(layers),
            spt_tests=tuple(tests),
            lab_strengths=tuple(strengths),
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
        if (unconfined := self._number(row, "unconfined_strength")) is not None:
            return [LabStrength(depth=self._depth(row, layer), value=unconfined)]
        if (undrained := self._number(row, "undrained_strength")) is not None:
            return [LabStrength(depth=self._depth(row, layer), value=undrained, kind="triaxial")]
        return []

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
