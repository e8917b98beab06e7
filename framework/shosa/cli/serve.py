"""`shosa serve`."""

import sys
import threading
from pathlib import Path
from typing import Annotated

import typer

from shosa.cli.options import Jobs, NoCache, Scheduler
from shosa.cli.report_options import Templates
from shosa.project.options import RunOptions

commands = typer.Typer()


@commands.command()
def serve(
    project: Annotated[
        Path, typer.Argument(help="The project file, or its folder.", show_default="project.toml in this folder")
    ] = Path(),
    port: Annotated[int, typer.Option(min=0, max=65535, help="The port.", show_default="any that is free")] = 0,
    language: Annotated[
        str | None, typer.Option(help="en, ja, or one that a plugin adds.", show_default="the project's")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the page's address.")] = False,
    templates: Templates = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    no_cache: NoCache = False,
) -> None:
    """Edit a project in the browser, with each check's calculation sheet beside its form."""
    import webbrowser

    from shosa.workbench import server

    path = server.project_path(project)

    def announce(address: str) -> None:
        print(f"The workbench of {path.name} is at {address}\nPress Ctrl-C to stop it.", flush=True)
        if not no_browser and sys.stdout.isatty():
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    options = RunOptions(jobs=jobs, scheduler=scheduler, cache=not no_cache)
    server.serve(path, server.Settings(port=port, language=language, templates=templates, options=options), announce)
