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


def field_to_laboratory_ratio() -> Any:
    """For `field_to_laboratory_ratio: Ratio | None`."""
    return entry(
        Text("Ratio of field to laboratory strength"),
        "λ",
        default=None,
        gt=0,
        le=5,
        plausible=(0.2, 1.5),
        help="The mean strength in place over that of the same mix in the laboratory. It gives the mix's target.",
    )
