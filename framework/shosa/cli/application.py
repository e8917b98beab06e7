"""The commands of `shosa`. Each imports what it needs when it runs, so that `--help` stays quick."""

from typing import Annotated

import typer

from shosa.cli import archive, catalogue, check, inspect, new_plugin, report, review, serve, signing
from shosa.cli.plugin_commands import ExtensibleGroup

app = typer.Typer(cls=ExtensibleGroup, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
for module in (check, report, serve, signing, archive, review, inspect, catalogue, new_plugin):
    app.add_typer(module.commands)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"shosa {version('shosa')}")
        raise typer.Exit


@app.callback()
def _shosa(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Geotechnical design checks, with signed calculation reports that a reviewer can recompute."""
