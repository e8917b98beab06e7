"""Describing a sample of strengths or of bearing capacity factors."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from shosa.checks import Column, Sheet, Text
from shosa.checks.figures import Bars, Line, Mark
from shosa.checks.formula import normal_quantile
from shosa.mechanics.statistics import LEAST_FOR_CHI_SQUARED, chi_squared_test

SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class Distribution:
    """`location` and `scale` are the mean and standard deviation of the values, or of their logarithms."""

    kind: Literal["normal", "lognormal"]
    location: float
    scale: float

    @property
    def name(self) -> Text:
        return Text("Normal fit") if self.kind == "normal" else Text("Lognormal fit")

    def quantile(self, probability: NDArray[np.float64]) -> NDArray[np.float64]:
        value = self.location + self.scale * normal_quantile(probability)
        return value if self.kind == "normal" else np.exp(value)

    def density(self, x: NDArray[np.float64]) -> NDArray[np.float64]:
        value, stretch = (x, 1) if self.kind == "normal" else (np.log(x), x)
        bell = np.exp(-(((value - self.location) / self.scale) ** 2) / 2)
        return np.asarray(bell / (self.scale * stretch * np.sqrt(2 * np.pi)))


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
            [fit.name, ", ".join(map(str, test.observed)), test.expected, test.statistic, test.degrees_of_freedom]
            for fit, test in tests.items()
        ],
    )
    for fit, test in tests.items():
        rejected = test.p_value < SIGNIFICANCE
        sheet.value(
            Text("{fit}: p-value", fit=fit.name),
            "p_χ",
            test.p_value,
            name=f"{prefix}{fit.kind}_p_value",
            source=Text("rejected at the 5 % level") if rejected else Text("not rejected at the 5 % level"),
            digits=2,
        )
    return {fit.kind for fit, test in tests.items() if test.p_value < SIGNIFICANCE}


def histogram_marks(sample: NDArray[np.float64], fits: Sequence[Distribution]) -> list[Mark]:
    counts, edges = np.histogram(sample, bins="sturges")
    width = edges[1] - edges[0]
    x = np.linspace(max(edges[0] - 2 * width, edges[0] / 10), edges[-1] + width, 101)
    curves = (Line(x=x, y=sample.size * width * fit.density(x), label=fit.name) for fit in fits)
    return [Bars(position=edges[:-1] + width / 2, length=counts, width=width), *curves]
