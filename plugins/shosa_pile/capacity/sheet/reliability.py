"""Putting a pile's reliability on the sheet."""

import math

from shosa.checks import Column, Quantity, Sheet, Text
from shosa_pile.capacity.equations import reliability
from shosa_pile.capacity.equations.assessment import Assessment
from shosa_pile.capacity.equations.formats import SafetyFactor
from shosa_pile.capacity.equations.posterior import PRIOR, Coefficients
from shosa_pile.capacity.sheet.load_tests import write_coefficients, write_gain
from shosa_pile.sources import COEFFICIENT_NAMES, equation

# The n of equation 2.2.a.
_THESIS_SAFETY_FACTOR = 3


def write_reliability(sheet: Sheet, assessment: Assessment, load: Quantity | None, *, governs: bool) -> None:
    """`governs` gives β and P_F their plain names, and judges them."""
    inputs, row, scatter = assessment.basis.inputs, assessment.row, assessment.scatter
    sheet.heading(Text("Reliability"))
    if not scatter.calculated[row] > 0:
        sheet.note(Text("The pile has no resistance, so no reliability is given."))
        if governs and load is not None and inputs.has_target:
            sheet.require(Text("Pile: reliability"), False, remark=Text("The pile has no resistance."))
        return
    sheet.own_method(
        Text(
            "Resistance and load are lognormal, in the form of equation 2.2.a. The errors of N add in full within "
            "sand, within clay and at the tip, and these three are independent."
        )
    )
    if not _rests_on_the_rule(assessment):
        sheet.note(
            Text(
                "$β$ rests on $R_c$ from Matsui's mean coefficients, not on $R_u$ by {rule}. "
                "They have no upper limits, and count the tip and soft clay.",
                rule=assessment.basis.source.factors.id,
            )
        )
    calculated, ratio, coefficient_cov, n_cov = _write_scatter(sheet, assessment)
    mean = sheet.formula(
        Text("Mean resistance"),
        "R_m",
        reliability.mean_resistance(ratio, calculated),
        "kN",
        name="mean_resistance",
        basis="mean",
    )
    cov = sheet.formula(
        Text("Coefficient of variation of the resistance"),
        "V_R",
        reliability.resistance_cov(coefficient_cov, n_cov),
        name="resistance_cov",
        source=equation("3.32"),
        digits=3,
    )
    load_cov = sheet.input("load_cov")
    if load is not None:
        expression = reliability.reliability_index(mean, load, cov, load_cov)
        index = sheet.formula(
            Text("Reliability index"), "β", expression, name="reliability_index" if governs else None, digits=3
        )
        name = "failure_probability" if governs else None
        probability = sheet.formula(
            Text("Failure probability"), "P_F", reliability.failure_probability(index), name=name, digits=2
        )
        if governs:
            judge_reliability(sheet, assessment, index, probability)
    _write_factors(sheet, assessment, calculated, ratio, cov)
    if assessment.tested[row]:
        write_gain(sheet, assessment)


def judge_reliability(
    sheet: Sheet, assessment: Assessment, index: Quantity, probability: Quantity, remark: Text | None = None
) -> None:
    """Holds β or P_F against the target, if there is one."""
    inputs, label = assessment.basis.inputs, Text("Pile: reliability")
    if inputs.target_reliability_index is not None:
        sheet.require_at_least(label, index, inputs.target_reliability_index, remark=remark)
    if inputs.target_failure_probability is not None:
        sheet.require_at_most(label, probability, inputs.target_failure_probability, remark=remark)


def _rests_on_the_rule(assessment: Assessment) -> bool:
    return math.isclose(assessment.scatter.calculated[assessment.row], assessment.resistance.ultimate[assessment.row])


