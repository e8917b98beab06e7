"""The failure probability, and its targets."""

from shosa.checks import NotConverged, Quantity, Sheet, Text
from shosa.checks.formula import normal_cdf
from shosa.mechanics.slices import Assessment, Reliability, SearchResult, Slip, assess
from shosa.mechanics.slices.sheet import section_plot, write_reliability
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
    if options.surface == "search" and options.method == "form":
        sheet.figure(Text("Surface with the least reliability index"), section_plot(model, assessment.slip))

    _require_targets(sheet, inputs, assessment, probability, index)


def _require_targets(
    sheet: Sheet, inputs: StabilityInputs, assessment: Assessment, probability: Quantity, index: Quantity | None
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
