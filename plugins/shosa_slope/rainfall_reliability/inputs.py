"""Inputs of `slope.rainfall_reliability`."""

from shosa.checks import Millimetres, Ratio, common
from shosa_slope.climate.inputs import design_storm_entry
from shosa_slope.lifetime.inputs import RainedSlope


class RainfallReliabilityInputs(RainedSlope):
    design_storm: Millimetres | None = design_storm_entry(
        "The storm whose working is shown in full. Default: the likeliest worst rainfall of the service life."
    )
    target_failure_probability: Ratio | None = common.target_failure_probability()
