"""`shosa keygen`, `shosa sign` and `shosa verify`."""

import getpass
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from shosa.cli.options import AsJson
from shosa.errors import InputError
from shosa.report.limits import Limits
from shosa.report.signing.roles import ROLES, known_role

commands = typer.Typer()

KEY = typer.Option("--key", metavar="KEY.p12", help="Sign with this key. Set SHOSA_PASSPHRASE, or be asked for it.")
ROLE = typer.Option("--role", metavar="|".join(ROLES), help="The box to sign.")

Report = Annotated[Path, typer.Argument(help="The PDF.", show_default=False)]
TimestampUrl = Annotated[
    str | None, typer.Option("--timestamp-url", metavar="URL", help="Get an RFC 3161 time stamp from this server.")
]
Templates = Annotated[
    Path | None, typer.Option("--templates", metavar="FOLDER", help="Templates to use in place of the default ones.")
]
Trust = Annotated[
    list[Path] | None,
    typer.Option("--trust", metavar="CERT.pem", help="Trust this person or authority. May be a folder, or repeated."),
]
TrustTime = Annotated[
    list[Path] | None,
    typer.Option("--trust-time", metavar="CERT.pem", help="Trust this authority for time stamps alone."),
]
MaxSize = Annotated[int, typer.Option("--max-size", metavar="MB", help="Limit on the PDF, unpacked.")]
Crls = Annotated[
    list[Path] | None,
    typer.Option("--crl", metavar="FILE", help="Hold signers against this revocation list. May be repeated."),
]


def passphrase_for(key: Path) -> str | None:
    """Ask for a key's passphrase, unless the environment gives it, there is none, or nobody is there to ask."""
    from shosa.report.signing.keys import PASSPHRASE_VARIABLE, needs_passphrase

    if PASSPHRASE_VARIABLE in os.environ or not sys.stdin.isatty() or not needs_passphrase(key):
        return None
    return getpass.getpass(f"Passphrase for {key}: ")


@commands.command()
def keygen(
    name: Annotated[str, typer.Argument(help="The signer's name, as stamps will show it.", show_default=False)],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="KEY.p12", help="The key to write.")],
    organisation: Annotated[str | None, typer.Option(help="The signer's firm.")] = None,
    days: Annotated[int, typer.Option(help="How long the certificate is valid.")] = 3650,
) -> None:
    """Make a self-signed key, with its certificate beside it in KEY.pem. Never overwrites either."""
    from shosa.report.signing.keys import PASSPHRASE_VARIABLE, check_key_name, generate_key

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
    key: Annotated[Path, KEY],
    role: Annotated[str, ROLE],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write a signed copy.", show_default="sign in place")
    ] = None,
    timestamp_url: TimestampUrl = None,
    max_size: MaxSize = Limits.megabytes,
) -> None:
    """Add a signature to a report. Earlier signatures stay valid."""
    from shosa.report.signing.sign import sign_report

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
        if other.role in ROLES[ROLES.index(role) :]:
            print(f"Warning: '{other.role}' was signed before '{role}', which is out of turn.", file=sys.stderr)
        if other.key_fingerprint == added.key_fingerprint:
            print(f"Warning: the same key has also signed as {other.role}.", file=sys.stderr)


@commands.command()
def verify(
    report: Report,
    trust: Trust = None,
    trust_time: TrustTime = None,
    crl: Crls = None,
    online: Annotated[
        bool, typer.Option("--online", help="Download the revocation lists that trusted authorities name.")
    ] = False,
    recompute: Annotated[
        bool, typer.Option("--recompute", help="Also rerun the attached inputs, and compare the results and pages.")
    ] = False,
    templates: Templates = None,
    jobs: Annotated[int, typer.Option(min=1, help="Local workers for --recompute.")] = 1,
    max_size: MaxSize = Limits.megabytes,
    max_time: Annotated[float, typer.Option(metavar="SECONDS", help="Limit on --recompute.")] = Limits.seconds,
    max_memory: Annotated[int, typer.Option(metavar="MB", help="Limit on --recompute.")] = Limits.memory_megabytes,
    as_json: AsJson = False,
) -> None:
    """Check a report's signatures. Exits 0 only if it is intact, every signer is trusted and any rerun agrees."""
    from shosa.cli.signatures import print_verification
    from shosa.report.signing.verify import verify_report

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
    raise typer.Exit(0 if verification.passed else 1)
