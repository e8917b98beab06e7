"""The `shosa` command. Each command imports what it needs when it runs, so that `--help` stays quick."""

import io
import sys
from typing import Annotated

import typer

from shosa.base.errors import ShosaError
from shosa.cli import catalogue, check, inspect, new_plugin, report, review, signing
from shosa.cli.plugin_commands import ExtensibleGroup

BAD_INPUT = 2
INTERRUPTED = 130

app = typer.Typer(cls=ExtensibleGroup, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
for module in (check, report, signing, review, inspect, catalogue, new_plugin):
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


def main() -> None:
    """Runs the command line. Whatever the user can put right is printed plainly, and exits with 2."""
    # JSON and Japanese must survive a pipe, whatever the locale.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")
    try:
        app(prog_name="shosa")
    except ShosaError as error:
        print(error, file=sys.stderr)
        sys.exit(BAD_INPUT)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
