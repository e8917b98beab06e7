"""The first-order reliability method."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from shosa.checks import NotConverged, Text
from shosa.checks.formula import normal_cdf

# Takes rows of independent standard normals, and is negative where they fail. It should be of order 1.
Margin: TypeAlias = Callable[[NDArray[np.float64]], NDArray[np.float64]]

_ITERATIONS = 200
_DIFFERENCE = 1e-3
_PRECISION = 1e-3
_LONGEST_STEP = 4.0
# Beyond this index, probabilities are too small for a float.
_FARTHEST = 37.0


@dataclass(frozen=True, eq=False)
class DesignPoint:
    """The likeliest failure, in standard normals. `direction` is the unit gradient of the margin there."""

    index: float
    standard: NDArray[np.float64]
    direction: NDArray[np.float64]
    iterations: int

    @property
    def probability(self) -> float:
        """Φ(−β)."""
        return normal_cdf(-self.index)

    def fails(self, standard: NDArray[np.float64]) -> NDArray[np.bool_]:
        """Which of these rows lie beyond the plane that FORM takes for the limit state."""
        return np.asarray(standard @ self.direction < -self.index)


def form(margin: Margin, size: int, *, start: NDArray[np.float64] | None = None) -> DesignPoint:
    """Hasofer, Lind, Rackwitz and Fiessler's iteration, with Zhang & Der Kiureghian's line search.

    It sets out from the origin, or from `start`. Raises NotConverged unless it ends on the limit state,
    with the gradient through the origin.
    """
    point, probes = np.zeros(size) if start is None else start, _DIFFERENCE * np.eye(size)
    for iteration in range(1, _ITERATIONS + 1):
        found = margin(point + np.vstack([np.zeros(size), probes, -probes]))
        if not np.all(np.isfinite(found)):
            break
        value, gradient = found[0], (found[1 : size + 1] - found[size + 1 :]) / (2 * _DIFFERENCE)
        slope = np.linalg.norm(gradient)
        if slope < 1e-9 or np.linalg.norm(point) > _FARTHEST:
            raise NotConverged(Text("FORM found no values of the random variables at which failure begins."))
        direction = gradient / slope
        index = value / slope - direction @ point
        step = -index * direction - point
        if abs(value) / slope < _PRECISION / 10 and np.linalg.norm(step) < _PRECISION * max(1, abs(index)):
            return DesignPoint(float(index), -index * direction, direction, iteration)
        shares = min(1, _LONGEST_STEP / np.linalg.norm(step)) * 0.5 ** np.arange(12)
        trials = point + shares[:, None] * step
        penalty = 2 * max(np.linalg.norm(point), abs(index)) / slope
        merit = (trials**2).sum(axis=1) / 2 + penalty * np.abs(margin(trials))
        if not np.any(merit < point @ point / 2 + penalty * abs(value)):
            break
        point = trials[np.nanargmin(merit)]
    raise NotConverged(Text("FORM did not converge, so it gives no probability. Use Monte Carlo."))
