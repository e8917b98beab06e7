"""Inputs that `overdesign` and `bearing_capacity` share."""

from typing import Any

from shosa.checks import Text, entry

LEAST_REALISATIONS = 5
MOST_REALISATIONS = 100_000


def overdesign_factor() -> Any:
    """For `overdesign_factor: Ratio | None`."""
    return entry(
        Text("Overdesign factor"),
        "F_o",
        default=None,
        gt=0,
        le=50,
        plausible=(1, 10),
        help="The mean strength in place over the design strength.",
    )
