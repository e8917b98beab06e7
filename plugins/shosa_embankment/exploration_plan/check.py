"""`embankment.exploration_plan`: its declaration, and the order of the work."""

from shosa.checks import Sheet, Text, check
from shosa_embankment.exploration_plan.inputs import ExplorationPlanInputs
from shosa_embankment.exploration_plan.sheet.boreholes import write_boreholes
from shosa_embankment.exploration_plan.sheet.logs import write_logs
from shosa_embankment.sources import matsuo_kuroda


@check(
    "embankment.exploration_plan",
    title=Text("Exploration plan for an embankment"),
    citation=matsuo_kuroda(Text("section 2")),
    validity=[
        Text("An ordinary road embankment. Bridges, culverts and known soft spots need boreholes of their own."),
        Text("The preliminary boreholes have standard penetration tests, and go down to the bearing layer."),
    ],
    main_results=["borehole_count", "borehole_spacing", "short_borehole_count", "unexplored_length"],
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
    planned = write_boreholes(inputs, sheet)
    if inputs.site is not None:
        write_logs(inputs, sheet, inputs.site.data, planned)
