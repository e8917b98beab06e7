"""Average degrees of consolidation under a load applied at once."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from shosa.checks.formula import ln

# The diameter of the circle with the area that one drain serves, over the spacing.
INFLUENCE_RATIO = {"square": math.sqrt(4 / math.pi), "triangular": math.sqrt(2 * math.sqrt(3) / math.pi)}

# Below this time factor 2√(T/π) is exact to rounding; above it, so are 16 terms of the series.
_EARLY = 0.025
_ROOTS = np.pi * (np.arange(16) + 0.5)


def terzaghi_degree(factor: ArrayLike) -> NDArray[np.float64]:
    """Vertical flow from a uniform initial excess pressure, at T_v = c_v t / H²."""
    factor = np.asarray(factor, dtype=float)
    series = 1 - np.sum(2 / _ROOTS**2 * np.exp(-(_ROOTS**2) * factor[..., None]), axis=-1)
    return np.asarray(np.where(factor < _EARLY, 2 * np.sqrt(factor / np.pi), series))


def spacing_function(ratio: Any) -> Any:
    """Barron's F(n) for an ideal drain, where n is the diameter that it serves over its own."""
    return ratio**2 / (ratio**2 - 1) * ln(ratio) - (3 * ratio**2 - 1) / (4 * ratio**2)


def barron_degree(factor: ArrayLike, ratio: float) -> NDArray[np.float64]:
    """Radial flow with equal strain, at T_h = c_h t / d_e²."""
    return np.asarray(-np.expm1(-8 * np.asarray(factor, dtype=float) / spacing_function(ratio)))


def combined_degree(vertical: float, radial: float) -> float:
    """Carrillo's rule for flow in both directions."""
    return 1 - (1 - vertical) * (1 - radial)


def time_factor(coefficient: float, age: float, length: float) -> float:
    """T = c t / H², from m²/day, days and m. H is the drainage path, or the diameter that a drain serves."""
    return coefficient * age / length**2


def between_toes(x: ArrayLike, base_width: float) -> NDArray[np.bool_]:
    """Where drains stand. `x` (m) runs from the left toe."""
    return (np.asarray(x) >= 0) & (np.asarray(x) <= base_width)


def drains_reach(depth: float, drain_depth: float | None) -> bool:
    """Whether drains act at `depth` (m). With no `drain_depth` they pass through all the layers."""
    return drain_depth is None or depth <= drain_depth
