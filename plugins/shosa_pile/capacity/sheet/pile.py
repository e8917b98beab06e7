"""The full working for one pile."""

from shosa.checks import Sheet, Text
from shosa_pile.capacity.equations.assessment import Assessment
from shosa_pile.capacity.equations.formats import SafetyFactor, safety_factor, utilisation
from shosa_pile.capacity.figures import resistance_plot
from shosa_pile.capacity.sheet.formats import introduce, resistance_label
from shosa_pile.capacity.sheet.reliability import write_reliability
from shosa_pile.capacity.sheet.resistance import write_conditions, write_resistance, write_total_load


def write_pile(sheet: Sheet, assessment: Assessment, *, governs: bool) -> None:
    """`governs` says that this is the only pile, so that the check's verdict and leading values are its own."""
    written, design = write_resistance(sheet, assessment), assessment.design
    load = write_total_load(sheet, assessment)
    if design is not None:
        sheet.heading(Text("Design by the rule {rule}", rule=assessment.basis.rule.factors.id))
        steps = introduce(sheet, design, assessment.row, written)
        resistance = design.design_resistance(steps, written)
    if load is not None:
        name = "safety_factor" if governs else None
        factor = sheet.formula(Text("Safety factor"), "F", safety_factor(written.ultimate, load), name=name, digits=3)
        if design is None:
            if assessment.passes is None:
                sheet.note(Text("Nothing is judged: give required_safety_factor or target_reliability_index."))
        else:
            demand, label = design.design_load(steps, load), Text("Pile: axial resistance")
            if resistance.value > 0:
                sheet.formula(
                    Text("Utilisation"),
                    "η",
                    utilisation(demand, resistance),
                    name="utilisation" if governs else None,
                    digits=3,
                )
            if governs and isinstance(design, SafetyFactor):
                sheet.require_at_least(label, factor, design.factor[assessment.row])
            elif governs:
                sheet.require_at_most(label, demand, resistance)
    elif assessment.basis.inputs.required_safety_factor or assessment.basis.inputs.has_target:
        sheet.warn(Text("No load is given, so nothing is judged."))

    write_reliability(sheet, assessment, load, governs=governs)
    sheet.heading(Text("Pile length"))
    if assessment.shortest is not None:
        label, name = Text("Shortest length that passes"), "shortest_length" if governs else None
        sheet.value(label, "L_min", assessment.shortest, "m", name=name, source=Text("numerical search"))
    elif assessment.passes is not None:
        sheet.note(Text("No length within the known ground passes."))
    sheet.figure(Text("Resistance against the depth of the tip"), resistance_plot(assessment, resistance_label(design)))
    if assessment.basis.inputs.support == "friction":
        write_conditions(sheet, assessment)
