"""The fill, its stages and its ground, as a project file gives them."""

from itertools import combinations, pairwise
from typing import Annotated, Literal, Self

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
    entry,
)
from shosa.checks.common import as_list
from shosa.sitedata import SiteInput
from shosa_embankment.filling.equations.corrections import CorrectionName
from shosa_embankment.filling.inputs.ground import Drains, GroundLayer
from shosa_embankment.filling.inputs.laboratory import with_tests
from shosa_embankment.filling.inputs.measures import Berm, Geosynthetic, Preload, TreatedZone, filling_time
from shosa_embankment.filling.inputs.measures import Days as Days
from shosa_embankment.filling.inputs.overburden import WATER, depths_of

FILL = "fill"
_MOST_STAGES = 20
_MOST_LAYERS = 20
_MOST_ZONES = 6
_MOST_PIECES = 38
_FIFTY_YEARS = 18_262.5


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
    filling_time: Days | None = filling_time()
    waiting_time: Days | None = entry(
        Text("Waiting time"),
        default=None,
        ge=0,
        le=36_500,
        plausible=(0, 2000),
        help="From the end of placing this stage to the start of the next. The last stage needs none.",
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
    water_depth: Length = entry(Text("Depth of the water table"), default=0.0, ge=0, help="Below the original ground.")
    drained: Literal["top", "bottom", "both"] | None = entry(
        Text("Faces that drain"),
        default=None,
        help="Of the ground surface and the firm base. A layer with a friction_angle always drains. "
        "With this, no layer needs a drainage_path.",
    )
    drains: Drains | None = entry(Text("Vertical drains"), default=None, help="They stand between the toes.")
    stages: tuple[Stage, ...] = entry(Text("Stage"))
    preload: Preload | None = entry(
        Text("Preload"), default=None, help="Extra fill on the crest after the last stage's wait, and later removed."
    )
    make_up_fill: Flag | None = entry(
        Text("Fill makes up for the settlement"),
        default=None,
        help="If true, the last stage is overfilled so that the crest ends at its height. "
        "Otherwise each height is the thickness placed.",
    )
    buoyancy: Flag | None = entry(
        Text("Buoyancy of the sunken fill"), default=None, help="false leaves out the relief below the water table."
    )
    design_life: Days | None = entry(
        Text("Design life"),
        "t_d",
        default=None,
        ge=365,
        le=365_250,
        plausible=(1800, 75_000),
        help='From the start of filling: "50 years" unless given. Secondary compression is counted until then.',
    )
    berm: Berm | None = entry(Text("Berm"), default=None, help="On both sides. It rises with the first stages.")
    geosynthetic: Geosynthetic | None = entry(
        Text("Basal geosynthetic"), default=None, help="On the original ground, from toe to toe."
    )
    treated_zones: tuple[TreatedZone, ...] = entry(
        Text("Treated zone"), default=(), help="Blocks of improved ground from the surface down, alike on both sides."
    )
    site: SiteInput | None = entry(
        Text("Site data"),
        default=None,
        help="Its consolidation tests supply what an undrained layer leaves out: the compressibility, and c_v.",
    )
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
        return depths_of(self.layers)

    @property
    def base_width(self) -> float:
        """From toe to toe, berms included, in m."""
        return self.crest_width + 2 * (self.side_slope * self.stages[-1].height + (self.berm.width if self.berm else 0))

    @property
    def lifts(self) -> tuple[Stage, ...]:
        """The stages, and after them any preload. Heights leave out the make-up fill."""
        if (preload := self.preload) is None:
            return self.stages
        times = {"filling_time": preload.filling_time, "waiting_time": preload.waiting_time}
        return (
            *self.stages,
            self.stages[-1].model_copy(update={"height": self.stages[-1].height + preload.height} | times),
        )

    @property
    def settles(self) -> bool:
        """Whether the compressibility of the undrained layers is known."""
        return any(layer.undrained and layer.compresses for layer in self.layers)

    @property
    def last_day(self) -> float:
        """The end of the design life."""
        return self.design_life or _FIFTY_YEARS

    def tested(self) -> Self:
        """With what the site's tests supply filled into the layers. The checks work on this."""
        if self.site is None:
            return self
        return self.model_copy(update={"layers": with_tests(self.layers, self.water_depth, self.site.data)})

    @model_validator(mode="after")
    def _sound(self) -> Self:
        tested = self.tested()
        tested._check_layers()
        tested._check_stages()
        tested._check_measures()
        if tested.settles:
            tested._check_compression()
        elif idle := [key for key in ("make_up_fill", "buoyancy", "design_life", "site") if getattr(self, key)]:
            raise ValueError(f"{idle[0]} needs the compressibility of the layers, such as their compression_index")
        if self.degrees_given:
            tested._check_given_degrees()
        elif len(self.lifts) > 1 or self.stages[0].waiting_time or self.stages[0].filling_time:
            tested._check_theory()
        return self

    def require_strengths(self) -> None:
        """For the validator of a check of stability."""
        if all(layer.undrained_strength is None for layer in self.layers):
            raise ValueError("give at least one layer with an undrained_strength")
        for layer in self.layers:
            if layer.undrained and layer.undrained_strength is None:
                raise ValueError(f"layer '{layer.name}': give one of undrained_strength or friction_angle")
        if any(zone.undrained_strength is None for zone in self.treated_zones):
            raise ValueError("give each of treated_zones an undrained_strength")
        if 2 * sum(top < zone.depth for zone in self.treated_zones for top in self.depths[:-1]) > _MOST_PIECES:
            raise ValueError("the treated_zones cut too many layers: join the layers, or the zones, that are alike")

    def _check_layers(self) -> None:
        names = [FILL, *(layer.name for layer in self.layers)]
        if len(set(names)) < len(names):
            raise ValueError(f"give each layer a name of its own, other than '{FILL}'")
        if not 1 <= len(self.layers) <= _MOST_LAYERS:
            raise ValueError(f"give 1 to {_MOST_LAYERS} layers")
        for layer in self.layers:
            try:
                layer.check_complete()
            except ValueError as error:
                raise ValueError(f"layer '{layer.name}': {error}") from None
        if self.drains is None:
            if any(layer.horizontal_consolidation_coefficient for layer in self.layers):
                raise ValueError(
                    "horizontal_consolidation_coefficient does nothing without drains: drop it or add them"
                )
        elif (self.drains.depth or 0) > self.depths[-1] + 1e-6:
            raise ValueError(f"drains.depth is below the last layer, which ends at {self.depths[-1]:g} m")
        elif self.drains.discharge_capacity and not self.settles:
            raise ValueError("drains.discharge_capacity needs the layers' compressibility, for their permeability")

    def _check_measures(self) -> None:
        if self.berm and self.berm.height >= self.stages[-1].height:
            raise ValueError("berm.height must be below the height of the last stage")
        if self.preload and 2 * self.side_slope * self.preload.height >= self.crest_width:
            raise ValueError("the preload does not fit on the crest: at the side slope it would come to a ridge")
        if len(self.treated_zones) > _MOST_ZONES:
            raise ValueError(f"give at most {_MOST_ZONES} treated_zones")
        for zone in self.treated_zones:
            if zone.depth > self.depths[-1] + 1e-6:
                raise ValueError(f"a treated zone goes below the last layer, which ends at {self.depths[-1]:g} m")
            if zone.start >= self.base_width / 2:
                raise ValueError(f"a treated zone starts beyond the centre, {self.base_width / 2:g} m from the toe")
        spans = [zone.span(self.base_width) for zone in self.treated_zones]
        if any(min(one[1], other[1]) - max(one[0], other[0]) > 1e-6 for one, other in combinations(spans, 2)):
            raise ValueError("two treated_zones overlap. Let one end where the next starts")

    def _check_compression(self) -> None:
        for layer, base in zip(self.layers, self.depths[1:], strict=True):
            if base > self.water_depth and layer.unit_weight <= WATER:
                raise ValueError(f"layer '{layer.name}' would float: give its total unit_weight, not the buoyant one")
            if layer.undrained and not layer.compresses:
                raise ValueError(
                    f"layer '{layer.name}' needs a compression_index, volume_compressibility or compression_curve"
                    + (", since the site has no consolidation test within it" if self.site else "")
                )
            if layer.undrained and not self._drainage_known(layer):
                raise ValueError(
                    f"layer '{layer.name}' settles, so it needs a consolidation_coefficient, "
                    "and the check needs drained: the faces that drain"
                )

    def _drainage_known(self, layer: GroundLayer) -> bool:
        return layer.consolidation_coefficient is not None and bool(layer.drainage_path or self.drained)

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
        if self.preload is not None:
            raise ValueError("a preload needs the theory of consolidation: drop degree_of_consolidation")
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
            if layer.gains and not self._drainage_known(layer):
                raise ValueError(
                    f"layer '{layer.name}' gains strength, so it needs a consolidation_coefficient and a "
                    "drainage_path (or drained), unless the stages give a degree_of_consolidation"
                )
