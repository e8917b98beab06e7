"""The limits of the highway bridge specifications, as read in secondary sources. Lengths are in m."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from shosa_pile.arrays import greater

# In diameters. Closer piles act as a group.
WIDE_SPACING = 2.5
# Of the load that buckles the group sideways (own limit). Above it, a first-order displacement is too small to judge.
GREATEST_BUCKLING_RATIO = 0.1


class Spacing(NamedTuple):
    """The least known spacing in diameters, or None with no two piles to compare. `complete` if all are known."""

    ratio: float | None
    complete: bool


def rule_displacement(diameter: Any) -> Any:
    """1 % of the diameter, and at least 15 mm."""
    return greater(0.01 * diameter, 0.015)


def displacement_limit(diameter: float, allowable: float | None, *, from_n: bool) -> float:
    """Springs from N hold only to the rule's displacement, so with them a typed limit can only lower it."""
    rule = float(rule_displacement(diameter))
    if allowable is None:
        return rule
    return min(allowable, rule) if from_n else allowable


def is_one_row(positions: Sequence[float], diameter: float) -> bool:
    """Piles that are less than a diameter apart in x can only stand abreast."""
    return max(positions) - min(positions) < diameter


def least_spacing(positions: Sequence[float], transverse: float | None, diameter: float) -> Spacing:
    """Between rows by x alone, which is on the safe side if they are staggered, and within a row by `transverse`."""
    first, second = np.triu_indices(len(positions), 1)
    gaps = np.abs(np.take(positions, first) - np.take(positions, second))
    known = gaps[gaps >= diameter].tolist()
    abreast = len(known) < len(gaps)
    if transverse is not None:
        known.append(transverse)
    return Spacing(round(min(known) / diameter, 9) if known else None, not abreast or transverse is not None)


def is_wide(spacing: Spacing) -> bool:
    """Whether the piles are known to act singly."""
    return spacing.complete and (spacing.ratio is None or spacing.ratio >= WIDE_SPACING)
