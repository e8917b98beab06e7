"""Questions asked backwards: the earthquake, and the strength, that give a stated safety factor."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from shosa.checks import NotConverged, Text
from shosa.mechanics.slices import Circle, Method, Polyline, SlopeModel, factors

GREATEST_COEFFICIENT = 1.0
_COEFFICIENTS = (0.1, 0.2, 0.4, 0.7, GREATEST_COEFFICIENT)
# A factor this far from the stated one lies on a jump, not at a root.
_MISS = 0.005
_TRIAL_VALUES = {
    "cohesion": np.concatenate([[0.0], np.geomspace(0.01, 1e4, 61)]),
    "friction_angle": np.linspace(0, 60, 61),
}


def yield_coefficient(least_factor: Callable[[float], float]) -> float | None:
    """The seismic coefficient at which `least_factor` of it is 1: 0 if it fails at rest, and None if it never does."""
    # 1/F is nearly linear in the coefficient.
    excess = cache(lambda coefficient: 1 / max(least_factor(coefficient), 1e-6) - 1)
    if excess(0.0) >= 0:
        return 0.0
    for low, high in zip((0.0, *_COEFFICIENTS), _COEFFICIENTS, strict=False):
        if excess(high) >= 0:
            return float(brentq(excess, low, high, xtol=2e-5))
    return None


class KnownSlip(NamedTuple):
    """A slip whose safety factor is taken as known, and the layer whose strength is not."""

    model: SlopeModel
    surface: Circle | Polyline
    method: Method
    layer: str
    factor: float

    def strength(self, key: str, **others: float) -> float | None:
        """The least `cohesion` in kPa, or `friction_angle` in degrees, that gives the factor. None if none does."""
        model = self.model.with_layer(self.layer, **others)

        def excess(values: np.ndarray) -> np.ndarray:
            return factors(model, self.surface, self.method, {(self.layer, key): values}) - self.factor

        trials = _TRIAL_VALUES[key]
        found = excess(trials)
        if abs(found[0]) < 1e-6:
            return 0.0
        trials, found = trials[np.isfinite(found)], found[np.isfinite(found)]
        if not (crossings := np.flatnonzero((found[:-1] < 0) & (found[1:] >= 0))).size:
            return None
        try:
            root = brentq(lambda value: excess(np.array([value]))[0], *trials[crossings[0] : crossings[0] + 2])
        except ValueError:
            root = np.nan
        if np.isnan(root) or not abs(excess(np.array([root]))[0]) < _MISS:
            raise NotConverged(Text("This method has no solution near the stated factor. Try Janbu's or Bishop's."))
        return float(root)

    def pairs(self) -> list[tuple[float, float]]:
        """Cohesions and friction angles that each give the factor, from no cohesion to no friction."""
        most = self.strength("cohesion", friction_angle=0.0)
        cohesions = np.linspace(0, most, 6).tolist() if most else []
        angles = [self.strength("friction_angle", cohesion=cohesion) for cohesion in cohesions[:-1]]
        return [pair for pair in zip(cohesions, [*angles, 0.0], strict=False) if pair[1] is not None]  # type: ignore[misc]
