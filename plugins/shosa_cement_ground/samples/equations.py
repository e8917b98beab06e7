"""The normal and lognormal distributions, and the error of a sample's standard deviation."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from scipy import special

from shosa.checks.formula import normal_quantile

_NODES, _WEIGHTS = special.roots_legendre(400)
_TAIL = 1e-12


@dataclass(frozen=True)
class Distribution:
    """`location` and `scale` are the mean and standard deviation of the values, or of their logarithms."""

    kind: Literal["normal", "lognormal"]
    location: float
    scale: float

    def quantile(self, probability: NDArray[np.float64]) -> NDArray[np.float64]:
        """The value below which this share of the distribution lies."""
        value = self.location + self.scale * normal_quantile(probability)
        return value if self.kind == "normal" else np.exp(value)

    def density(self, x: NDArray[np.float64]) -> NDArray[np.float64]:
        """The probability per unit of `x`."""
        value, stretch = (x, 1) if self.kind == "normal" else (np.log(x), x)
        bell = np.exp(-(((value - self.location) / self.scale) ** 2) / 2)
        return np.asarray(bell / (self.scale * stretch * np.sqrt(2 * np.pi)))


def deviation_ratios(count: float) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Points and weights that average over √(χ²/(n − 1)), a normal sample's standard deviation over the true one."""
    freedom = count - 1
    least, greatest = np.sqrt(special.chdtri(freedom, [1 - _TAIL, _TAIL]) / freedom)
    ratios = least + (greatest - least) * (_NODES + 1) / 2
    weights = _WEIGHTS * np.exp((freedom - 1) * np.log(ratios) - freedom * (ratios**2 - 1) / 2)
    return ratios, weights / weights.sum()
