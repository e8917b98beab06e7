"""One soil of a section, as a project file gives it."""

from collections.abc import Generator
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from shosa.checks import (
    InputModel,
    Length,
    RandomAngle,
    RandomRatio,
    RandomStress,
    RandomUnitWeight,
    RandomVariable,
    Text,
    Unit,
    entry,
)
from shosa.mechanics.lines import Outline, Points
from shosa.mechanics.slices.envelopes import HoekBrown, PowerCurve, StrengthRatio, SuctionStrength, UndrainedEnvelope
from shosa.mechanics.slices.strength import Anisotropy

LAWS = ("power_curve", "hoek_brown", "strength_ratio")
# The tables inside a layer that may hold random variables.
TABLES = (*LAWS, "undrained_envelope", "suction_strength")
_MOHR_COULOMB = ("cohesion", "friction_angle")
_WITH_MOHR_COULOMB = ("cohesion_gradient", "anisotropy", "undrained_envelope", "suction_strength")
_NONE = RandomVariable(mean=0.0)


class Layer(InputModel):
    """One soil, and where it lies. With another `law` of strength, its cohesion and friction angle are 0."""

    name: Annotated[str, Field(min_length=1)] = entry(Text("Name"))
    unit_weight: RandomUnitWeight = entry(Text("Unit weight"), "γ", gt=0, le=300)
    cohesion: RandomStress = entry(
        Text("Cohesion"),
        "c",
        default=_NONE,
        ge=0,
        plausible=(0, 2000),
        help="With a friction angle of 0, the undrained strength. Give both, or else power_curve, hoek_brown or "
        "strength_ratio.",
    )
    friction_angle: RandomAngle = entry(Text("Friction angle"), "φ", default=_NONE, ge=0, lt=80, plausible=(0, 55))
    top: Points | None = entry(
        Text("Top of the layer"),
        default=None,
        help="Points as [x, y]. It counts within its own x range and is clipped by the ground. "
        "The first layer's top is the ground.",
    )
    polygon: Outline | None = entry(
        Text("Outline of the zone"),
        default=None,
        help="Corners as [x, y], in place of top, for a zone or a lens. It is clipped by the ground and the base.",
    )
    saturated_unit_weight: RandomUnitWeight | None = entry(
        Text("Saturated unit weight"), "γ_sat", default=None, gt=0, le=300, help="Used below the water table."
    )
    cohesion_gradient: Annotated[RandomVariable, Unit("kPa/m")] | None = entry(
        Text("Rise of cohesion with depth"), "c_z", default=None, plausible=(-10, 30)
    )
    cohesion_datum: Length | None = entry(
        Text("Level from which cohesion rises"), "y_c", default=None, help="The top of the layer unless given."
    )
    pore_pressure_ratio: RandomRatio | None = entry(
        Text("Pore-pressure ratio"),
        "r_u",
        default=None,
        ge=0,
        lt=1,
        help="Takes the place of the water table's pressure in this layer.",
    )
    anisotropy: Anisotropy | None = entry(Text("Anisotropy of cohesion"), default=None)
    piezometric_line: Points | None = entry(
        Text("Piezometric line"), default=None, help="Points as [x, y]. This layer's own head. It never ponds."
    )
    power_curve: PowerCurve | None = entry(Text("Power curve"), default=None)
    hoek_brown: HoekBrown | None = entry(Text("Hoek–Brown rock mass"), default=None)
    strength_ratio: StrengthRatio | None = entry(Text("Undrained strength from the effective stress"), default=None)
    undrained_envelope: UndrainedEnvelope | None = entry(
        Text("Undrained envelope at $K_c$ = 1"), default=None, help="For a rapid drawdown. A layer without it drains."
    )
    suction_strength: SuctionStrength | None = entry(
        Text("Strength from suction"), default=None, help="Without it, suction adds nothing."
    )
    bond_stress: RandomStress | None = entry(
        Text("Bond stress on grout"),
        "τ_b",
        default=None,
        ge=0,
        plausible=(0, 3000),
        help="The ultimate value, for nails and anchors that give a diameter.",
    )

    @property
    def law(self) -> PowerCurve | HoekBrown | StrengthRatio | None:
        """What takes the place of the cohesion and the friction angle, if anything does."""
        return self.power_curve or self.hoek_brown or self.strength_ratio

    def __iter__(self) -> Generator[tuple[str, Any], None, None]:
        # The list of inputs must not show a cohesion of 0 that plays no part.
        return (item for item in super().__iter__() if self.law is None or item[0] not in _MOHR_COULOMB)

    @model_validator(mode="after")
    def _one_strength(self) -> Self:
        laws = [name for name in LAWS if getattr(self, name)]
        if not laws and (missing := [key for key in _MOHR_COULOMB if key not in self.model_fields_set]):
            raise ValueError(f"{missing[0]} is missing. Give cohesion and friction_angle, or one of {', '.join(LAWS)}")
        others = [key for key in _MOHR_COULOMB if getattr(self, key).mean] + laws[1:]
        others += [key for key in _WITH_MOHR_COULOMB if getattr(self, key)]
        if laws and others:
            raise ValueError(f"{laws[0]} gives this layer's whole strength: leave out {others[0]}")
        if self.suction_strength and self.suction_strength.angle.mean > self.friction_angle.mean:
            raise ValueError("suction_strength.angle cannot exceed friction_angle")
        if self.undrained_envelope and not self.friction_angle.mean:
            raise ValueError("undrained_envelope needs the drained strength too: give c′ and a friction_angle above 0")
        return self

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.top and self.polygon:
            raise ValueError("give only one of top or polygon")
        for key in ("piezometric_line", "suction_strength"):
            if self.pore_pressure_ratio and getattr(self, key):
                raise ValueError(f"give only one of pore_pressure_ratio or {key}")
        if self.cohesion_datum is not None and self.cohesion_gradient is None:
            raise ValueError("cohesion_datum has no effect without cohesion_gradient. Give both, or neither")
        if self.saturated_unit_weight and self.saturated_unit_weight.mean < self.unit_weight.mean:
            raise ValueError("saturated_unit_weight is below unit_weight. Give the total weight, not the buoyant one")
        return self
