"""Figures of `slope.rainfall_reliability`."""

from collections.abc import Sequence

import numpy as np

from shosa.checks import Text, Wording
from shosa.checks.figures import Axis, Band, Label, Level, Line, Mark, Plot, Points
from shosa.mechanics.slices import SlopeModel
from shosa.mechanics.slices.sheet import section_plot
from shosa_slope.design_rainfall.gumbel import Gumbel
from shosa_slope.rainfall_reliability.lifetime import Fragility
from shosa_slope.rainfall_reliability.sequence import Stage

_MOST_NUMBERED = 6


def slips_plot(
    model: SlopeModel,
    route: Sequence[Stage],
    asset: float | None,
    *,
    marks: Sequence[Mark] = (),
    title: Wording | None = None,
) -> Plot:
    """The section with the slips of one route, and the asset."""
    drawn = list(marks)
    for number, stage in enumerate(route, start=1):
        x, y = stage.slip.outline.T
        last = number == len(route)
        label = Text("Slip surface") if asset is None else Text("Slip that reaches the asset")
        earlier = Text("Earlier slips") if number == 1 else None
        drawn.append(
            Line(x=x, y=y, label=label if last else earlier, weight="bold" if last else "normal", tone=0 if last else 1)
        )
        if 1 < len(route) <= _MOST_NUMBERED and not last:
            drawn.append(Label(x=x[-1], y=y[-1], text=str(number), side="above"))
    if asset is not None:
        drawn.append(Points(x=[asset], y=[model.ground_level(asset)], label=Text("Asset"), size="large"))
        # A line of no length keeps room above the crest for the asset and the slips' numbers.
        levels = [y for _, y in model.section.ground]
        drawn.append(
            Line(
                x=[asset, asset], y=[max(levels) + 0.2 * (max(levels) - model.section.base)] * 2, tone=0, weight="thin"
            )
        )
    return section_plot(model, marks=tuple(drawn), title=title)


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
