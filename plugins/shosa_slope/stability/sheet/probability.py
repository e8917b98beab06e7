"""The failure probability, and its targets."""

from shosa.checks import NotConverged, Quantity, Sheet, Text
from shosa.checks.formula import normal_cdf
from shosa.mechanics.slices import Assessment, Reliability, SearchResult, Slip, assess
from shosa.mechanics.slices.sheet import require_probability, section_plot, write_reliability
from shosa_slope.stability.inputs import StabilityInputs


def write_probability(sheet: Sheet, inputs: StabilityInputs, options: Reliability, found: Slip | SearchResult) -> None:
    """Raises NotConverged where the method has no solution on the worst circles."""
    model = found.model if isinstance(found, Slip) else found.critical.model
    sheet.heading(Text("Failure probability"))
    if isinstance(found, SearchResult) and found.unsolved_factor is not None:
        raise NotConverged(
            Text(
                "A probability would leave out worse circles on which this method has no solution. Use Bishop's method."
            )
        )
    assessment = assess(model, found, options, work=sheet.work)
    probability, index = write_reliability(sheet, assessment)
    if assessment.scope == "whole_slope" and assessment.design_point:
        sheet.figure(Text("Surface with the least reliability index"), section_plot(model, assessment.slip))

    _require_targets(sheet, inputs, assessment, probability, index)


def _require_targets(
    sheet: Sheet, inputs: StabilityInputs, assessment: Assessment, probability: Quantity, index: Quantity | None
) -> None:
    if inputs.target_failure_probability is not None:
        limit_state = Text("Slope stability: failure probability")
        require_probability(sheet, limit_state, assessment, probability, inputs.target_failure_probability)
    if inputs.target_reliability_index is None:
        return
    limit_state = Text("Slope stability: reliability index")
    if index is not None and assessment.is_first_order and not assessment.is_lower_bound:
        sheet.require_at_least(limit_state, index, inputs.target_reliability_index)
    else:
        target = normal_cdf(-sheet.input("target_reliability_index"))
        limit = sheet.formula(Text("Probability of the target index"), "P_β", target, digits=3)
        require_probability(sheet, limit_state, assessment, probability, limit.value)
