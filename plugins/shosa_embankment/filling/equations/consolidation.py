"""Degrees of consolidation under a load applied at once."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq
from scipy.special import erfc

from shosa.checks.formula import ln

# The diameter of the circle with the area that one drain serves, over the spacing: √(4/π) and √(2√3/π).
INFLUENCE_RATIO = {"square": 1.12838, "triangular": 1.05008}

# Below this time factor each face acts alone, to 1e-12; above it, 16 terms of the series are as exact.
_EARLY = 0.025
# By this one nothing is left to consolidate.
_COMPLETE = 16.0
# The middles of equal parts of a layer, from 0 to 1.
MIDDLES = (np.arange(200) + 0.5) / 200
_ROOTS = np.pi * (np.arange(16) + 0.5)


def terzaghi_degree(factor: ArrayLike, position: ArrayLike) -> NDArray[np.float64]:
    """Terzaghi's isochrones: U_v at T_v = `factor`, from a uniform initial excess pressure.

    `position` is z/H_d, from 0 at one draining face to 2 at the other. A sealed face lies at 1.
    """
    factor, position = np.broadcast_arrays(np.asarray(factor, dtype=float), np.asarray(position, dtype=float))
    terms = 2 / _ROOTS * np.sin(_ROOTS * position[..., None]) * np.exp(-(_ROOTS**2) * factor[..., None])
    reach = 2 * np.sqrt(np.maximum(factor, np.finfo(float).tiny))
    early = erfc(position / reach) + erfc((2 - position) / reach)
    return np.asarray(np.select([factor == 0, factor < _EARLY], [0, early], 1 - terms.sum(axis=-1)))


def mean_degree(factor: float, start: float, end: float) -> float:
    """The average of `terzaghi_degree` between two positions."""
    return float(terzaghi_degree(factor, start + (end - start) * MIDDLES).mean())


def factor_for_mean(degree: float, start: float, end: float) -> float:
    """The T_v at which the average between two positions is `degree`."""
    if degree >= mean_degree(_COMPLETE, start, end):
        return _COMPLETE
    return float(brentq(lambda root: mean_degree(root**2, start, end) - degree, 0, math.sqrt(_COMPLETE)) ** 2)


def equivalent_thickness(thickness: float, coefficient: float, reference: float) -> float:
    """The thickness (m) of a soil with the `reference` c_v that drains as slowly as this layer: h √(c_ref/c_v)."""
    return thickness * math.sqrt(reference / coefficient)


def drainage_path(thickness: float, faces: int, given: Iterable[float]) -> float:
    """H_d (m) of a stratum: the longest `given` for its layers, and at least what its draining `faces` allow."""
    return max([thickness / faces, *given])


def influence_diameter(spacing: Any, pattern: str) -> Any:
    """d_e (m): the diameter that one drain serves."""
    return INFLUENCE_RATIO[pattern] * spacing


def spacing_function(ratio: Any) -> Any:
    """Barron's F(n) for an ideal drain, where n is the diameter that it serves over its own."""
    return ratio**2 / (ratio**2 - 1) * ln(ratio) - (3 * ratio**2 - 1) / (4 * ratio**2)


def barron_degree(factor: ArrayLike, ratio: float) -> NDArray[np.float64]:
    """Radial flow with equal strain, at T_h = c_h t / d_e²."""
    return np.asarray(-np.expm1(-8 * np.asarray(factor, dtype=float) / spacing_function(ratio)))


def combined_degree(vertical: Any, radial: Any) -> Any:
    """Carrillo's rule for flow in both directions."""
    return 1 - (1 - vertical) * (1 - radial)


def time_factor(coefficient: float, age: Any, length: float) -> Any:
    """T = c t / H², from m²/day, days and m. H is the drainage path, or the diameter that a drain serves."""
    return coefficient * age / length**2


def between_toes(x: ArrayLike, base_width: float) -> NDArray[np.bool_]:
    """Where drains stand. `x` (m) runs from the left toe."""
    return (np.asarray(x) >= 0) & (np.asarray(x) <= base_width)


def drains_reach(depth: float, drain_depth: float | None) -> bool:
    """Whether drains act at `depth` (m). With no `drain_depth` they pass through all the layers."""
    return drain_depth is None or depth <= drain_depth