def _write_scatter(sheet: Sheet, assessment: Assessment) -> tuple[Quantity, Quantity, Quantity, Quantity]:
    row, scatter, evidence = assessment.row, assessment.scatter, assessment.evidence
    coefficients, source = PRIOR, Text("Matsui's table 2.4")
    if evidence is not None and assessment.tested[row]:
        coefficients, source = Coefficients(evidence.means[row], evidence.covariance[row]), Text("updated coefficients")
    elif assessment.basis.inputs.resistance_ratio is not None:
        source = Text("input")
    parts = assessment.pile.blow_areas[row] * coefficients.means
    errors = assessment.pile.blow_area_errors[row] * coefficients.means
    columns = [
        Column(heading=Text("Part")),
        Column(heading=Text("Area × $N$"), unit="m²", decimals=1),
        Column(heading=Text("Mean coefficient $α$"), unit="kPa", decimals=2),
        Column(heading=Text("Resistance $R_j$"), unit="kN", decimals=0),
        Column(heading=Text("Error from $N$, $E_j$"), unit="kN", decimals=0),
    ]
    rows = zip(COEFFICIENT_NAMES, assessment.pile.blow_areas[row], coefficients.means, parts, errors, strict=True)
    footer = Text("Sum"), None, None, parts.sum(), None
    sheet.table(Text("Resistance by the mean coefficients"), columns, rows, footer=footer, name="parts")
    if evidence is not None and assessment.basis.updating is not None:
        write_coefficients(sheet, assessment, assessment.basis.updating, coefficients)

    own_formula = assessment.basis.inputs.resistance_ratio is not None and not assessment.tested[row]
    basis = assessment.basis.source.factors.id if own_formula else Text("equation 2.5 with Matsui's table 2.3")
    calculated = sheet.value(
        Text("Calculated resistance"), "R_c", scatter.calculated[row], "kN", name="calculated_resistance", source=basis
    )
    ratio = sheet.value(
        Text("Mean of measured over calculated"), "P_m", scatter.ratio[row], name="resistance_ratio", source=source
    )
    label = Text("Coefficient of variation from the coefficients")
    coefficient_cov = sheet.value(
        label, "V_α", scatter.coefficient_cov[row], name="coefficient_cov", source=source, digits=3
    )
    label = Text("Coefficient of variation from N")
    if errors.any():
        terms = [Quantity(f"E_{number}", error) for number, error in enumerate(errors, 1)]
        n_cov = sheet.formula(
            label, "V_Ni", reliability.combined_cov(terms, Quantity("R_sum", parts.sum())), name="n_cov", digits=3
        )
    else:
        n_cov = sheet.value(label, "V_Ni", 0.0, name="n_cov", source=Text("no error of N is given"))
        if assessment.basis.inputs.has_target:
            sheet.warn(Text("The N values are taken as exact, which overstates $β$. Give each as mean and cov."))
    return calculated, ratio, coefficient_cov, n_cov


def _write_factors(sheet: Sheet, assessment: Assessment, calculated: Quantity, ratio: Quantity, cov: Quantity) -> None:
    target = assessment.basis.target_index
    source = Text("that of driven end-bearing piles, equation 2.2.a") if target is None else Text("from the input")
    index = sheet.value(Text("Target reliability index"), "β_t", assessment.basis.design_index, source=source)
    expression = reliability.resistance_factor(ratio, index, cov, sheet.input("load_cov"))
    factor = sheet.formula(Text("Resistance factor on $R_c$"), "φ", expression, name="resistance_factor", digits=3)
    label = Text("Resistance at the target index")
    factored = sheet.formula(
        label, "R_β", reliability.factored_resistance(factor, calculated), "kN", name="factored_resistance"
    )
    if factored.value > assessment.resistance.ultimate[assessment.row]:
        sheet.note(Text("$R_β$ exceeds the rule's ultimate resistance. Do not design to it."))
    safety_factor = float(_THESIS_SAFETY_FACTOR)
    if _rests_on_the_rule(assessment) and isinstance(assessment.design, SafetyFactor):
        safety_factor = assessment.design.factor[assessment.row]
    label, expression = (
        Text("Correction factor on $R_c$/$n$"),
        reliability.correction_factor(Quantity("n", safety_factor), factor),
    )
    sheet.formula(label, "γ", expression, name="correction_factor", source=equation("2.2.a"), digits=3)
