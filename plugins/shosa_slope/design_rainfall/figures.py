"""The figure of `slope.design_rainfall`."""

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Axis, Band, Level, Line, Mark, Plot, Points
from shosa_slope.arrays import Floats
from shosa_slope.climate.equations.gumbel import plotting_positions, reduced_variate, return_level
from shosa_slope.climate.sheet import Climate
from shosa_slope.design_rainfall.inputs import DesignRainfallInputs

_MARKED_PERIODS = (1.1, 2, 5, 10, 30, 100, 300, 1000, 10_000, 100_000)


def probability_plot(inputs: DesignRainfallInputs, climate: Climate, reduced: Floats, band: Floats | None) -> Plot:
    """The fit, its limits and the maxima on Gumbel paper."""
    annual = climate.annual
    marks: list[Mark] = []
    if band is not None:
        label = Text("{percent} % confidence limits", percent=100 * inputs.confidence)
        marks.append(Band(x=reduced, low=band[0], high=band[1], label=label))
    marks.append(
        Line(x=reduced, y=return_level(annual.location, annual.scale, reduced), label=Text("Gumbel distribution"))
    )
    if maxima := sorted(year.maximum for year in climate.years):
        marks.append(Points(x=plotting_positions(len(maxima)), y=maxima, label=Text("Annual maxima"), size="small"))
    chosen = np.array([1 / inputs.return_period])
    marks.append(Points(x=reduced_variate(chosen), y=annual.level(chosen), label=Text("Design rainfall"), size="large"))
    if inputs.design_storm is not None:
        marks.append(Level(y=inputs.design_storm, label=Text("Given storm")))
    ticks = ((float(reduced_variate(1 / period)), f"{period:g}") for period in _MARKED_PERIODS)
    return Plot(
        x=Axis(label=Text("Return period (years)"), ticks=tuple(tick for tick in ticks if tick[0] <= reduced[-1])),
        y=Axis(label=Text("Effective rainfall $R_e$ (mm)")),
        marks=tuple(marks),
        height=66,
    )
