"""The straight line between two boreholes, with the error of equation 3.29."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from shosa_pile.arrays import Floats
from shosa_pile.spatial import equations
from shosa_pile.spatial.equations import AT_BOREHOLE, PER_DISTANCE
from shosa_pile.spatial.kriging import SEARCH_RADIUS, Estimates
from shosa_pile.spatial.layer import LayerModel

# In correlation distances. From here on, a borehole says no more than the layer's statistics do.
USEFUL_RANGE = (1 - AT_BOREHOLE) / PER_DISTANCE

_HOLES_EACH_WAY = 8


@dataclass(frozen=True)
class Neighbours:
    """The borehole before (row 0) and after (row 1) each target. The distance is infinite where there is none."""

    distance: Floats
    n_value: Floats


def interpolate(layer: LayerModel, station: float, tops: Floats, bottoms: Floats, offset: float = 0.0) -> Estimates:
    """As `krige`. Past the last borehole, its value fades into the layer's mean."""
    sides, scale = neighbours(layer, station, tops, bottoms, offset), layer.correlation.horizontal_decay_length
    nearest, count = sides.distance.min(axis=0), np.isfinite(sides.distance).sum(axis=0)
    weight = np.where(count == 2, 1, lone_weight(nearest, scale))
    # A missing side counts as so far away that it has no say.
    line = equations.straight_line(*sides.n_value, *np.clip(sides.distance, 1e-12, 1e30))
    value = equations.blend(weight, line, layer.mean)
    ratio = np.where(bottoms > tops, equations.error_ratio(nearest, scale), equations.point_error_ratio(nearest, scale))
    ratio = np.maximum(ratio, layer.least_error_ratio)
    return Estimates(value, equations.standard_deviation(ratio * layer.cov, value), np.where(weight > 0, count, 0))


def lone_weight(distance: Any, correlation_distance: float) -> Any:
    """The weight of a borehole that has no other beyond the station (own method)."""
    return equations.fading(distance / correlation_distance, 1, USEFUL_RANGE)


def neighbours(layer: LayerModel, station: float, tops: Floats, bottoms: Floats, offset: float = 0.0) -> Neighbours:
    """A borehole's value is the mean of its tests in the interval, or failing that of the nearest within 3b."""
    result = Neighbours(np.full((2, len(tops)), np.inf), np.zeros((2, len(tops))))
    if not len(layer.samples):
        return result
    starts = np.append(layer.samples.hole_starts, len(layer.samples))
    place = int(np.searchsorted(layer.samples.station[starts[:-1]], station))
    near = layer.samples[
        starts[max(place - _HOLES_EACH_WAY, 0)] : starts[min(place + _HOLES_EACH_WAY, len(starts) - 1)]
    ]
    first, targets = near.hole_starts, np.arange(len(tops))
    beyond = np.maximum(np.maximum(tops[:, None] - near.depth, near.depth - bottoms[:, None]), 0)
    closest = np.minimum.reduceat(beyond, first, axis=1)
    taken = (beyond <= closest[:, near.hole_rank] + 1e-9).astype(float)
    means = np.add.reduceat(taken * near.n_value, first, axis=1) / np.add.reduceat(taken, first, axis=1)
    apart = np.hypot(near.station[first] - station, near.offset[first] - offset)
    in_range = closest <= SEARCH_RADIUS * layer.correlation.vertical_decay_length
    for row, on_side in enumerate((near.station[first] <= station, near.station[first] > station)):
        distance = np.where(in_range & on_side, apart, np.inf)
        result.distance[row] = distance.min(axis=1)
        # Boreholes at one position count equally.
        tied = (distance <= result.distance[row][targets, None] + 1e-9) & np.isfinite(distance)
        result.n_value[row] = (means * tied).sum(axis=1) / np.maximum(tied.sum(axis=1), 1)
    return result
