"""The failure probability, and the safety factor that meets a target."""

from shosa.checks import Quantity, Sheet, Text
from shosa.checks.formula import normal_cdf, normal_quantile
from shosa_embankment.base_failure import equations
from shosa_embankment.base_failure.figures import probability_plot
from shosa_embankment.base_failure.inputs import BaseFailureInputs

_LEAST_OBSERVED_COV, _LARGEST_OBSERVED_COV = 0.1, 0.4
_FILL_CLASSES = {
    "a": Text("selected material, placed with care; 1.65 to 1.75 t/m³"),
    "b": Text("ordinary material, placed with some care; 1.6 to 1.8 t/m³"),
    "c": Text("ordinary material and workmanship; 1.5 to 1.9 t/m³"),
    "d": Text("varied material or somewhat rough work; 1.6 to 2.0 t/m³"),
    "e": Text("gravelly mixed soils and rough work; 1.4 to 2.2 t/m³"),
}


def write_probability(
    inputs: BaseFailureInputs, sheet: Sheet, factor: Quantity, strength_cov: Quantity
) -> Quantity | None:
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
        equations.failure_probability(index),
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
        cov, description = equations.FILL_CLASS_COVS[inputs.fill_class], _FILL_CLASSES[inputs.fill_class]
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
            equations.failure_probability(1 / strength_cov),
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
