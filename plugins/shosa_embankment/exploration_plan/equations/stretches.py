"""Dividing the route into stretches of like ground."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from shosa_embankment.exploration_plan.equations.profiles import Profile


@dataclass(frozen=True)
class Stretch:
    """A stretch with no `profiles` is unexplored."""

    start: float
    end: float
    profiles: tuple[Profile, ...] = ()

    @property
    def type(self) -> str:
        """The profile types of its holes."""
        return ", ".join(sorted({profile.type for profile in self.profiles if profile.type}))

    @property
    def method(self) -> str:
        """Holes at one chainage may disagree, and then both methods are needed."""
        methods = {profile.method for profile in self.profiles if profile.method}
        return "N·T" if len(methods) > 1 else "".join(methods)

    @property
    def kind(self) -> tuple[bool, str, str]:
        """What two neighbouring stretches must share to be one."""
        return bool(self.profiles), self.type, self.method


def divide(profiles: Sequence[Profile], start: float, end: float, reach: float) -> list[Stretch]:
    """Each point takes after the nearest hole within `reach`. `profiles` are in order of chainage."""
    groups = {station: tuple(group) for station, group in groupby(profiles, key=lambda item: item.hole.station)}
    stations = list(groups)
    pieces, covered = [], start
    for index, station in enumerate(stations):
        after = (station + stations[index + 1]) / 2 if index + 1 < len(stations) else end
        left, right = max(covered, station - reach), min(end, after, station + reach)
        if right <= left:
            continue
        if left > covered:
            pieces.append(Stretch(covered, left))
        pieces.append(Stretch(left, right, groups[station]))
        covered = right
    if covered < end:
        pieces.append(Stretch(covered, end))

    stretches: list[Stretch] = []
    for piece in pieces:
        if stretches and stretches[-1].kind == piece.kind:
            stretches[-1] = replace(stretches[-1], end=piece.end, profiles=stretches[-1].profiles + piece.profiles)
        else:
            stretches.append(piece)
    return stretches
