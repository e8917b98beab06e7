"""The statistics of the clay's strength, as given or from unconfined compression tests."""

from collections.abc import Sequence

import numpy as np

from shosa.checks import Column, Quantity, Sheet, Text
from shosa.checks.formula import normal_quantile, sqrt, total
from shosa.mechanics.statistics import LEAST_FOR_CHI_SQUARED, chi_squared_test
from shosa_embankment.base_failure.figures import histogram_plot
from shosa_embankment.base_failure.inputs import BaseFailureInputs
from shosa_embankment.listing import write_listing

SIGNIFICANCE = 0.05


def write_strength(inputs: BaseFailureInputs, sheet: Sheet) -> tuple[Quantity, Quantity]:
    """The mean and the coefficient of variation of the undrained strength."""
    sheet.heading(Text("Strength of the clay"))
    label = Text("Undrained shear strength")
    if inputs.undrained_strength is None:
        tests = inputs.unconfined_strengths or ()
        test_mean, test_sd = _test_statistics(sheet, tests)
        mean = sheet.formula(label, "c_u", test_mean / 2, "kPa", name="strength_mean", basis="mean")
        sd = sheet.formula(Text("Its standard deviation"), "σ_c", test_sd / 2, "kPa", name="strength_sd")
    else:
        tests, given = (), inputs.undrained_strength
        mean = sheet.value(label, "c_u", given.mean, "kPa", name="strength_mean", basis="mean", source=Text("input"))
        sd = sheet.value(
            Text("Its standard deviation"), "σ_c", given.sd, "kPa", name="strength_sd", source=Text("input")
        )
    cov = sheet.formula(Text("Its coefficient of variation"), "V_c", sd / mean, name="strength_cov")
    if len(set(tests)) > 1:
        strengths = np.asarray(tests) / 2
        sheet.figure(
            Text("Tested strengths and the normal distribution fitted to them"),
            histogram_plot(strengths, mean.value, sd.value),
        )
        _normality(sheet, strengths.tolist(), mean.value, sd.value)
    return mean, cov


def _test_statistics(sheet: Sheet, tests: Sequence[float]) -> tuple[Quantity, Quantity]:
    write_listing(sheet, Text("Unconfined compressive strengths $q_u$ (kPa)"), Text("Tests"), tests)
    values, source = np.asarray(tests), Text("from the tests")
    count = sheet.value(Text("Number of tests"), "n", len(tests), name="test_count", source=source)
    summed = sheet.value(Text("Sum of the strengths"), "Σq", values.sum(), "kPa", source=source, digits=5)
    mean = sheet.formula(Text("Unconfined compressive strength"), "q_u", summed / count, "kPa", basis="mean")
    deviations = np.sum((values - values.mean()) ** 2) if len(set(tests)) > 1 else 0.0
    squares = sheet.value(Text("Sum of squared deviations from the mean"), "S", deviations, "kPa²", source=source)
    sheet.assume(Text("The tests' mean and standard deviation are taken as exact; their sampling error is left out."))
    return mean, sheet.formula(Text("Sample standard deviation"), "σ_q", sqrt(squares / (count - 1)), "kPa")


def _normality(sheet: Sheet, strengths: list[float], mean: float, sd: float) -> None:
    test = chi_squared_test(strengths, lambda probability: mean + sd * normal_quantile(probability))
    if test is None:
        sheet.warn(
            Text(
                "With {count} tests the strength's distribution cannot be tested; that needs {least}. "
                "It is assumed to be normal.",
                count=len(strengths),
                least=LEAST_FOR_CHI_SQUARED,
            )
        )
        return
    sheet.heading(Text("Chi-squared test of normality"))
    sheet.own_method(Text("The classes are equally probable under the fit, and each expects at least five tests."))
    sheet.table(
        Text("Observed and expected numbers of tests"),
        [
            Column(heading=Text("Above"), unit="kPa", decimals=1),
            Column(heading=Text("Up to"), unit="kPa", decimals=1),
            Column(heading=Text("Observed $O$")),
            Column(heading=Text("Expected $E$"), decimals=2),
        ],
        zip((None, *test.edges), (*test.edges, None), test.observed, [test.expected] * len(test.observed), strict=True),
    )
    expected = Quantity("E", test.expected)
    squares = total((Quantity(f"O_{n}", count) - expected) ** 2 for n, count in enumerate(test.observed, start=1))
    sheet.formula(Text("Test statistic"), "χ²", squares / expected, name="chi_squared")
    source = Text("chi-squared distribution; degrees of freedom: {count}", count=test.degrees_of_freedom)
    sheet.value(Text("Probability of so large a statistic"), "p", test.p_value, name="normality_p_value", source=source)
    rejected = test.p_value < SIGNIFICANCE
    sheet.finding(Text("Normality rejected at the 5 % level"), rejected, name="normality_rejected")
    if rejected:
        sheet.warn(
            Text(
                "The strengths are not normally distributed (p = {p:.2g}), so the failure probability is doubtful. "
                "Check that the tests come from one layer.",
                p=test.p_value,
            )
        )
