"""The outcome of a recomputation on the terminal."""

from shosa.report.reading import printable
from shosa.review.names import check_today, numbers_status, pages_status
from shosa.review.recomputation import Recomputation


def recomputation_lines(outcome: Recomputation) -> list[str]:
    """What was compared, what was found of the numbers and of the pages, and why."""
    verdicts = () if outcome.numbers.status == "confirmed" else outcome.checks
    return [
        f"Compared {outcome.values_compared} value(s) of {outcome.checks_compared} check(s), to a relative "
        f"{outcome.relative_tolerance:g} or an absolute {outcome.absolute_tolerance:g}, "
        f"and {outcome.pages_compared} page(s).",
        f"Numbers: {numbers_status(outcome.numbers.status)}.",
        *(f"  {printable(check_today(check), longest=2000)}" for check in verdicts),
        f"Pages: {pages_status(outcome.pages.status)}.",
        *(f"Differs: {line}" for line in outcome.differences),
        *(f"Not confirmed: {line}" for line in outcome.unconfirmed),
        *(f"Note: {line}" for line in outcome.notes),
    ]
