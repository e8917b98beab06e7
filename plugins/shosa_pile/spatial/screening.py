"""Grubbs's test of the largest value, repeated (equation 3.2)."""

from dataclasses import dataclass

import numpy as np

from shosa_pile.arrays import Flags, Floats
from shosa_pile.spatial.equations import grubbs_limit

SIGNIFICANCE = 0.05
# Table 3.1 starts here. Among fewer whole numbers, a tie would make any larger value an outlier.
LEAST_TO_SCREEN = 6


@dataclass(frozen=True)
class GrubbsRound:
    """One test of the largest among `count` values."""

    count: int
    largest: float
    mean: float
    sd: float
    statistic: float
    limit: float

    @property
    def removed(self) -> bool:
        return self.statistic >= self.limit


@dataclass(frozen=True)
class Screening:
    """`removed` holds the index of the value that each round but the last took out."""

    kept: Flags
    removed: tuple[int, ...]
    rounds: tuple[GrubbsRound, ...]


def screen(values: Floats, significance: float = SIGNIFICANCE) -> Screening:
    """Removes the largest value for as long as it is an outlier."""
    order = np.argsort(values, kind="stable")
    rising, count, rounds = values[order], len(values), []
    while count >= LEAST_TO_SCREEN and rising[0] < rising[count - 1]:
        mean, sd, largest = float(rising[:count].mean()), float(rising[:count].std(ddof=1)), float(rising[count - 1])
        rounds.append(GrubbsRound(count, largest, mean, sd, (largest - mean) / sd, grubbs_limit(count, significance)))
        if not rounds[-1].removed:
            break
        count -= 1
    kept = np.ones(len(values), dtype=bool)
    kept[order[count:]] = False
    return Screening(kept, tuple(order[count:][::-1].tolist()), tuple(rounds))
