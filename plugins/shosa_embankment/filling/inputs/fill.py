"""What the keys of a fill must satisfy together."""

from itertools import combinations, pairwise
from typing import Self

from pydantic import model_validator

from shosa_embankment.filling.inputs.ground import GroundLayer
from shosa_embankment.filling.inputs.keys import Fill
from shosa_embankment.filling.inputs.overburden import WATER

FILL = "fill"
_MOST_STAGES = 20
_MOST_LAYERS = 20
_MOST_ZONES = 6
_MOST_PIECES = 38


class FillingInputs(Fill):
    """A fill whose keys agree with each other."""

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
