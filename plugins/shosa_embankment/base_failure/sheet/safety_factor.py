"""The critical circle, its safety factor, and the greatest height."""

from shosa.checks import Quantity, Sheet, Text
from shosa.checks.formula import maximum
from shosa_embankment.base_failure import equations
from shosa_embankment.base_failure.figures import section_plot
from shosa_embankment.base_failure.inputs import BaseFailureInputs


def write_safety_factor(inputs: BaseFailureInputs, sheet: Sheet, strength: Quantity) -> Quantity:
    """Equations 3 and 7. Returns the safety factor."""
    sheet.heading(Text("Critical circle and safety factor"))
    height, slope, thickness = (sheet.input(key) for key in ("fill_height", "side_slope", "clay_thickness"))
    radius = sheet.value(
        Text("Radius of the critical circle"),
        "R",
        equations.critical_radius(height.value, slope.value, thickness.value),
        "m",
        name="critical_radius",
        source=Text("numerical maximum of equation 3"),
    )
    stress = sheet.formula(
        Text("Shear stress on the arc"),
        "s",
        equations.shear_stress(height, slope, thickness, radius, sheet.input("fill_unit_weight")),
        "kPa",
        name="shear_stress",
        basis="mean",
        source=Text("equation {number}", number=3),
    )
    factor = sheet.formula(
        Text("Safety factor"), "F", strength / stress, name="safety_factor", source=Text("equation {number}", number=7)
    )
    crest = sheet.formula(
        Text("Crest width that the circle needs"),
        "B_req",
        equations.needed_crest_width(height, slope, thickness, radius),
        "m",
        name="needed_crest_width",
    )
    if inputs.crest_width is not None and inputs.crest_width < crest.value:
        sheet.warn(
            Text(
                "The crest is {given} m wide, but the circle needs {needed} m. Equation 3 counts fill that is not "
                "there, so it overstates the shear stress. slope.stability takes the true section.",
                given=inputs.crest_width,
                needed=crest,
            )
        )
    if slope.value * height.value > 2 * thickness.value:
        sheet.warn(Text("The clay is thin beside the length of the slope. Check non-circular slips as well."))
    sheet.figure(Text("Section and critical circle"), section_plot(inputs, radius.value))
    return factor


def write_greatest_height(
    inputs: BaseFailureInputs, sheet: Sheet, strength: Quantity, target_factor: Quantity | None
) -> None:
    """The height at which the stricter of the criteria is just met."""
    factors = [] if inputs.required_safety_factor is None else [sheet.input("required_safety_factor")]
    factors += [] if target_factor is None else [target_factor]
    if not factors:
        return
    sheet.heading(Text("Greatest fill height"))
    sheet.own_method(Text("Equation 3 is solved for the height, with the side slope kept and a new circle at each."))
    governing = maximum(*factors) if len(factors) > 1 else factors[0]
    allowed = sheet.formula(Text("Allowed shear stress"), "s_a", strength / governing, "kPa")
    height = equations.greatest_height(
        allowed.value, inputs.side_slope, inputs.clay_thickness, inputs.fill_unit_weight.mean
    )
    if height is None:
        sheet.note(Text("This kind of slip sets no limit on the height. Other kinds will."))
        return
    sheet.value(
        Text("Greatest fill height that meets the criteria"),
        "H_max",
        height,
        "m",
        name="greatest_fill_height",
        source=Text("numerical root of $s$ = $s_a$"),
    )
