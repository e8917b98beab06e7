"""The calculation sheet of `embankment.base_failure`."""

from shosa.checks import OutOfScope, Quantity, Sheet, Text, check
from shosa.checks.formula import maximum, normal_cdf, normal_quantile, sqrt
from shosa_embankment.base_failure import equations
from shosa_embankment.base_failure.figures import probability_plot, section_plot
from shosa_embankment.base_failure.fill_classes import FILL_CLASSES
from shosa_embankment.base_failure.inputs import BaseFailureInputs
from shosa_embankment.base_failure.strength import write_strength
from shosa_embankment.sources import matsuo_kuroda

_LEAST_OBSERVED_COV, _LARGEST_OBSERVED_COV = 0.1, 0.4


@check(
    "embankment.base_failure",
    title=Text("Base failure of an embankment on soft clay"),
    citation=matsuo_kuroda(Text("equations 3 to 11")),
    validity=[
        Text("One level layer of uniform clay on a firm base, loaded quickly enough to stay undrained."),
        Text("Strength and unit weight are independent and normally distributed."),
        Text("Only circles that touch the base of the clay are checked: not slips within the fill, nor squeezing."),
    ],
    assumptions=[
        Text("The circle is centred above mid-slope, and the crest extends past it."),
        Text(
            "The fill has no strength, and fill beyond the point where the arc leaves the clay is ignored. "
            "That amounts to a dry crack through the whole fill. An arc continued through strengthless fill gives "
            "a lower safety factor: 1.38 against 1.47 in the paper's case study."
        ),
    ],
    example="""
        # The case study of Matsuo & Kuroda (1971), with a side slope assumed.
        fill_height = 3        # m
        side_slope = 1.8       # horizontal to 1 vertical
        clay_thickness = 12    # m
        fill_unit_weight = { mean = "1.95 tf/m3", cov = 0.0806 }
        undrained_strength = { mean = "1.55 tf/m2", cov = 0.377 }
        required_safety_factor = 1.3
    """,
)
def base_failure(inputs: BaseFailureInputs, sheet: Sheet) -> None:
    """Safety factor and failure probability of a fill against a circular slip through the clay below it."""
    for variable in (inputs.fill_unit_weight, inputs.undrained_strength):
        if variable and variable.is_random and variable.distribution != "normal":
            raise OutOfScope(Text("Equations 9 to 11 hold for normal variables only. Use slope.stability instead."))

    strength, strength_cov = write_strength(inputs, sheet)
    factor = _safety_factor(inputs, sheet, strength)
    if inputs.required_safety_factor is not None:
        sheet.require_at_least(Text("Base failure: safety factor"), factor, inputs.required_safety_factor)

    target_factor = None
    if strength_cov.value == 0:
        sheet.note(Text("The strength has no scatter, so no failure probability is given."))
    else:
        target_factor = _reliability(inputs, sheet, factor, strength_cov)
    if target_factor is not None or inputs.target_failure_probability is None:
        _greatest_height(inputs, sheet, strength, target_factor)


def _safety_factor(inputs: BaseFailureInputs, sheet: Sheet, strength: Quantity) -> Quantity:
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
        sqrt(thickness * (2 * radius - thickness)) - slope * height / 2,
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


def _reliability(inputs: BaseFailureInputs, sheet: Sheet, factor: Quantity, strength_cov: Quantity) -> Quantity | None:
    """Writes the failure probability. Returns the safety factor that meets the target, where there is one."""
    sheet.heading(Text("Failure probability"))
    stress_cov = _stress_cov(inputs, sheet)
    if round(strength_cov.value, 4) < _LEAST_OBSERVED_COV:
        sheet.warn(
            Text(
                "$V_c$ = {cov} is below the 0.1 to 0.4 that the paper found within one clay layer, so the failure "
                "probability may be far too low. Check the scatter, and the unit of any standard deviation.",
                cov=strength_cov,
            )
        )
    elif round(strength_cov.value, 4) > _LARGEST_OBSERVED_COV:
        sheet.warn(
            Text(
                "$V_c$ = {cov} is above the 0.1 to 0.4 that the paper found within one clay layer. "
                "The normal distribution then gives a negative strength with a probability of {negative:.2g}.",
                cov=strength_cov,
                negative=normal_cdf(-1 / strength_cov.value),
            )
        )
    index = sheet.formula(
        Text("Reliability index"),
        "K",
        equations.reliability_index(factor, strength_cov, stress_cov),
        name="reliability_index",
        source=Text("equation {number}", number=11),
    )
    probability = sheet.formula(
        Text("Failure probability"),
        "P_F",
        normal_cdf(-index),
        name="failure_probability",
        source=Text("equation {number}", number=9),
        digits=3,
    )
    target_factor = None
    if inputs.target_failure_probability is not None:
        sheet.require_at_most(Text("Base failure: probability"), probability, inputs.target_failure_probability)
        target_factor = _factor_for_target(sheet, strength_cov, stress_cov)
    needed = None if target_factor is None else target_factor.value
    sheet.figure(
        Text("Failure probability against safety factor"),
        probability_plot(inputs, factor.value, strength_cov.value, stress_cov.value, needed),
    )
    return target_factor


def _stress_cov(inputs: BaseFailureInputs, sheet: Sheet) -> Quantity:
    cov, source = inputs.fill_unit_weight.cov, Text("that of the fill's unit weight")
    if inputs.fill_class is not None:
        cov, description = FILL_CLASSES[inputs.fill_class]
        source = Text("section 4(3), class {name}: {description}", name=inputs.fill_class, description=description)
    elif cov == 0:
        sheet.warn(Text("The fill's unit weight has no scatter, which understates the failure probability."))
    return sheet.value(Text("Coefficient of variation of the stress"), "V_s", cov, name="stress_cov", source=source)


def _factor_for_target(sheet: Sheet, strength_cov: Quantity, stress_cov: Quantity) -> Quantity | None:
    index = sheet.formula(
        Text("Reliability index of the target"),
        "K_t",
        -normal_quantile(sheet.input("target_failure_probability")),
        name="target_reliability_index",
    )
    reachable = index.value * strength_cov.value < 1
    sheet.finding(Text("Some safety factor meets the target"), reachable, name="target_reachable")
    if not reachable:
        least = sheet.formula(
            Text("Least failure probability at any safety factor"),
            "P_min",
            normal_cdf(-(1 / strength_cov)),
            name="least_failure_probability",
            digits=3,
        )
        sheet.warn(
            Text(
                "No safety factor or fill height meets the target: $K$ cannot exceed 1/$V_c$, "
                "so $P_F$ stays above {least:.3g}. Only a smaller scatter of the strength would help.",
                least=least,
            )
        )
        return None
    return sheet.formula(
        Text("Safety factor that meets the target"),
        "F_t",
        equations.factor_for_index(index, strength_cov, stress_cov),
        name="safety_factor_for_target",
        source=Text("equation 11, solved for $F$"),
    )


def _greatest_height(
    inputs: BaseFailureInputs, sheet: Sheet, strength: Quantity, target_factor: Quantity | None
) -> None:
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
