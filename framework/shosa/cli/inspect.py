"""`shosa inspect`."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from shosa.base.errors import InputError
from shosa.cli.options import AsJson

commands = typer.Typer()


class _DateOrder(StrEnum):
    dmy = "dmy"
    mdy = "mdy"


class _DecimalMark(StrEnum):
    point = "."
    comma = ","


def _reading(help: str, **more: Any) -> Any:
    return typer.Option(help=help, rich_help_panel="Reading, as with the same keys in a project file", **more)


@commands.command()
def inspect(
    paths: Annotated[list[Path], typer.Argument(help="Files or folders of site data.", show_default=False)],
    as_json: AsJson = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Draw the logs along the route, as PDF or HTML.")
    ] = None,
    language: Annotated[str, typer.Option(help="Of the drawing: en or ja.")] = "en",
    logs: Annotated[bool, typer.Option("--logs", help="List every layer and test.")] = False,
    route: Annotated[list[str] | None, _reading("A borehole on the route. Repeat it, in order.")] = None,
    crs: Annotated[str | None, _reading("The grid to project onto, such as EPSG:6674.")] = None,
    refusal_cap: Annotated[float, _reading("The largest N of a refusal.", min=10, max=1000)] = 50,
    skip: Annotated[list[str] | None, _reading("A file or folder to leave unread.")] = None,
    sheet: Annotated[str | None, _reading("The sheet of a workbook.")] = None,
    encoding: Annotated[str | None, _reading("Of files that are not Unicode.")] = None,
    decimal: Annotated[_DecimalMark | None, _reading("The decimal mark, where it is in doubt.")] = None,
    unit: Annotated[str | None, _reading("Of rainfall (mm, in or '0.1 mm'), or of a drawing.")] = None,
    station: Annotated[str | None, _reading("The rain gauge, where a file holds several.")] = None,
    column: Annotated[str | None, _reading("The heading or number of the rainfall column.")] = None,
    date_order: Annotated[_DateOrder | None, _reading("Whether day or month comes first.")] = None,
) -> None:
    """Show what is read from site data. Exits 2 if a file cannot be read, after showing the rest."""
    from shosa.checks import Registry
    from shosa.sitedata import inspect_site_data

    registry = Registry()
    found = inspect_site_data(
        paths,
        route=route or (),
        crs=crs,
        refusal_cap=refusal_cap,
        skip=skip or (),
        sheet=sheet,
        encoding=encoding,
        decimal=decimal.value if decimal else None,
        unit=unit,
        station=station,
        column=int(column) if column and column.isdecimal() else column,
        date_order=date_order.value if date_order else None,
        registry=registry,
        progress=sys.stderr.isatty(),
    )
    if as_json:
        print(found.to_json())
    else:
        from shosa.cli.inspect_tables import print_inspection

        print_inspection(found, logs=logs)
    if output is not None:
        from shosa.cli.inspect_drawing import write_drawing

        write_drawing(found, output, language, registry)
    if found.problems:
        raise InputError(*found.problems)
