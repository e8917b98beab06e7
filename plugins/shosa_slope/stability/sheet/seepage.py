"""The flow that gives the pore pressures, and the safety factor against time."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from shosa.checks import Column, Sheet, Text
from shosa.checks.figures import Axis, Level, Line, Mark, Plot, Points
from shosa.mechanics.slices import Reliability, SearchResult, Slip, SlopeModel, draw, least_factors
from shosa.mechanics.slices.sheet import withhold_for_heave
from shosa_slope.flow.analysis import solve_flow
from shosa_slope.flow.figures import boundary_marks, flow_plot
from shosa_slope.flow.inputs.time import DAY
from shosa_slope.flow.over_time import History, Wetted
from shosa_slope.flow.problem import Problem
from shosa_slope.flow.sheet import require_worst_within, write_conditions, write_mesh_error, write_solution
from shosa_slope.slips.solver import factors_or_simpler
from shosa_slope.stability.equations.cases import Case
from shosa_slope.stability.equations.partial_factors import Solved, Solver
from shosa_slope.stability.inputs import StabilityInputs

# The worst time for a probability is that of the weakest few of some samples, and must suit them all this well.
_TRIAL_SOILS, _WEAKEST_SOILS, _SAME_FACTOR = 2000, 12, 1.01
_SOLVED_AFTERWARDS = 8
_FALLING = 0.999
_TOO_SHORT = Text("The safety factor is still falling at the end. Lengthen seepage.duration.")


@dataclass(frozen=True)
class Seeping:
    """A slope at each time of its flow. `solve` is for one time."""

    wetted: Wetted
    solve: Solver
    history: History[Solved]

    @property
    def worst(self) -> Solved:
        return self.history.solved[self.history.worst]

    def under(self, case: Case) -> Self:
        """With the loads of a further case."""
        return replace(self, history=self.wetted.history(case.model, self.solve)) if case.prefix else self

    def solve_over_time(self, model: SlopeModel) -> Solved:
        """Other strengths and loads may have another worst time."""
        history = self.wetted.history(model, self.solve)
        return history.solved[history.worst]


def write_seepage(sheet: Sheet, inputs: StabilityInputs, model: SlopeModel, solve: Solver) -> Seeping:
    """Solves the flow, and then the slope at its times."""
    sheet.heading(Text("Pore pressure from the seepage"))
    problem = Problem.of(model)
    write_conditions(sheet, inputs.section, problem)
    flow = solve_flow(problem)
    write_solution(sheet, flow)
    sheet.own_method(Text("Wherever halving the mesh raised the pore pressure, as much again is added for its error."))
    if problem.duration and problem.held_by_suction and any(one.kind == "rainfall" for one in problem.conditions):
        sheet.own_method(Text("While it rains, the elements at the surface are taken as wetted through."))
    sheet.assume(Text("Pore pressure is that of the flow. A head above the ground is a pond, and presses on it."))
    wetted = Wetted(flow)
    seeping = Seeping(wetted, solve, wetted.history(model, solve))
    frame, slip = seeping.history.worst, seeping.worst.slip
    withhold_for_heave(sheet, slip.model)
    uncorrected = wetted.water.on(model, flow.fine.pressures[frame], float(wetted.times[frame]))
    label, source = Text("Safety factor without that addition"), Text("on the critical surface")
    plain = sheet.value(label, "F_0", factors_or_simpler(uncorrected, slip, {})[0][0], source=source)
    if np.isfinite(coarser := wetted.on_coarser_mesh(model, slip, frame)):
        write_mesh_error(sheet, plain, plain.value - coarser, name="mesh_error")
    x, y = slip.outline.T
    marks = [*boundary_marks(problem), Line(x=x, y=y, tone=0, weight="bold", label=Text("Slip surface"))]
    caption = Text("The flow at the critical time") if problem.duration else Text("Heads, phreatic line and flow")
    sheet.figure(caption, flow_plot(problem, flow.fine, frame, marks))
    if problem.duration:
        _write_history(sheet, seeping, inputs)
        if _is_judged(inputs):
            _write_aftermath(sheet, seeping, model, coarser)
    return seeping


def _is_judged(inputs: StabilityInputs) -> bool:
    factors = (case.required_safety_factor for case in (inputs, *inputs.load_cases))
    return any((*factors, inputs.has_target, inputs.required_factors, inputs.factor_set))


def _write_aftermath(sheet: Sheet, seeping: Seeping, model: SlopeModel, least: float) -> None:
    """`least` is the factor of the critical slip on the coarse mesh, so that like is compared with like."""
    flow = seeping.wetted.flow
    after = Wetted(flow.aftermath())
    at_end = seeping.solve(after.water.on(model, flow.coarse.pressures[-1], flow.problem.duration)).slip.factor
    history = after.history(model, seeping.solve, _SOLVED_AFTERWARDS)
    later, time = history.solved[history.worst].slip.factor, after.times[history.worst]
    require_worst_within(sheet, Text("Slope stability"), min(least, at_end), later, time)
    if _is_still_falling(seeping) and later >= _FALLING * at_end:
        # The coarse mesh misses a fall that the fine one shows, so it cannot say where that ends.
        sheet.withhold_pass(_TOO_SHORT)


def _is_still_falling(seeping: Seeping) -> bool:
    solved = seeping.history.solved
    factors = [one.slip.factor for one in solved.values()]
    return seeping.history.worst == max(solved) and factors[-1] < _FALLING * factors[-2]


def _write_history(sheet: Sheet, seeping: Seeping, inputs: StabilityInputs) -> None:
    required = inputs.required_safety_factor
    solved, worst = seeping.history.solved, seeping.worst.slip.factor
    days, factors = seeping.wetted.times[list(solved)] / DAY, [one.slip.factor for one in solved.values()]
    critical = seeping.wetted.times[seeping.history.worst] / DAY
    marks: list[Mark] = [
        Line(x=days, y=factors),
        Points(x=[critical], y=[worst], size="large", label=Text("Critical time")),
    ]
    if required is not None:
        marks.append(Level(y=required, label=Text("Required safety factor")))
    plot = Plot(x=Axis(label=Text("Time (days)")), y=Axis(label=Text("Safety factor")), marks=tuple(marks), height=50)
    sheet.figure(Text("Safety factor against time"), plot)
    shown = np.unique([*np.linspace(0, len(days) - 1, 7).round().astype(int), np.argmin(factors)])
    sheet.table(
        Text("Safety factor against time"),
        [Column(heading=Text("Time"), unit="day"), Column(heading=Text("$F$"), decimals=3)],
        [(days[index], factors[index]) for index in shown],
        name="safety_factor_history",
    )
    sheet.value(Text("Critical time"), "t_c", critical, "day", name="critical_time", source=Text("where $F$ is least"))
    if _is_still_falling(seeping):
        if _is_judged(inputs):
            sheet.warn(Text("The safety factor is still falling at the end, so the flow is followed beyond it."))
        else:
            sheet.withhold_pass(_TOO_SHORT)
    source = Text("after {days:g} days", days=days[-1])
    sheet.value(Text("Safety factor at the end"), "F_end", factors[-1], name="final_safety_factor", source=source)


def write_time_for_probability(
    sheet: Sheet, inputs: StabilityInputs, options: Reliability, seeping: Seeping
) -> Slip | SearchResult:
    """The slope at the time that is worst for the samples nearest to failure. Without one such time, nothing passes."""
    solved, (slip, found) = seeping.history.solved, seeping.worst
    if len(solved) == 1:
        return found or slip
    drawn = draw(slip.model, options.model_copy(update={"random_field": None, "samples": _TRIAL_SOILS}))
    on_own = np.array([factors_or_simpler(one.slip.model, one.slip, drawn)[0] for one in solved.values()])
    weakest = np.argsort(np.nan_to_num(on_own).min(axis=0))[:_WEAKEST_SOILS]
    soils = {key: values[weakest] for key, values in drawn.items()}
    factors = np.array(
        [
            least_factors(one.slip.model, one.found, soils) if one.found else own[weakest]
            for one, own in zip(solved.values(), on_own, strict=True)
        ]
    )
    factors = np.nan_to_num(factors).clip(min=1e-3)
    excess = (factors / factors.min(axis=0)).max(axis=1)
    frame = list(solved)[int(excess.argmin())]
    days = seeping.wetted.times[frame] / DAY
    sheet.note(
        Text("The probability is that of day {days:.3g}, which is the worst for the weakest samples.", days=days)
    )
    if excess.min() > _SAME_FACTOR:
        reason = Text("Weak samples fail at different times, so the probability of one time is only a lower bound.")
        sheet.withhold_pass(reason)
        if inputs.has_target:
            remark = Text("Not demonstrated. {reason}", reason=reason)
            sheet.require(Text("Slope stability: failure at any time"), False, remark=remark)
    return solved[frame].found or solved[frame].slip
