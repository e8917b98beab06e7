"""Putting a pile's reliability, and what the load tests gained, on the sheet."""

import math

import numpy as np

from shosa.checks import Column, Quantity, Sheet, Text
from shosa.checks.formula import normal_cdf, sqrt, total
from shosa_pile.capacity import reliability
from shosa_pile.capacity.assessment import THESIS_INDEX, Assessment
from shosa_pile.capacity.columns import write_table
from shosa_pile.capacity.formats import SafetyFactor
from shosa_pile.capacity.posterior import PRIOR, Coefficients
from shosa_pile.capacity.updating import LEAST_TESTED_SHARE, Updating
from shosa_pile.sources import COEFFICIENT_NAMES, equation

# The n of equation 2.2.a.
_THESIS_SAFETY_FACTOR = 3
_POOR_TESTS = 0.85
_MOMENT_COLUMNS = (
    Column(heading=Text("$V_w$"), decimals=3),
    Column(heading=Text("Prior mean"), unit="kPa", decimals=2),
    Column(heading=Text("Prior COV"), decimals=3),
    Column(heading=Text("New mean"), unit="kPa", decimals=2),
    Column(heading=Text("New COV"), decimals=3),
)


def write_tests(sheet: Sheet, updating: Updating, assessments: list[Assessment]) -> None:
    sheet.heading(Text("Load tests"))
    sheet.own_method(
        Text(
            "Three lognormal coefficients are updated by Bayes's rule, with Matsui's table 2.3 as the prior. "
            "A test applies "
            "where {match:.0%} of the pile meets the same soil at the same depth below its head. It updates a "
            "coefficient whose N is within a factor of {factor} of the tested range, provided that these carry "
            "{share:.0%} of the resistance. Elsewhere the prior stands.",
            match=updating.layer_match,
            factor=1 + updating.n_tolerance,
            share=LEAST_TESTED_SHARE,
        )
    )
    columns = [
        Column(heading=Text("Load test")),
        Column(heading=Text("$L$"), unit="m", decimals=1),
        *(Column(heading=Text("{part}: $N$", part=part), decimals=1) for part in COEFFICIENT_NAMES),
        *(Column(heading=symbol, unit="kPa") for symbol in (Text("$α_f,s$"), Text("$α_f,c$"), Text("$α_p$"))),
        Column(heading=Text("Measured over prior"), decimals=2),
    ]
    rows, ratios = [], []
    for test in updating.tests:
        measured = test.measurement
        parts = np.where(np.isnan(measured.coefficients), PRIOR.means, measured.coefficients) * measured.blow_areas
        ratios.append((measured.resistance or parts.sum()) / measured.calculated)
        numbers = (None if math.isnan(value) else value for value in (*test.tested_n, *measured.coefficients))
        rows.append((test.name, test.pile.lengths[0], *numbers, ratios[-1]))
    write_table(sheet, Text("What the load tests measured"), columns, rows, name="load_tests")
    if any(assessment.demand.station is not None for assessment in assessments):
        together = updating.posterior(np.ones(len(updating.tests), dtype=bool))
        moments = zip(
            COEFFICIENT_NAMES, updating.scatter, PRIOR.means, PRIOR.covs, together.means, together.covs, strict=True
        )
        caption, columns = (
            Text("The coefficients where all the tests apply"),
            [Column(heading=Text("Part")), *_MOMENT_COLUMNS],
        )
        sheet.table(caption, columns, moments, name="site_coefficients")
    if (updating.observed < updating.scatter).any():
        sheet.note(Text("The tests scatter less than the lower limit, site_cov or 0.18, so that is used for $V_w$."))
    if min(ratios) < _POOR_TESTS and not all(assessment.tested[assessment.row] for assessment in assessments):
        sheet.warn(Text("A load test fell short of the prior. Where no test applies, it may be too favourable."))


