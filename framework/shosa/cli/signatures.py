"""The outcome of `shosa verify` on the terminal."""

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text as Styled

from shosa.cli.recomputation import recomputation_lines
from shosa.report.reading import printable
from shosa.review.verification import AdvisoryNotice, Recomputation, Signature, Verification
from shosa.signing.signer import ArchiveStamp

_SUMMARIES = {
    "trusted": "intact, and every signer is trusted",
    "untrusted": "intact, but not every signer is trusted",
    "unsigned": "unsigned",
    "altered": "altered after signing",
    "unreadable": "unreadable, so nothing is verified",
}


def print_verification(verification: Verification) -> None:
    """The signatures as a table, then the problems, the recomputation and the advisories."""
    console = Console(markup=False, highlight=False, emoji=False)
    if verification.signatures:
        table = Table("Role", box=box.SIMPLE_HEAD, pad_edge=False)
        table.add_column("Signer", overflow="fold")
        for heading in ("Time", "Intact", "Trusted"):
            table.add_column(heading)
        for item in verification.signatures:
            trusted = _answer(item.trusted)
            if item.trusted and item.issuer != item.subject and not item.revocation_checked:
                trusted.append("\nrevocation unchecked", "yellow")
            table.add_row(
                item.role, f"{item.signer}\n{item.fingerprint[:16]}", _time(item), _answer(item.intact), trusted
            )
        console.print(table)
    lines = [
        *verification.problems,
        *(f"{item.role}: {note}" for item in verification.signatures for note in item.notes),
        *map(_archive_stamp, verification.archive_stamps),
    ]
    if verification.recomputation is not None:
        lines += recomputation_lines(verification.recomputation)
    lines += (_advisory(notice, verification.recomputation) for notice in verification.advisories)
    for line in lines:
        console.print(line, soft_wrap=True)
    summary = f"The report is {_SUMMARIES[verification.status]}."
    if verification.recomputation is not None:
        summary += f" Recomputation: {verification.recomputation.status}."
    if verification.advisories:
        summary += " Advisories apply to its figures: see above."
    outcome = Styled("Verified. ", "green") if verification.passed else Styled("NOT verified. ", "bold red")
    console.print(Styled.assemble(outcome, summary), soft_wrap=True)


def _answer(yes: bool) -> Styled:
    return Styled.assemble(("yes", "green") if yes else ("NO", "bold red"))


def _time(signature: Signature) -> str:
    if signature.time is None:
        return "not stated"
    return f"{signature.time:%Y-%m-%d %H:%M %z}\n{'time-stamped' if signature.time_stamped else 'as claimed'}"


def _archive_stamp(stamp: ArchiveStamp) -> str:
    state = f"trusted, and good until {stamp.renew_by:%Y-%m-%d}." if stamp.trusted else "not relied on."
    return " ".join(
        (f"Archive time stamp of {stamp.time:%Y-%m-%d %H:%M %z} by '{stamp.authority}': {state}", *stamp.problems)
    )


def _advisory(notice: AdvisoryNotice, rerun: Recomputation | None) -> str:
    if rerun is None:
        today = "--recompute shows whether the verdict stands."
    elif notice.check in rerun.standing:
        today = "Recomputed today, the verdict stands."
    else:
        today = "Recomputing today does NOT show that the verdict stands."
    return (
        f"Advisory {notice.id} applies to check '{printable(notice.check)}': {notice.fault} "
        f"Affected: {notice.inputs} Mended in {notice.fixed_in}. {today}"
    )
