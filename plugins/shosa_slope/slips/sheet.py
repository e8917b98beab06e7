"""What the sheet says of a route of slips."""

from collections.abc import Sequence
from dataclasses import replace

from shosa.checks import Sheet
from shosa.mechanics.slices.sheet import warn_of_limits, warn_of_slip
from shosa_slope.slips.sequence import Stage


def warn_of_route(sheet: Sheet, route: Sequence[Stage], *, successive: bool) -> None:
    """The engine's warnings on the slips. Successive slips are meant to lie on the limits that they are given."""
    for stage in route:
        warn_of_slip(sheet, stage.slip)
        if stage.found is not None:
            touched = tuple(limit for limit in stage.found.on_limits if not successive or limit in ("edge", "base"))
            warn_of_limits(sheet, replace(stage.found, on_limits=touched))