def write_reliability(sheet: Sheet, assessment: Assessment, load: Quantity | None, *, governs: bool) -> None:
    """`governs` gives β and P_F their plain names, and judges them."""
    inputs, row, scatter = assessment.brief.inputs, assessment.row, assessment.scatter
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
    calculated, ratio, coefficient_cov, n_cov = _write_scatter(sheet, assessment)
    mean = sheet.formula(Text("Mean resistance"), "R_m", ratio * calculated, "kN", name="mean_resistance", basis="mean")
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
        probability = sheet.formula(Text("Failure probability"), "P_F", normal_cdf(-index), name=name, digits=2)
        if governs:
            judge_reliability(sheet, assessment, index, probability)
    _write_factors(sheet, assessment, calculated, ratio, cov)
    if assessment.tested[row]:
        _write_gain(sheet, assessment)


def judge_reliability(
    sheet: Sheet, assessment: Assessment, index: Quantity, probability: Quantity, remark: Text | None = None
) -> None:
    inputs, label = assessment.brief.inputs, Text("Pile: reliability")
    if inputs.target_reliability_index is not None:
        sheet.require_at_least(label, index, inputs.target_reliability_index, remark=remark)
    if inputs.target_failure_probability is not None:
        sheet.require_at_most(label, probability, inputs.target_failure_probability, remark=remark)


def _write_scatter(sheet: Sheet, assessment: Assessment) -> tuple[Quantity, Quantity, Quantity, Quantity]:
    row, scatter, evidence = assessment.row, assessment.scatter, assessment.evidence
    coefficients, source = PRIOR, Text("Matsui's table 2.4")
    if evidence is not None and assessment.tested[row]:
        coefficients, source = Coefficients(evidence.means[row], evidence.covariance[row]), Text("updated coefficients")
    elif assessment.brief.inputs.resistance_ratio is not None:
        source = Text("input")
    parts = assessment.pile.blow_areas[row] * coefficients.means
    errors = assessment.pile.blow_area_errors[row] * coefficients.means
    columns = [
        Column(heading=Text("Part")),
        Column(heading=Text("Area × $N$"), unit="m²", decimals=1),
        Column(heading=Text("Mean coefficient $α$"), unit="kPa", decimals=2),
        Column(heading=Text("Resistance $R_k$"), unit="kN", decimals=0),
        Column(heading=Text("Error from $N$, $E_k$"), unit="kN", decimals=0),
    ]
    rows = zip(COEFFICIENT_NAMES, assessment.pile.blow_areas[row], coefficients.means, parts, errors, strict=True)
    footer = Text("Sum"), None, None, parts.sum(), None
    sheet.table(Text("Resistance by the mean coefficients"), columns, rows, footer=footer, name="parts")
    if evidence is not None and assessment.brief.updating is not None:
        _write_coefficients(sheet, assessment, assessment.brief.updating, coefficients)

    own_formula = assessment.brief.inputs.resistance_ratio is not None and not assessment.tested[row]
    basis = assessment.brief.source.factors.id if own_formula else Text("equation 2.5 with Matsui's table 2.3")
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
        squares = total(Quantity(f"E_{number}", error) ** 2 for number, error in enumerate(errors, 1))
        n_cov = sheet.formula(label, "V_N", sqrt(squares) / Quantity("R_sum", parts.sum()), name="n_cov", digits=3)
    else:
        n_cov = sheet.value(label, "V_N", 0.0, name="n_cov", source=Text("no error of N is given"))
        if assessment.brief.inputs.has_target:
            sheet.warn(Text("The N values are taken as exact, which overstates $β$. Give each as mean and cov."))
    return calculated, ratio, coefficient_cov, n_cov


