"""The force that each row of bars or piles gives to a slip, and what limits it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from shosa.mechanics.slices.kernels.layout import Crossing, Records
from shosa.mechanics.slices.members import Entry, Member
from shosa.mechanics.slices.reinforcement import PileRow

BarLimit: TypeAlias = Literal["tension", "pull_out", "head", "shear", "soil_flow"]


@dataclass(frozen=True, eq=False)
class BarForce:
    """`force` is in kN per metre run, at (`x`, `y`) and `distance` from the head. `name` is the key of its `entry`.

    `capacities` are those of one bar, in kN. Where the row gives nothing there are none, and the point is its head.
    """

    name: str
    entry: Entry
    x: float
    y: float
    distance: float
    force: float
    capacities: dict[BarLimit, float]

    @property
    def limit(self) -> BarLimit | None:
        """The capacity that governs."""
        return min(self.capacities, key=self.capacities.__getitem__, default=None)


def bar_forces(members: Sequence[Member], crossings: Records[Crossing]) -> tuple[BarForce, ...]:
    """From the crossings that a kernel has just left."""
    found = []
    for index, member in enumerate(members):
        distance, force = (float(crossings[key][index]) for key in ("distance", "force"))
        columns: dict[BarLimit, str] = {"tension": "by_tension", "pull_out": "by_tip", "head": "by_head"}
        if isinstance(member.entry, PileRow):
            columns = {"shear": "by_tension", "soil_flow": "by_head"}
        capacities = {limit: float(crossings[key][index]) for limit, key in columns.items()}
        limiting = {limit: value for limit, value in capacities.items() if distance and value < math.inf}
        x, y = member.point(distance).tolist()
        found.append(BarForce(member.name, member.entry, x, y, distance, force, limiting))
    return tuple(found)
