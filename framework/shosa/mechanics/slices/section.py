"""A slope's cross-section, as a project file gives it."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from shosa.base.errors import suggest
from shosa.checks import (
    Flag,
    InputModel,
    Length,
    LineForce,
    RandomAngle,
    RandomRatio,
    RandomStress,
    RandomUnitWeight,
    RandomVariable,
    Stress,
    Text,
    Unit,
    UnitWeight,
    entry,
)
from shosa.mechanics.lines import Points
from shosa.mechanics.slices.geometry import Drawing, Geometry
from shosa.mechanics.slices.strength import Anisotropy

_MOST_LAYERS = 60


class Layer(InputModel):
    """One soil, and where it begins."""

    name: Annotated[str, Field(min_length=1)] = entry(Text("Name"))
    unit_weight: RandomUnitWeight = entry(Text("Unit weight"), "γ", gt=0, le=300)
    cohesion: RandomStress = entry(
        Text("Cohesion"), "c", ge=0, plausible=(0, 2000), help="With a friction angle of 0, the undrained strength."
    )
    friction_angle: RandomAngle = entry(Text("Friction angle"), "φ", ge=0, lt=80, plausible=(0, 55))
    top: Points | None = entry(
        Text("Top of the layer"),
        default=None,
        help="Points as [x, y]. It counts within its own x range and is clipped by the ground. "
        "The first layer's top is the ground.",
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

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.cohesion_datum is not None and self.cohesion_gradient is None:
            raise ValueError("cohesion_datum has no effect without cohesion_gradient. Give both, or neither")
        if self.saturated_unit_weight and self.saturated_unit_weight.mean < self.unit_weight.mean:
            raise ValueError("saturated_unit_weight is below unit_weight. Give the total weight, not the buoyant one")
        return self


class StripLoad(InputModel):
    """A uniform vertical pressure on the ground between two values of x."""

    start: Length = entry(Text("Start of the load"), "x_1")
    end: Length = entry(Text("End of the load"), "x_2")
    pressure: Stress = entry(Text("Vertical pressure"), "q", ge=0, plausible=(0, 1000), help="Per unit of plan area.")
    variable: Flag = entry(
        Text("Variable action"), default=False, help="A factor set treats the load as variable, not permanent."
    )

    @model_validator(mode="after")
    def _has_width(self) -> Self:
        if self.start == self.end:
            raise ValueError("start and end are the same. Give a line load under point_forces")
        return self


class PointForce(InputModel):
    """A force per metre run. It acts when its point lies in the sliding mass."""

    x: Length = entry(Text("Position"), "x")
    y: Length = entry(Text("Level"), "y")
    horizontal: LineForce = entry(Text("Horizontal force"), "P_x", default=0.0, help="Positive to the right.")
    vertical: LineForce = entry(Text("Vertical force"), "P_y", default=0.0, help="Positive downwards.")
    resistance: LineForce = entry(
        Text("Horizontal resistance"),
        "P_r",
        default=0.0,
        ge=0,
        help="A wall's capacity. It opposes sliding and is divided by the safety factor, like the soil's strength.",
    )
    reach: tuple[Length, Length] | None = entry(
        Text("Levels between which the force acts"),
        default=None,
        help="The foot and top of a wall. The force then acts only on surfaces that pass x between these levels.",
    )
    variable: Flag = entry(
        Text("Variable action"), default=False, help="A factor set treats the load as variable, not permanent."
    )

    @model_validator(mode="after")
    def _within_reach(self) -> Self:
        if self.reach and not min(self.reach) <= self.y <= max(self.reach):
            raise ValueError("y must lie between the two levels of reach")
        return self


class TensionCrack(InputModel):
    """A vertical crack at the upper end of every slip surface."""

    depth: Length | None = entry(Text("Depth of the crack"), "z_c", default=None, gt=0, plausible=(0.1, 20))
    through: str | None = entry(
        Text("Layer cracked through"), default=None, help="The crack reaches the bottom of the layer of this name."
    )
    water_depth: Length = entry(
        Text("Depth of water in the crack"), "z_w", default=0.0, ge=0, help="Measured up from the crack's bottom."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.exactly_one("depth", "through")
        if self.depth is not None and self.water_depth > self.depth:
            raise ValueError("water_depth cannot exceed the crack's depth")
        return self


class Section(InputModel):
    """x runs to the right and y up. A point belongs to the last layer whose top is at or above it."""

    ground: Points = entry(Text("Ground line"), help="Points as [x, y], in either direction. A face may be vertical.")
    base: Length = entry(Text("Level of the firm base"), "y_b", help="Nothing slips below it.")
    layers: tuple[Layer, ...] = entry(Text("Layer"), help="From the top down.")
    water_table: Points | None = entry(
        Text("Water table"), default=None, help="Points as [x, y]. Where it is above the ground, water is ponded."
    )
    water_unit_weight: UnitWeight = entry(
        Text("Unit weight of water"), "γ_w", default=9.81, gt=0, le=30, plausible=(9.7, 10.3)
    )
    pore_pressure_ratio: RandomRatio | None = entry(
        Text("Pore-pressure ratio"), "r_u", default=None, ge=0, lt=1, help="For every layer that has none of its own."
    )
    strip_loads: tuple[StripLoad, ...] = entry(Text("Strip load"), default=())
    point_forces: tuple[PointForce, ...] = entry(Text("Point force"), default=())
    tension_crack: TensionCrack | None = entry(Text("Tension crack"), default=None)

    def layer_index(self, name: str) -> int:
        """Raises ValueError where no layer has this name."""
        names = [layer.name for layer in self.layers]
        if name not in names:
            raise ValueError(f"the section has no layer '{name}'. {suggest(name, names)}")
        return names.index(name)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        levels = [y for _, y in self.ground]
        if self.base > min(levels) or self.base == max(levels):
            raise ValueError(
                f"base is at y = {self.base:g}, but the ground comes down to {min(levels):g}. "
                "Give the level of the base, at or below the ground, not its depth"
            )
        if self.water_table is not None and self.pore_pressure_ratio is not None:
            raise ValueError("give only one of water_table or pore_pressure_ratio. A single layer may have its own")
        self._check_layers()
        self._check_positions()
        geometry = geometry_of(self)
        for layer, area in zip(self.layers, geometry.layer_areas(), strict=True):
            if area == 0 and (layer.top is None or geometry.has_soil_below(layer.top)):
                raise ValueError(
                    f"layer '{layer.name}' is wholly hidden by the layers after it. "
                    "List the layers from the top down, and give each top as levels, not depths"
                )
        return self

    def _check_layers(self) -> None:
        names = [layer.name for layer in self.layers]
        if not 1 <= len(names) <= _MOST_LAYERS:
            raise ValueError(f"give 1 to {_MOST_LAYERS} layers")
        if repeated := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"two layers are named '{repeated[0]}'. Give each its own name")
        if self.layers[0].top not in (None, self.ground):
            raise ValueError(f"the first layer's top is the ground: remove top from '{names[0]}'")
        if missing := [layer.name for layer in self.layers[1:] if layer.top is None]:
            raise ValueError(f"layer '{missing[0]}' needs a top, as points [x, y]")
        crack = self.tension_crack
        if crack and crack.through is not None and self.layer_index(crack.through) == len(names) - 1:
            raise ValueError("tension_crack cannot go through the last layer: no soil would be left to slip")

    def _check_positions(self) -> None:
        left, right = sorted((self.ground[0][0], self.ground[-1][0]))
        spans = [(f"the top of '{layer.name}'", [x for x, _ in layer.top]) for layer in self.layers if layer.top]
        spans += [("water_table", [x for x, _ in self.water_table])] if self.water_table else []
        spans += [("a strip load", [load.start, load.end]) for load in self.strip_loads]
        spans += [("a point force", [force.x]) for force in self.point_forces]
        if any(force.y < self.base for force in self.point_forces):
            raise ValueError(f"a point force lies below the base, at y = {self.base:g}. Give its level, not its depth")
        for what, x in spans:
            if max(x) < left or min(x) > right:
                raise ValueError(f"{what} lies outside the ground line, which runs from x = {left:g} to {right:g}")


def geometry_of(section: Section) -> Geometry:
    """The section divided into strips."""
    crack = section.tension_crack
    drawing = Drawing(
        ground=section.ground,
        base=section.base,
        tops=[layer.top or section.ground for layer in section.layers[1:]],
        water_table=section.water_table,
        strip_loads=[(load.start, load.end, load.pressure) for load in section.strip_loads],
        crack_depth=crack.depth if crack else None,
        cracked_layer=section.layer_index(crack.through) if crack and crack.through is not None else None,
    )
    return Geometry(drawing)
