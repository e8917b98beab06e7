"""The part of the sheet that works out the resistance of the drains."""

from shosa.checks import Quantity, Sheet, Text
from shosa_embankment.filling.equations.consolidation import influence_diameter, smeared_function, spacing_function
from shosa_embankment.filling.inputs.drains import Drains
from shosa_embankment.sources import hansbo


def write_drains(sheet: Sheet, drains: Drains) -> tuple[Quantity, Quantity]:
    """Of the input `drains`. Returns d_e, and μ without the well."""
    diameter = sheet.input("drains.diameter")
    served = sheet.formula(
        Text("Diameter that one drain serves"),
        "d_e",
        influence_diameter(sheet.input("drains.spacing"), drains.pattern),
        "m",
        name="drain_influence_diameter",
    )
    ratio = sheet.formula(Text("Spacing ratio"), "n", served / diameter)
    if drains.smear_diameter or drains.discharge_capacity:
        sheet.cite(hansbo())
    if drains.smear_diameter is None:
        sheet.assume(Text("The drains have no smear. Give smear_diameter, or allow for it in $c_h$ or $d_w$."))
        return served, sheet.formula(Text("Barron's function of the spacing"), "μ", spacing_function(ratio))
    smear = sheet.formula(Text("Smear ratio"), "s", sheet.input("drains.smear_diameter") / diameter)
    resistance = smeared_function(ratio, smear, sheet.input("drains.smear_permeability_ratio"))
    return served, sheet.formula(Text("Resistance of the soil around a drain"), "μ", resistance)
