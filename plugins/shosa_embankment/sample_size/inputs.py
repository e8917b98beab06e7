"""Inputs of `embankment.sample_size`."""

from typing import Annotated, Self

from pydantic import model_validator

from shosa.checks import Count, InputModel, Ratio, Stress, Text, entry
from shosa.sitedata import FromTable


class SampleSizeInputs(InputModel):
    """Strength tests on one clay layer, and the design that they must bear out."""

    undrained_strengths: Annotated[tuple[Stress, ...], FromTable("undrained_strength")] | None = entry(
        Text("Undrained shear strengths"),
        "c_u",
        default=None,
        gt=0,
        plausible=(2, 250),
        help="Tests on one clay layer, in the order made. Give these or unconfined_strengths.",
    )
    unconfined_strengths: Annotated[tuple[Stress, ...], FromTable("unconfined_strength")] | None = entry(
        Text("Unconfined compressive strengths"),
        "q_u",
        default=None,
        gt=0,
        plausible=(5, 500),
        help="The undrained strength is half of each.",
    )
    strength_cov: Ratio | None = entry(
        Text("Coefficient of variation of the strength"),
        "V_c",
        default=None,
        gt=0,
        le=1,
        plausible=(0.1, 0.4),
        help="The paper takes it as known: usually 0.2 to 0.3. Left out, it comes from the tests.",
    )
    design_safety_factor: Ratio = entry(Text("Design safety factor"), "F_s", gt=0, le=20, plausible=(1, 3))
    shear_stress: Stress = entry(
        Text("Shear stress on the critical circle"),
        "μ_s",
        gt=0,
        plausible=(2, 200),
        help="Its mean. Taken by result from embankment.base_failure, it brings that check's criteria with it.",
    )
    significance: Ratio = entry(
        Text("Significance level"), "α", default=0.05, ge=1e-6, lt=0.5, plausible=(0.001, 0.2), help="Two-sided."
    )
    precision: Ratio = entry(
        Text("Required precision"),
        "ε",
        default=0.1,
        ge=0.001,
        lt=1,
        plausible=(0.02, 0.2),
        help="The half-width of the band, as a fraction of the required mean, at which the tests are enough.",
    )
    batch_size: Count = entry(Text("Tests in a batch"), default=5, ge=1, le=10_000)

    @property
    def strengths(self) -> tuple[float, ...]:
        """The undrained strengths in kPa, whichever way they were given."""
        return self.undrained_strengths or tuple(test / 2 for test in self.unconfined_strengths or ())

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.exactly_one("undrained_strengths", "unconfined_strengths")
        if len(self.strengths) < 2:
            raise ValueError("equation 13 needs at least 2 tests: add more strengths")
        if self.strength_cov is None and len(set(self.strengths)) == 1:
            raise ValueError("the tests are all alike, so they show no scatter: give strength_cov")
        return self
