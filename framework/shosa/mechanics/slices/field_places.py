"""The places at which a random field of strength is drawn."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from shosa.mechanics.lines import Array
from shosa.mechanics.random_field import ExponentialCorrelation
from shosa.mechanics.slices.analysis import Slip
from shosa.mechanics.slices.model import FieldPlaces, SlopeModel

_CELLS_PER_SCALE = 5
_MOST_CELLS = 2000
_POINTS_PER_SLICE = 12


@dataclass(frozen=True, eq=False)
class FieldPoints:
    """`points` are rows of x and y, in the order of `places`. `spacing` is in scales of fluctuation."""

    points: Array
    places: FieldPlaces
    spacing: float

    @classmethod
    def on_slices(cls, slip: Slip, correlation: ExponentialCorrelation) -> Self:
        """At the middle of each slice's base."""
        points = np.column_stack([slip.slices.x, slip.slices.y])
        spacing = np.linalg.norm(np.diff(points, axis=0) / _scales(correlation), axis=1).max(initial=0)
        return cls(points, FieldPlaces(len(points)), float(spacing))

    @classmethod
    def on_grid(cls, model: SlopeModel, names: Sequence[str], correlation: ExponentialCorrelation) -> Self:
        """At the middles of equal cells that cover the named layers."""
        geometry, layers, scales = model.geometry, list(map(model.section.layer_index, names)), _scales(correlation)
        low = np.array([geometry.edges[0], geometry.lowers[layers].min()])
        extent = np.maximum((geometry.edges[-1], geometry.uppers[layers].max()) - low, 1e-3)
        counts = np.clip(_CELLS_PER_SCALE * extent / scales, 4, _MOST_CELLS / 4)
        counts = np.maximum(2, counts * min(1, math.sqrt(_MOST_CELLS / counts.prod()))).astype(int)
        x, y = (low[axis] + (np.arange(count) + 0.5) * extent[axis] / count for axis, count in enumerate(counts))
        points = np.column_stack([axis.ravel() for axis in np.meshgrid(x, y)])
        return cls(points, FieldPlaces(len(points), (x, y)), float((extent / counts / scales).max()))


def cells_under(grid: FieldPlaces, slip: Slip) -> NDArray[np.intp]:
    """The cells that a surface crosses, but for any whose corner it only clips."""
    line = slip.outline
    steps = np.linspace(0, 1, _POINTS_PER_SLICE, endpoint=False)[:, None, None]
    return np.unique(cells_at(grid, (line[:-1] + steps * np.diff(line, axis=0)).reshape(-1, 2)))


def cells_at(grid: FieldPlaces, points: Array) -> NDArray[np.intp]:
    """The number of the cell that holds each point."""
    assert grid.axes
    column, row = (
        np.searchsorted((axis[1:] + axis[:-1]) / 2, at) for axis, at in zip(grid.axes, points.T, strict=True)
    )
    return np.asarray(row * len(grid.axes[0]) + column)


def _scales(correlation: ExponentialCorrelation) -> Array:
    return np.array([correlation.horizontal_scale, correlation.vertical_scale])
