"""The rule, how well it is sourced, and the earthquake."""

from shosa.checks import Citation, Quantity, Sheet, Text
from shosa_ground.liquefaction.equations import highway
from shosa_ground.liquefaction.equations.assessment import Rule
from shosa_ground.liquefaction.equations.boulanger_idriss import DENSEST, BoulangerIdriss
from shosa_ground.liquefaction.equations.column import REACH, SPECIMEN_REACH
from shosa_ground.liquefaction.equations.highway import Highway, Motion
from shosa_ground.liquefaction.inputs.model import LiquefactionInputs


def write_rule(inputs: LiquefactionInputs, sheet: Sheet) -> Rule:
    """Returns the rule, with the earthquake as quantities of the sheet."""
    sheet.heading(Text("Rule and earthquake"))
    motions = {
        "level_1": Text("Level 1"),
        "level_2_type_1": Text("Level 2, type I"),
        "level_2_type_2": Text("Level 2, type II"),
        "unnamed": Text("Not named"),
    }
    motion = inputs.motion or "unnamed"
    sheet.finding(Text("Design earthquake"), motion, motions[motion], name="motion")
    rule: Rule
    if inputs.rule == "boulanger-idriss-2014" or inputs.motion is None:
        rule = _write_boulanger_idriss(inputs, sheet)
    else:
        rule = Highway(inputs.rule, inputs.motion, _write_coefficient(inputs, sheet, inputs.motion))
        _write_highway_sources(sheet, rule)
    sheet.own_method(
        Text(
            "A test stands for its own layer, halfway to the next test and at most {reach:g} m each way. "
            "Saturated ground that may liquefy and has no test, or lies below the log, counts as $F_L$ = 0.",
            reach=REACH,
        )
    )
    if inputs.site is not None:
        sheet.own_method(
            Text(
                "A test stands at the middle of its drive. It takes the least favourable of the specimens "
                "in its stretch and the nearest one in its layer. A typed FC or $D_50$ fills a gap in it. "
                "Over {reach:g} m from any specimen, the layer's typed values count if they are less favourable.",
                reach=SPECIMEN_REACH,
            )
        )
    return rule


def _write_coefficient(inputs: LiquefactionInputs, sheet: Sheet, motion: Motion) -> Quantity:
    label = Text("Seismic coefficient at the surface")
    if inputs.ground_class is None:
        typed = sheet.input("seismic_coefficient")
        return sheet.value(label, "k_hgL", typed, name="seismic_coefficient", source=Text("as typed"))
    standard = sheet.value(
        Text("Standard seismic coefficient"),
        "k_hgL0",
        highway.standard_coefficient(motion, inputs.ground_class),
        source=Text("second-hand, from one source only") if motion == "level_1" else Text("second-hand"),
    )
    coefficient = highway.seismic_coefficient(sheet.input("zone_factor"), standard)
    return sheet.formula(label, "k_hgL", coefficient, name="seismic_coefficient")


def _write_highway_sources(sheet: Sheet, rule: Highway) -> None:
    sheet.cite(
        Citation(
            authors=Text("Japan Road Association"),
            year=2012 if rule.edition == "jra-2012" else 2017,
            title=Text("Specifications for Highway Bridges, Part V: Seismic Design"),
            part=Text("the assessment of liquefaction, as transcribed in w-geo and other programs"),
        )
    )
    sheet.note(Text("The equations are second-hand: public programs agree on them, but the original was not read."))
    sheet.note(
        Text(
            "The soils to assess rest on one weak source: saturated ground to 20 m, with "
            "FC ≤ 35 % or $I_p$ ≤ 15, $D_50$ ≤ 10 mm and $D_10$ ≤ 1 mm. "
            "All ground counts as alluvium unless the inputs say otherwise."
        )
    )


def _write_boulanger_idriss(inputs: LiquefactionInputs, sheet: Sheet) -> BoulangerIdriss:
    sheet.cite(
        Citation(
            authors="Boulanger, R. W. and Idriss, I. M.",
            year=2014,
            title="CPT and SPT based liquefaction triggering procedures",
            part=Text("the SPT procedure, as transcribed in liquepy and LiquPy"),
        )
    )
    sheet.note(Text("The equations are second-hand: public programs agree on them, but the original was not read."))
    sheet.recalled(
        Text("The overburden correction $C_N$ of Boulanger & Idriss is recalled, and was not read in a source."),
        confirmed=bool(inputs.recalled_values_confirmed),
    )
    sheet.own_method(
        Text(
            "Soil with FC > 35 % and $I_p$ > 15 is not assessed, as in the highway rules. "
            "The clean-sand N is held to {densest:g}, where the curve of resistance reaches 2.",
            densest=DENSEST,
        )
    )
    sheet.own_method(Text("Where $D_50$ exceeds 2 mm, N is first reduced by the highway rules' factor for gravel."))
    sheet.assume(Text("N is not corrected for the width of the hole or the sampler's liners."))
    quantities = (sheet.input(key) for key in ("peak_acceleration", "magnitude", "energy_ratio"))
    acceleration, magnitude, energy_ratio = quantities
    return BoulangerIdriss(acceleration, magnitude, energy_ratio, inputs.rod_stickup or 0.0)
