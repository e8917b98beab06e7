"""Inputs of `cement_ground.overdesign`."""

from typing import Self

from pydantic import model_validator

from shosa.checks import Count, InputModel, Ratio, Text, common, entry
from shosa_cement_ground.reliability.inputs import (
    LEAST_REALISATIONS,
    MOST_REALISATIONS,
    field_to_laboratory_ratio,
    overdesign_factor,
)


class OverdesignInputs(InputModel):
    """Statistics of N_c from any source, and the factor or the target to work from."""

    nc_mean: Ratio = entry(
        Text("Mean of $N_c$"),
        "μ_N",
        gt=0,
        le=20,
        plausible=(1, 6.5),
        help="The collapse pressure over the mean undrained strength, under a vertical load.",
    )
    nc_sd: Ratio = entry(Text("Standard deviation of $N_c$"), "σ_N", ge=1e-6, le=20, plausible=(0.01, 5))
    strength_cov: Ratio | None = entry(
        Text("Coefficient of variation of the strength"),
        "V_c",
        default=None,
        ge=1e-6,
        le=2,
        plausible=(0.1, 1),
        help="Needed for the percent defective.",
    )
    overdesign_factor: Ratio | None = overdesign_factor()
    target_failure_probability: Ratio | None = common.target_failure_probability()
    realisations: Count | None = entry(
        Text("Number of realisations"),
        "n",
        default=None,
        ge=LEAST_REALISATIONS,
        le=MOST_REALISATIONS,
        help="The size of the sample behind nc_mean and nc_sd. With it, their sampling error counts in the verdict.",
    )
    field_to_laboratory_ratio: Ratio | None = field_to_laboratory_ratio()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.overdesign_factor is None and self.target_failure_probability is None:
            raise ValueError("give overdesign_factor, target_failure_probability or both")
        if self.field_to_laboratory_ratio is not None and self.target_failure_probability is None:
            raise ValueError("field_to_laboratory_ratio needs a target_failure_probability for the mix to meet")
        if self.nc_sd > 2 * self.nc_mean:
            raise ValueError("nc_sd is more than twice nc_mean. Give the standard deviation itself, not a percentage")
        return self
