"""Judging a slope's failure probability against a target."""

from shosa.checks import Quantity, Sheet, Text, Wording
from shosa.mechanics.slices.assessment import Assessment


def require_probability(
    sheet: Sheet, limit_state: Wording, assessment: Assessment, probability: Quantity, target: float
) -> bool:
    """Writes the criterion, and returns `assessment.meets(target)`. `probability` is what `write_reliability` gave."""
    if assessment.is_lower_bound:
        return require_lower_bound(sheet, limit_state, probability, target)
    sampled, upper = assessment.simulation or assessment.form_check, assessment.upper_probability
    if sampled is None or assessment.is_first_order:
        return sheet.require_at_most(limit_state, probability, target)
    interval = min(sampled.interval[0], upper), upper
    return sheet.require_sampled_probability(
        limit_state, probability, target, interval=interval, samples=sampled.samples
    )


def require_lower_bound(sheet: Sheet, limit_state: Wording, probability: Quantity, target: float) -> bool:
    """Writes the criterion for the probability of one surface out of a search, which is never met."""
    if probability.value > target:
        return sheet.require_at_most(limit_state, probability, target)
    remark = Text(
        "Not demonstrated: {estimate} is the probability of one surface, and the whole slope's may be above the "
        "target of {target}. Leave out reliability.surface.",
        estimate=probability,
        target=target,
    )
    return sheet.require(limit_state, False, remark=remark)
