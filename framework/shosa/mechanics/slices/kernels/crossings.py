"""Which slice something at a given x acts on."""

from shosa.mechanics.slices.kernels.decorators import inner
from shosa.mechanics.slices.kernels.layout import SLACK, TINY, Force, Path, Records, Slice


@inner
def slice_at(slices: Records[Slice], x: float) -> int:
    """The index of the slice at x: on the border between two, the upper one's."""
    index = 0
    while index + 1 < len(slices) and slices[index].x + slices[index].width / 2 < x + TINY:
        index += 1
    return index


@inner
def base_level(s: Slice, x: float) -> float:
    """The level of a slice's base at x."""
    return s.y + (x - s.x) * s.sin / s.cos


@inner
def acting_on(force: Force, path: Path, slices: Records[Slice]) -> tuple[int, float]:
    """The index of the slice that a point force acts on, or -1 for none, and its height above that slice's base."""
    index = slice_at(slices, force.x)
    passing = base_level(slices[index], force.x)
    over_the_mass = path.nodes[0].x - SLACK <= force.x < path.nodes[len(path.nodes) - 1].x - SLACK
    acts = over_the_mass and force.lowest - SLACK <= passing <= force.highest + SLACK
    return index if acts else -1, max(force.y, passing) - slices[index].y
