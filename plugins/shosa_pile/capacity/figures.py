"""Figures of `pile.capacity`."""

from collections.abc import Sequence

import numpy as np

from shosa.checks import Text, Wording
from shosa.checks.figures import Axis, Bars, Level, Line, Mark, Plot
from shosa_pile.capacity.equations.assessment import Assessment
from shosa_pile.capacity.equations.foundation import Action, Foundation, utilisation_at

_MOST_NAMED_BARS = 25
_TALLEST_BAR = 3.0
_MOST_CASES = 6
_WIDEST_CASE = 2.0


def resistance_plot(assessment: Assessment, design_label: Text) -> Plot:
    """Resistances and loads against the depth of the tip."""
    lengths, resistance, design = assessment.pile.lengths, assessment.resistance, assessment.design
    marks: list[Mark] = [Line(x=resistance.ultimate, y=lengths, label=Text("Ultimate resistance"), tone=0)]
    if np.nanmax(resistance.tip, initial=0) > 0:
        marks.append(Line(x=resistance.shaft, y=lengths, label=Text("Shaft resistance"), weight="thin", tone=1))
    if design is not None:
        marks.append(Line(x=design.resistance, y=lengths, label=design_label, weight="bold", tone=2))
    load, target = assessment.demand.total_load, assessment.basis.target_index
    if target is not None:
        marks.append(
            Line(x=assessment.judged_resistance, y=lengths, label=Text("Resistance at the target index"), tone=3)
        )
    if load is not None:
        marks.append(Level(x=load, label=Text("Load on one pile"), tone=4))
        if design is not None and design.load[assessment.row] != load:
            marks.append(Level(x=design.load[assessment.row], label=Text("Design load"), tone=2))
    marks.append(Level(y=assessment.length, label=Text("Pile tip"), tone=5))
    return Plot(
        x=Axis(label=Text("Resistance (kN)")),
        y=Axis(label=Text("Depth below the pile head (m)"), inverted=True),
        height=72,
        marks=tuple(marks),
    )


def case_plot(actions: Sequence[tuple[Action, Wording]], pile: Assessment) -> Plot:
    """The utilisation of the actions that load the pile most, with their labels, against the depth of the tip."""
    drawn = sorted(actions, key=lambda pair: -utilisation_at(pair[0]))[:_MOST_CASES]
    lines: list[Mark] = [
        Line(x=np.minimum(action.utilisation, 10 * _WIDEST_CASE), y=pile.pile.lengths, label=label, tone=tone)
        for tone, (action, label) in enumerate(drawn)
        if action.utilisation is not None
    ]
    return Plot(
        x=Axis(label=Text("Utilisation"), limits=(0, _WIDEST_CASE)),
        y=Axis(label=Text("Depth below the pile head (m)"), inverted=True),
        height=72,
        marks=(*lines, Level(x=1, tone=4), Level(y=pile.length, label=Text("Pile tip"), tone=5)),
    )


def utilisation_plot(piers: Sequence[Foundation]) -> Plot:
    """Bars are cut off at a height that leaves the others legible."""
    values = np.array([utilisation_at(pier.governing()) for pier in piers])
    passes = np.array([bool(pier.passes) for pier in piers])
    heights, places = np.minimum(values, _TALLEST_BAR), np.arange(len(values))
    marks: list[Mark] = [
        Bars(position=places[chosen], length=heights[chosen], label=label, tone=tone)
        for tone, (label, chosen) in enumerate(((Text("Passes"), passes), (Text("Fails"), ~passes)))
        if chosen.any()
    ]
    every = 1 if len(values) <= _MOST_NAMED_BARS else -(-len(values) // 15)
    ticks = tuple((float(place), piers[place].demand.name) for place in places[::every])
    return Plot(
        x=Axis(label=Text("Pier"), ticks=ticks),
        y=Axis(label=Text("Utilisation"), limits=(0, max(1.15, min(1.08 * heights.max(), _TALLEST_BAR)))),
        height=48,
        marks=(*marks, Level(y=1, tone=2)),
    )
