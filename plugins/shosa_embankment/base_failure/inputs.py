"""Inputs of `embankment.base_failure`."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from shosa.checks import (
    InputModel,
    Length,
    RandomStress,
    RandomUnitWeight,
    Ratio,
    Stress,
    Text,
    UnitWeight,
    common,
    entry,
)
from shosa.sitedata import FromTable

_WEIGHT_COLUMN = FromTable("unit_weight", aliases={"unit_weight": ("wet density", "bulk density", "湿潤密度")})


class BaseFailureInputs(InputModel):
    """A fill on one layer of clay."""

    fill_height: Length = entry(Text("Fill height"), "H_1", gt=0, le=200, plausible=(0.3, 30))
    side_slope: Ratio = entry(
        Text("Side slope"), "m", gt=0, le=100, plausible=(0.5, 10), help="m horizontal to 1 vertical."
    )
    clay_thickness: Length = entry(Text("Clay thickness"), "H_2", ge=0.01, le=1000, plausible=(0.5, 80))
    crest_width: Length | None = entry(
        Text("Crest width"),
        "B",
        default=None,
        ge=0,
        plausible=(0, 200),
        help="A crest narrower than the circle needs is reported.",
    )
    fill_unit_weight: RandomUnitWeight | None = entry(
        Text("Unit weight of the fill"), "γ_b", default=None, gt=0, le=100, help="Give this or fill_unit_weights."
    )
    fill_unit_weights: Annotated[tuple[UnitWeight, ...], _WEIGHT_COLUMN] | None = entry(
        Text("Measured unit weights of the fill"),
        "γ_b",
        default=None,
        ge=5,
        le=100,
        help="Two or more tests on the compacted fill, wet: typed or from a table.",
    )
    fill_class: Literal["a", "b", "c", "d", "e"] | None = entry(
        Text("Class of fill"),
        default=None,
        help="Takes the fill's COV from the paper: a 0.01, b 0.0175, c 0.0412, d 0.039, e 0.075.",
    )
    undrained_strength: RandomStress | None = entry(
        Text("Undrained shear strength"),
        "c_u",
        default=None,
        gt=0,
        plausible=(3, 200),
        help="Give this or unconfined_strengths.",
    )
    unconfined_strengths: Annotated[tuple[Stress, ...], FromTable("unconfined_strength")] | None = entry(
        Text("Unconfined compressive strengths"),
        "q_u",
        default=None,
        gt=0,
        plausible=(5, 500),
        help="Two or more tests on the clay: typed, from a table, or from boreholes by name and depth. "
        "The undrained strength is half of each.",
    )
    required_safety_factor: Ratio | None = common.required_safety_factor()
    target_failure_probability: Ratio | None = common.target_failure_probability()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.exactly_one("undrained_strength", "unconfined_strengths")
        self.exactly_one("fill_unit_weight", "fill_unit_weights")
        if self.fill_unit_weights is not None and len(self.fill_unit_weights) < 2:
            raise ValueError("fill_unit_weights needs at least 2 tests. For one value, give fill_unit_weight")
        if self.fill_class and (self.fill_unit_weight is None or self.fill_unit_weight.is_random):
            raise ValueError("fill_class sets the fill's scatter: drop it, or give fill_unit_weight as a plain number")
        if self.unconfined_strengths is not None and len(self.unconfined_strengths) < 2:
            raise ValueError("unconfined_strengths needs at least 2 tests. For one value, give undrained_strength")
        if self.target_failure_probability is not None and not self._strength_scatters():
            raise ValueError(
                "target_failure_probability needs the scatter of the strength: "
                "give undrained_strength a cov above 0, or tests that differ"
            )
        return self

    def _strength_scatters(self) -> bool:
        if self.undrained_strength is not None:
            return self.undrained_strength.is_random
        return len(set(self.unconfined_strengths or ())) > 1
