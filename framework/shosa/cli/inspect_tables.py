"""What `shosa inspect` prints on the terminal."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text as Styled

from shosa.sitedata import SOIL_PROPERTIES, Borehole, Inspection, RainfallSeries
from shosa.sitedata.inspection import InspectedFile

_MOST_BOREHOLES = 100
_UNITS = {"total_penetration": " m", "total_rainfall": " mm", "largest_day": " mm"}


def print_inspection(found: Inspection, *, logs: bool) -> None:
    """The files, boreholes, rainfall and warnings; with `logs`, every record too."""
    console = Console(markup=False, highlight=False, emoji=False)
    for form, count in Counter(file.format or "not site data" for file in found.files).items():
        console.print(f"{form}: {count} file{'s' if count > 1 else ''}")
    for file in found.files:
        if file.headings:
            console.print(f"{file.name}: {file.rows} rows under {', '.join(file.headings)}", soft_wrap=True)
        if file.layers:
            _print_layers(console, file)
    holes = found.site.boreholes
    if holes:
        headings = (
            "Borehole",
            "Chainage (m)",
            "Offset (m)",
            "Ground (m)",
            "Depth (m)",
            "Water (m)",
            "Layers",
            "SPT",
            "Lab",
        )
        console.print(_table("", headings, map(_overview, holes[:_MOST_BOREHOLES])))
    if len(holes) > _MOST_BOREHOLES:
        console.print(f"… and {len(holes) - _MOST_BOREHOLES} more (--json has all)")
    for hole in holes if logs else ():
        console.print(_table(f"{hole.name} ({hole.source})", ("Depth (m)", "Record"), _log(hole), numbers=False))
    measured = Counter(measurement.property for hole in holes for measurement in hole.measurements)
    if measured:
        listed = ", ".join(f"{name} {measured[name]}" for name in SOIL_PROPERTIES if name in measured)
        console.print(f"Usable tests of other properties: {listed}", soft_wrap=True)
    if found.rainfall:
        headings_of_year = ("Year", "Total (mm)", "Largest day (mm)", "Missing days")
        console.print(str(found.rainfall.describe()), soft_wrap=True)
        console.print(_table("", headings_of_year, _years(found.rainfall)))
    for text in found.warnings:
        console.print(Styled.assemble(("warning ", "yellow"), str(text)), soft_wrap=True)
    counts = (f"{name.replace('_', ' ')} {value:.10g}{_UNITS.get(name, '')}" for name, value in found.summary.items())
    if found.summary:
        console.print("In the files: " + ", ".join(counts), soft_wrap=True)


def _print_layers(console: Console, file: InspectedFile) -> None:
    unit = f"in {file.unit}" if file.unit else "no unit is stated: give --unit to see what each layer reads as"
    console.print(f"{file.name}: {unit}", soft_wrap=True)
    rows = (
        [
            layer.name,
            str(layer.pieces),
            *(
                "–" if span is None else f"{round(span[0], 3):.10g} to {round(span[1], 3):.10g}"
                for span in (layer.x, layer.y)
            ),
            layer.reads_as or "–",
        ]
        for layer in file.layers
    )
    console.print(_table("", ("Layer", "Pieces", "x", "y", "Reads as"), rows))
    for layer in file.layers:
        if layer.problem:
            console.print(f"{layer.name}: {layer.problem}", soft_wrap=True)


def _table(title: str, headings: Sequence[str], rows: Iterable[Sequence[str]], *, numbers: bool = True) -> Table:
    table = Table(title=Styled(title) if title else None, title_justify="left", box=box.SIMPLE_HEAD, padding=0)
    for index, heading in enumerate(headings):
        table.add_column(
            heading.replace(" (", "\n("), justify="right" if index and numbers else "left", overflow="fold"
        )
    for row in rows:
        table.add_row(*row)
    return table


def _overview(hole: Borehole) -> list[str]:
    lengths = (hole.chainage, hole.offset, hole.ground_level, hole.depth or None, hole.water_depth)
    counts = (str(len(records)) for records in (hole.layers, hole.spt_tests, hole.lab_strengths))
    return [hole.name, *("–" if length is None else f"{length:.2f}" for length in lengths), *counts]


def _log(hole: Borehole) -> list[tuple[str, str]]:
    records = [(layer.top, f"{layer.soil} to {layer.bottom:.2f} m: {layer.name[:120]}") for layer in hole.layers]
    for test in hole.spt_tests:
        n_value = "no N" if test.n_value is None else f"N = {test.n_value:.3g}"
        blows = "" if test.blows is None else f", {test.blows:g} blows"
        penetration = "" if test.penetration is None else f" over {test.penetration:g} m"
        kind = ", refusal" if test.refusal else ", self-sinking" if test.self_sinking else ""
        records.append((test.depth, f"  {n_value}{blows}{penetration}{kind}"))
    for strength in hole.lab_strengths:
        records.append(
            (strength.depth, f"  {'qu' if strength.kind == 'unconfined' else 'cu'} = {strength.value:g} kPa")
        )
    for depth, measured in groupby(hole.measurements, key=lambda measurement: measurement.depth):
        about = ((SOIL_PROPERTIES[item.property], item.value) for item in measured)
        records.append((depth, "  " + ", ".join(f"{a.symbol} = {value:.4g} {a.unit}".strip() for a, value in about)))
    return [(f"{depth:.2f}", record) for depth, record in sorted(records, key=lambda item: item[0])]


def _years(series: RainfallSeries) -> Iterable[list[str]]:
    days = zip(series.dates().tolist(), series.amounts, strict=True)
    for year, of_year in groupby(days, key=lambda day: day[0].year):
        amounts = [amount for _, amount in of_year]
        known = [amount for amount in amounts if amount is not None]
        yield [str(year), f"{sum(known):.1f}", f"{max(known):.1f}" if known else "–", str(len(amounts) - len(known))]