def _write_coefficients(sheet: Sheet, assessment: Assessment, updating: Updating, coefficients: Coefficients) -> None:
    row, evidence = assessment.row, assessment.evidence
    assert evidence is not None
    sheet.finding(Text("Load tests apply to this pile"), bool(assessment.tested[row]), name="load_tests_apply")
    if not assessment.tested[row]:
        matched = evidence.tests[row].any()
        reason = (
            Text("its N values lie outside the tested range") if matched else Text("no test in range has its layers")
        )
        text = Text("The prior stands for this pile: {reason}.", reason=reason)
        (sheet.note if assessment.demand.name else sheet.warn)(text)
        return
    names = [test.name for test, used in zip(updating.tests, evidence.tests[row], strict=True) if used]
    sheet.finding(Text("Load tests used"), ", ".join(names))
    low, high = updating.tested_range(evidence.tests[row])
    columns = [
        Column(heading=Text("Part")),
        Column(heading=Text("$N$ here"), decimals=1),
        Column(heading=Text("Tested $N$")),
        Column(heading=Text("Updated")),
        *_MOMENT_COLUMNS,
        Column(heading=Text("Correlation with the next row"), decimals=2),
    ]
    sds, rows = coefficients.covs * coefficients.means, []
    for part, name in enumerate(COEFFICIENT_NAMES):
        n_value, following = assessment.pile.mean_n[row, part], (part + 1) % 3
        rows.append(
            (
                *(name, None if math.isnan(n_value) else n_value),
                *(None if math.isnan(low[part]) else f"{low[part]:.1f}–{high[part]:.1f}", evidence.updated[row, part]),
                *(updating.scatter[part], PRIOR.means[part], PRIOR.covs[part]),
                *(coefficients.means[part], coefficients.covs[part]),
                coefficients.covariance[part, following] / (sds[part] * sds[following]),
            )
        )
    sheet.table(Text("The coefficients before and after the load tests"), columns, rows, name="coefficients")


def _write_factors(sheet: Sheet, assessment: Assessment, calculated: Quantity, ratio: Quantity, cov: Quantity) -> None:
    inputs, target = assessment.brief.inputs, assessment.brief.target_index
    source = Text("that of driven end-bearing piles, equation 2.2.a") if target is None else Text("from the input")
    index = sheet.value(Text("Target reliability index"), "β_t", target or THESIS_INDEX, source=source)
    expression = reliability.resistance_factor(ratio, index, cov, sheet.input("load_cov"))
    factor = sheet.formula(Text("Resistance factor on $R_c$"), "φ", expression, name="resistance_factor", digits=3)
    label = Text("Resistance at the target index")
    sheet.formula(label, "R_β", factor * calculated, "kN", name="factored_resistance", basis="design")
    safety_factor = float(_THESIS_SAFETY_FACTOR)
    same_formula = inputs.resistance_ratio is not None and not assessment.tested[assessment.row]
    same_formula |= math.isclose(calculated.value, assessment.resistance.ultimate[assessment.row])
    if same_formula and isinstance(assessment.design, SafetyFactor):
        safety_factor = assessment.design.factor[assessment.row]
    label, expression = Text("Correction factor on $R_c$/$n$"), Quantity("n", safety_factor) * factor
    sheet.formula(label, "γ", expression, name="correction_factor", source=equation("2.2.a"), digits=3)


def _write_gain(sheet: Sheet, assessment: Assessment) -> None:
    sheet.heading(Text("What the load tests gained"))
    row, before = assessment.row, assessment.untested
    source = Text("as above, with no load test")
    sheet.value(
        Text("Mean resistance without them"),
        "R_m,0",
        before.mean[row],
        "kN",
        name="prior_mean_resistance",
        source=source,
    )
    sheet.value(
        Text("$V_R$ without them"), "V_R,0", before.cov[row], name="prior_resistance_cov", source=source, digits=3
    )
    if (index := assessment.index(before)) is not None:
        sheet.value(Text("$β$ without them"), "β_0", index, name="prior_index", source=source, digits=3)
    old, new = (float(assessment.factored(scatter)[row]) for scatter in (before, assessment.scatter))
    label = Text("Resistance at the target index without them")
    prior = sheet.value(label, "R_β,0", old, "kN", name="prior_factored_resistance", source=source)
    areas = assessment.pile.blow_areas[row]
    cov = math.sqrt(areas @ PRIOR.covariance @ areas) / (areas @ PRIOR.means)
    sheet.value(
        Text("$V_α$ of the prior coefficients"),
        "V_α,0",
        cov,
        name="prior_coefficient_cov",
        source=Text("Matsui's table 2.3"),
        digits=3,
    )
    if assessment.scatter.cov[row] > before.cov[row]:
        sheet.note(Text("The tests narrow the prior, but not yet to the scatter that is used without them."))
    if old > 0:
        sheet.formula(
            Text("Gain from the load tests"), "G", Quantity("R_β", new) / prior, name="load_test_gain", digits=3
        )
