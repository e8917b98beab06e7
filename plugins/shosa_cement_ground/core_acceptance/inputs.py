"""Inputs of `cement_ground.core_acceptance`."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from shosa.checks import InputModel, Length, Percent, Ratio, Stress, Text, entry
from shosa.sitedata import FromTable
from shosa_cement_ground.core_acceptance.equations import LEAST_CORES


class CoreAcceptanceInputs(InputModel):
    """Unconfined compressive strengths of cores, and what the design asks of them."""

    core_strengths: Annotated[tuple[Stress, ...], FromTable("unconfined_strength")] = entry(
        Text("Core strengths"),
        "q_u",
        gt=0,
        plausible=(20, 30_000),
        help="Unconfined compressive strengths of three or more cores, far enough apart to be independent.",
    )
    design_strength: Stress = entry(
        Text("Design strength"),
        "q_ud",
        gt=0,
        plausible=(20, 10_000),
        help="As an unconfined compressive strength, like the cores: twice the design shear strength.",
    )
    allowable_percent_defective: Percent | None = entry(
        Text("Allowable percent defective"),
        "p_a",
        default=None,
        gt=0,
        lt=100,
        plausible=(1, 50),
        help="In per cent. The checks bearing_capacity, overdesign and columns give it.",
    )
    distribution: Literal["lognormal", "normal"] = entry(Text("Distribution"), default="lognormal")
    confidence: Ratio = entry(
        Text("Confidence level"),
        default=0.95,
        ge=0.5,
        le=0.999,
        plausible=(0.8, 0.999),
        help="Of the two-sided interval, whose upper end is judged.",
    )
    strength_cov: Ratio | None = entry(
        Text("Coefficient of variation that the design assumed"),
        "V_d",
        default=None,
        ge=0.01,
        le=2,
        plausible=(0.14, 1),
        help="With it, the cores must also prove the design's mean strength. It comes along with a design's result.",
    )
    core_depths: tuple[Length, ...] | None = entry(
        Text("Depths of the cores"),
        "z",
        default=None,
        ge=0,
        plausible=(0, 60),
        help="Below the footing, one for each core. Needed with the result of a design that has a strength_gradient.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if len(self.core_strengths) < LEAST_CORES:
            raise ValueError(f"core_strengths needs at least {LEAST_CORES} cores to fit a distribution")
        if len(set(self.core_strengths)) == 1:
            raise ValueError("core_strengths are all the same, so no distribution can be fitted. Check the column")
        if self.core_depths is not None and len(self.core_depths) != len(self.core_strengths):
            raise ValueError(f"core_depths needs one depth for each of the {len(self.core_strengths)} cores")
        return self
