"""A section at design values, after EN 1997-1, 2.4.6. How the factors enter a slope is Shosa's own reading."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, fields
from itertools import product
from typing import Self

from shosa.checks import FactorSet, OutOfScope, Text
from shosa.mechanics.slices import Layer, SlopeModel


@dataclass(frozen=True)
class PartialFactors:
    """The values of a factor set of the kind `slope`.

    `permanent` multiplies the weight of soil and water and the permanent loads, whether they drive or resist. With
    `on_effects` it multiplies their effect instead, and so raises the safety factor that is needed.
    """

    permanent: float
    variable: float
    tan_friction: float
    cohesion: float
    undrained_strength: float
    unit_weight: float
    resistance: float
    on_effects: float = 0.0

    @classmethod
    def of(cls, factors: FactorSet) -> Self:
        """Raises OutOfScope unless the set has exactly these values, all above 0."""
        needed = [field.name for field in fields(cls) if field.name != "on_effects"]
        if factors.values.keys() - {"on_effects"} != set(needed) or min(factors.values[key] for key in needed) <= 0:
            raise OutOfScope(
                Text(
                    "Factor set {id} needs exactly these values, all above 0: {keys}.",
                    id=factors.id,
                    keys=", ".join(needed),
                )
            )
        return cls(**factors.values)

    def on_cohesion(self, layer: Layer) -> float:
        """A layer with no friction is taken as undrained."""
        return self.undrained_strength if layer.friction_angle.mean == 0 else self.cohesion


def design_soils(model: SlopeModel, factors: PartialFactors) -> SlopeModel:
    """X_d = X_k/γ_M (equation 2.2) for c, tan φ and γ, from their means. Soil and water then weigh γ_G times more."""
    on_weight = 1.0 if factors.on_effects else factors.permanent
    for layer in model.section.layers:
        tan_friction = math.tan(math.radians(layer.friction_angle.mean)) / factors.tan_friction
        changes = {"friction_angle": math.degrees(math.atan(tan_friction))}
        for key in ("unit_weight", "saturated_unit_weight", "cohesion", "cohesion_gradient"):
            scale = on_weight / factors.unit_weight if key.endswith("weight") else 1 / factors.on_cohesion(layer)
            if variable := getattr(layer, key):
                changes[key] = scale * variable.mean
        model = model.with_layer(layer.name, **changes)
    return model.with_section(water_unit_weight=on_weight * model.section.water_unit_weight)


def load_cases(model: SlopeModel, factors: PartialFactors) -> Iterator[SlopeModel]:
    """F_d = γ_F F_k (equation 2.1) for strip loads and point forces. The first case has them all.

    Each variable load is present and absent in turn, since one that helps must not be counted on.
    """
    divisor = factors.permanent if factors.on_effects else 1.0
    permanent, variable = factors.permanent / divisor, factors.variable / divisor
    strips, forces = model.section.strip_loads, model.section.point_forces
    for on_strips in product(*((variable, 0.0) if load.variable else (permanent,) for load in strips)):
        for on_forces in product(*((variable, 0.0) if force.variable else (permanent,) for force in forces)):
            yield model.with_section(
                strip_loads=tuple(
                    load.model_copy(update={"pressure": factor * load.pressure})
                    for load, factor in zip(strips, on_strips, strict=True)
                ),
                point_forces=tuple(
                    force.model_copy(
                        update={"horizontal": factor * force.horizontal, "vertical": factor * force.vertical}
                    )
                    for force, factor in zip(forces, on_forces, strict=True)
                ),
            )
