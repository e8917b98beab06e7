"""Judging a slope by its safety factor or its failure probability."""

from collections.abc import Iterable

from shosa.checks import Quantity, Sheet, Text
from shosa.checks.formula import normal_cdf
from shosa.mechanics.slices import Assessment, SearchResult
from shosa_slope.stability.inputs import StabilityInputs


def require_factor(
    sheet: Sheet, limit_state: Text, factor: Quantity, needed: float, searches: Iterable[SearchResult]
) -> None:
    """Also judges Bishop's factor on a worse circle where the method had no solution."""
    sheet.require_at_least(limit_state, factor, needed)
    unsolved = min((found.unsolved_factor for found in searches if found.unsolved_factor is not None), default=None)
    if unsolved is not None and unsolved < factor.value:
        words = Text("{limit_state}, by Bishop's method where this one has no solution", limit_state=limit_state)
        sheet.require_at_least(words, Quantity(factor.symbol, unsolved), needed)


def require_reliability(
    inputs: StabilityInputs, sheet: Sheet, assessment: Assessment, probability: Quantity, index: Quantity | None
) -> None:
    def require(limit_state: Text, target: float) -> None:
        if assessment.interval is None:
            sheet.require_at_most(limit_state, probability, target)
        else:
            sheet.require_sampled_probability(
                limit_state, probability, target, interval=assessment.interval, samples=assessment.samples
            )

    if inputs.target_failure_probability is not None:
        require(Text("Slope stability: failure probability"), inputs.target_failure_probability)
    if inputs.target_reliability_index is None:
        return
    limit_state = Text("Slope stability: reliability index")
    if index is not None and assessment.interval is None:
        sheet.require_at_least(limit_state, index, inputs.target_reliability_index)
    else:
        target = normal_cdf(-sheet.input("target_reliability_index"))
        require(limit_state, sheet.formula(Text("Probability of the target index"), "P_β", target, digits=3).value)
