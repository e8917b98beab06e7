"""The fill and the ground, as a project file gives them."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import BeforeValidator, model_validator

from shosa.checks import (
    Angle,
    Flag,
    InputModel,
    Length,
    RandomAngle,
    RandomStress,
    RandomUnitWeight,
    RandomVariable,
    Ratio,
    Stress,
    Text,
    Unit,
    UnitWeight,
    entry,
)
from shosa.mechanics.slices import Anisotropy
from shosa_embankment.filling.consolidation import INFLUENCE_RATIO
from shosa_embankment.filling.corrections import CorrectionName
from shosa_embankment.filling.gain import duncan_seed_ratio

Days: TypeAlias = Annotated[float, Unit("day")]
Diffusivity: TypeAlias = Annotated[float, Unit("m²/day", plausible=(2e-4, 0.5))]

FILL = "fill"
_MOST_STAGES = 20
_MOST_LAYERS = 20
_GAIN_KEYS = ("consolidation_coefficient", "horizontal_consolidation_coefficient", "drainage_path", "preoverburden")


def _listed(typed: Any) -> Any:
    return typed if isinstance(typed, list | tuple) else [typed]


class DuncanSeed(InputModel):
    friction_angle: Angle = entry(Text("Effective friction angle"), "φ", gt=0, lt=70, plausible=(15, 55))
    k0: Ratio = entry(Text("Coefficient of earth pressure at rest"), "K_0", gt=0, le=3, plausible=(0.2, 1))
    pore_pressure_coefficient: Ratio = entry(
        Text("Pore pressure coefficient at failure"), "A_f", ge=-0.5, le=3, plausible=(0.3, 1.5)
    )
    cohesion_ratio: Ratio = entry(
        Text("Effective cohesion over consolidation pressure"), "c_e/p", default=0.0, ge=0, le=1, plausible=(0, 0.2)
    )

    def ratio(self, inclination: Any) -> Any:
        return duncan_seed_ratio(inclination, **dict(self))

    @model_validator(mode="after")
    def _has_a_solution(self) -> Self:
        self.ratio(0)
        return self


class GroundLayer(InputModel):
    name: str = entry(Text("Name"))
    thickness: Length = entry(Text("Thickness"), "h", ge=0.05, le=200, plausible=(0.2, 50))
    unit_weight: UnitWeight = entry(Text("Unit weight"), "γ", gt=0)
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
        help="Of the whole stratum that the layer belongs to: its thickness if one face drains, half of it if both do.",
    )

    @property
    def gains(self) -> bool:
        return self.strength_gain_ratio is not None or self.duncan_seed is not None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.exactly_one("undrained_strength", "friction_angle")
        if self.undrained_strength is None:
            for key in ("strength_gradient", "anisotropy", "strength_gain_ratio", "duncan_seed"):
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
    spacing: Length = entry(Text("Drain spacing"), "d", gt=0, plausible=(0.6, 5))
    diameter: Length = entry(
        Text("Drain diameter"), "d_w", gt=0, plausible=(0.03, 0.8), help="The equivalent diameter, for a band drain."
    )
    pattern: Literal["square", "triangular"] = entry(Text("Drain pattern"))
    depth: Length | None = entry(
        Text("Depth of the drains"), default=None, gt=0, help="All the layers unless given. Must be a layer's base."
    )

    @property
    def influence_diameter(self) -> float:
        return INFLUENCE_RATIO[self.pattern] * self.spacing

    @model_validator(mode="after")
    def _apart(self) -> Self:
        if self.diameter >= self.spacing:
            raise ValueError('the diameter must be less than the spacing. For millimetres write "50 mm"')
        return self


class Stage(InputModel):
    height: Length = entry(
        Text("Height of the fill"),
        "H",
        ge=0.05,
        le=100,
        plausible=(0.3, 30),
        help="Of the whole fill once this stage is placed, not of the lift alone.",
    )
    waiting_time: Days | None = entry(
        Text("Waiting time"),
        default=None,
        ge=0,
        le=36_500,
        plausible=(0, 2000),
        help="From placing this stage to placing the next. The last stage needs none.",
    )
    degree_of_consolidation: Annotated[tuple[Ratio, ...], BeforeValidator(_listed)] | None = entry(
        Text("Degree of consolidation"),
        "U",
        default=None,
        ge=0,
        le=1,
        help="Reached under this stage by the end of its wait, in place of theory. One value, or one for each layer.",
    )


class FillingInputs(InputModel):
    """What every check of a staged fill needs."""

    side_slope: Ratio = entry(
        Text("Side slope"), "m", gt=0, le=20, plausible=(0.5, 10), help="m horizontal to 1 vertical."
    )
    crest_width: Length = entry(
        Text("Crest width"), "B", gt=0, le=1000, plausible=(2, 200), help="At the last stage. The toes never move."
    )
    fill_unit_weight: RandomUnitWeight = entry(Text("Unit weight of the fill"), "γ_b", gt=0)
    fill_cohesion: RandomStress = entry(
        Text("Cohesion of the fill"), "c_b", default=RandomVariable(mean=0), ge=0, plausible=(0, 100)
    )
    fill_friction_angle: RandomAngle = entry(
        Text("Friction angle of the fill"), "φ_b", default=RandomVariable(mean=0), ge=0, lt=60, plausible=(0, 45)
    )
    crack_depth: Length | None = entry(
        Text("Depth of a dry crack in the fill"),
        default=None,
        gt=0,
        help="It stops at the original ground, so the fill's height or more cracks the whole fill.",
    )
    surcharge: Stress | None = entry(
        Text("Surcharge on the crest"),
        "q",
        default=None,
        gt=0,
        plausible=(1, 50),
        help="Plant or traffic, at every stage. It consolidates nothing.",
    )
    layers: tuple[GroundLayer, ...] = entry(Text("Layer"), help="Level layers, from the ground down to a firm base.")
    water_depth: Length = entry(
        Text("Depth of the water table"), default=0.0, ge=0, help="It matters only in a layer with a friction_angle."
    )
    drains: Drains | None = entry(Text("Vertical drains"), default=None, help="They stand between the toes.")
    stages: tuple[Stage, ...] = entry(Text("Stage"))
    correction: CorrectionName = entry(
        Text("Correction of the strength"),
        default="none",
        help="The factors of Moro & Shogaki's table 1, less those for effects that are modelled directly.",
    )
    method: Literal["modified_fellenius", "fellenius", "bishop"] = entry(
        Text("Method of slices"), default="modified_fellenius", help="They differ only where there is friction."
    )
    recalled_values_confirmed: Flag | None = entry(
        Text("Recalled values confirmed"),
        default=None,
        help="Set it once you have compared the form of Duncan & Seed's formula with their paper.",
    )

    @property
    def degrees_given(self) -> bool:
        return any(stage.degree_of_consolidation is not None for stage in self.stages)

    @property
    def depths(self) -> list[float]:
        """Of the ground and of each layer's base."""
        return [sum(layer.thickness for layer in self.layers[:count]) for count in range(len(self.layers) + 1)]

    @model_validator(mode="after")
    def _sound(self) -> Self:
        self._check_layers()
        self._check_stages()
        if self.degrees_given:
            self._check_given_degrees()
        elif len(self.stages) > 1 or self.stages[0].waiting_time:
            self._check_theory()
        return self

    def _check_layers(self) -> None:
        names = [FILL, *(layer.name for layer in self.layers)]
        if len(set(names)) < len(names):
            raise ValueError(f"give each layer a name of its own, other than '{FILL}'")
        if len(self.layers) > _MOST_LAYERS or all(layer.undrained_strength is None for layer in self.layers):
            raise ValueError(f"give 1 to {_MOST_LAYERS} layers, at least one of them with an undrained_strength")
        if self.drains is None:
            if any(layer.horizontal_consolidation_coefficient for layer in self.layers):
                raise ValueError(
                    "horizontal_consolidation_coefficient does nothing without drains: drop it or add them"
                )
        elif (depth := self.drains.depth) and not any(abs(depth - base) < 1e-6 for base in self.depths):
            bases = ", ".join(f"{base:g}" for base in self.depths[1:])
            raise ValueError(f"drains.depth must be the base of a layer ({bases} m): split the layer at {depth:g} m")

    def _check_stages(self) -> None:
        if not 1 <= len(self.stages) <= _MOST_STAGES:
            raise ValueError(f"give 1 to {_MOST_STAGES} stages")
        for number, (stage, following) in enumerate(pairwise(self.stages), start=1):
            if following.height <= stage.height:
                raise ValueError(
                    f"stage {number + 1} is no higher than stage {number}: "
                    "give the height of the whole fill at each stage, not the thickness of the lift"
                )
            if stage.waiting_time is None:
                raise ValueError(f"stage {number} needs a waiting_time, in days, before the next stage")

    def _check_given_degrees(self) -> None:
        if self.drains is not None:
            raise ValueError("a given degree_of_consolidation replaces the theory of the drains: drop one of them")
        if not any(layer.gains for layer in self.layers):
            raise ValueError(
                "degree_of_consolidation does nothing until a layer has strength_gain_ratio or duncan_seed"
            )
        for number, stage in enumerate(self.stages, start=1):
            degrees = stage.degree_of_consolidation
            if (degrees is None) != (stage.waiting_time is None):
                raise ValueError(f"stage {number}: give degree_of_consolidation with every waiting_time, or with none")
            if degrees is not None and len(degrees) not in (1, len(self.layers)):
                raise ValueError(f"stage {number}: give one degree_of_consolidation, or one for each of the layers")

    def _check_theory(self) -> None:
        for layer in self.layers:
            if layer.gains and (layer.consolidation_coefficient is None or layer.drainage_path is None):
                raise ValueError(
                    f"layer '{layer.name}' gains strength, so it needs a consolidation_coefficient and a "
                    "drainage_path, unless the stages give a degree_of_consolidation"
                )
