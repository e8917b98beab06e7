"""Figures of `pile.load_test`."""

from collections.abc import Sequence

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Axis, Level, Line, Mark, Plot, Points
from shosa_pile.arrays import Floats
from shosa_pile.load_test import equations


def curve_plot(settlements: Floats, loads: Floats, *marks: Mark) -> Plot:
    """The readings, with any further marks."""
    return Plot(
        x=Axis(label=Text("Load at the pile head (kN)")),
        y=Axis(label=Text("Settlement (mm)"), inverted=True),
        marks=(Points(x=loads, y=1000 * settlements, label=Text("Readings")), *marks),
    )


def fitted_plot(settlements: Floats, loads: Floats, fit: equations.WeibullFit, limit: float, yield_load: float) -> Plot:
    """The readings with the fitted curve, the yield load and the `limit` of settlement in m."""
    x = np.linspace(0, 1, 101) ** 2 * 1.05 * max(limit, settlements.max())
    curve = Line(
        x=equations.head_load(x, fit.asymptote, fit.yield_settlement, fit.exponent),
        y=1000 * x,
        label=Text("Weibull curve"),
    )
    marks = [
        Level(x=yield_load, label=Text("Yield resistance"), tone=1),
        Level(y=1000 * limit, label=Text("Settlement of 10 % of the diameter"), tone=2),
    ]
    return curve_plot(settlements, loads, curve, *marks)


def axial_force_plot(forces: Sequence[tuple[float, float]]) -> Plot:
    """From rows of (depth, force)."""
    depths, values = zip(*forces, strict=True)
    return Plot(
        x=Axis(label=Text("Axial force (kN)"), limits=(0, 1.05 * max(*values, 1))),
        y=Axis(label=Text("Depth below the pile head (m)"), inverted=True),
        marks=(Line(x=values, y=depths), Points(x=values, y=depths)),
    )
