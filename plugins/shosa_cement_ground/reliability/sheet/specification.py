"""What the design asks of the ground, of the laboratory mix and of the cores."""

from shosa.checks import Expression, Quantity, Sheet, Text
from shosa_cement_ground.reliability import equations
from shosa_cement_ground.reliability.equations import Fit


def write_required_factor(
    sheet: Sheet, fit: Fit, reference: Quantity, target: float
) -> tuple[Quantity, Quantity | None]:
    """The overdesign factor that meets the target, and the one that does so despite the sampling error, if any does."""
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
        return required, required
    indices = (
        equations.demonstrable_index(fit.cov.value, index.value, int(fit.count.value)),
        equations.predictive_index(fit, target),
    )
    if indices[0] is None or indices[1] is None:
        sheet.warn(
            Text("With so few realisations or tests no overdesign factor can be shown to meet the target. Use more.")
        )
        return required, None
    index = sheet.value(
        Text("Index that clears the target despite the sampling error"),
        "β_95",
        max(indices[0], indices[1]),
        source=Text("least $β$ at which $P_F,high$ and $P_F,pred$ both meet the target"),
    )
    return required, sheet.formula(
        Text("Overdesign factor that also covers the sampling error"),
        "F_o,95",
        equations.required_factor(reference, fit.log_mean, fit.log_sd, index),
        name="required_overdesign_factor_upper",
    )


def write_governing_factor(sheet: Sheet, needed: Expression, ratio: float | None) -> Quantity:
    """The factor that is `needed` for every criterion, and its laboratory target at the strength `ratio`."""
    governing = sheet.formula(
        Text("Overdesign factor that meets every criterion"),
        "F_o,all",
        needed,
        name="governing_overdesign_factor",
    )
    if ratio is not None:
        sheet.formula(
            Text("Laboratory strength over design strength"),
            "F_lab",
            equations.laboratory_target(governing, sheet.input("field_to_laboratory_ratio")),
            name="laboratory_overdesign_factor",
            source=Text("strength ratio of section 2"),
        )
        sheet.note(
            Text(
                "The laboratory target takes $λ$ as exact, and only just meets the design. "
                "A limited number of cores will prove the ground only if it is stronger."
            )
        )
    return governing


def require_governing_factor(sheet: Sheet, limit_state: Text, factor: Quantity, governing: Quantity) -> None:
    """Judges the overdesign `factor`. The allowance for rounding lets the strength to specify pass."""
    sheet.require_at_least(limit_state, factor, Quantity(governing.symbol, governing.value * (1 - 1e-12)))


def write_percent_defective(
    sheet: Sheet, strength_cov: float, given: Quantity | None, required: Quantity | None
) -> None:
    """At the `given` overdesign factor, or else at the `required` one, which also sets the allowable value."""
    if given is None and required is None:
        return
    sheet.heading(Text("Percent defective"))
    sheet.note(Text("The percent defective is the share of the ground that is weaker than the design strength."))
    cov = sheet.value(
        Text("Coefficient of variation of the strength"),
        "V_c",
        strength_cov,
        name="strength_cov",
        source=Text("input"),
        digits=3,
    )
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
