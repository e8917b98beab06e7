"""Figures of `pile.boring_spacing`."""

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Axis, Level, Line, Mark, Plot, Points
from shosa_pile.arrays import Floats
from shosa_pile.boring_spacing import equations
from shosa_pile.boring_spacing.inputs import BoringSpacingInputs
from shosa_pile.spatial.equations import error_ratio


def route_plot(
    inputs: BoringSpacingInputs, route: Floats, holes: Floats, siting: equations.Siting, tolerated: float
) -> Plot:
    """V_Ni along the route, without and with the next borehole."""
    x = np.union1d(route, [*holes[:, 0], siting.station])
    before = error_ratio(equations.nearest_distances(x, holes), inputs.correlation_distance)
    after = equations.with_borehole(before, x, siting.station, inputs.correlation_distance)
    marks: list[Mark] = [
        Line(x=x, y=inputs.n_cov * before, label=Text("Existing boreholes")),
        Line(x=x, y=inputs.n_cov * after, label=Text("With the next borehole")),
        Level(y=tolerated, label=Text("Tolerated"), tone=2),
    ]
    if inputs.pier_stations:
        marks.append(Points(x=inputs.pier_stations, y=inputs.n_cov * siting.before, label=Text("Piers")))
    limits = 0, 1.15 * max(inputs.n_cov, tolerated)
    return Plot(x=Axis(label=Text("Station (m)")), y=_error_axis(limits), marks=tuple(marks))


def spacing_plot(inputs: BoringSpacingInputs, tolerated: float, spacing: float) -> Plot:
    """V_Ni midway between boreholes, against their spacing."""
    x = np.linspace(0, 6 * inputs.correlation_distance, 121)
    return Plot(
        x=Axis(label=Text("Mean borehole spacing $ΔL$ (m)")),
        y=_error_axis((0, 1.15 * max(inputs.n_cov, tolerated))),
        height=48,
        marks=(
            Line(x=x, y=equations.midway_cov(x, inputs.n_cov, inputs.correlation_distance), label=Text("Midway")),
            Level(y=tolerated, label=Text("Tolerated"), tone=1),
            Level(x=spacing, label=Text("Recommended spacing"), tone=2),
        ),
    )


def _error_axis(limits: tuple[float, float]) -> Axis:
    return Axis(label=Text("Error of N, $V_Ni$"), limits=limits)
