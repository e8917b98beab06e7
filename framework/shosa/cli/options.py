"""Arguments and options that several commands share."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from shosa.project.options import RunOptions

Project = Annotated[Path, typer.Argument(help="The project file.", show_default=False)]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of a table.")]
Jobs = Annotated[
    int | None, typer.Option("--jobs", min=1, help="Cores for long runs and reports.", show_default="all cores")
]
Scheduler = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Send long runs to this Dask scheduler.")
]
NoCache = Annotated[bool, typer.Option("--no-cache", help="Neither read nor write the cache of long runs.")]


def run_options(jobs: int | None, scheduler: str | None, no_cache: bool) -> RunOptions:
    """From the flags. Progress is shown only on a terminal."""
    return RunOptions(jobs=jobs, scheduler=scheduler, cache=not no_cache, progress=sys.stderr.isatty())
