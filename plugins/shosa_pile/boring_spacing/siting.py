"""Where one more borehole would do most good."""

from dataclasses import dataclass

import numpy as np

from shosa_pile.arrays import Floats
from shosa_pile.spatial.simplified import cov_ratio


@dataclass(frozen=True)
class Siting:
    """V_Ni/V_N at each target, before and after a borehole at `station`."""

    station: float
    before: Floats
    after: Floats


def nearest_distances(targets: Floats, holes: Floats) -> Floats:
    """From stations on the route to the nearest of `holes`, which are rows of (station, offset)."""
    return np.array([np.hypot(holes[:, 0] - target, holes[:, 1]).min() for target in targets.tolist()])


def error_ratio(distances: Floats, correlation_distance: float) -> Floats:
    return np.asarray(np.minimum(cov_ratio(distances, correlation_distance), 1))


def best_station(targets: Floats, holes: Floats, correlation_distance: float) -> Siting:
    """The target at which a borehole most lowers the sum of V_Ni² over all of them.

    In a wide gap many gain alike, and the one farthest from any borehole is taken.
    """
    distances = nearest_distances(targets, holes)
    before = error_ratio(distances, correlation_distance)

    def after(station: float) -> Floats:
        return np.minimum(before, error_ratio(np.abs(targets - station), correlation_distance))

    gains = np.array([np.sum(before**2 - after(station) ** 2) for station in targets.tolist()])
    station = float(targets[np.argmax(np.where(gains >= 0.999 * gains.max(), distances, -1))])
    return Siting(station, before, after(station))
