"""Options shared by the commands that write, sign, verify and review reports."""

from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from shosa.report.roles import COUNTERSIGNED, ROLES

_CERTIFICATES = (".pem", ".crt", ".cer")

KEY = typer.Option(
    "--key",
    metavar="KEY.p12|pkcs11:URI",
    help="Sign with this key file or token. Set SHOSA_PASSPHRASE or SHOSA_PIN, or be asked for it.",
)
ROLE = typer.Option(
    "--role", metavar="|".join(ROLES), help=f"The box to sign. '{COUNTERSIGNED}' adds a signature without a box."
)
TIMESTAMP_URL = typer.Option("--timestamp-url", metavar="URL", help="Get an RFC 3161 time stamp from this server.")

TimestampUrl = Annotated[str | None, TIMESTAMP_URL]
Templates = Annotated[
    Path | None, typer.Option("--templates", metavar="FOLDER", help="Templates to use in place of the default ones.")
]
Trust = Annotated[
    list[Path] | None,
    typer.Option("--trust", metavar="CERT.pem…", help="Trust these people or authorities, or a folder of them."),
]
TrustTime = Annotated[
    list[Path] | None,
    typer.Option("--trust-time", metavar="CERT.pem", help="Trust this authority for time stamps alone."),
]
Crls = Annotated[
    list[Path] | None,
    typer.Option("--crl", metavar="FILE", help="Hold signers against this revocation list. May be repeated."),
]
Online = Annotated[
    bool, typer.Option("--online", help="Ask trusted authorities' servers for revocation lists and OCSP.")
]
Recompute = Annotated[
    bool, typer.Option("--recompute", help="Also rerun the attached inputs, and compare the results and pages.")
]
RerunJobs = Annotated[int, typer.Option("--jobs", min=1, help="Local workers for a recomputation.")]
MaxSize = Annotated[int, typer.Option("--max-size", metavar="MB", help="Limit on a PDF, unpacked.")]
MaxTime = Annotated[float, typer.Option("--max-time", metavar="SECONDS", help="Limit on a recomputation.")]
MaxMemory = Annotated[int, typer.Option("--max-memory", metavar="MB", help="Limit on a recomputation.")]


class TrustingCommand(TyperCommand):
    """Lets `REPORT --trust a.pem b.pem` stand for `REPORT --trust a.pem --trust b.pem`.

    Only after a report: in `--trust firm.pem inbox/*`, a certificate that came with the reports must not be trusted.
    """

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        words: list[str] = []
        for word in args:
            listing = words[-2:-1] == ["--trust"] and not words[0].startswith("-")
            further = listing and not word.startswith("-") and word.lower().endswith(_CERTIFICATES)
            words += ["--trust", word] if further else [word]
        return super().parse_args(ctx, words)
