"""Inputs of `slope.cohesion_estimate`, and those that the other rainfall checks share with it."""

from typing import Annotated, Any

from pydantic import field_validator

from shosa.checks import InputModel, Millimetres, Percent, RandomVariable, Ratio, Text, Unit, entry


def void_ratio_entry() -> Any:
    return entry(Text("Void ratio"), "e", ge=0.05, le=5, plausible=(0.3, 2))


def saturation_entry(label: Text, symbol: str) -> Any:
    return entry(label, symbol, le=100, help="In per cent: 64, not 0.64.")


def in_per_cent(saturation: float) -> float:
    if saturation <= 1:
        raise ValueError(f"a saturation is in per cent and above 1, but is {saturation:g}. For 64 % write 64, not 0.64")
    return saturation


class Grading(InputModel):
    """What equations 1 to 5 need besides the void ratio."""

    d50: Millimetres = entry(Text("Median grain size"), "d_50", gt=0, le=20, plausible=(0.002, 5))
    uniformity: Ratio = entry(Text("Uniformity coefficient"), "U_c", ge=1, le=10_000)
    peak_saturation: Annotated[RandomVariable, Unit("%")] = entry(
        Text("Saturation at the peak cohesion"),
        "μ_S*",
        le=100,
        help="Mean and sd, in per cent. The paper's figure 2 gives them against the void ratio.",
    )

    @field_validator("peak_saturation")
    @classmethod
    def _normal_and_in_per_cent(cls, peak: RandomVariable) -> RandomVariable:
        in_per_cent(peak.mean)
        if peak.distribution != "normal":
            raise ValueError("equation 1 takes a normal distribution: leave out distribution")
        return peak


class CohesionEstimateInputs(Grading):
    void_ratio: Ratio = void_ratio_entry()
    saturation: Percent = saturation_entry(Text("Degree of saturation"), "S_r")

    _in_per_cent = field_validator("saturation")(in_per_cent)
