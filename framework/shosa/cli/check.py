"""`shosa check`."""

from typing import Annotated

import typer

from shosa.cli.options import AsJson, Jobs, NoCache, Project, Scheduler, run_options

commands = typer.Typer()


@commands.command()
def check(
    project: Project,
    as_json: AsJson = False,
    all_values: Annotated[bool, typer.Option("--all-values", help="List every value, not only the main ones.")] = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    no_cache: NoCache = False,
) -> None:
    """Run a project's checks. Exits 0 if none fails, 1 if one fails, 2 on bad input, 3 if one gives no answer."""
    from shosa.cli.verdicts import print_verdicts
    from shosa.project.run import check_project

    result = check_project(project, options=run_options(jobs, scheduler, no_cache))
    if as_json:
        print(result.to_json())
    else:
        print_verdicts(result, all_values=all_values)
    raise typer.Exit(result.verdict.exit_status)
