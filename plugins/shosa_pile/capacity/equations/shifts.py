"""The layer boundaries, moved up and down together by their error (own method)."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from shosa_pile.arrays import Flags, Floats

_STEPS_EACH_WAY, _FARTHEST = 12, 4.2


class Shifts(NamedTuple):
    """Cases of the boundaries, in standard deviations downwards. The first is the section as drawn.

    `assured` marks those that a tip must survive to reach its stratum with the stated confidence.
    """

    deviates: Floats
    weights: Floats
    assured: Flags


AS_DRAWN = Shifts(np.zeros(1), np.ones(1), np.ones(1, dtype=bool))


@lru_cache(maxsize=64)
def shifts(confidence: float, degrees_of_freedom: int) -> Shifts:
    """Student's t, since a few logs fix the error's size. The two cases at the confidence itself have no weight."""
    step = _FARTHEST / _STEPS_EACH_WAY
    normal = step * np.arange(1, _STEPS_EACH_WAY + 1)
    beyond = special.ndtr(step / 2 - normal)
    one_way = special.stdtrit(degrees_of_freedom, np.append(special.ndtr(normal), confidence))
    weights = np.append(-np.diff(beyond, append=0), 0)
    deviates = np.concatenate([[0], one_way, -one_way])
    return Shifts(deviates, np.concatenate([[1 - 2 * beyond[0]], weights, weights]), np.abs(deviates) <= one_way[-1])


def shifted_tops(tops: Floats, spreads: Floats, deviates: Floats) -> Floats:
    """A row for each deviate. A boundary that overtakes another takes it along, and the first stays."""
    if not deviates.any():
        return tops[None]
    moved = tops + deviates[:, None] * np.append(0, spreads[1:])
    down, up = np.maximum.accumulate(moved, axis=1), np.minimum.accumulate(moved[:, ::-1], axis=1)[:, ::-1]
    return np.asarray(np.maximum(np.where(deviates[:, None] > 0, down, up), tops[0]))
