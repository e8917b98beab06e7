"""The part of the sheet that works out and judges each stage."""

from collections.abc import Sequence

import numpy as np

from shosa.checks import NotConverged, Quantity, Sheet, Text
from shosa.checks.formula import total
from shosa.mechanics.slices import Assessment, SearchResult, Slip, analyse
from shosa.mechanics.slices.sheet import (
    METHOD_NAMES,
    warn_of_limits,
    warn_of_slip,
    write_reliability,
    write_slices,
    write_surface,
)
from shosa_embankment.filling.figures import slip_plot
from shosa_embankment.filling.inputs.fill import FILL
from shosa_embankment.filling.model.loading import State, on_placing
from shosa_embankment.filling.model.treatment import Treatment
from shosa_embankment.filling.sheet.arc import write_arc_strengths
from shosa_embankment.staged_stability.equations.design import Design, StageResult
from shosa_embankment.staged_stability.inputs import StagedStabilityInputs


def write_scatter(inputs: StagedStabilityInputs, sheet: Sheet) -> None:
    """What scatters in the failure probabilities."""
    if not inputs.strength_scatters:
        sheet.note(Text("The strength has no scatter, so no failure probability is given."))
        return
    sheet.own_method(
        Text(
            "Each layer's whole strength, gain included, is multiplied by a random factor on cohesion with the COV of "
            "its $c_0$. The consolidation and $Δp$ stay at their means. A stage's probability takes no credit "
            "for the survival of the stages before it."
        )
    )
    if sum(bool(layer.undrained_strength and layer.undrained_strength.is_random) for layer in inputs.layers) == 1:
        return
    options = inputs.reliability
    if options is None or not options.correlations:
        sheet.assume(Text("The layers scatter independently of each other."))
    if options is None or options.method == "form" or options.surface == "critical":
        (sheet.assume if inputs.target_failure_probability is None else sheet.warn)(
            Text(
                "Each probability is that of one circle. With several random layers, the chance that any circle fails "
                "is greater. Where the margin is small, sample with a search for each sample."
            )
        )


def write_stage(design: Design, sheet: Sheet, stage: int) -> StageResult:
    """One stage, counted from 0, at the moment it is placed."""
    inputs, number, prefix = design.inputs, stage + 1, f"stage_{stage + 1}_"
    sheet.heading(Text("Stage {number}: fill to {height} m", number=number, height=inputs.stages[stage].height))
    state = on_placing(inputs, stage)
    found = design.search(state)
    warn_of_limits(sheet, found)
    warn_of_slip(sheet, found.critical)
    sheet.figure(Text("Critical circle of stage {number}", number=number), slip_plot(found.critical))
    factor, verdicts = _moments(design, sheet, state, found.critical, prefix), []
    if inputs.required_safety_factor is not None:
        limit_state = Text("Stage {number}: safety factor", number=number)
        verdicts.append(sheet.require_at_least(limit_state, factor, inputs.required_safety_factor))
    if factor.value < 1:
        sheet.warn(Text("Stage {number} fails at the mean strengths: its safety factor is below 1.", number=number))

    assessment = _assessment(design, sheet, found, number) if inputs.strength_scatters else None
    if assessment is not None:
        probability, _ = write_reliability(sheet, assessment, prefix=prefix, layer_labels={FILL: Text("Fill")})
        limit_state, target = Text("Stage {number}: probability", number=number), inputs.target_failure_probability
        if target is not None and assessment.interval is None:
            verdicts.append(sheet.require_at_most(limit_state, probability, target))
        elif target is not None and assessment.interval is not None:
            verdicts.append(
                sheet.require_sampled_probability(
                    limit_state, probability, target, interval=assessment.interval, samples=assessment.samples
                )
            )
    return StageResult(state, found.critical, assessment, all(verdicts) if verdicts else None)


def write_governing_stage(design: Design, sheet: Sheet, results: Sequence[StageResult]) -> None:
    """The slices of the stage with the least safety factor."""
    governing = min(results, key=lambda item: item.slip.factor)
    number = governing.state.stage + 1
    sheet.heading(Text("Slices of the governing stage"))
    sheet.value(
        Text("Stage with the least safety factor"), "i", number, name="governing_stage", source=Text("from the table")
    )
    write_surface(sheet, governing.slip)
    write_arc_strengths(design.inputs, sheet, governing.state, design.treatment, governing.slip)
    write_slices(sheet, governing.slip)


def _assessment(design: Design, sheet: Sheet, found: SearchResult, number: int) -> Assessment | None:
    """A probability that nobody asked for may be missing; one that was asked for may not."""
    try:
        return design.assess(found)
    except NotConverged as error:
        problem = Text(
            "Stage {number} has no failure probability. {reason} Monte Carlo sampling may give one.",
            number=number,
            reason=error.reason,
        )
        if design.inputs.target_failure_probability is not None or design.inputs.reliability is not None:
            raise NotConverged(problem) from error
        sheet.warn(problem)
        return None


def _moments(design: Design, sheet: Sheet, state: State, slip: Slip, prefix: str) -> Quantity:
    """The paper's resisting moment in its parts. Returns the safety factor."""
    unconsolidated = design.embankment.model(State(0 * state.under, 0 * state.beside), design.treatment)
    initial = _undrained_force(analyse(unconsolidated, slip.surface, slip.method), design.treatment)
    undrained = _undrained_force(slip, design.treatment)
    centre = Text("search; centre at $x$ = {x:.2f} m, $y$ = {y:.2f} m", x=slip.axis[0], y=slip.axis[1])
    sheet.value(Text("Radius"), "R", slip.radius, "m", name=prefix + "radius", source=centre)

    def moment(label: Text, symbol: str, force: float, name: str, source: Text) -> Quantity:
        # Rounding leaves a trace where a part is nil.
        value = 0.0 if abs(force) < 1e-9 * slip.driving else force * slip.radius
        return sheet.value(label, symbol, value, "kN·m/m", name=prefix + name, source=source, digits=5)

    resisting = [
        moment(
            Text("Moment of the initial strength"),
            "M_0",
            initial,
            "initial_moment",
            Text("∫ $μ_0$ $c_0$ $f$ $R$² d$θ$"),
        ),
        moment(
            Text("Moment of the gain"),
            "M_g",
            undrained - initial,
            "gain_moment",
            Text("∫ $μ_g$ $s$ Σ$Δp$ $U$ $R$² d$θ$"),
        ),
        moment(
            Text("Moment of the fill and any drained layers"),
            "M_b",
            slip.resisting - undrained,
            "fill_moment",
            METHOD_NAMES[slip.method],
        ),
    ]
    driving = moment(Text("Driving moment"), "M_d", slip.driving, "driving_moment", Text("$R$ Σ$W$ sin $α$"))
    return sheet.formula(Text("Safety factor"), "F", total(resisting) / driving, name=prefix + "safety_factor")


def _undrained_force(slip: Slip, treatment: Treatment) -> float:
    # The fill is the section's first layer.
    undrained = np.isin(slip.slices.layer - 1, list(treatment))
    return float(slip.slices.cohesion[undrained] @ slip.slices.length[undrained])
