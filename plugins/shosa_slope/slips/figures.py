"""The figure of a route of slips."""

from collections.abc import Sequence

from shosa.checks import Text, Wording
from shosa.checks.figures import Label, Line, Mark, Plot, Points
from shosa.mechanics.slices import SlopeModel
from shosa.mechanics.slices.sheet import section_plot
from shosa_slope.slips.sequence import Stage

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
