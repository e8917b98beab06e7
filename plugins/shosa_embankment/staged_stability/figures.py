"""Height, consolidation and safety factor against time."""

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Axis, Level, Line, Mark, Plot, Points
from shosa_embankment.filling.inputs.fill import FillingInputs
from shosa_embankment.filling.model.consolidation import Consolidation
from shosa_embankment.filling.model.geometry import placing_days
from shosa_embankment.filling.model.loading import State, after_waiting, at_end_of_wait, on_placing
from shosa_embankment.filling.model.section import Embankment
from shosa_embankment.filling.model.treatment import Treatment

_SEARCHES_PER_WAIT = 7


def timeline_plots(embankment: Embankment, treatment: Treatment, required: float | None) -> tuple[Plot, ...]:
    """The three plots, with the `required` safety factor where there is one."""
    inputs = embankment.inputs
    moments = _moments(inputs)
    end = moments[-1][0]
    time = Axis(label=Text("Time (days)"), limits=(-0.02 * end, 1.02 * end))
    heights = Line(x=[0, *(day for day, _ in moments)], y=[0, *(embankment.height(at.stage) for _, at in moments)])
    degrees = _degrees(embankment.consolidation, moments)
    searched = [(day, state, embankment.critical(state, treatment).factor) for day, state in moments]
    placed = {state.stage: (day, factor) for day, state, factor in reversed(searched)}
    factors: list[Mark] = [
        Line(x=[day for day, _, _ in searched], y=[factor for _, _, factor in searched], tone=0),
        Points(
            x=[day for day, _ in placed.values()], y=[f for _, f in placed.values()], label=Text("On placing a stage")
        ),
    ]
    if required is not None:
        factors.append(Level(y=required, label=Text("Required safety factor"), tone=1))
    plots = (
        Plot(x=time, y=Axis(label=Text("Height (m)")), marks=(heights,), height=36),
        Plot(x=time, y=Axis(label=Text("Consolidation $U$"), limits=(0, 1.03)), marks=degrees, height=44),
        Plot(x=time, y=Axis(label=Text("Safety factor $F$")), marks=tuple(factors), height=52),
    )
    return tuple(plot for plot in plots if plot.marks)


def _moments(inputs: FillingInputs) -> list[tuple[float, State]]:
    """Closer together early in a wait, where things change fastest. Given degrees fix only its two ends."""
    moments = []
    for stage, (_, start) in enumerate(placing_days(inputs)):
        moments.append((start, on_placing(inputs, stage)))
        if wait := inputs.lifts[stage].waiting_time:
            between = () if inputs.degrees_given else wait * np.linspace(0, 1, _SEARCHES_PER_WAIT)[1:-1] ** 2
            moments += [(start + days, after_waiting(inputs, stage, days)) for days in between]
            moments.append((start + wait, at_end_of_wait(inputs, stage)))
    return moments


def _degrees(consolidation: Consolidation, moments: list[tuple[float, State]]) -> tuple[Line, ...]:
    """Of all the fill placed so far, on the centre line, averaged over each layer that gains."""
    inputs, column, lines = consolidation.inputs, consolidation.column, []
    gaining = {index: layer for index, layer in enumerate(inputs.layers) if layer.gains}
    if gaining and not inputs.degrees_given:
        days, total, effective = consolidation.course()
        for index, layer in gaining.items():
            cells = column.cells[index]
            taken, added = (stress[:, cells] @ column.thickness[cells] for stress in (effective, total))
            lines.append(Line(x=days, y=taken / np.maximum(added, 1e-9), label=layer.name))
        return tuple(lines)
    for index, layer in gaining.items():
        added = consolidation.added_stresses(inputs.base_width / 2, inputs.depths[index] + layer.thickness / 2)
        means = (consolidation.summary(state, index)[0] for _, state in moments)
        reached = [np.average(loads, weights=added[: len(loads)]) for loads in means]
        lines.append(Line(x=[day for day, _ in moments], y=reached, label=layer.name))
    return tuple(lines)
