"""Inputs of `slope.cohesion_estimate`."""

from pydantic import field_validator

from shosa.checks import Percent, Ratio, Text
from shosa_slope.unsaturated_soil.inputs import Grading, in_per_cent, saturation_entry, void_ratio_entry


class CohesionEstimateInputs(Grading):
    void_ratio: Ratio = void_ratio_entry()
    saturation: Percent = saturation_entry(Text("Degree of saturation"), "S_r")

    _in_per_cent = field_validator("saturation")(in_per_cent)
