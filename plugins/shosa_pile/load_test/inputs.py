"""Inputs of `pile.load_test`."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import model_validator

from shosa.checks import Force, InputModel, Length, Text, entry
from shosa.sitedata import FromTable
from shosa_pile.ground import inputs as ground

_LEAST_STEPS = 4
_MOST_STEPS = 5000


class LoadTestInputs(InputModel):
    diameter: Length = ground.diameter()
    loads: Annotated[tuple[Force, ...], FromTable("load", paired=True)] = entry(
        Text("Loads at the pile head"),
        "P_o",
        ge=0,
        le=1e6,
        help="First loading only, in order: leave out unloading and reloading.",
    )
    settlements: Annotated[tuple[Length, ...], FromTable("settlement", paired=True)] = entry(
        Text("Settlements of the pile head"), "S_o", ge=0, help='In metres unless a unit is given, as in "2.5 mm".'
    )
    layers: ground.Layers | None = entry(
        Text("Soil layer"), default=None, help="With axial_forces: the ground from the pile head down."
    )
    length: Length | None = entry(
        Text("Pile length"), "L", default=None, gt=0, le=300, help="With axial_forces. By default, that of the layers."
    )
    axial_forces: Annotated[tuple[tuple[Length, Force], ...], FromTable("depth", "axial_force")] | None = entry(
        Text("Axial forces (depth, force)"),
        default=None,
        ge=0,
        le=1e6,
        help="Rows of [depth below the head, force] at the greatest load, from the head down.",
    )

    @property
    def steps(self) -> list[tuple[float, float]]:
        """(settlement, load), without the readings at zero."""
        return [step for step in zip(self.settlements, self.loads, strict=True) if min(step) > 0]

    @property
    def pile_length(self) -> float:
        return self.length or sum(layer.thickness for layer in self.layers or ())

    @model_validator(mode="after")
    def _sound_curve(self) -> Self:
        if len(self.loads) != len(self.settlements):
            raise ValueError(f"there are {len(self.loads)} loads but {len(self.settlements)} settlements")
        if len({settlement for settlement, _ in self.steps}) < _LEAST_STEPS or len(self.loads) > _MOST_STEPS:
            raise ValueError(
                f"the curve has three parameters: give from {_LEAST_STEPS} to {_MOST_STEPS} load steps above 0"
            )
        if (largest := max(self.settlements)) > self.diameter / 2:
            raise ValueError(
                f'settlements reach {largest:g} m, over half the diameter. For millimetres write "{largest:g} mm", '
                'or unit = "mm" for a table'
            )
        peak = self.loads.index(max(self.loads))
        for number, (before, after) in enumerate(pairwise(zip(self.settlements, self.loads, strict=True)), 2):
            if after[0] < before[0] or (after[1] < before[1] and number - 1 <= peak):
                raise ValueError(f"step {number} falls back. Give first loading only, without unloading and reloading")
        return self

    @model_validator(mode="after")
    def _sound_forces(self) -> Self:
        if (self.axial_forces is None) != (self.layers is None):
            raise ValueError("give axial_forces and layers together")
        if self.axial_forces is None or self.layers is None:
            return self
        if len(self.axial_forces) < 2 or any(b[0] <= a[0] for a, b in pairwise(self.axial_forces)):
            raise ValueError("axial_forces needs two or more rows of [depth, force], each deeper than the last")
        if self.pile_length > sum(layer.thickness for layer in self.layers) + 1e-6:
            raise ValueError("the pile is longer than the layers are thick")
        if self.axial_forces[-1][0] > self.pile_length + 1e-6:
            raise ValueError(f"axial_forces go below the tip at {self.pile_length:g} m. Each row is [depth, force]")
        if max(force for _, force in self.axial_forces) > 1.1 * max(self.loads):
            raise ValueError("an axial force exceeds the greatest of loads. Check the units of both")
        return self
