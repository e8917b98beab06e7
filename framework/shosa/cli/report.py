"""`shosa report`."""

from pathlib import Path
from typing import Annotated

import typer

from shosa.cli.options import Jobs, NoCache, Project, Scheduler, run_options
from shosa.cli.report_options import KEY, ROLE, Templates, TimestampUrl
from shosa.cli.signing import passphrase_for

commands = typer.Typer()


@commands.command()
def report(
    project: Project,
    output: Annotated[Path, typer.Option("--output", "-o", help="The report: .pdf, .html, .docx or a plugin's kind.")],
    language: Annotated[
        str | None, typer.Option(help="en, ja, or one that a plugin adds.", show_default="the project's")
    ] = None,
    key: Annotated[str | None, KEY] = None,
    role: Annotated[str | None, ROLE] = None,
    timestamp_url: TimestampUrl = None,
    templates: Templates = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    no_cache: NoCache = False,
) -> None:
    """Run a project's checks and write the calculation report, whatever the verdict. Exits as `check` does."""
    from shosa.cli.verdicts import print_verdicts
    from shosa.signing.write import write_report

    result = write_report(
        project,
        output,
        language=language,
        key=key,
        role=role,
        passphrase=passphrase_for(key) if key and role else None,
        timestamp_url=timestamp_url,
        templates=templates,
        options=run_options(jobs, scheduler, no_cache),
    )
    print_verdicts(result)
    print(f"Wrote {output}, " + (f"signed as {role}." if key else "an unsigned draft."))
    raise typer.Exit(result.verdict.exit_status)
