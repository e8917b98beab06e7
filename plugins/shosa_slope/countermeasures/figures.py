"""Figures of `slope.countermeasures`."""

from collections.abc import Sequence

from shosa.checks import Text, Wording
from shosa.checks.figures import Area, Axis, Bars, Line, Mark, Plot, Points
from shosa.mechanics.lines import left_to_right
from shosa.mechanics.slices import SlopeModel
from shosa_slope.countermeasures.equations import Priced
from shosa_slope.flow.inputs.section import FlowSection
from shosa_slope.flow.outline import Outline
from shosa_slope.flow.works import works_marks
from shosa_slope.slips.figures import slips_plot
from shosa_slope.slips.sequence import Stage
from shosa_slope.works.design import Design

MOST_BARS = 40


def option_plot(name: str, design: Design, wet: SlopeModel, route: Sequence[Stage], existing: SlopeModel) -> Plot:
    """One option's section and slips, over the existing ground."""
    marks: list[Mark] = []
    if design.scenario.model.section.ground != existing.section.ground:
        x, y = left_to_right(existing.section.ground).T
        marks.append(Line(x=x, y=y, label=Text("Existing ground"), weight="thin", tone=2))
    if design.wall_outline is not None:
        x, y = design.wall_outline.T
        marks.append(Area(x=x, y=y, label=Text("Retaining wall"), material="structure"))
    if isinstance(section := design.scenario.model.section, FlowSection) and section.seepage is not None:
        marks += works_marks(section.seepage.drains, section.seepage.sealing, Outline(section))
    return slips_plot(wet, route, design.scenario.rules.asset, marks=marks, title=name)


def with_one_legend(plots: Sequence[Plot]) -> list[Plot]:
    """Each kind of mark is explained only above the first plot that has it."""
    explained: set[Wording] = set()
    shortened = []
    for plot in plots:
        labels = [getattr(mark, "label", None) for mark in plot.marks]
        marks = (
            mark.model_copy(update={"label": None}) if label in explained else mark
            for mark, label in zip(plot.marks, labels, strict=True)
        )
        shortened.append(plot.model_copy(update={"marks": tuple(marks)}))
        explained.update(label for label in labels if label is not None)
    return shortened


def cost_plot(
    ranking: Sequence[Priced], failure_cost: float, axis: Text, marked: Sequence[tuple[Priced, Text]]
) -> Plot:
    """The cheapest options, from the top down, and any `marked` beyond them."""
    shown = [
        option for place, option in enumerate(ranking) if place < MOST_BARS or any(option is one for one, _ in marked)
    ]
    places = range(len(shown))
    built = [option.construction_cost for option in shown]
    losses = [option.probability * failure_cost for option in shown]
    dearest = max(option.total_cost(failure_cost) for option in shown)
    marks: list[Mark] = [
        Bars(position=places, length=built, horizontal=True, label=Text("Construction cost $C_c$")),
        Bars(position=places, length=losses, base=built, horizontal=True, label=Text("Expected loss $P_F*$ $C_F$")),
    ]
    for number, (option, label) in enumerate(marked, start=1):
        x = option.total_cost(failure_cost) + 0.03 * number * dearest
        marks.append(Points(x=[x], y=[shown.index(option)], label=label, size="large"))
    return Plot(
        x=Axis(label=axis, limits=(0, 1.1 * dearest or 1)),
        y=Axis(
            label=Text("Option"), inverted=True, ticks=tuple((place, option.name) for place, option in enumerate(shown))
        ),
        height=30 + 4 * len(shown),
        marks=tuple(marks),
    )
