"""`shosa keygen`, `shosa sign` and `shosa verify`."""

import getpass
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from shosa.base.errors import InputError
from shosa.cli.faults import NO_ANSWER
from shosa.cli.options import AsJson
from shosa.cli.report_options import (
    KEY,
    ROLE,
    Crls,
    MaxMemory,
    MaxSize,
    MaxTime,
    Online,
    Recompute,
    RerunJobs,
    Templates,
    TimestampUrl,
    Trust,
    TrustingCommand,
    TrustTime,
)
from shosa.report.limits import Limits
from shosa.report.roles import COUNTERSIGNED, ROLES, known_role

commands = typer.Typer()

Report = Annotated[Path, typer.Argument(help="The PDF.", show_default=False)]


def passphrase_for(key: str) -> str | None:
    """Ask for a key's passphrase or PIN, unless the environment gives it, there is none, or nobody is there to ask."""
    from shosa.signing.keys import PASSPHRASE_VARIABLE, needs_passphrase
    from shosa.signing.token_address import PIN_VARIABLE, is_token

    if (PIN_VARIABLE if is_token(key) else PASSPHRASE_VARIABLE) in os.environ or not sys.stdin.isatty():
        return None
    if is_token(key):
        from shosa.signing.token import pin_prompt

        return (prompt := pin_prompt(key)) and getpass.getpass(prompt)
    return getpass.getpass(f"Passphrase for {key}: ") if needs_passphrase(Path(key)) else None


@commands.command()
def keygen(
    name: Annotated[str, typer.Argument(help="The signer's name, as stamps will show it.", show_default=False)],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="KEY.p12", help="The key to write.")],
    organisation: Annotated[str | None, typer.Option(help="The signer's firm.")] = None,
    days: Annotated[int, typer.Option(help="How long the certificate is valid.")] = 3650,
) -> None:
    """Make a self-signed key, with its certificate beside it in KEY.pem. Never overwrites either."""
    from shosa.signing.keys import PASSPHRASE_VARIABLE, check_key_name, generate_key

    check_key_name(output)
    passphrase = os.environ.get(PASSPHRASE_VARIABLE)
    if passphrase is None and sys.stdin.isatty():
        passphrase = getpass.getpass("Passphrase for the new key: ")
        if getpass.getpass("Again: ") != passphrase:
            raise InputError("The two passphrases differ. No key was made.")
    certificate = generate_key(name, output, passphrase=passphrase, organisation=organisation, days=days)
    print(f"Wrote {output}. Keep it to yourself.\nWrote {certificate}. Give it to those who verify your reports.")
    if not passphrase:
        print(f"Warning: {output} has no passphrase, so anyone who can read it can sign as you.", file=sys.stderr)


@commands.command()
def sign(
    report: Report,
    key: Annotated[str, KEY],
    role: Annotated[str, ROLE],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write a signed copy.", show_default="sign in place")
    ] = None,
    timestamp_url: TimestampUrl = None,
    max_size: MaxSize = Limits.megabytes,
) -> None:
    """Sign one of a report's boxes, or countersign it. Earlier signatures stay valid."""
    from shosa.signing.sign import sign_report

    known_role(role)
    *earlier, added = sign_report(
        report,
        key=key,
        role=role,
        passphrase=passphrase_for(key),
        output=output,
        timestamp_url=timestamp_url,
        limits=Limits(megabytes=max_size),
    )
    print(f"{added.signer} signed {output or report} as {role}.")
    for other in earlier:
        if role in ROLES and other.role in (*ROLES[ROLES.index(role) :], COUNTERSIGNED):
            print(f"Warning: '{other.role}' was signed before '{role}', which is out of turn.", file=sys.stderr)
        if other.key_fingerprint == added.key_fingerprint:
            print(f"Warning: the same key has also signed as {other.role}.", file=sys.stderr)


@commands.command(cls=TrustingCommand)
def verify(
    report: Report,
    trust: Trust = None,
    trust_time: TrustTime = None,
    crl: Crls = None,
    online: Online = False,
    recompute: Recompute = False,
    requirements: Annotated[
        Path | None, typer.Option(metavar="FILE.txt", help="Write the packages that made the report, for pip.")
    ] = None,
    templates: Templates = None,
    jobs: RerunJobs = 1,
    max_size: MaxSize = Limits.megabytes,
    max_time: MaxTime = Limits.seconds,
    max_memory: MaxMemory = Limits.memory_megabytes,
    as_json: AsJson = False,
) -> None:
    """Check a report's signatures. Exits 0 only if it is intact, every signer is trusted and any rerun agrees."""
    from shosa.cli.signatures import print_verification
    from shosa.review.verify import verify_report

    if requirements:
        from shosa.report.environment import write_requirements

        write_requirements(report, requirements, limits=Limits(megabytes=max_size))
        print(f"Wrote {requirements}. Read it before you install from it.", file=sys.stderr)
    verification = verify_report(
        report,
        trust=trust or (),
        trust_time=trust_time or (),
        crls=crl or (),
        online=online,
        recompute=recompute,
        templates=templates,
        jobs=jobs,
        limits=Limits(megabytes=max_size, seconds=max_time, memory_megabytes=max_memory),
    )
    if as_json:
        print(verification.to_json())
    else:
        print_verification(verification)
    broke_off = verification.trusted and verification.recomputation and verification.recomputation.broke_off
    raise typer.Exit(0 if verification.passed else NO_ANSWER if broke_off else 1)
