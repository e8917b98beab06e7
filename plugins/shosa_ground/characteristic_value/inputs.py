"""Inputs of `ground.characteristic_value`."""

from typing import Literal, Self

from pydantic import model_validator

from shosa.checks import InputModel, Ratio, Text, entry
from shosa.sitedata import SOIL_PROPERTIES, PropertyDescription, SoilTestsInput
from shosa_ground.characteristic_value.equations import Sample, Side, Trend, fit_trend, samples_of, usual_side


class CharacteristicValueInputs(InputModel):
    """The tests of one property in one layer, and what is assumed of them."""

    tests: SoilTestsInput = entry(
        Text("Tests"), help="The property, and its values: typed, or from files by borehole, depth or soil."
    )
    distribution: Literal["normal", "lognormal"] = entry(
        Text("Distribution"), default="normal", help="Lognormal suits skewed or widely scattered values."
    )
    known_cov: Ratio | None = entry(
        Text("Known coefficient of variation"),
        "V_known",
        default=None,
        gt=0,
        le=2,
        plausible=(0.02, 1),
        help="From comparable ground, in place of the tests' own scatter. It is set aside if they contradict it.",
    )
    cautious_side: Side | None = entry(
        Text("Cautious side"),
        default=None,
        help="Unless given: low for strengths, N, the yield stress and c_v; high for C_c and water content. "
        "For the other properties it depends on the design.",
    )

    @property
    def samples(self) -> list[Sample]:
        """The tests, with the specimens of one sample taken together."""
        return samples_of((test.borehole, test.depth, test.value) for test in self.tests.data)

    @property
    def trend(self) -> Trend | None:
        """Of the tests that have a depth."""
        placed = [(sample.depth, sample.value) for sample in self.samples if sample.depth is not None]
        return fit_trend([depth for depth, _ in placed], [value for _, value in placed])

    @property
    def span(self) -> tuple[float, float]:
        """The range of depth that was chosen, or else that of the tests. For tests with a trend."""
        depths = [sample.depth for sample in self.samples if sample.depth is not None]
        return self.tests.depth or (min(depths), max(depths))

    @property
    def about(self) -> PropertyDescription:
        """The property's label, unit and possible range."""
        return SOIL_PROPERTIES[self.tests.property]

    @property
    def side(self) -> Side | None:
        """The cautious side, if it is given or follows from the property."""
        return self.cautious_side or usual_side(self.tests.property)

    @model_validator(mode="after")
    def _has_logarithms(self) -> Self:
        if self.distribution == "lognormal" and any(sample.value <= 0 for sample in self.samples):
            raise ValueError('a lognormal property cannot be 0, but a test is. Use distribution = "normal"')
        return self
