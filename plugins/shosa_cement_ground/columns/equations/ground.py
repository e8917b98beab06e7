"""The layers cut at the columns' tips and the water table, with their stresses before filling."""

from dataclasses import dataclass
from itertools import pairwise

from shosa_cement_ground.columns.inputs import SAME_DEPTH, ColumnsInputs, Layer

WATER_UNIT_WEIGHT = 9.81


@dataclass(frozen=True)
class Stratum:
    """A part of the layer with this `number`, from 1. `overburden` is the total stress (kPa) on its top."""

    number: int
    layer: Layer
    top: float
    bottom: float
    treated: bool
    overburden: float
    water_depth: float

    @property
    def thickness(self) -> float:
        return self.bottom - self.top

    def stress(self, depth: float) -> float:
        """The total vertical stress (kPa) outside the fill."""
        return self.overburden + (self.layer.unit_weight or 0) * (depth - self.top)

    def pore_pressure(self, depth: float) -> float:
        """Hydrostatic, in kPa."""
        return WATER_UNIT_WEIGHT * max(0, depth - self.water_depth)

    def effective_stress(self, depth: float) -> float:
        return self.stress(depth) - self.pore_pressure(depth)


def strata(inputs: ColumnsInputs) -> list[Stratum]:
    """From the ground down. Only walls feel the water table, so without them it cuts no layer."""
    tip, found = inputs.treated_depth, list[Stratum]()
    cuts = [tip]
    if inputs.walls is not None and abs(inputs.water_depth - tip) > SAME_DEPTH:
        cuts = sorted([tip, inputs.water_depth])
    start = overburden = 0.0
    for number, layer in enumerate(inputs.layers, start=1):
        end = start + layer.thickness
        inside = [cut for cut in cuts if start + SAME_DEPTH < cut < end - SAME_DEPTH]
        for top, bottom in pairwise([start, *inside, end]):
            found.append(Stratum(number, layer, top, bottom, (top + bottom) / 2 < tip, overburden, inputs.water_depth))
            overburden = found[-1].stress(bottom)
        start = end
    return found
