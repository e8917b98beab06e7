"""The spacing of boreholes (section 3.4), and where one more would do most good. Lengths are in m."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from shosa_pile.arrays import Floats, greater, lesser
from shosa_pile.spatial.equations import AT_BOREHOLE, PER_DISTANCE, error_ratio


def tolerated_cov(coefficient_cov: Any) -> Any:
    """The V_Ni up to which the error of N does not dominate that of the coefficient."""
    return 1.25 * coefficient_cov


def spacing_for(tolerated: Any, n_cov: Any, correlation_distance: Any) -> Any:
    """Equation 3.33: the spacing that gives the tolerated V_Ni midway. Negative where none does."""
    return (tolerated / n_cov - AT_BOREHOLE) * correlation_distance / (PER_DISTANCE / 2)


def recommended_spacing(spacing: Any, correlation_distance: Any) -> Any:
    """`spacing`, kept between a and 3a."""
    return lesser(greater(spacing, correlation_distance), 3 * correlation_distance)


def midway_cov(spacing: Any, n_cov: Any, correlation_distance: Any) -> Any:
    """V_Ni of equation 3.29, halfway between two boreholes."""
    return error_ratio(spacing / 2, correlation_distance) * n_cov


def further_boreholes(gaps: Floats, spacing: float) -> int:
    """How many would close every gap to `spacing`."""
    return int(np.maximum(np.ceil(gaps / spacing - 1e-9) - 1, 0).sum())


@dataclass(frozen=True)
class Siting:
    """V_Ni/V_N at each target, before and after a borehole at `station`."""

    station: float
    before: Floats
    after: Floats


def nearest_distances(targets: Floats, holes: Floats) -> Floats:
    """From stations on the route to the nearest of `holes`, which are rows of (station, offset)."""
    return np.array([np.hypot(holes[:, 0] - target, holes[:, 1]).min() for target in targets.tolist()])


def with_borehole(before: Floats, targets: Floats, station: float, correlation_distance: float) -> Floats:
    """V_Ni/V_N at `targets` once there is a borehole at `station`."""
    return np.asarray(np.minimum(before, error_ratio(np.abs(targets - station), correlation_distance)))


def best_station(targets: Floats, holes: Floats, correlation_distance: float) -> Siting:
    """The target at which a borehole most lowers the sum of V_Ni² over all of them.

    In a wide gap many gain alike, and the one farthest from any borehole is taken.
    """
    distances = nearest_distances(targets, holes)
    before = error_ratio(distances, correlation_distance)

    def after(station: float) -> Floats:
        return with_borehole(before, targets, station, correlation_distance)

    gains = np.array([np.sum(before**2 - after(station) ** 2) for station in targets.tolist()])
    station = float(targets[np.argmax(np.where(gains >= 0.999 * gains.max(), distances, -1))])
    return Siting(station, before, after(station))
