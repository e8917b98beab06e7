"""The calculation sheet of `embankment.exploration_plan`."""

import math

from shosa.checks import Sheet, Text, check
from shosa_embankment.exploration_plan.inputs import ExplorationPlanInputs
from shosa_embankment.exploration_plan.logs import write_logs
from shosa_embankment.listing import write_listing
from shosa_embankment.sources import matsuo_kuroda

_TERRAINS = {"plain": (200, Text("section 2(2), on a plain")), "mountain": (100, Text("section 2(2), among mountains"))}


@check(
    "embankment.exploration_plan",
    title=Text("Exploration plan for an embankment"),
    citation=matsuo_kuroda(Text("section 2")),
    validity=[
        Text("An ordinary road embankment. Bridges, culverts and known soft spots need boreholes of their own."),
        Text("The preliminary boreholes have standard penetration tests, and go down to the bearing layer."),
    ],
    example="""
        length = 400          # m
        terrain = "plain"     # or "mountain"

        # Invented logs. Real ones are read with site = { files = ["boreholes/"] }.
        [[checks.site.logs]]
        name = "B-1"
        chainage = 0
        layers = [{ bottom = 6, soil = "clay" }, { bottom = 14, soil = "gravel" }]
        n_values = [[1, 1], [3, 2], [5, 3], [7, 38], [9, 45], [11, 50], [13, 50]]     # [depth, N]

        [[checks.site.logs]]
        name = "B-2"
        chainage = 200
        layers = [{ bottom = 8, soil = "clay" }, { bottom = 12, soil = "sand" }, { bottom = 20, soil = "gravel" }]
        n_values = [[1, 0], [4, 2], [7, 3], [9, 12], [11, 18], [13, 41], [15, 50], [17, 50], [19, 50]]

        [[checks.site.logs]]
        name = "B-3"
        chainage = 400
        layers = [{ bottom = 7, soil = "sand" }, { bottom = 10.5, soil = "gravel" }]
        n_values = [[1, 6], [3, 9], [5, 15], [8, 36], [10, 44]]
    """,
)
def exploration_plan(inputs: ExplorationPlanInputs, sheet: Sheet) -> None:
    """The preliminary boreholes along an embankment and, from their logs, the sampling for each stretch."""
    sheet.heading(Text("Preliminary boreholes"))
    length, (widest, source) = sheet.input("length"), _TERRAINS[inputs.terrain]
    spacing = sheet.value(Text("Greatest spacing"), "d_max", widest, "m", source=source)
    exact = sheet.formula(Text("Boreholes by the paper's rule"), "n_0", length / spacing + 1, digits=5)
    # A length converted from other units can be millimetres over a whole number of spacings.
    number = max(2, math.ceil(round(exact.value, 4)))
    count = sheet.value(Text("Number of boreholes"), "n", number, name="borehole_count", source=Text("rounded up"))
    step = sheet.formula(Text("Spacing"), "d", length / (count - 1), "m", name="borehole_spacing")
    sheet.own_method(Text("The boreholes are spaced evenly, with one at each end."))
    chainages = [inputs.start_chainage + index * step.value for index in range(number)]
    caption = Text("Chainages of the preliminary boreholes (m)")
    write_listing(sheet, caption, Text("Boreholes"), chainages, name="chainages")
    if inputs.site is not None:
        write_logs(inputs, sheet, inputs.site.data, widest, number)
