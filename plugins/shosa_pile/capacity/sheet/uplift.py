"""The pile that is pulled hardest, worked in full."""

from shosa.checks import Quantity, Sheet, Text
from shosa_pile.capacity.equations.formats import Ultimate, total_load
from shosa_pile.capacity.equations.uplift import Uplift, UpliftAtYield, UpliftByPartialFactors, uplift_factor
from shosa_pile.capacity.sheet.formats import (
    Line,
    PrintedSteps,
    load_lines,
    partial_factor_lines,
    write_profiles,
    yield_lines,
)
from shosa_pile.capacity.sheet.names import where
from shosa_pile.capacity.sheet.resistance import write_layers, write_shaft

_BY_TESTS = Text("own method: their shortfall in compression")


def write_uplift(sheet: Sheet, uplift: Uplift) -> None:
    """Its values have names that begin with `uplift_`."""
    design, demand, row = uplift.design, uplift.demand, uplift.row
    sheet.heading(Text("Uplift: {where}", where=where(demand)))
    sheet.note(Text("Only the shaft and the pile's weight resist, and loads count as positive in tension."))
    _write_assumptions(sheet, uplift)
    write_layers(sheet, uplift.beside, name="uplift_layers", with_tip=False)
    shaft = write_shaft(sheet, uplift.beside, name="uplift_shaft_resistance")
    found, rule = Ultimate(shaft, None, shaft), design.situation.rule.factors.id
    typed = uplift_factor(design.situation) in (
        design.situation.factors.uplift_safety_factor,
        design.situation.inputs.uplift_safety_factor,
    )
    lines = {
        "F_t": Line(Text("Safety factor against uplift"), source=Text("input") if typed else rule),
        "γ_s,t": Line(Text("Partial factor on the shaft in tension"), source=rule),
        "R_t": Line(Text("Resistance that the load tests allow"), "kN", "tested_limit", source=_BY_TESTS),
        "W": Line(Text("Effective weight of the pile"), "kN"),
        "R_t,d": Line(Text("Resistance to uplift"), "kN", "resistance", "design", rule),
    }
    written = {}
    if isinstance(design, UpliftByPartialFactors):
        written = write_profiles(sheet, design, row, found, name="uplift_profiles")
        lines |= partial_factor_lines(design)
    label, pull = Text("Tension in one pile"), Quantity("P", design.situation.load)
    if demand.variable_load:
        load = sheet.formula(
            label, "T", total_load(pull, Quantity("Q", demand.variable_load)), "kN", name="uplift_load"
        )
    else:
        load = sheet.value(label, "T", pull.value, "kN", name="uplift_load", source=Text("from the load case"))
    design.limits(
        PrintedSteps(sheet, row, yield_lines(rule) | load_lines(design) | lines, written, "uplift_"), found, load
    )


def _write_assumptions(sheet: Sheet, uplift: Uplift) -> None:
    inputs = uplift.beside.basis.inputs
    if inputs.pile_unit_weight is None:
        sheet.assume(Text("In uplift, a bored pile weighs 14.7 kN/m³, as under water. Any other weighs nothing."))
    else:
        sheet.assume(Text("In uplift, a pile weighs at most 14.7 kN/m³, as concrete does under water."))
    if inputs.has_target:
        sheet.note(Text("The reliability target is not applied to uplift."))
    if isinstance(uplift.design, UpliftAtYield):
        sheet.recalled(
            Text("The equation for uplift is recalled. Only the pile's weight resists a permanent pull."),
            confirmed=bool(inputs.recalled_values_confirmed),
        )
