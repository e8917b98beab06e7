"""The loads on a section and its tension crack, as a project file gives them."""

from typing import Self

from pydantic import model_validator

from shosa.checks import Flag, InputModel, Length, LineForce, Stress, Text, entry


class StripLoad(InputModel):
    """A vertical pressure on the ground between two values of x."""

    start: Length = entry(Text("Start of the load"), "x_1")
    end: Length = entry(Text("End of the load"), "x_2")
    pressure: Stress = entry(Text("Vertical pressure"), "q", ge=0, plausible=(0, 1000), help="Per unit of plan area.")
    end_pressure: Stress | None = entry(
        Text("Pressure at the end"),
        "q_2",
        default=None,
        ge=0,
        plausible=(0, 1000),
        help="The pressure then runs linearly from pressure at start to this at end.",
    )
    variable: Flag = entry(
        Text("Variable action"), default=False, help="A factor set treats the load as variable, not permanent."
    )

    @property
    def pressures(self) -> tuple[float, float]:
        """At the start and at the end, in kPa."""
        return self.pressure, self.pressure if self.end_pressure is None else self.end_pressure

    def times(self, factor: float) -> Self:
        """The same load, multiplied."""
        at_end = None if self.end_pressure is None else factor * self.end_pressure
        return self.model_copy(update={"pressure": factor * self.pressure, "end_pressure": at_end})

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
