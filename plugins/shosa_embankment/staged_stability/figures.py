"""Height, consolidation and safety factor against time."""

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Axis, Level, Line, Mark, Plot, Points
from shosa_embankment.filling.inputs.fill import FillingInputs
from shosa_embankment.filling.model.consolidation import profile
from shosa_embankment.filling.model.loading import (
    State,
    added_stresses,
    after_waiting,
    at_end_of_wait,
    base_width,
    on_placing,
    start_days,
)
from shosa_embankment.filling.model.section import Embankment
from shosa_embankment.filling.model.treatment import Treatment

_SEARCHES_PER_WAIT = 7
_POINTS_PER_WAIT = 25


def timeline_plots(embankment: Embankment, treatment: Treatment, required: float | None) -> tuple[Plot, ...]:
    """The three plots, with the `required` safety factor where there is one."""
    inputs = embankment.inputs
    moments = _moments(inputs, _POINTS_PER_WAIT)
    days, end = [day for day, _ in moments], moments[-1][0]
    time = Axis(label=Text("Time (days)"), limits=(-0.02 * end, 1.02 * end))
    heights = Line(x=[0, *days], y=[0, *(inputs.stages[state.stage].height for _, state in moments)])
    degrees = tuple(
        Line(x=days, y=_degrees(inputs, index, [state for _, state in moments]), label=layer.name)
        for index, layer in enumerate(inputs.layers)
        if layer.gains
    )
    searched = [
        (day, state, embankment.critical(state, treatment).factor)
        for day, state in _moments(inputs, _SEARCHES_PER_WAIT)
    ]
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


def _moments(inputs: FillingInputs, per_wait: int) -> list[tuple[float, State]]:
    """Closer together early in a wait, where things change fastest. Given degrees fix only its two ends."""
    moments = []
    for stage, start in enumerate(start_days(inputs)):
        moments.append((start, on_placing(inputs, stage)))
        if wait := inputs.stages[stage].waiting_time:
            between = () if inputs.degrees_given else wait * np.linspace(0, 1, per_wait)[1:-1] ** 2
            moments += [(start + days, after_waiting(inputs, stage, days)) for days in between]
            moments.append((start + wait, at_end_of_wait(inputs, stage)))
    return moments


def _degrees(inputs: FillingInputs, index: int, states: list[State]) -> list[float]:
    """Of all the fill placed so far, on the centre line, averaged over the layer."""
    added = added_stresses(inputs, base_width(inputs) / 2, inputs.depths[index] + inputs.layers[index].thickness / 2)
    means = (profile(inputs, index, state.progress[:, index]).mean(axis=1) for state in states)
    return [float(np.average(loads, weights=added[: len(loads)])) for loads in means]
