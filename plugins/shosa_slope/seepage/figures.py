"""Figures of `slope.seepage`."""

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Axis, Label, Line, Mark, Plot, Points
from shosa_slope.arrays import Floats
from shosa_slope.flow.inputs.time import DAY
from shosa_slope.flow.run import Run

_MOST_POINTS, _MOST_CURVES = 600, 7


def probe_marks(probes: Floats) -> list[Mark]:
    """Each probe, with its number."""
    if not probes.size:
        return []
    numbers = (Label(x=x, y=y, text=str(number), side="right") for number, (x, y) in enumerate(probes, start=1))
    return [Points(x=probes[:, 0], y=probes[:, 1], tone=0, label=Text("Probes")), *numbers]


def history_plots(run: Run, probes: Floats) -> list[Plot]:
    """The flows against time, and below them the heads at the first probes."""
    axis = Axis(label=Text("Time (days)"), limits=(0, run.times[-1] / DAY))
    groups = np.array_split(run.flows, min(_MOST_POINTS, len(run.flows)))
    times, inflows, outflows = np.transpose([group.max(axis=0) for group in groups]) * [[1 / DAY], [DAY], [DAY]]
    flows = (
        Line(x=times, y=inflows.round(9), label=Text("Inflow")),
        Line(x=times, y=outflows.round(9), label=Text("Outflow")),
    )
    plots = [Plot(x=axis, y=Axis(label=Text("Flow (m³ a day per metre)")), marks=flows, height=48)]
    if probes.size:
        places = run.mesh.locate(probes[:_MOST_CURVES])
        heads = np.array([places.of(run.heads(frame)) for frame in range(len(run.times))])
        curves = (
            Line(x=run.times / DAY, y=curve, label=Text("Probe {number}", number=number))
            for number, curve in enumerate(heads.T, start=1)
        )
        plots.append(Plot(x=axis, y=Axis(label=Text("Total head (m)")), marks=tuple(curves), height=48))
    return plots
