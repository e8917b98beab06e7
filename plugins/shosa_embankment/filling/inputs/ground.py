"""The layers and drains under a fill, as a project file gives them."""

from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import model_validator

from shosa.checks import (
    Angle,
    InputModel,
    Length,
    RandomStress,
    Ratio,
    Stress,
    Text,
    Unit,
    UnitWeight,
    entry,
)
from shosa.mechanics.slices import Anisotropy
from shosa_embankment.filling.equations.gain import active_plane, duncan_seed_ratio

Diffusivity: TypeAlias = Annotated[float, Unit("m²/day", plausible=(2e-4, 0.5))]

_GAIN_KEYS = ("horizontal_consolidation_coefficient", "drainage_path", "preoverburden")
_STRENGTH_KEYS = ("friction_angle", "anisotropy", "strength_gain_ratio", "duncan_seed", "preoverburden")


class DuncanSeed(InputModel):
    """The soil constants of Duncan & Seed's formula."""

    friction_angle: Angle = entry(Text("Effective friction angle"), "φ", gt=0, lt=70, plausible=(15, 55))
    k0: Ratio = entry(Text("Coefficient of earth pressure at rest"), "K_0", gt=0, le=3, plausible=(0.2, 1))
    pore_pressure_coefficient: Ratio = entry(
        Text("Pore pressure coefficient at failure"), "A_f", ge=-0.5, le=3, plausible=(0.3, 1.5)
    )
    cohesion_ratio: Ratio = entry(
        Text("Effective cohesion over consolidation pressure"), "c_e/p", default=0.0, ge=0, le=1, plausible=(0, 0.2)
    )

    def ratio(self, inclination: Any) -> Any:
        """c_u/p on planes at `inclination` degrees."""
        return duncan_seed_ratio(inclination, **dict(self))

    @property
    def in_compression(self) -> float:
        """c_u/p of a vertical specimen."""
        return float(self.ratio(active_plane(self.friction_angle)))

    @model_validator(mode="after")
    def _has_a_solution(self) -> Self:
        self.ratio(0)
        return self


class GroundLayer(InputModel):
    """A level layer: undrained, or draining at once."""

    name: str = entry(Text("Name"))
    thickness: Length = entry(Text("Thickness"), "h", ge=0.05, le=200, plausible=(0.2, 50))
    unit_weight: UnitWeight = entry(Text("Unit weight"), "γ", gt=0, le=100)
    undrained_strength: RandomStress | None = entry(
        Text("Undrained shear strength"),
        "c_0",
        default=None,
        gt=0,
        plausible=(2, 200),
        help="Before filling, at the top of the layer: q_u/2 of vertical specimens. Its COV also scatters the gain.",
    )
    strength_gradient: Annotated[float, Unit("kPa/m")] | None = entry(
        Text("Increase of strength with depth"), "k", default=None, ge=0, plausible=(0, 5)
    )
    friction_angle: Angle | None = entry(
        Text("Friction angle"),
        "φ",
        default=None,
        gt=0,
        lt=60,
        plausible=(20, 45),
        help="For a layer that drains at once, such as sand, in place of undrained_strength.",
    )
    anisotropy: Anisotropy | None = entry(Text("Anisotropy"), default=None, help="Of the initial strength.")
    strength_gain_ratio: Ratio | None = entry(
        Text("Strength gain ratio"),
        "c_u/p",
        default=None,
        gt=0,
        le=1.5,
        plausible=(0.1, 0.6),
        help="The same on every plane. Give this or duncan_seed, or neither for no gain.",
    )
    duncan_seed: DuncanSeed | None = entry(Text("Strength gain after Duncan & Seed"), default=None)
    preoverburden: Stress | None = entry(
        Text("Yield stress less present effective stress"),
        "Δp_c",
        default=None,
        ge=0,
        plausible=(0, 200),
        help="For overconsolidated soil, which gains nothing until the added effective stress exceeds this.",
    )
    consolidation_coefficient: Diffusivity | None = entry(
        Text("Coefficient of consolidation"), "c_v", default=None, gt=0, help='Such as "100 cm2/day" or "3 m2/year".'
    )
    horizontal_consolidation_coefficient: Diffusivity | None = entry(
        Text("Horizontal coefficient of consolidation"), "c_h", default=None, gt=0, help="For drains. c_v unless given."
    )
    drainage_path: Length | None = entry(
        Text("Drainage path"),
        "H_d",
        default=None,
        gt=0,
        plausible=(0.1, 50),
        help="Of the whole stratum that the layer belongs to: its thickness if one face drains, half of it if both do. "
        "The one face is the upper, unless drained says otherwise.",
    )

    @property
    def gains(self) -> bool:
        """Whether the layer gains strength as it consolidates."""
        return self.strength_gain_ratio is not None or self.duncan_seed is not None

    def initial_strength(self, below_top: Any) -> Any:
        """c_0 (kPa) at a depth (m) below the top of the layer. Nil in a layer that drains at once."""
        return (self.undrained_strength.mean if self.undrained_strength else 0.0) + (
            self.strength_gradient or 0
        ) * below_top

    def is_like(self, other: "GroundLayer") -> bool:
        """Whether the two differ in no rule of their strength, whatever its level."""
        return all(getattr(self, key) == getattr(other, key) for key in _STRENGTH_KEYS)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.exactly_one("undrained_strength", "friction_angle")
        if self.undrained_strength is None:
            for key in (
                "consolidation_coefficient",
                "strength_gradient",
                "anisotropy",
                "strength_gain_ratio",
                "duncan_seed",
            ):
                if getattr(self, key) is not None:
                    raise ValueError(f"{key} is for a layer with an undrained_strength: drop it")
        if self.gains:
            self.exactly_one("strength_gain_ratio", "duncan_seed")
        elif unused := [key for key in _GAIN_KEYS if getattr(self, key) is not None]:
            raise ValueError(f"{unused[0]} does nothing without a gain: give strength_gain_ratio or duncan_seed")
        if self.drainage_path is not None and self.drainage_path < self.thickness / 2 * (1 - 1e-9):
            raise ValueError("drainage_path is at least half the thickness. Model sand seams as layers of their own")
        return self


class Drains(InputModel):
    """Vertical drains, between the toes."""

    spacing: Length = entry(Text("Drain spacing"), "d", gt=0, plausible=(0.6, 5))
    diameter: Length = entry(
        Text("Drain diameter"), "d_w", gt=0, plausible=(0.03, 0.8), help="The equivalent diameter, for a band drain."
    )
    pattern: Literal["square", "triangular"] = entry(Text("Drain pattern"))
    depth: Length | None = entry(
        Text("Depth of the drains"), default=None, gt=0, help="All the layers unless given. Must be a layer's base."
    )

    @model_validator(mode="after")
    def _apart(self) -> Self:
        if self.diameter >= self.spacing:
            raise ValueError('the diameter must be less than the spacing. For millimetres write "50 mm"')
        return self
