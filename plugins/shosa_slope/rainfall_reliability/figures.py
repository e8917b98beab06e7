"""Figures of `slope.rainfall_reliability`."""

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Axis, Band, Level, Line, Plot
from shosa_slope.climate.equations.gumbel import Gumbel
from shosa_slope.lifetime.equations import Fragility


def fragility_plots(fragility: Fragility, worst: Gumbel, storm: float) -> tuple[Plot, Plot]:
    """The fragility curve, and below it the density of the lifetime's worst rainfall, on one scale of rainfall."""
    rainfalls = np.linspace(0, max(worst.location + 8 * worst.scale, 1.05 * storm), 161)
    counted = np.array([fragility.counted(rainfall) for rainfall in rainfalls])
    density = worst.density(rainfalls)
    axis = Axis(label=Text("Effective rainfall $R_e$ (mm)"), limits=(0, rainfalls[-1]))
    above = Plot(
        x=axis,
        y=Axis(label=Text("Failure probability $P_F$")),
        height=50,
        marks=(
            Line(x=rainfalls, y=counted, label=Text("Counted"), weight="bold"),
            Line(x=rainfalls, y=fragility.normal_fit(rainfalls), label=Text("Normal fit")),
            Level(x=storm, label=Text("Storm shown in full"), tone=2),
        ),
    )
    below = Plot(
        x=axis,
        y=Axis(label=Text("Density (1/mm)")),
        height=46,
        marks=(
            Band(
                x=rainfalls, low=0 * density, high=counted * density, label=Text("$P_F$ × density: its area is $P_F*$")
            ),
            Line(x=rainfalls, y=density, label=Text("Worst rainfall of the service life")),
            Level(x=storm, tone=2),
        ),
    )
    return above, below


def compared_plot(paper: Fragility, stormy: Fragility, worst: Gumbel) -> Plot:
    """The paper's fragility curve, and that with pore pressure."""
    rainfalls = np.linspace(0, worst.location + 8 * worst.scale, 161)
    without, with_it = ([one.counted(rainfall) for rainfall in rainfalls] for one in (paper, stormy))
    return Plot(
        x=Axis(label=Text("Effective rainfall $R_e$ (mm)"), limits=(0, rainfalls[-1])),
        y=Axis(label=Text("Failure probability $P_F$")),
        height=50,
        marks=(
            Line(x=rainfalls, y=with_it, label=Text("$P_F$ with pore pressure"), weight="bold"),
            Line(x=rainfalls, y=without, label=Text("$P_F$ by the paper")),
            Level(x=worst.location, label=Text("Likeliest worst rainfall of the service life"), tone=2),
        ),
    )
