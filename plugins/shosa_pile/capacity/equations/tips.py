"""What a tip can rely on: the weakest ground around it, and no more than a weak layer below will take (own method).

Arrays have a last axis that runs by layer. Stresses are in kPa, and lengths in m.
"""

from typing import Any

import numpy as np

from shosa_pile.arrays import Floats

# c_u per blow where no strength is given: Terzaghi and Peck's q_u = 12.5 N, recalled.
STRENGTH_PER_BLOW = 6.25
# Section 1.1: N of 30 in sand; in clay, N of 20 or q_u of 4 kgf/cm².
BEARING_N_IN_SAND, BEARING_N_IN_CLAY, BEARING_STRENGTH = 30, 20, 196.13

_DEEP_BEARING_FACTOR = 9


def clay_base(strength: Any) -> Any:
    """The pressure that clay takes at depth: 9 c_u. Ground with no strength at all counts as N = 1."""
    return _DEEP_BEARING_FACTOR * np.maximum(strength, STRENGTH_PER_BLOW)


def punching_limit(base: Any, diameter: Any, cover: Any) -> Any:
    """The q_d that, spread at 1 in 2 through `cover`, brings a weak layer to the pressure `base`."""
    return base * ((diameter + cover) / diameter) ** 2


def weakest_shares(values: Floats, amounts: Floats) -> Floats:
    """The share of each layer in one whole amount, filled from the least of `values` up. The shares sum to 1.

    `values` has a row for each trial length, and `amounts` may have a further axis in front.
    """
    rows, order = np.arange(len(values))[:, None], values.argsort(kind="stable")
    filled = np.minimum(amounts[..., rows, order].cumsum(axis=-1), 1)
    filled /= filled[..., -1:]
    filled[..., 1:] -= filled[..., :-1]
    shares = np.empty_like(filled)
    shares[..., rows, order] = filled
    return np.asarray(shares)


def punched(unit_tip: Floats, limits: Floats, presence: Floats) -> Floats:
    """`unit_tip` as each layer below would leave it. A layer whose `presence` is below 1 takes off only that share."""
    return np.asarray(unit_tip[..., None] - presence * np.maximum(unit_tip[..., None] - limits, 0))


def bearing_ratio(n_value: Floats, strength: Floats, clay: Any) -> Floats:
    """1 or more in a good bearing stratum. It is capped, so that a refusal cannot outweigh soft ground beside it."""
    by_n = n_value / np.where(clay, BEARING_N_IN_CLAY, BEARING_N_IN_SAND)
    return np.asarray(np.minimum(np.fmax(by_n, strength / BEARING_STRENGTH), 5 / 3))
