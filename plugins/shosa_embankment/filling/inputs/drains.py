"""Vertical drains, as a project file gives them."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from shosa.checks import (
    InputModel,
    Length,
    Ratio,
    Text,
    Unit,
    entry,
)
from shosa_embankment.filling.equations.consolidation import influence_diameter, smeared_function


class Drains(InputModel):
    """Vertical drains, between the toes."""

    spacing: Length = entry(Text("Drain spacing"), "d", gt=0, plausible=(0.6, 5))
    diameter: Length = entry(
        Text("Drain diameter"), "d_w", gt=0, plausible=(0.03, 0.8), help="The equivalent diameter, for a band drain."
    )
    pattern: Literal["square", "triangular"] = entry(Text("Drain pattern"))
    depth: Length | None = entry(Text("Depth of the drains"), default=None, gt=0, help="All the layers unless given.")
    smear_diameter: Length | None = entry(
        Text("Diameter of the smeared zone"), "d_s", default=None, gt=0, help="With smear_permeability_ratio."
    )
    smear_permeability_ratio: Ratio | None = entry(
        Text("Permeability of intact over smeared soil"), "κ", default=None, ge=1, le=100, plausible=(1, 10)
    )
    discharge_capacity: Annotated[float, Unit("m³/day", plausible=(0.01, 15))] | None = entry(
        Text("Discharge capacity of a drain"),
        "q_w",
        default=None,
        gt=0,
        help='Such as "100 m3/year". Left out, the drain offers no resistance.',
    )

    @property
    def served(self) -> float:
        """d_e in m."""
        return float(influence_diameter(self.spacing, self.pattern))

    @property
    def resistance(self) -> float:
        """Hansbo's μ, without the well."""
        smear = (self.smear_diameter or self.diameter) / self.diameter
        return float(smeared_function(self.served / self.diameter, smear, self.smear_permeability_ratio or 1.0))

    @model_validator(mode="after")
    def _apart(self) -> Self:
        if self.diameter >= self.spacing:
            raise ValueError('the diameter must be less than the spacing. For millimetres write "50 mm"')
        if (self.smear_diameter is None) != (self.smear_permeability_ratio is None):
            raise ValueError("give both smear_diameter and smear_permeability_ratio, or neither")
        if self.smear_diameter and not self.diameter <= self.smear_diameter <= self.spacing:
            raise ValueError("smear_diameter lies between the drain's diameter and the spacing")
        return self
