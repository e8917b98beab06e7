"""The number and the places of the preliminary boreholes: section 2(2)."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

# In m, by terrain.
GREATEST_SPACING = {"plain": 200, "mountain": 100}


def boreholes_by_rule(length: Any, spacing: Any) -> Any:
    """The paper's number of boreholes, before rounding. Both lengths are in m."""
    return length / spacing + 1


def whole_boreholes(count: float) -> int:
    """`count` rounded up, with a hole at each end."""
    # A length converted from other units can be millimetres over a whole number of spacings.
    return max(2, math.ceil(round(count, 4)))


def even_spacing(length: Any, count: Any) -> Any:
    """The distance (m) between `count` holes that run from end to end."""
    return length / (count - 1)


def places_explored(planned: Sequence[float], holes: Sequence[tuple[float, float]], spacing: float) -> int:
    """Shosa's own rule: how many `planned` chainages have a hole of their own within half of `spacing`.

    `holes` are (chainage, offset). All are in m.
    """
    chainages, offsets = np.reshape(holes, (-1, 2)).T
    near = np.hypot(np.subtract.outer(planned, chainages), offsets) <= spacing / 2
    return int(near[linear_sum_assignment(near, maximize=True)].sum())
