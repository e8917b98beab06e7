"""A measured e–log p curve."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

# A level stretch of a curve keeps this share of its steepest slope, so that the soil still stores water.
_FLATTEST = 1e-3


def first_loading(rows: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    """The rows of (stress, void ratio) whose stress exceeds all before it."""
    kept: list[tuple[float, float]] = []
    for row in rows:
        if row[0] > (kept[-1][0] if kept else 0):
            kept.append(row)
    return kept


class Curve:
    """Straight between its points against log σ′, and continued beyond both ends."""

    def __init__(self, rows: Iterable[tuple[float, float]]) -> None:
        self.stresses, self.voids = np.array(first_loading(rows)).T
        slopes = -np.diff(self.voids) / np.diff(np.log10(self.stresses))
        self.indices: NDArray[np.float64] = np.maximum(slopes, _FLATTEST * slopes.max())

    def void_ratio(self, stress: ArrayLike) -> NDArray[np.float64]:
        """At an effective stress in kPa."""
        levels, level = np.log10(self.stresses), np.log10(stress)
        beyond = self.indices[0] * np.minimum(level - levels[0], 0) + self.indices[-1] * np.maximum(
            level - levels[-1], 0
        )
        return np.asarray(np.interp(level, levels, self.voids) - beyond)

    def knee(self, stress: ArrayLike) -> NDArray[np.float64]:
        """Where the steepest slope, drawn back from the last point, regains the void ratio at `stress` (kPa)."""
        return np.asarray(self.stresses[-1] * 10 ** ((self.voids[-1] - self.void_ratio(stress)) / self.indices.max()))


def mean_curve(curves: Sequence[Curve]) -> list[tuple[float, float]]:
    """The mean void ratio at each stress of the tests, up to the last that all of them reach."""
    stresses = np.unique(np.concatenate([curve.stresses for curve in curves]))
    stresses = stresses[stresses <= min(curve.stresses[-1] for curve in curves)]
    voids = np.mean([curve.void_ratio(stresses) for curve in curves], axis=0)
    return list(zip(stresses.tolist(), voids.tolist(), strict=True))
