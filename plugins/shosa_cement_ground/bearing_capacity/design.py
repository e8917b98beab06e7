"""From the statistics of N_c to the overdesign factor, the verdict and the strength to specify."""

from collections.abc import Sequence

from shosa.checks import Expression, Quantity, Sheet, Text
from shosa.checks.formula import ln, maximum, normal_cdf, normal_quantile
from shosa_cement_ground.bearing_capacity.inputs import BearingCapacityInputs
from shosa_cement_ground.bearing_capacity.statistics import BoundStatistics
from shosa_cement_ground.overdesign import equations, steps
from shosa_cement_ground.overdesign.figures import probability_plot


def write_design(
    inputs: BearingCapacityInputs, sheet: Sheet, bounds: Sequence[BoundStatistics], reference: Quantity
) -> None:
    """`bounds` are the lower and the upper. `reference` is N_c of the same ground with no scatter."""
    target = inputs.target_failure_probability
    if target is None and inputs.design_pressure is not None:
        target = equations.LOWER_LIMIT_PROBABILITY
        sheet.warn(Text("No target is given, so the design pressure is judged at the paper's $P_F$ of 0.01."))
    index = -normal_quantile(target or equations.LOWER_LIMIT_PROBABILITY)
    ranked = sorted(bounds, key=lambda b: equations.lower_limit(b.fit.log_mean.value, b.fit.log_sd.value, index))
    governing, fit = ranked[0], ranked[0].fit
    sheet.finding(Text("Bound that needs the larger factor"), governing.name, governing.label, name="governing_bound")
    if governing.lognormal_rejected:
        sheet.warn(Text("The lognormal fit of the governing bound is rejected at the 5 % level, so $P_F$ is doubtful."))

    design_strength, factor = _write_overdesign(inputs, sheet, reference)
    if factor is None:
        sheet.formula(
            Text("Failure probability with no overdesign"),
            "P_F,1",
            _probability_below(reference, fit),
            name="failure_probability_without_overdesign",
            source=Text("equation {number}", number=4),
            digits=3,
        )
    else:
        steps.write_failure_probability(sheet, fit, reference, factor, target)

    required = None
    if target is not None:
        sheet.heading(Text("Required overdesign factor"))
        required, demonstrable = steps.write_required_factor(sheet, fit, reference, target)
        if design_strength is not None and demonstrable is not None:
            strength = demonstrable * design_strength
            if inputs.required_safety_factor is not None:
                factored = sheet.input("required_safety_factor") * sheet.input("design_pressure")
                strength = maximum(strength, factored / bounds[0].mean)
            write_strength_to_specify(inputs, sheet, strength)
    sheet.figure(
        Text("Failure probability against overdesign factor"),
        probability_plot(
            [(bound.label, bound.fit) for bound in ranked],
            reference.value,
            None if factor is None else factor.value,
            target,
        ),
    )
    cov = Quantity("V_c", inputs.strength.cov)
    steps.write_percent_defective(sheet, cov, None if inputs.overdesign_factor is None else factor, required)
    _write_customary(sheet, governing, reference, cov)


def write_strength_to_specify(inputs: BearingCapacityInputs, sheet: Sheet, strength: Expression) -> None:
    sheet.formula(
        Text("Mean shear strength to specify"), "μ_c,req", strength, "kPa", name="required_mean_strength", basis="mean"
    )
    if inputs.strength_gradient:
        sheet.note(Text("That is the strength at the surface. The gradient must change in the same proportion."))


def _write_overdesign(
    inputs: BearingCapacityInputs, sheet: Sheet, reference: Quantity
) -> tuple[Quantity | None, Quantity | None]:
    """The design strength and the overdesign factor, as far as the inputs fix them."""
    if inputs.design_pressure is None:
        return None, None if inputs.overdesign_factor is None else sheet.input("overdesign_factor")
    strength = sheet.formula(
        Text("Design shear strength"),
        "c_d",
        sheet.input("design_pressure") / reference,
        "kPa",
        name="design_strength",
        basis="design",
    )
    sheet.formula(
        Text("Design strength for the cores"),
        "q_ud",
        2 * strength,
        "kPa",
        name="design_unconfined_strength",
        basis="design",
    )
    if inputs.strength_gradient:
        sheet.warn(
            Text(
                "The design strengths hold at the surface. Before judging cores against them, "
                "divide each core's strength by 1 + $k$ $z$/$μ_c$, where $z$ is its depth."
            )
        )
    factor = sheet.input("strength") / strength
    return strength, sheet.formula(Text("Overdesign factor"), "F_o", factor, name="overdesign_factor")


def _write_customary(sheet: Sheet, bound: BoundStatistics, reference: Quantity, cov: Quantity) -> None:
    sheet.heading(Text("Comparison with the mean strength less one standard deviation"))
    sheet.formula(
        Text("Standard deviations to deduct for the 99 % lower limit"),
        "α_99",
        (1 - bound.limit / reference) / cov,
        name="deviations_for_99",
        digits=3,
    )
    if cov.value >= 1:
        sheet.note(Text("The standard deviation is no less than the mean, so the customary rule leaves no strength."))
        return
    customary = sheet.formula(Text("Customary factor"), "N_c,cus", reference * (1 - cov), name="nc_customary")
    sheet.formula(
        Text("Probability of a capacity below it"),
        "P_cus",
        _probability_below(customary, bound.fit),
        name="customary_failure_probability",
        digits=3,
    )
    sheet.finding(
        Text("The customary rule is as safe as the 99 % lower limit"),
        customary.value <= bound.limit.value,
        name="customary_is_safe",
    )


def _probability_below(factor: Expression, fit: steps.Fit) -> Expression:
    return normal_cdf((ln(factor) - fit.log_mean) / fit.log_sd)
