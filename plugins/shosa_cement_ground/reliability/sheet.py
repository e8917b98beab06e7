"""The steps from the statistics of N_c to a design, which `overdesign` and `bearing_capacity` both write."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from shosa.checks import Quantity, Sheet, Text
from shosa.checks.formula import normal_cdf
from shosa_cement_ground.reliability import equations
from shosa_cement_ground.reliability.equations import Fit
from shosa_cement_ground.reliability.figures import probability_plot

# `Sheet.formula`, or something that writes the same step more briefly.
Write: TypeAlias = Callable[..., Quantity]


def write_prandtl_factor(sheet: Sheet) -> Quantity:
    """N_c of uniform ground under a vertical load."""
    return sheet.formula(
        Text("Bearing capacity factor with no scatter"),
        "N_c,det",
        equations.PRANDTL_FACTOR,
        name="nc_reference",
        source=Text("Prandtl"),
    )


def write_fit(write: Write, mean: Quantity, sd: Quantity, count: Quantity | None, *, prefix: str) -> Fit:
    """Equations 5 and 6. The values' names start with `prefix`."""
    cov = write(Text("Coefficient of variation of $N_c$"), "V_N", sd / mean, name=f"{prefix}_cov")
    log_sd = write(
        Text("Standard deviation of ln $N_c$"),
        "σ_ln",
        equations.log_sd(cov),
        name=f"{prefix}_log_sd",
        source=Text("equation {number}", number=5),
    )
    log_mean = write(
        Text("Mean of ln $N_c$"),
        "μ_ln",
        equations.log_mean(mean, log_sd),
        name=f"{prefix}_log_mean",
        source=Text("equation {number}", number=6),
    )
    return Fit(cov, log_mean, log_sd, count)


def write_limit_error(write: Write, fit: Fit, index: Quantity, count: Quantity) -> Quantity:
    """The standard error of ln N_c at the quantile that `index` sets."""
    leverage = write(Text("Auxiliary term"), "g", equations.leverage(fit.cov, fit.log_sd, index))
    return write(
        Text("Standard error of the quantile of ln $N_c$"),
        "s_ln",
        equations.limit_error(fit.cov, leverage, count),
        source=Text("delta method"),
        digits=3,
    )


def write_failure_probability(
    sheet: Sheet, fit: Fit, reference: Quantity, overdesign: Quantity, target: float | None
) -> None:
    """Equation 4, judged against `target` where there is one."""
    index = sheet.formula(
        Text("Reliability index"),
        "β",
        equations.reliability_index(reference, overdesign, fit.log_mean, fit.log_sd),
        name="reliability_index",
        source=Text("equation {number}", number=4),
    )
    probability = sheet.formula(
        Text("Failure probability"), "P_F", equations.failure_probability(index), name="failure_probability", digits=3
    )
    limit_state = Text("Bearing failure: probability")
    if fit.count is None:
        if target is not None:
            sheet.require_at_most(limit_state, probability, target)
        return
    samples = int(fit.count.value)
    error = write_limit_error(sheet.formula, fit, index, fit.count)
    source = Text("two-sided 95 %, $n$ − 1 degrees of freedom")
    student = sheet.value(Text("Student's t"), "t", equations.student_factor(samples), source=source)
    allowance = equations.half_width(student, error, fit.log_sd)
    low = sheet.formula(
        Text("Lower confidence limit of $P_F$"),
        "P_F,low",
        normal_cdf(-index - allowance),
        name="failure_probability_lower",
        digits=3,
    )
    high = sheet.formula(
        Text("Upper confidence limit of $P_F$"),
        "P_F,high",
        normal_cdf(-index + allowance),
        name="failure_probability_upper",
        digits=3,
    )
    if target is not None:
        sheet.require_sampled_probability(
            limit_state, probability, target, interval=(low.value, high.value), samples=samples
        )


def write_required_factor(
    sheet: Sheet, fit: Fit, reference: Quantity, target: float
) -> tuple[Quantity, Quantity | None]:
    """The overdesign factor that meets the target, and the one that does so despite the sampling error."""
    sheet.heading(Text("Required overdesign factor"))
    index = sheet.formula(
        Text("Reliability index of the target"),
        "β_t",
        equations.target_index(Quantity("P_target", target)),
        name="target_reliability_index",
    )
    required = sheet.formula(
        Text("Required overdesign factor"),
        "F_o,req",
        equations.required_factor(reference, fit.log_mean, fit.log_sd, index),
        name="required_overdesign_factor",
        source=Text("equation 4, solved for $F_o$"),
    )
    if fit.count is None:
        return required, None
    needed = equations.demonstrable_index(fit.cov.value, index.value, int(fit.count.value))
    if needed is None:
        sheet.warn(Text("With so few realisations no overdesign factor can be shown to meet the target. Use more."))
        return required, None
    index = sheet.value(
        Text("Index whose confidence interval clears the target"),
        "β_95",
        needed,
        source=Text("numerical root of $β$ − $t$ $s_ln$/$σ_ln$ = $β_t$"),
    )
    return required, sheet.formula(
        Text("Overdesign factor that also covers the sampling error"),
        "F_o,95",
        equations.required_factor(reference, fit.log_mean, fit.log_sd, index),
        name="required_overdesign_factor_upper",
    )


def write_percent_defective(sheet: Sheet, cov: Quantity, given: Quantity | None, required: Quantity | None) -> None:
    """At the `given` overdesign factor, or else at the `required` one, which also sets the allowable value."""
    if given is None and required is None:
        return
    sheet.heading(Text("Percent defective"))
    sheet.note(Text("The percent defective is the share of the ground that is weaker than the design strength."))
    spread = sheet.formula(Text("Standard deviation of ln $c_u$"), "σ_lnc", equations.log_sd(cov))
    if required is not None:
        share = equations.percent_defective(spread, required)
        label, name = Text("Allowable percent defective"), "allowable_percent_defective"
        share = sheet.formula(label, "p_a", share, "%", name=name, digits=3)
    if given is None:
        label = Text("Percent defective at the required factor")
    else:
        label, share = Text("Percent defective"), equations.percent_defective(spread, given)
    sheet.formula(label, "p", share, "%", name="percent_defective", digits=3)


def note_sampling_error(sheet: Sheet) -> None:
    """Says what the confidence limits cover."""
    sheet.own_method(
        Text(
            "The 95 % confidence limits cover the sampling error of the two fitted parameters. "
            "They do not cover the choice of a lognormal tail, nor doubt about the strength's statistics."
        )
    )


def write_probability_figure(
    sheet: Sheet, fits: Sequence[tuple[Text, Fit]], reference: Quantity, factor: Quantity | None, target: float | None
) -> None:
    """The first of the labelled `fits` governs."""
    plot = probability_plot(fits, reference.value, None if factor is None else factor.value, target)
    sheet.figure(Text("Failure probability against overdesign factor"), plot)
