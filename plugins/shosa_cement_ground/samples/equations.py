"""The normal and lognormal distributions."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from shosa.checks.formula import normal_quantile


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
