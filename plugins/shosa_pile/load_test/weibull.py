"""The load–settlement curve of equation 2.1."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import optimize

from shosa.checks.formula import exp
from shosa_pile.arrays import Floats


@dataclass(frozen=True)
class WeibullFit:
    """`asymptote_cov` is the asymptote's standard error over its value, and `residual` is a root mean square."""

    asymptote: float
    yield_settlement: float
    exponent: float
    asymptote_cov: float
    residual: float
    converged: bool


def head_load(settlement: Any, asymptote: Any, yield_settlement: Any, exponent: Any) -> Any:
    return asymptote * (1 - exp(-((settlement / yield_settlement) ** exponent)))


def fit(settlements: Floats, loads: Floats) -> WeibullFit:
    """Least squares on the loads, from several starts. All values must be above 0."""
    load_scale, settlement_scale = float(loads.max()), float(settlements.max())

    def misfit(logarithms: Floats) -> Floats:
        return np.asarray(head_load(settlements / settlement_scale, *np.exp(logarithms)) - loads / load_scale)

    bounds = np.log([0.3, 1e-4, 0.1]), np.log([100, 1e4, 10])
    starts = ((1.05, 0.2, 1), (1.6, 1, 1), (3, 5, 0.7))
    best = min(
        (optimize.least_squares(misfit, np.log(start), bounds=bounds, xtol=1e-12, ftol=1e-12) for start in starts),
        key=lambda found: found.cost,
    )
    asymptote, yield_settlement, exponent = np.exp(best.x).tolist()
    _, singular, directions = np.linalg.svd(np.asarray(best.jac), full_matrices=False)
    variance = 2 * best.cost / (len(loads) - 3) * np.sum((directions[:, 0] / np.maximum(singular, 1e-12)) ** 2)
    return WeibullFit(
        asymptote * load_scale,
        yield_settlement * settlement_scale,
        exponent,
        math.sqrt(variance),
        math.sqrt(2 * best.cost / len(loads)) * load_scale,
        bool(best.success),
    )
