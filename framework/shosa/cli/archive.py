"""`shosa archive`."""

from pathlib import Path
from typing import Annotated

import typer

from shosa.cli.report_options import TIMESTAMP_URL, Crls, MaxSize, Online, Trust, TrustingCommand, TrustTime
from shosa.cli.signing import Report
from shosa.report.limits import Limits

commands = typer.Typer()


@commands.command(cls=TrustingCommand)
def archive(
    report: Report,
    timestamp_url: Annotated[str, TIMESTAMP_URL],
    trust: Trust = None,
    trust_time: TrustTime = None,
    crl: Crls = None,
    online: Online = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write an archived copy.", show_default="archive in place")
    ] = None,
    max_size: MaxSize = Limits.megabytes,
) -> None:
    """Make a trusted report outlast its certificates: embed revocation data and time-stamp it. Repeat to renew."""
    from shosa.signing.archive import archive_report

    archived = archive_report(
        report,
        timestamp_url=timestamp_url,
        trust=trust or (),
        trust_time=trust_time or (),
        crls=crl or (),
        online=online,
        output=output,
        limits=Limits(megabytes=max_size),
    )
    stamp = archived.stamp
    print(f"Archived {output or report}, time-stamped {stamp.time:%Y-%m-%d %H:%M} UTC by {stamp.authority}.")
    print(f"Archive it again before {stamp.renew_by:%Y-%m-%d}, when that time stamp lapses.")
    for note in archived.notes:
        print(f"Note: {note}")
