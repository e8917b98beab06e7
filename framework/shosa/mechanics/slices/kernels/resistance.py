"""Forces other than the soil's strength that resist the slip, and are divided by F. Every such force enters here."""

from shosa.mechanics.slices.kernels.crossings import acting_on
from shosa.mechanics.slices.kernels.decorators import inner
from shosa.mechanics.slices.kernels.layout import Floats, Path, Records, Slice, Tables


@inner
def set_resistance(tables: Tables, sample: Floats, path: Path, slices: Records[Slice]) -> None:
    """The horizontal resistance of walls, in kN/m, and its moment."""
    for i in range(len(slices)):
        slices[i].resistance = slices[i].resistance_moment = 0.0
    for index in range(len(tables.forces)):
        force = tables.forces[index]
        at, height = acting_on(force, path, slices)
        if at >= 0:
            s = slices[at]
            s.resistance += sample[force.resistance_at]
            # Above the axis a resistance would drive the slip, which no wall does.
            s.resistance_moment += sample[force.resistance_at] * min(height, path.axis.y - s.y)
