"""Inputs of `slope.design_rainfall`."""

from shosa.checks import Count, Millimetres, Ratio, Text, common, entry
from shosa_slope.climate.inputs import ClimateInputs, Years, design_storm_entry


class DesignRainfallInputs(ClimateInputs):
    return_period: Years = entry(Text("Return period"), "T", default=100, gt=1, le=100_000, plausible=(2, 1000))
    design_storm: Millimetres | None = design_storm_entry("Its return period is given.")
    confidence: Ratio = entry(
        Text("Confidence level"), default=0.95, ge=0.5, le=0.99, help="Of the two-sided limits on each return level."
    )
    seed: Count = common.seed()
