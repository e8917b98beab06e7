"""The calculation sheet of `embankment.staged_stability`."""

from shosa.checks import Sheet, Text, check
from shosa.mechanics.slices.sheet import write_slices, write_surface
from shosa_embankment.filling import scope
from shosa_embankment.filling.analysis import Embankment
from shosa_embankment.filling.arc_sheet import write_arc_strengths, write_search_rule
from shosa_embankment.filling.consolidation_sheet import write_consolidation
from shosa_embankment.filling.strength_sheet import write_corrections, write_layer_factors, write_strength_model
from shosa_embankment.filling.treatment import direct
from shosa_embankment.sources import moro_shogaki
from shosa_embankment.staged_stability.comparison import AUTHORS, write_comparison
from shosa_embankment.staged_stability.inputs import StagedStabilityInputs
from shosa_embankment.staged_stability.programme import write_programme
from shosa_embankment.staged_stability.stages import Design, write_stage


@check(
    "embankment.staged_stability",
    title=Text("Staged filling on anisotropic soft ground"),
    citation=moro_shogaki(Text("section 3, tables 1 and 2")),
    validity=scope.VALIDITY,
    assumptions=scope.ASSUMPTIONS,
    example="""
        # Invented data.
        side_slope = 2             # horizontal to 1 vertical
        crest_width = 14           # m, when finished
        fill_unit_weight = 18      # kN/m³
        fill_friction_angle = 32
        required_safety_factor = 1.2
        drains = { spacing = 1.5, diameter = "50 mm", pattern = "square" }
        # Each height is that of the whole fill.
        stages = [{ height = 3, waiting_time = "180 days" }, { height = 4.2 }]

        [[checks.layers]]
        name = "clay"
        thickness = 8
        unit_weight = 15
        undrained_strength = { mean = 14, cov = 0.2 }    # kPa, at the top
        strength_gradient = 1.0                          # kPa/m
        anisotropy = { horizontal_ratio = 0.75 }
        # Or, the same on every plane: strength_gain_ratio = 0.3
        duncan_seed = { friction_angle = 32, k0 = 0.5, pore_pressure_coefficient = 0.8 }
        consolidation_coefficient = "100 cm2/day"
        drainage_path = 4                                # m: both faces drain
    """,
)
def staged_stability(inputs: StagedStabilityInputs, sheet: Sheet) -> None:
    """Each stage of a fill on ground that gains strength as it consolidates, and the waits that it needs."""
    design = Design(inputs, Embankment(inputs), direct(inputs, inputs.correction), sheet.work)
    write_strength_model(inputs, sheet, design.treatment)
    if inputs.correction != "none":
        write_corrections(sheet, AUTHORS if inputs.compare_methods else [inputs.correction])
    write_layer_factors(inputs, sheet, design.treatment)
    write_search_rule(design.embankment, sheet)
    _scatter(inputs, sheet)
    write_consolidation(inputs, sheet)

    results = [write_stage(design, sheet, stage) for stage in range(len(inputs.stages))]
    write_programme(design, sheet, results)

    governing = min(results, key=lambda item: item.slip.factor)
    number = governing.state.stage + 1
    sheet.heading(Text("Slices of the governing stage"))
    sheet.value(
        Text("Stage with the least safety factor"), "i", number, name="governing_stage", source=Text("from the table")
    )
    write_surface(sheet, governing.slip)
    write_arc_strengths(inputs, sheet, governing.state, design.treatment, governing.slip)
    write_slices(sheet, governing.slip)

    if inputs.compare_methods:
        sheet.heading(Text("Comparison of methods"))
        if inputs.correction == "none":
            write_corrections(sheet, AUTHORS)
        write_comparison(design.embankment, sheet)


def _scatter(inputs: StagedStabilityInputs, sheet: Sheet) -> None:
    if not inputs.strength_scatters:
        sheet.note(Text("The strength has no scatter, so no failure probability is given."))
        return
    sheet.own_method(
        Text(
            "Each layer's whole strength, gain included, is multiplied by a random factor on cohesion with the COV of "
            "its $c_0$. The consolidation and $Δp$ stay at their means. A stage's probability takes no credit "
            "for the survival of the stages before it."
        )
    )
    if sum(bool(layer.undrained_strength and layer.undrained_strength.is_random) for layer in inputs.layers) == 1:
        return
    options = inputs.reliability
    if options is None or not options.correlations:
        sheet.assume(Text("The layers scatter independently of each other."))
    if options is None or options.method == "form" or options.surface == "critical":
        (sheet.assume if inputs.target_failure_probability is None else sheet.warn)(
            Text(
                "Each probability is that of one circle. With several random layers, the chance that any circle fails "
                "is greater. Where the margin is small, sample with a search for each sample."
            )
        )
