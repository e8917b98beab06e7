"""Uplift of the clay below an excavation by the water pressure under it."""

from shosa.checks import Citation, InputModel, Length, Quantity, Ratio, Sheet, Text, UnitWeight, check, common, entry


class Inputs(InputModel):
    thickness: Length = entry(Text("Clay left below the excavation"), "d", gt=0, plausible=(0.5, 50))
    unit_weight: UnitWeight = entry(Text("Unit weight of the clay"), "γ", gt=0)
    head: Length = entry(Text("Water head above the base of the clay"), "h", gt=0, plausible=(0.5, 60))
    required_safety_factor: Ratio | None = common.required_safety_factor()


@check(
    "example_firm.hydraulic_heave",
    title=Text("Uplift of an excavation's floor"),
    citation=Citation(authors="Example Firm", title=Text("In-house method: weight against water pressure")),
    validity=[Text("A wide excavation in clay over a confined aquifer. Friction on the walls is ignored.")],
    example="thickness = 6\nunit_weight = 17\nhead = 8\nrequired_safety_factor = 1.2",
)
def hydraulic_heave(inputs: Inputs, sheet: Sheet) -> None:
    """The weight of the clay against the water pressure on its base."""
    weight = sheet.formula(
        Text("Weight of the clay"), "σ_v", sheet.input("unit_weight") * sheet.input("thickness"), "kPa"
    )
    uplift = sheet.formula(Text("Uplift pressure"), "u", Quantity("γ_w", 9.81) * sheet.input("head"), "kPa")
    factor = sheet.formula(Text("Safety factor"), "F", weight / uplift, name="safety_factor")
    if inputs.required_safety_factor is not None:
        sheet.require_at_least(Text("Uplift"), factor, inputs.required_safety_factor)
