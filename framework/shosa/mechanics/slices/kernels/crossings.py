"""Where forces and bars meet a slip surface, and which slice they act on."""

import math

from shosa.mechanics.slices.kernels.decorators import inner
from shosa.mechanics.slices.kernels.layout import ANCHOR, SLACK, TINY, Bar, Force, Path, Records, Slice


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


@inner
def meet_bar(bar: Bar, path: Path) -> tuple[float, float]:
    """How far from its head a bar crosses the surface, and 1 if it pulls the mass to its tip, -1 to its head, else 0.

    A bar that the mass slides towards is pushed, and gives nothing. An active anchor pulls whichever way it points.
    """
    axis, nodes = path.axis, path.nodes
    sense = -1.0 if bar.cos < -TINY and bar.kind != ANCHOR else 1.0
    if bar.kind == ANCHOR and bar.cos < -TINY and bar.active == 0:
        return 0.0, 0.0
    for node in range(len(nodes) - 1):
        start, end = nodes[node], nodes[node + 1]
        if start.arc > 0:
            x, y = bar.x - axis.x, bar.y - axis.y
            along = x * bar.cos + y * bar.sin
            square = along * along - x * x - y * y + axis.radius * axis.radius
            distance = sense * math.sqrt(max(0.0, square)) - along
            leaves = square > 0 and y + distance * bar.sin <= SLACK
        else:
            run, rise = end.x - start.x, end.y - start.y
            outward = bar.cos * rise - bar.sin * run
            distance = ((start.x - bar.x) * rise - (start.y - bar.y) * run) / outward
            leaves = sense * outward > TINY
        within = start.x - TINY <= bar.x + distance * bar.cos <= end.x + TINY
        # A slip that only touches an end of a bar gets nothing from it.
        if leaves and within and SLACK < distance < bar.length - SLACK:
            return distance, sense
    return 0.0, 0.0
