"""Forces other than the soil's strength that resist the slip: walls, bars and piles. Every such force enters here."""

import math

from shosa.mechanics.slices.kernels.crossings import acting_on, meet_bar, slice_at
from shosa.mechanics.slices.kernels.decorators import apart_if, inner
from shosa.mechanics.slices.kernels.layout import (
    NO_COLUMN,
    PILE,
    Bar,
    Crossing,
    Floats,
    Force,
    Path,
    Piece,
    Records,
    Slice,
    Tables,
)

# In metres. A slip that an active bar drives this near its head is the bearing of a plate whose size is not known.
_UNDER_THE_HEAD = 1.0


@inner
def set_resistance(
    forces: Records[Force], restraint: float, sample: Floats, path: Path, slices: Records[Slice]
) -> None:
    """The horizontal resistance of walls, in kN/m, and a `restraint` in kN/m for each metre of the surface."""
    for s in slices:
        s.resistance, s.resistance_down = restraint * s.width, -restraint * s.length * s.sin
        s.resisted, s.resistance_normal, s.resistance_moment = restraint != 0, 0.0, 0.0
    for force in forces:
        at, height = acting_on(force, path, slices)
        if at >= 0:
            s = slices[at]
            s.resisted = 1
            s.resistance += sample[force.resistance_at]
            # Above the axis a resistance would drive the slip, which no wall does.
            s.resistance_moment += sample[force.resistance_at] * min(height, path.axis.y - s.y)


def has_bars(tables: Tables) -> bool:
    """Without any, nothing that serves them is compiled."""
    return len(tables.bars) > 0


@apart_if(has_bars)
def add_bars(
    bars: Records[Bar],
    pieces: Records[Piece],
    sample: Floats,
    path: Path,
    slices: Records[Slice],
    crossings: Records[Crossing],
) -> None:
    """Each bar's force where it leaves the mass: among the loads if it is active, and else among the resistances."""
    for index in range(len(bars)):
        bar, crossing = bars[index], crossings[index]
        distance, sense = meet_bar(bar, path)
        crossing.distance = crossing.force = 0.0
        crossing.shortened = 0
        if sense == 0:
            continue
        x, y = bar.x + distance * bar.cos, bar.y + distance * bar.sin
        back, down = (1.0, 0.0) if bar.kind == PILE else (sense * bar.cos, -sense * bar.sin)
        s = slices[slice_at(slices, x)]
        stretch = back * s.cos - down * s.sin
        if path.nodes[0].arc > 0:
            stretch = min(stretch, back * (path.axis.y - y) - down * (x - path.axis.x))
        # Only a force that is there already can drive a slip.
        if stretch < 0 and not (bar.active and distance > _UNDER_THE_HEAD):
            crossing.shortened = 1
            if crossing.slack:
                continue
        crossing.distance = distance
        _set_capacities(bar, pieces, sample, crossing)
        force = crossing.force = min(crossing.by_tension, crossing.by_tip, crossing.by_head) * bar.per_metre
        back, down = force * back, force * down
        moment = down * (x - s.x) + back * (y - s.y)
        if bar.active:
            s.horizontal -= back
            s.vertical += down
            s.moment += moment
        else:
            s.resisted = 1
            s.resistance += back
            s.resistance_down += down
            s.resistance_normal += down * s.cos + back * s.sin
            s.resistance_moment += moment


@inner
def _set_capacities(bar: Bar, pieces: Records[Piece], sample: Floats, crossing: Crossing) -> None:
    """Of one member, in kN: its own strength, its grip towards the tip, and that of its head with the grip to it."""
    to_head = to_tip = 0.0
    for index in range(bar.first, bar.last):
        piece = pieces[index]
        start, end, length = sample[piece.start_at], sample[piece.end_at], piece.end - piece.start
        share = max(0.0, min(1.0, (crossing.distance - piece.start) / length))
        before = piece.scale * length * share * (start + (end - start) * share / 2)
        to_head += before
        to_tip += piece.scale * length * (start + end) / 2 - before
    crossing.by_tension = math.inf if bar.tensile_at == NO_COLUMN else sample[bar.tensile_at]
    crossing.by_tip = to_tip if bar.last > bar.first and bar.kind != PILE else math.inf
    crossing.by_head = math.inf if bar.head_at == NO_COLUMN else sample[bar.head_at] + to_head
