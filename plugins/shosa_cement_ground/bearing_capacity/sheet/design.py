"""From the statistics of N_c to the overdesign factor, the verdict and the strength to specify."""

from collections.abc import Sequence

from shosa.checks import Quantity, Sheet, Text
from shosa.checks.formula import maximum
from shosa_cement_ground.bearing_capacity import equations
from shosa_cement_ground.bearing_capacity.inputs import BearingCapacityInputs
from shosa_cement_ground.bearing_capacity.sheet.capacity import write_strength_to_specify
from shosa_cement_ground.bearing_capacity.sheet.statistics import BoundStatistics
from shosa_cement_ground.reliability.equations import (
    LOWER_LIMIT_PROBABILITY,
    lower_limit,
    probability_below,
    target_index,
)
from shosa_cement_ground.reliability.sheet import (
    write_failure_probability,
    write_percent_defective,
    write_probability_figure,
    write_required_factor,
)


def write_design(
    inputs: BearingCapacityInputs, sheet: Sheet, bounds: Sequence[BoundStatistics], reference: Quantity
) -> None:
    """`bounds` are the lower and the upper. `reference` is N_c of the same ground with no scatter."""
    target = inputs.target_failure_probability
    if target is None and inputs.design_pressure is not None:
        target = LOWER_LIMIT_PROBABILITY
        sheet.warn(Text("No target is given, so the design pressure is judged at the paper's $P_F$ of 0.01."))
    index = target_index(target or LOWER_LIMIT_PROBABILITY)
    ranked = sorted(bounds, key=lambda b: lower_limit(b.fit.log_mean.value, b.fit.log_sd.value, index))
    governing, fit = ranked[0], ranked[0].fit
    sheet.finding(Text("Bound that needs the larger factor"), governing.name, governing.label, name="governing_bound")
    if governing.lognormal_rejected:
        sheet.warn(Text("The lognormal fit of the governing bound is rejected at the 5 % level, so $P_F$ is doubtful."))

    design_strength, factor = _write_overdesign(inputs, sheet, reference)
    if factor is None:
        sheet.formula(
            Text("Failure probability with no overdesign"),
            "P_F,1",
            probability_below(reference, fit.log_mean, fit.log_sd),
            name="failure_probability_without_overdesign",
            source=Text("equation {number}", number=4),
            digits=3,
        )
    else:
        write_failure_probability(sheet, fit, reference, factor, target)

    required = None
    if target is not None:
        required, demonstrable = write_required_factor(sheet, fit, reference, target)
        if design_strength is not None and demonstrable is not None:
            strength = demonstrable * design_strength
            if inputs.required_safety_factor is not None:
                factored = sheet.input("required_safety_factor") * sheet.input("design_pressure")
                strength = maximum(strength, equations.strength_for_pressure(factored, bounds[0].mean))
            write_strength_to_specify(inputs, sheet, strength)
    write_probability_figure(sheet, [(bound.label, bound.fit) for bound in ranked], reference, factor, target)
    cov = Quantity("V_c", inputs.strength.cov)
    write_percent_defective(sheet, cov, None if inputs.overdesign_factor is None else factor, required)
    _write_customary(sheet, governing, reference, cov)


def _write_overdesign(
    inputs: BearingCapacityInputs, sheet: Sheet, reference: Quantity
) -> tuple[Quantity | None, Quantity | None]:
    """The design strength and the overdesign factor, as far as the inputs fix them."""
    if inputs.design_pressure is None:
        return None, None if inputs.overdesign_factor is None else sheet.input("overdesign_factor")
    strength = sheet.formula(
        Text("Design shear strength"),
        "c_d",
        equations.strength_for_pressure(sheet.input("design_pressure"), reference),
        "kPa",
        name="design_strength",
        basis="design",
    )
    sheet.formula(
        Text("Design strength for the cores"),
        "q_ud",
        equations.unconfined_strength(strength),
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
    factor = equations.overdesign_factor(sheet.input("strength"), strength)
    return strength, sheet.formula(Text("Overdesign factor"), "F_o", factor, name="overdesign_factor")


def _write_customary(sheet: Sheet, bound: BoundStatistics, reference: Quantity, cov: Quantity) -> None:
    sheet.heading(Text("Comparison with the mean strength less one standard deviation"))
    sheet.formula(
        Text("Standard deviations to deduct for the 99 % lower limit"),
        "α_99",
        equations.deviations_to_deduct(bound.limit, reference, cov),
        name="deviations_for_99",
        digits=3,
    )
    if cov.value >= 1:
        sheet.note(Text("The standard deviation is no less than the mean, so the customary rule leaves no strength."))
        return
    customary = sheet.formula(
        Text("Customary factor"), "N_c,cus", equations.customary_factor(reference, cov), name="nc_customary"
    )
    sheet.formula(
        Text("Probability of a capacity below it"),
        "P_cus",
        probability_below(customary, bound.fit.log_mean, bound.fit.log_sd),
        name="customary_failure_probability",
        digits=3,
    )
    sheet.finding(
        Text("The customary rule is as safe as the 99 % lower limit"),
        customary.value <= bound.limit.value,
        name="customary_is_safe",
    )
