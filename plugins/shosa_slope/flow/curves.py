"""How a soil holds water and lets it through under suction. α is in 1/m, and suction is a head in m."""

from typing import Any

import numpy as np

from shosa_slope.arrays import Floats


def van_genuchten(suction: Any, alpha: float, n: float) -> tuple[Floats, Floats]:
    """The effective saturation S_e = [1 + (αs)ⁿ]^−m with m = 1 − 1/n, and Mualem's relative permeability.

    That is k_r = √S_e [1 − (1 − S_e^(1/m))^m]².
    """
    m, power = 1 - 1 / n, (alpha * np.asarray(suction, dtype=float)) ** n
    saturation = (1 + power) ** -m
    with np.errstate(divide="ignore"):
        # 1 − S_e^(1/m) is 1/(1 + 1/power). Written so, dry soil keeps its figures.
        return saturation, np.sqrt(saturation) * np.expm1(-m * np.log1p(1 / power)) ** 2


def exponential(suction: Any, alpha: float) -> tuple[Floats, Floats]:
    """The effective saturation and the relative permeability, which are both e^(−αs)."""
    both = np.exp(-alpha * np.asarray(suction, dtype=float))
    return both, both
