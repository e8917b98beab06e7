"""The fill, its stages and its ground, as a project file gives them."""

from itertools import pairwise
from typing import Annotated, Literal, Self, TypeAlias

from pydantic import BeforeValidator, model_validator

from shosa.checks import (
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
    entry,
)
from shosa.checks.common import as_list
from shosa_embankment.filling.equations.corrections import CorrectionName
from shosa_embankment.filling.inputs.ground import Drains, GroundLayer

Days: TypeAlias = Annotated[float, Unit("day")]

FILL = "fill"
_MOST_STAGES = 20
_MOST_LAYERS = 20


class Stage(InputModel):
    """One lift, and the wait after it."""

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
    degree_of_consolidation: Annotated[tuple[Ratio, ...], BeforeValidator(as_list)] | None = entry(
        Text("Degree of consolidation"),
        "U",
        default=None,
        ge=0,
        le=1,
        help="Reached under this stage by the end of its wait, in place of theory. One value, or one for each layer. "
        "It is an average, so say which faces drain, with drained or a drainage_path.",
    )


class FillingInputs(InputModel):
    """What every check of a staged fill needs."""

    side_slope: Ratio = entry(
        Text("Side slope"), "m", gt=0, le=20, plausible=(0.5, 10), help="m horizontal to 1 vertical."
    )
    crest_width: Length = entry(
        Text("Crest width"), "B", gt=0, le=1000, plausible=(2, 200), help="At the last stage. The toes never move."
    )
    fill_unit_weight: RandomUnitWeight = entry(Text("Unit weight of the fill"), "γ_b", gt=0, le=100)
    fill_cohesion: RandomStress = entry(
        Text("Cohesion of the fill"), "c_b", default=RandomVariable(mean=0), ge=0, plausible=(0, 100)
    )
    fill_friction_angle: RandomAngle = entry(
        Text("Friction angle of the fill"), "φ_b", default=RandomVariable(mean=0), ge=0, lt=60, plausible=(0, 45)
    )
    crack_depth: Length | None = entry(
        Text("Depth of a dry crack in the fill"),
        default=None,
        ge=0,
        help="It stops at the original ground, so the fill's height or more cracks the whole fill. "
        "Left out, a cohesive fill must also pass with Rankine's crack; 0 says that it stays whole.",
    )
    surcharge: Stress | None = entry(
        Text("Surcharge on the crest"),
        "q",
        default=None,
        ge=0,
        plausible=(0, 50),
        help="Plant or traffic, at every stage. It consolidates nothing.",
    )
    layers: tuple[GroundLayer, ...] = entry(Text("Layer"), help="Level layers, from the ground down to a firm base.")
    water_depth: Length = entry(
        Text("Depth of the water table"), default=0.0, ge=0, help="It matters only in a layer with a friction_angle."
    )
    drained: Literal["top", "bottom", "both"] | None = entry(
        Text("Faces that drain"),
        default=None,
        help="Of the ground surface and the firm base. A layer with a friction_angle always drains. "
        "With this, no layer needs a drainage_path.",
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
        """Whether the stages' own degrees of consolidation replace the theory."""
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
            if layer.gains and (layer.consolidation_coefficient is None or not (layer.drainage_path or self.drained)):
                raise ValueError(
                    f"layer '{layer.name}' gains strength, so it needs a consolidation_coefficient and a "
                    "drainage_path (or drained), unless the stages give a degree_of_consolidation"
                )
