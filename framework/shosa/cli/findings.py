"""A review, and the changes between revisions, on the terminal."""

import unicodedata
from collections.abc import Iterable, Sequence
from itertools import groupby

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text as Styled

from shosa.base.numbers import format_apart, format_number
from shosa.review import Change, Diff, Finding, ReportReview, Review
from shosa.review.findings import is_number
from shosa.review.names import numbers_status, pages_status, signature_status

_LONGEST_VALUE = 120
_DIGEST_SHOWN = 12


def print_review(review: Review) -> None:
    """Each report's breaches and advisories, then the rules that matched nothing."""
    console = _console()
    console.print(_safe(f"Policy: {review.policy.title}"), soft_wrap=True)
    for report in review.reports:
        outcome = ("complies", "green") if report.passed else (_count(len(report.breaches), "breach"), "bold red")
        console.print(Styled.assemble("\n", (_safe(report.file), "bold"), ": ", outcome), soft_wrap=True)
        if report.project:
            signers = ", ".join(f"{signer.role} by {signer.name}" for signer in report.signers)
            facts = [
                f"{len(report.findings) - len(report.breaches)} of {len(report.findings)} findings met",
                f"{signature_status(report.signatures)}{f' ({signers})' if signers else ''}",
                _recomputed(report),
            ]
            console.print(_safe("; ".join(facts)), soft_wrap=True)
        if report.breaches:
            console.print(_table(("Rule", "Check", "What", "Value", "Limit"), map(_breach, report.breaches)))
        for finding in (*report.breaches, *report.accepted, *report.cleared_advisories):
            if finding.remark:
                what = str(finding.subject) if finding.rule in ("advisory", "recompute") else finding.rule
                place = ", ".join(filter(None, (what, finding.check)))
                console.print(_safe(f"{place}: {finding.remark}"), soft_wrap=True)
    console.print()
    for finding in review.unmatched:
        lead = ("Optional rule", "yellow") if finding.met else ("Rule", "bold red")
        words = f" '{finding.rule}' matches nothing: {finding.value}. {finding.remark or ''}".rstrip()
        console.print(Styled.assemble(lead, _safe(words)), soft_wrap=True)
    for note in review.notes:
        console.print(str(note), soft_wrap=True)
    complying = f" ({sum(report.passed for report in review.reports)} of {len(review.reports)} complying"
    idle = sum(not finding.met for finding in review.unmatched)
    complying += f"; {_count(idle, 'rule')} matching nothing)" if idle else ")"
    console.print(Styled.assemble("Review: ", ("pass", "green") if review.passed else ("fail", "bold red"), complying))


def print_diff(diff: Diff) -> None:
    """The changes, as one table for each check."""
    console = _console()
    console.print(_safe(f"{diff.old} ({diff.old_verdict}) → {diff.new} ({diff.new_verdict})"), soft_wrap=True)
    for check, changes in groupby(diff.changes, key=lambda change: change.check):
        console.print(Styled(_safe("Project" if check is None else f"Check {check}"), "bold"), soft_wrap=True)
        console.print(_table(("Kind", "What", "Old", "New"), map(_change, changes)))
    console.print(f"{_count(len(diff.changes), 'change')}." if diff.changes else "No changes.")
    if any(name.lower().endswith(".pdf") for name in (diff.old, diff.new)):
        console.print("A report is read from its attachments; only shosa verify vouches for them.", soft_wrap=True)


def _recomputed(report: ReportReview) -> str:
    if (found := report.recomputation) is None:
        return "figures not confirmed"
    return f"recomputed (numbers: {numbers_status(found.numbers.status)}; pages: {pages_status(found.pages.status)})"


def _breach(finding: Finding) -> list[str]:
    return [finding.rule, finding.check or "", str(finding.subject), *map(str, finding.printed)]


def _change(change: Change) -> list[str]:
    old, new = _shown(change.old), _shown(change.new)
    if isinstance(change.old, int | float) and isinstance(change.new, int | float) and is_number(change.old):
        old, new = format_apart(change.old, change.new)
    elif change.kind == "file":
        old, new = old[:_DIGEST_SHOWN], new[:_DIGEST_SHOWN]
    old, new = (text if len(text) <= _LONGEST_VALUE else text[:_LONGEST_VALUE] + "…" for text in (old, new))
    sides = ((change.old, old), (change.new, new))
    return [change.kind, change.key, *("–" if side is None else f"{text} {change.unit}" for side, text in sides)]


def _shown(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_shown, value))}]"
    if isinstance(value, bool):
        return str(value).lower()
    return format_number(value, 6) if isinstance(value, float) and is_number(value) else str(value)


def _console() -> Console:
    console = Console(markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        # Keeps a row on one line in a log.
        console.width = max(console.width, 200)
    return console


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for heading in headings:
        table.add_column(heading, overflow="fold")
    for row in rows:
        table.add_row(*(Styled(_safe(cell)) for cell in row))
    return table


def _safe(text: str) -> str:
    """A received report must not move the cursor, start a line of its own or turn the text around."""
    return "".join(" " if unicodedata.category(char) in ("Cc", "Cf", "Zl", "Zp") else char for char in text)


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}" + ("" if number == 1 else "es" if noun.endswith("ch") else "s")
