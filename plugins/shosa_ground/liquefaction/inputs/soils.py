"""What is typed about a soil."""

from typing import Self

from pydantic import model_validator

from shosa.checks import Flag, InputModel, Length, Millimetres, Percent, Ratio, Text, UnitWeight, entry
from shosa.sitedata import SoilClass


class Soil(InputModel):
    """Values for the logged layers of one name or class, used where the laboratory gives none."""

    unit_weight: UnitWeight | None = entry(Text("Unit weight"), "γ_t", default=None, gt=0, le=35)
    saturated_unit_weight: UnitWeight | None = entry(
        Text("Unit weight below the water"), "γ_sat", default=None, gt=0, le=35, help="Unless given, unit_weight."
    )
    fines_content: Percent | None = entry(
        Text("Fines content"), "FC", default=None, ge=0, le=100, help="If unknown, 0 is taken, with a warning."
    )
    plasticity_index: Percent | None = entry(
        Text("Plasticity index"), "I_p", default=None, ge=0, le=1000, help="Without it, even a clay is assessed."
    )
    d50: Millimetres | None = entry(Text("Mean grain size"), "D_50", default=None, gt=0, le=300)
    d10: Millimetres | None = entry(Text("Effective grain size"), "D_10", default=None, gt=0, le=300)
    n_value: Ratio | None = entry(
        Text("N where there is no test"), "N", default=None, ge=0, le=300, help="Without it, F_L there counts as 0."
    )
    liquefiable: Flag | None = entry(
        Text("May liquefy"), default=None, help="false states that it cannot, as for old or improved ground."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.d10 and self.d50 and self.d10 > self.d50:
            raise ValueError("d10 cannot exceed d50")
        fines = self.fines_content or 0
        if (fines > 50 and (self.d50 or 0) > 0.075) or (fines > 10 and (self.d10 or 0) > 0.075):
            raise ValueError(f"with {fines:g} % finer than 0.075 mm, d50 or d10 is too large. They are in mm")
        if self.unit_weight and self.saturated_unit_weight and self.saturated_unit_weight < self.unit_weight:
            raise ValueError("saturated_unit_weight cannot be less than unit_weight. It is not the buoyant weight")
        return self


class SoilLayer(Soil):
    """A typed layer, which starts where the one above ends."""

    soil: SoilClass = entry(Text("Soil class"), help="Silt counts as clay.")
    thickness: Length = entry(Text("Thickness"), "h", ge=0.001, le=500)
    unit_weight: UnitWeight = entry(Text("Unit weight"), "γ_t", gt=0, le=35)
