"""A slope's cross-section, as a project file gives it."""

from collections.abc import Sequence
from typing import Self

from pydantic import model_validator

from shosa.base.errors import suggest
from shosa.checks import Flag, InputModel, Length, RandomRatio, Text, UnitWeight, entry
from shosa.mechanics.lines import Point, Points
from shosa.mechanics.slices.geometry import Drawing, Geometry
from shosa.mechanics.slices.heads import HeadRows
from shosa.mechanics.slices.layer import Layer
from shosa.mechanics.slices.loads import PointForce, StripLoad, TensionCrack
from shosa.mechanics.slices.members import check_members
from shosa.mechanics.slices.reinforcement import PileRow, Reinforcement

_MOST_LAYERS = 60


class Section(InputModel):
    """x runs to the right and y up. A point belongs to the last layer whose top is not below it or that holds it."""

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
    total_heads: HeadRows | None = entry(
        Text("Total heads"),
        default=None,
        help="Rows of [x, y, total head], interpolated linearly. They replace the water table's pore pressure, and "
        "never pond.",
    )
    phreatic_correction: Flag | None = entry(
        Text("Correction for a sloping water table"),
        default=None,
        help="Multiplies the head below the water table by cos² of its inclination, for flow parallel to it.",
    )
    reinforcement: tuple[Reinforcement, ...] = entry(Text("Reinforcement"), default=())
    piles: tuple[PileRow, ...] = entry(Text("Row of piles"), default=())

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
        self._check_water()
        self._check_layers()
        self._check_positions()
        geometry = geometry_of(self)
        for layer, area in zip(self.layers, geometry.layer_areas(), strict=True):
            if area == 0 and layer.polygon:
                raise ValueError(
                    f"the polygon of '{layer.name}' holds no soil: it lies outside the section, or the layers after it "
                    "hide it. List a lens after the layers that it lies in"
                )
            if area == 0 and (layer.top is None or geometry.has_soil_below(layer.top)):
                raise ValueError(
                    f"layer '{layer.name}' is wholly hidden by the layers after it. "
                    "List the layers from the top down, and give each top as levels, not depths"
                )
        if geometry.gap:
            x, y, width = geometry.gap
            raise ValueError(
                f"the zones leave a gap of {width:.3g} m at x = {x:.2f}, y = {y:.2f}. Close it, or leave out the first "
                "layer's polygon, so that it fills whatever the others leave"
            )
        check_members((*self.reinforcement, *self.piles), self.layers, geometry)
        return self

    def _check_water(self) -> None:
        for key in ("water_table", "total_heads"):
            if getattr(self, key) is not None and self.pore_pressure_ratio is not None:
                raise ValueError(f"give only one of {key} or pore_pressure_ratio. A single layer may have its own")
        if self.phreatic_correction and self.total_heads:
            raise ValueError("total_heads already allow for the flow: leave out phreatic_correction")
        if self.total_heads and max(head for _, _, head in self.total_heads) < self.base:
            raise ValueError("total_heads all lie below the base. Give each as a level: y plus the pressure head")

    def _check_layers(self) -> None:
        names = [layer.name for layer in self.layers]
        if not 1 <= len(names) <= _MOST_LAYERS:
            raise ValueError(f"give 1 to {_MOST_LAYERS} layers")
        if repeated := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"two layers are named '{repeated[0]}'. Give each its own name")
        if self.layers[0].top not in (None, self.ground):
            raise ValueError(f"the first layer's top is the ground: remove top from '{names[0]}'")
        if missing := [layer.name for layer in self.layers[1:] if not (layer.top or layer.polygon)]:
            raise ValueError(f"layer '{missing[0]}' needs a top, as points [x, y], or a polygon")
        crack = self.tension_crack
        if crack and crack.through is not None:
            cracked, *after = self.layers[self.layer_index(crack.through) :]
            if not after:
                raise ValueError("tension_crack cannot go through the last layer: no soil would be left to slip")
            if cracked.polygon or not any(layer.top for layer in after):
                raise ValueError("tension_crack can go through a layer only down to a later one's top. Give its depth")

    def _check_positions(self) -> None:
        left, right = sorted((self.ground[0][0], self.ground[-1][0]))
        spans = [(f"the top of '{layer.name}'", [x for x, _ in layer.top]) for layer in self.layers if layer.top]
        spans += [("water_table", [x for x, _ in self.water_table])] if self.water_table else []
        spans += [("total_heads", [x for x, _, _ in self.total_heads])] if self.total_heads else []
        for layer in self.layers:
            if layer.piezometric_line:
                spans.append((f"the piezometric_line of '{layer.name}'", [x for x, _ in layer.piezometric_line]))
        spans += [("a row of piles", [row.x]) for row in self.piles]
        spans += [("a strip load", [load.start, load.end]) for load in self.strip_loads]
        spans += [("a point force", [force.x]) for force in self.point_forces]
        if any(force.y < self.base for force in self.point_forces):
            raise ValueError(f"a point force lies below the base, at y = {self.base:g}. Give its level, not its depth")
        for what, x in spans:
            if max(x) < left or min(x) > right:
                raise ValueError(f"{what} lies outside the ground line, which runs from x = {left:g} to {right:g}")


def geometry_of(
    section: Section, waters: Sequence[Sequence[Point]] = (), saturated_below: Sequence[Point] | None = None
) -> Geometry:
    """The section divided into strips. Any `waters` take the place of its water table."""
    crack = section.tension_crack
    drawing = Drawing(
        ground=section.ground,
        base=section.base,
        tops=[None if layer.polygon else layer.top or section.ground for layer in section.layers[1:]],
        polygons=[layer.polygon for layer in section.layers],
        waters=waters or ([] if section.water_table is None else [section.water_table]),
        piezometric_lines=[layer.piezometric_line for layer in section.layers],
        saturated_below=saturated_below,
        strip_loads=[(load.start, load.end, *load.pressures) for load in section.strip_loads],
        crack_depth=crack.depth if crack else None,
        cracked_layer=section.layer_index(crack.through) if crack and crack.through is not None else None,
    )
    return Geometry(drawing)
