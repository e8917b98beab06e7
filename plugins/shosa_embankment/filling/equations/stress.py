"""Stress and strain in an elastic half-space under a long load."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray


def vertical_stress(load: Sequence[tuple[float, float]], x: ArrayLike, depth: ArrayLike) -> NDArray[np.float64]:
    """The stress under a pressure that is linear between the (x, pressure) points of `load`, left to right.

    Flamant's line load is integrated over each piece. For a trapezoid that gives Osterberg's chart.
    """
    return _integrated(load, x, depth, lambda angle: (angle + np.sin(2 * angle) / 2, np.sin(angle) ** 2))


def horizontal_stress(load: Sequence[tuple[float, float]], x: ArrayLike, depth: ArrayLike) -> NDArray[np.float64]:
    """As `vertical_stress`, across the load."""
    return _integrated(
        load, x, depth, lambda angle: (angle - np.sin(2 * angle) / 2, -(np.sin(angle) ** 2) - 2 * np.log(np.cos(angle)))
    )


def plane_strain(vertical: Any, horizontal: Any, modulus: Any, poisson: Any) -> Any:
    """Hooke's vertical strain under a long load, from stresses and Young's modulus in kPa."""
    return (1 + poisson) * ((1 - poisson) * vertical - poisson * horizontal) / modulus


def _integrated(
    load: Sequence[tuple[float, float]], x: ArrayLike, depth: ArrayLike, integrals: Callable[[Any], tuple[Any, Any]]
) -> NDArray[np.float64]:
    """`integrals` gives those of a uniform and of a rising pressure, at the angle under which an edge is seen."""
    x, depth = np.broadcast_arrays(np.asarray(x, dtype=float), np.asarray(depth, dtype=float))
    stress = np.zeros(x.shape)
    for (left, left_pressure), (right, right_pressure) in pairwise(load):
        if right <= left:
            continue
        gradient = (right_pressure - left_pressure) / (right - left)
        overhead = left_pressure + gradient * (x - left)
        for edge, sign in ((right, 1), (left, -1)):
            uniform, rising = integrals(np.arctan2(edge - x, depth))
            stress += sign * (overhead * uniform + gradient * depth * rising)
    return stress / np.pi
