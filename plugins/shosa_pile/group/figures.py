"""The diagrams along a pile."""

from collections.abc import Sequence

import numpy as np

from shosa.checks import Text, Wording
from shosa.checks.figures import Axis, Line, Mark, Plot
from shosa_pile.group.equations.analysis import Analysis, Response

_MOST_DRAWN = 5
_MOST_POINTS = 150
_HEIGHT = 70


def case_label(response: Response) -> Wording:
    """The case's name, and whether the ground has liquefied."""
    if response.support.liquefied:
        return Text("Case {name}, liquefied", name=response.name)
    return Text("Case {name}", name=response.name)


def pile_plots(analysis: Analysis) -> list[Plot]:
    """Deflection, moment and shear against depth, for the cases that bend the piles most."""
    drawn = _drawn(analysis)
    depth = Axis(label=Text("Depth below the pile head (m)"), limits=(0, analysis.group.length), inverted=True)
    axes = (
        (Text("Deflection (mm)"), "deflection", 1000),
        (Text("Bending moment (kN·m)"), "moment", 1),
        (Text("Shear force (kN)"), "shear", 1),
    )
    plots = []
    for label, field, scale in axes:
        marks: list[Mark] = []
        for tone, response in enumerate(drawn):
            along, values = response.diagrams.depth, scale * getattr(response.diagrams, field)
            kept = np.union1d(np.linspace(0, len(along) - 1, _MOST_POINTS).astype(int), np.abs(values).argmax())
            marks.append(Line(x=values[kept], y=along[kept], label=case_label(response), tone=tone))
        plots.append(Plot(x=Axis(label=label), y=depth, marks=tuple(marks), height=_HEIGHT))
    return plots


def _drawn(analysis: Analysis) -> Sequence[Response]:
    governing = analysis.governing
    others = (response for response in analysis.responses if response is not governing)
    return [governing, *sorted(others, key=lambda response: -response.greatest_moment)][:_MOST_DRAWN]
