"""Figures of `pile.n_value`."""

from collections.abc import Sequence

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Axis, Line, Mark, Plot, Points
from shosa_pile.spatial.estimation import Trial
from shosa_pile.spatial.samples import Samples


def tests_at(samples: Samples, depths: tuple[float, float]) -> list[Mark]:
    """The tests within half a metre of these depths."""
    inside = samples[(samples.depth >= depths[0] - 0.5) & (samples.depth <= depths[1] + 0.5)]
    label = Text("Tests at these depths")
    return [Points(x=inside.station, y=inside.n_value, label=label, size="small", tone=0)] if len(inside) else []


def validation_plot(trials: Sequence[Trial]) -> Plot:
    """Each estimate from the other boreholes against what was measured."""
    measured, estimate, error = np.array([(t.measured, t.estimate, t.error) for t in trials]).T
    gap, top = np.full(len(trials), np.nan), 1.05 * max(measured.max(), (estimate + error).max(), 1)
    bars = np.column_stack([measured, measured, gap]), np.column_stack([estimate - error, estimate + error, gap])
    return Plot(
        x=Axis(label=Text("Measured N"), limits=(0, top)),
        y=Axis(label=Text("Estimate from the other boreholes"), limits=(0, top)),
        marks=(
            Line(x=bars[0].ravel(), y=bars[1].ravel(), label=Text("± one standard error"), weight="thin", tone=0),
            Line(x=[0, top], y=[0, top], label=Text("Agreement"), tone=1),
            Points(x=measured, y=estimate, size="small", tone=0),
        ),
    )
