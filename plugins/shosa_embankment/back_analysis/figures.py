"""Figures of `embankment.back_analysis`."""

from collections.abc import Callable

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Axis, Level, Line, Mark, Plot, Points
from shosa_embankment.back_analysis.equations import LEAST, Root

_POINTS_ON_CURVE = 9


def factor_plot(safety_factor: Callable[[float], float], root: Root, label: Text) -> Plot:
    """The safety factor against the quantity sought, which `label` names."""
    values = sorted({*np.linspace(LEAST, max(1.0, root.value), _POINTS_ON_CURVE).tolist(), root.value})
    marks: list[Mark] = [Line(x=values, y=[safety_factor(value) for value in values]), Level(y=1, tone=1)]
    if root.found:
        marks.append(Points(x=[root.value], y=[1], size="large"))
    return Plot(x=Axis(label=label), y=Axis(label=Text("Safety factor $F$")), marks=tuple(marks), height=50)
