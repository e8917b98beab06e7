"""Tests of the distributions fitted to a sample."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from shosa.checks import Column, Sheet, Text
from shosa.mechanics.statistics import LEAST_FOR_CHI_SQUARED, chi_squared_test
from shosa_cement_ground.samples.equations import Distribution
from shosa_cement_ground.samples.figures import fit_name

SIGNIFICANCE = 0.05


def write_fit_tests(
    sheet: Sheet, sample: NDArray[np.float64], fits: Sequence[Distribution], *, prefix: str = ""
) -> set[str]:
    """Chi-squared tests of `fits`. Returns the kinds that are rejected."""
    tests = {fit: test for fit in fits if (test := chi_squared_test(sample, fit.quantile))}
    if not tests:
        sheet.warn(
            Text(
                "A sample of {count} is too small to test its distribution; that needs {least}.",
                count=len(sample),
                least=LEAST_FOR_CHI_SQUARED,
            )
        )
        return set()
    sheet.table(
        Text("Chi-squared tests, on equally probable classes"),
        [
            Column(heading=Text("Distribution")),
            Column(heading=Text("Observed in each class")),
            Column(heading=Text("Expected"), decimals=2),
            Column(heading=Text("$χ²$"), decimals=2),
            Column(heading=Text("Degrees of freedom")),
        ],
        [
            [fit_name(fit), ", ".join(map(str, test.observed)), test.expected, test.statistic, test.degrees_of_freedom]
            for fit, test in tests.items()
        ],
    )
    for fit, test in tests.items():
        rejected = test.p_value < SIGNIFICANCE
        sheet.value(
            Text("{fit}: p-value", fit=fit_name(fit)),
            "p_χ",
            test.p_value,
            name=f"{prefix}{fit.kind}_p_value",
            source=Text("rejected at the 5 % level") if rejected else Text("not rejected at the 5 % level"),
            digits=2,
        )
    return {fit.kind for fit, test in tests.items() if test.p_value < SIGNIFICANCE}
