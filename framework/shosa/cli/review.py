"""`shosa review` and `shosa diff`."""

from pathlib import Path
from typing import Annotated

import typer

from shosa.cli.faults import NO_ANSWER
from shosa.cli.options import AsJson, Jobs, NoCache, Scheduler, run_options
from shosa.cli.report_options import (
    Crls,
    MaxMemory,
    MaxSize,
    MaxTime,
    Online,
    Recompute,
    RerunJobs,
    Templates,
    Trust,
    TrustingCommand,
    TrustTime,
)
from shosa.report.limits import Limits

commands = typer.Typer()


@commands.command(cls=TrustingCommand)
def review(
    reports: Annotated[list[Path], typer.Argument(help="PDF reports, or folders of them.", show_default=False)],
    policy: Annotated[Path, typer.Option("--policy", metavar="FILE", help="The rules to hold them against.")],
    trust: Trust = None,
    trust_time: TrustTime = None,
    crl: Crls = None,
    online: Online = False,
    recompute: Recompute = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Also write a .json, .csv, .html or .pdf.")
    ] = None,
    language: Annotated[str, typer.Option(metavar="en|ja", help="The language of the CSV, HTML or PDF.")] = "en",
    templates: Templates = None,
    jobs: RerunJobs = 1,
    max_size: MaxSize = Limits.megabytes,
    max_time: MaxTime = Limits.seconds,
    max_memory: MaxMemory = Limits.memory_megabytes,
    as_json: AsJson = False,
) -> None:
    """Hold reports against a policy. Exits 0 if they comply, 1 on a breach or a rule that matches nothing."""
    from shosa.cli.findings import print_review
    from shosa.review import review_reports

    found = review_reports(
        reports,
        policy=policy,
        trust=trust or (),
        trust_time=trust_time or (),
        crls=crl or (),
        online=online,
        recompute=recompute,
        jobs=jobs,
        output=output,
        language=language,
        templates=templates,
        limits=Limits(megabytes=max_size, seconds=max_time, memory_megabytes=max_memory),
    )
    if as_json:
        print(found.to_json())
    else:
        print_review(found)
    undecided = all(report.passed or report.undecided for report in found.reports)
    raise typer.Exit(0 if found.passed else NO_ANSWER if undecided and all(item.met for item in found.unmatched) else 1)


@commands.command()
def diff(
    old: Annotated[Path, typer.Argument(help="The earlier PDF report or project file.", show_default=False)],
    new: Annotated[Path, typer.Argument(help="The later one.", show_default=False)],
    as_json: AsJson = False,
    exit_code: Annotated[bool, typer.Option("--exit-code", help="Exit with 1 if anything changed.")] = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    no_cache: NoCache = False,
) -> None:
    """List the inputs, data files, results and verdicts that changed between two revisions."""
    from shosa import review
    from shosa.cli.findings import print_diff

    found = review.diff(old, new, options=run_options(jobs, scheduler, no_cache))
    if as_json:
        print(found.to_json())
    else:
        print_diff(found)
    raise typer.Exit(1 if exit_code and found.changes else 0)
