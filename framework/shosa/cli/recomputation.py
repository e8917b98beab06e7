"""The outcome of a recomputation on the terminal."""

from shosa.review.recomputation import Recomputation


def recomputation_lines(outcome: Recomputation) -> list[str]:
    """What was compared, and what was found."""
    return [
        f"Compared {outcome.values_compared} value(s) of {outcome.checks_compared} check(s), to a relative "
        f"{outcome.relative_tolerance:g} or an absolute {outcome.absolute_tolerance:g}, "
        f"and {outcome.pages_compared} page(s).",
        *(f"Differs: {line}" for line in outcome.differences),
        *(f"Not confirmed: {line}" for line in outcome.unconfirmed),
        *(f"Note: {line}" for line in outcome.notes),
    ]
