"""Vertical stress in an elastic half-space under a long load."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray


def vertical_stress(load: Sequence[tuple[float, float]], x: ArrayLike, depth: ArrayLike) -> NDArray[np.float64]:
    """The stress under a pressure that is linear between the (x, pressure) points of `load`, left to right.

    Flamant's line load is integrated over each piece. For a trapezoid that gives Osterberg's chart.
    """
    x, depth = np.broadcast_arrays(np.asarray(x, dtype=float), np.asarray(depth, dtype=float))
    stress = np.zeros(x.shape)
    for (left, left_pressure), (right, right_pressure) in pairwise(load):
        if right <= left:
            continue
        gradient = (right_pressure - left_pressure) / (right - left)
        overhead = left_pressure + gradient * (x - left)
        for edge, sign in ((right, 1), (left, -1)):
            angle = np.arctan2(edge - x, depth)
            stress += sign * (overhead * (angle + np.sin(2 * angle) / 2) + gradient * depth * np.sin(angle) ** 2)
    return stress / np.pi
