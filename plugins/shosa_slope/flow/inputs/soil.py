"""How a layer holds water and lets it through."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import model_validator

from shosa.checks import InputModel, Permeability, RandomVariable, Ratio, Text, Unit, entry
from shosa.mechanics.slices import Layer

PerMetre: TypeAlias = Annotated[float, Unit("1/m")]

_GREATEST_ANISOTROPY = 1e4


class Retention(InputModel):
    """The water content and the permeability under suction."""

    model: Literal["van_genuchten", "exponential"] = entry(
        Text("Retention curve"), help="van_genuchten takes Mualem's permeability. With exponential, both are e^(αψ)."
    )
    alpha: PerMetre = entry(
        Text("Scale of suction"),
        "α",
        ge=1e-3,
        le=1000,
        plausible=(0.05, 30),
        help='Per metre of head. Tables often give it per centimetre: write "0.036 1/cm".',
    )
    n: Ratio | None = entry(Text("Shape of the curve"), "n", default=None, ge=1.05, le=20, help="For van_genuchten.")
    saturated_water_content: Ratio | None = entry(
        Text("Saturated water content"),
        "θ_s",
        default=None,
        gt=0,
        lt=1,
        help="By volume. Transient flow needs it.",
    )
    residual_water_content: Ratio = entry(Text("Residual water content"), "θ_r", default=0.0, ge=0, lt=1)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.n is None) == (self.model == "van_genuchten"):
            raise ValueError("van_genuchten needs n, and exponential takes none")
        if self.saturated_water_content is not None and self.saturated_water_content <= self.residual_water_content:
            raise ValueError("saturated_water_content must exceed residual_water_content")
        return self


class FlowLayer(Layer):
    """One soil, where it begins, and how water moves in it."""

    permeability: Annotated[RandomVariable, Unit("m/s", plausible=(1e-12, 1))] | None = entry(
        Text("Permeability"),
        "k",
        default=None,
        ge=1e-15,
        le=10,
        help="Saturated, and horizontal. Only the lifetime probability under rain takes its scatter.",
    )
    vertical_permeability: Permeability | None = entry(
        Text("Vertical permeability"), "k_v", default=None, gt=0, le=10, help="Default: the same as permeability."
    )
    retention: Retention | None = entry(
        Text("Retention"), default=None, help="Without it the layer is saturated or dry, with a free surface between."
    )
    specific_storage: PerMetre | None = entry(
        Text("Specific storage"), "S_s", default=None, ge=0, le=1, plausible=(0, 0.05), help="γ_w m_v. Default 0."
    )
    specific_yield: Ratio | None = entry(
        Text("Specific yield"),
        "S_y",
        default=None,
        gt=0,
        lt=1,
        help="The share of the volume that drains. Transient flow needs it where a free surface moves.",
    )

    @property
    def permeability_ratio(self) -> float:
        """k_h/k_v."""
        if self.permeability is None or self.vertical_permeability is None:
            return 1.0
        return float(f"{self.permeability.mean / self.vertical_permeability:.9g}")

    @model_validator(mode="after")
    def _flow_keys_agree(self) -> Self:
        if self.retention is not None and self.specific_yield is not None:
            raise ValueError("specific_yield is for a layer with no retention, whose water contents set the yield")
        if not 1 / _GREATEST_ANISOTROPY <= self.permeability_ratio <= _GREATEST_ANISOTROPY:
            raise ValueError(f"vertical_permeability must be within {_GREATEST_ANISOTROPY:,.0f} times permeability")
        if self.permeability and self.permeability.is_random and self.permeability.distribution != "lognormal":
            raise ValueError('a permeability that scatters needs distribution = "lognormal", which keeps it above 0')
        return self
