"""The ground's own effective stress, before any fill."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from shosa_embankment.filling.inputs.ground import GroundLayer

WATER = 9.81


def depths_of(layers: Sequence[GroundLayer]) -> list[float]:
    """Of the ground and of each layer's base, in m."""
    return [sum(layer.thickness for layer in layers[:count]) for count in range(len(layers) + 1)]


def overburden(layers: Sequence[GroundLayer], water_depth: float, depth: ArrayLike) -> NDArray[np.float64]:
    """σ′_0 (kPa) at `depth` (m), with hydrostatic water."""
    at = np.asarray(depth, dtype=float)
    totals = np.cumsum([0, *(layer.unit_weight * layer.thickness for layer in layers)])
    return np.asarray(np.interp(at, depths_of(layers), totals) - WATER * np.maximum(at - water_depth, 0))
