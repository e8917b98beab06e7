"""Inputs of `slope.seepage`."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from shosa.checks import InputModel, Length, Ratio, Text, common, entry
from shosa.mechanics.lines import level
from shosa_slope.flow.inputs.section import FlowSection
from shosa_slope.flow.outline import Outline

# In m, and as a share of a small section's height.
_GRADIENT_DEPTH, _GRADIENT_SHARE = 0.5, 0.05


class SeepageInputs(InputModel):
    section: FlowSection = entry(Text("Cross-section"), help="With `seepage`, and a permeability in each layer.")
    probes: Annotated[tuple[tuple[Length, Length], ...], Field(max_length=50)] = entry(
        Text("Probes"), default=(), help="Points as [x, y], at which the total head is reported."
    )
    gradient_depth: Length | None = entry(
        Text("Depth over which the exit gradient is taken"),
        "z_e",
        default=None,
        gt=0,
        le=20,
        plausible=(0.01, 2),
        help="Default: 0.5 m, or 5 % of the section's height if that is less.",
    )
    required_safety_factor: Ratio | None = common.required_safety_factor()

    @property
    def averaged_depth(self) -> float:
        return self.gradient_depth or min(_GRADIENT_DEPTH, _GRADIENT_SHARE * Outline(self.section).height)

    @model_validator(mode="after")
    def _fits_the_section(self) -> Self:
        if self.section.seepage is None:
            raise ValueError("section needs seepage, with its boundaries")
        outline = Outline(self.section)
        (left, right), near = outline.ground[[0, -1], 0], outline.near
        for number, (x, y) in enumerate(self.probes, start=1):
            top = max(level(outline.ground, x, "left"), level(outline.ground, x, "right"))
            if not (left - near <= x <= right + near and outline.base - near <= y <= top + near):
                raise ValueError(f"probes[{number}] is outside the soil. Give [x, y], with y as a level, not a depth")
        return self
