"""A rapid drawdown of the pool, as a project file gives it."""

from typing import Annotated, Any, Self, TypeAlias

import numpy as np
from pydantic import Discriminator, Tag, model_validator

from shosa.checks import InputModel, Length, Text, entry
from shosa.mechanics.lines import Array, Point, Points, left_to_right, level
from shosa.mechanics.slices.geometry import ON_THE_GROUND, SLIVER
from shosa.mechanics.slices.section import Section


def _form(typed: Any) -> str:
    return "line" if isinstance(typed, list | tuple | dict) else "level"


_Water: TypeAlias = Annotated[Annotated[Length, Tag("level")] | Annotated[Points, Tag("line")], Discriminator(_form)]
_HELP = "The level of the pool, with the ground water level with it. Or a water table, as points [x, y]."
_OWN_WATER = ("piezometric_line", "pore_pressure_ratio")


class RapidDrawdown(InputModel):
    """Takes the place of the section's water table. Layers with no `undrained_envelope` drain as the pool falls."""

    before: _Water = entry(Text("Water before the drawdown"), help=_HELP)
    after: _Water = entry(Text("Water after the drawdown"), help=_HELP)

    def waters(self, section: Section) -> list[tuple[Point, ...]]:
        """The water table after the drawdown, and that before it."""
        left, right = sorted((section.ground[0][0], section.ground[-1][0]))
        return [_line(water, left, right) for water in (self.after, self.before)]

    def check_against(self, section: Section) -> None:
        """For a model validator: refuse a section that this drawdown does not fit."""
        if not any(layer.undrained_envelope or layer.strength_ratio for layer in section.layers):
            raise ValueError(
                "rapid_drawdown needs a layer with an undrained_envelope. If every layer drains, give the lowered "
                "water_table instead"
            )
        given = [key for key in ("total_heads", "pore_pressure_ratio") if getattr(section, key)]
        for layer in section.layers:
            given += [f"the suction_strength of '{layer.name}'"] if layer.suction_strength else []
            if layer.undrained_envelope:
                given += [f"the {key} of '{layer.name}'" for key in _OWN_WATER if getattr(layer, key)]
        if given:
            raise ValueError(f"rapid_drawdown gives the pore pressures: leave out {given[0]}")
        before = left_to_right(self.waters(section)[1])
        if before[:, 1].max() <= min(y for _, y in section.ground):
            raise ValueError("rapid_drawdown.before is nowhere above the lowest ground. Give levels, not depths")
        if section.water_table and _rise(left_to_right(section.water_table), before) > ON_THE_GROUND:
            raise ValueError(
                "the section's water_table rises above rapid_drawdown.before, which takes its place. Give before and "
                "after as lines"
            )

    @model_validator(mode="after")
    def _falls(self) -> Self:
        after, before = (left_to_right(_line(water, 0.0, 1.0)) for water in (self.after, self.before))
        if _rise(after, before) > SLIVER:
            raise ValueError("after is above before. Give the higher water as before")
        return self


def _line(water: float | tuple[Point, ...], left: float, right: float) -> tuple[Point, ...]:
    return water if isinstance(water, tuple) else ((left, water), (right, water))


def _rise(line: Array, other: Array) -> float:
    """The most by which a line lies above another."""
    x = np.union1d(line[:, 0], other[:, 0])
    return float((level(line, x) - level(other, x)).max())
