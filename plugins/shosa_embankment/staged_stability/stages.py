"""The calculation of one stage, and its part of the sheet."""

from dataclasses import dataclass

import numpy as np

from shosa.checks import NotConverged, Quantity, Sheet, Text, Work
from shosa.checks.formula import total
from shosa.mechanics.slices import Assessment, Reliability, SearchResult, Slip, analyse, assess
from shosa.mechanics.slices.sheet import METHOD_NAMES, warn_of_limits, warn_of_slip, write_reliability
from shosa_embankment.filling.analysis import Embankment
from shosa_embankment.filling.arc_sheet import slip_plot
from shosa_embankment.filling.inputs import FILL
from shosa_embankment.filling.loading import State, on_placing
from shosa_embankment.filling.treatment import Treatment
from shosa_embankment.staged_stability.inputs import StagedStabilityInputs


@dataclass(frozen=True)
class StageResult:
    state: State
    slip: Slip
    assessment: Assessment | None
    met: bool | None


@dataclass(frozen=True)
class Design:
    """The fill with the strengths and the criteria by which it is judged."""

    inputs: StagedStabilityInputs
    embankment: Embankment
    treatment: Treatment
    work: Work

    @property
    def has_criteria(self) -> bool:
        return self.inputs.required_safety_factor is not None or self.inputs.target_failure_probability is not None

    def search(self, state: State) -> SearchResult:
        return self.embankment.search(self.embankment.model(state, self.treatment))

    def assess(self, found: SearchResult) -> Assessment:
        options = self.inputs.reliability or Reliability(method="form", surface="search")
        return assess(found.critical.model, found, options, work=self.work)

    def passes(self, state: State) -> bool:
        found, target = self.search(state), self.inputs.target_failure_probability
        if found.critical.factor < (self.inputs.required_safety_factor or 0):
            return False
        return target is None or upper_probability(self.assess(found)) <= target


def upper_probability(assessment: Assessment) -> float:
    """What is held against a target: of a sampled probability, the upper end of its interval."""
    return assessment.probability if assessment.interval is None else assessment.interval[1]


def write_stage(design: Design, sheet: Sheet, stage: int) -> StageResult:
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
