"""Where a search may look."""

from typing import Literal, Self

from pydantic import model_validator

from shosa.checks import InputModel, Length, Text
from shosa.checks import entry as declare
from shosa.mechanics.slices.section import Section


class SearchLimits(InputModel):
    """Bounds on the surfaces that a search tries. Each is open unless given."""

    entry: tuple[Length, Length] | None = declare(
        Text("Range of the entry"), default=None, help="The least and greatest x of a surface's upper end."
    )
    exit: tuple[Length, Length] | None = declare(
        Text("Range of the exit"), default=None, help="The least and greatest x of a surface's lower end."
    )
    least_depth: Length | None = declare(
        Text("Least depth of a slip"), "d_min", default=None, gt=0, help="Measured vertically from the ground."
    )
    below: Length | None = declare(
        Text("Level that a slip must reach"), default=None, help="A surface's lowest point is at or below it."
    )
    direction: Literal["left", "right"] | None = declare(
        Text("Direction of sliding"), default=None, help="Both are searched unless one is given."
    )

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        for name, span in (("entry", self.entry), ("exit", self.exit)):
            if span and span[0] > span[1]:
                raise ValueError(f"give {name} as [least x, greatest x]")
        return self

    def check_against(self, section: Section) -> None:
        """For a model validator: refuse limits that leave nothing of this section to search."""
        left, right = sorted((section.ground[0][0], section.ground[-1][0]))
        for name, span in (("entry", self.entry), ("exit", self.exit)):
            if span and (span[1] < left or span[0] > right):
                raise ValueError(f"the {name} range lies outside the ground, which runs from x = {left:g} to {right:g}")
        if self.below is not None and self.below < section.base:
            raise ValueError(f"below must be at or above the base, which is at y = {section.base:g}")
        deepest = max(y for _, y in section.ground) - section.base
        if self.least_depth is not None and self.least_depth >= deepest:
            raise ValueError(f"least_depth must be below {deepest:g} m, the greatest depth of the base")
