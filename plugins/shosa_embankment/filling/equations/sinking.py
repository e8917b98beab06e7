"""Buoyancy and secondary compression."""

import numpy as np
from numpy.typing import NDArray

_SHORTEST_PRIMARY = 1.0


def buoyant_relief(settlement: float, water_depth: float, thickness: float, water: float) -> float:
    """The weight of the water (kPa) that a fill displaces once its base has sunk by `settlement`. Lengths are in m."""
    return water * min(max(settlement - water_depth, 0.0), thickness)


def time_to_reach(
    days: NDArray[np.float64], values: NDArray[np.float64], levels: NDArray[np.float64]
) -> NDArray[np.float64]:
    """The day on which each column of `values`, which never fall, reaches its level. The last day where none does."""
    after, cells = np.clip((values < levels).sum(axis=0), 1, days.size - 1), np.arange(levels.size)
    low, high = values[after - 1, cells], values[after, cells]
    share = np.divide(levels - low, high - low, out=np.ones(levels.size), where=high > low)
    return np.asarray(days[after - 1] + np.clip(share, 0, 1) * (days[after] - days[after - 1]))


def secondary_cycles(age: NDArray[np.float64], primary: NDArray[np.float64]) -> NDArray[np.float64]:
    """ln(t/t_p), and nil before t_p, which is at least a day. Both ages are in days."""
    return np.asarray(np.log(np.maximum(age / np.maximum(primary, _SHORTEST_PRIMARY), 1)))
