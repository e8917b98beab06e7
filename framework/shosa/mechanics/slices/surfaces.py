"""Slip surfaces."""

from dataclasses import dataclass
from typing import Self, TypeAlias

from pydantic import model_validator

from shosa.checks import Flag, InputModel, Length, Text, entry
from shosa.mechanics.lines import Point, Points


@dataclass(frozen=True)
class Circle:
    """A composite circle follows the base where it would cross it.

    `ends` are the exit and the entry, the latter at the bottom of any crack. A search sets them; otherwise they are
    where the circle meets the ground.
    """

    x: float
    y: float
    radius: float
    composite: bool = False
    ends: tuple[Point, Point] | None = None


@dataclass(frozen=True)
class Polyline:
    """`exact` marks points that run from the exit to the entry, at the bottom of any crack, and need no clipping."""

    points: tuple[Point, ...]
    exact: bool = False


Shape: TypeAlias = Circle | Polyline


class Surface(InputModel):
    """A given slip surface: a circle, or a polyline."""

    centre: tuple[Length, Length] | None = entry(Text("Centre of the circle"), default=None)
    radius: Length | None = entry(Text("Radius"), "R", default=None, gt=0)
    composite: Flag | None = entry(
        Text("Follows the base"), default=None, help="The circle follows the base where it would cross it."
    )
    points: Points | None = entry(
        Text("Points of the surface"), default=None, help="As [x, y]. Both ends lie on or above the ground."
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.exactly_one("centre", "points")
        if (self.centre is None) != (self.radius is None) or (self.points and self.composite):
            raise ValueError("give a centre with a radius, or points alone")
        return self

    def shape(self) -> Shape:
        """The form that `analyse` and `factors` take."""
        if self.centre is not None and self.radius is not None:
            return Circle(*self.centre, self.radius, bool(self.composite))
        return Polyline(self.points or ())
