"""Figures of `embankment.exploration_plan`."""

from collections.abc import Sequence

from shosa.checks import Text
from shosa.checks.figures import Axis, Mark, Plot, Points
from shosa.sitedata import log_marks
from shosa_embankment.exploration_plan.profiles import Profile


def logs_plot(profiles: Sequence[Profile]) -> Plot:
    """The logs along the route, with the top of the bearing layer."""
    holes = [profile.hole for profile in profiles]
    by_depth = any(hole.ground_level is None for hole in holes)
    marks: list[Mark] = list(log_marks(holes, by_depth=by_depth))
    bearing = [(item.hole, item.firm[0]) for item in profiles if item.confirmed and item.firm]
    short = [(item.hole, item.hole.depth) for item in profiles if not item.confirmed]
    for tone, (label, places) in enumerate(
        ((Text("Top of the bearing layer"), bearing), (Text("Stopped short"), short))
    ):
        if places:
            x = [hole.station for hole, _ in places]
            y = [(0 if by_depth else hole.ground_level or 0) - depth for hole, depth in places]
            marks.append(Points(x=x, y=y, label=label, tone=tone, size="large"))
    return Plot(
        x=Axis(label=Text("Chainage (m)")),
        y=Axis(label=Text("Level from the ground (m)") if by_depth else Text("Elevation (m)")),
        height=90,
        marks=tuple(marks),
    )
