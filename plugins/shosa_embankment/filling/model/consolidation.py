"""The degree of consolidation at each depth. Every use of U goes through `degrees`."""

from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from shosa_embankment.filling.equations import consolidation as equations
from shosa_embankment.filling.inputs.fill import FillingInputs

Array: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True)
class Stratum:
    """Undrained layers in contact, whose water leaves only at the faces of the whole.

    `path` is H_d in m, and `equivalent_path` that of a uniform soil with c_v = `coefficient` (m²/day).
    `positions` are z/H_d in that soil at the `depths` (m) of the layers' faces.
    """

    layers: range
    depths: tuple[float, ...]
    positions: tuple[float, ...]
    path: float
    equivalent_path: float
    coefficient: float

    def position(self, depth: ArrayLike) -> Array:
        """z/H_d at `depth`."""
        return np.asarray(np.interp(np.asarray(depth, dtype=float), self.depths, self.positions))

    def time_factor(self, age: ArrayLike) -> Array:
        """T_v of a load that is `age` days old."""
        return np.asarray(equations.time_factor(self.coefficient, np.asarray(age), self.equivalent_path))


class Degrees(NamedTuple):
    """U by (load, depth): `under` the fill, where any drains act, and `beside` it."""

    under: Array
    beside: Array


def strata(inputs: FillingInputs) -> list[Stratum]:
    """Those that gain strength, and whose drainage is known."""
    runs = groupby(range(len(inputs.layers)), key=lambda index: inputs.layers[index].undrained_strength is not None)
    return [
        _stratum(inputs, range(run[0], run[-1] + 1))
        for run in (list(indices) for _, indices in runs)
        if any(inputs.layers[index].gains and (inputs.drained or inputs.layers[index].drainage_path) for index in run)
    ]


def without_drainage(inputs: FillingInputs) -> list[str]:
    """The names of the layers that gain strength, but whose drainage is not known."""
    known = {index for stratum in strata(inputs) for index in stratum.layers}
    return [layer.name for index, layer in enumerate(inputs.layers) if layer.gains and index not in known]


def degrees(inputs: FillingInputs, layer: int, progress: Array, depth: ArrayLike) -> Degrees:
    """U in one layer at `depth` (m). `progress` is each load's age in days, or the degree given for it."""
    stratum = next((item for item in strata(inputs) if layer in item.layers), None)
    by_load = (-1, *[1] * np.ndim(depth))
    if stratum is None:
        given = progress if inputs.degrees_given else 0 * progress
        uniform = given.reshape(by_load) * np.ones(np.shape(depth))
        return Degrees(uniform, uniform)
    factors = (
        _given_factors(inputs, stratum, layer, progress) if inputs.degrees_given else stratum.time_factor(progress)
    )
    vertical = equations.terzaghi_degree(factors.reshape(by_load), stratum.position(depth))
    radial = radial_progress(inputs, layer, progress)
    return Degrees(
        vertical if radial is None else equations.combined_degree(vertical, radial[1].reshape(by_load)), vertical
    )


def profile(inputs: FillingInputs, layer: int, progress: Array) -> Array:
    """U under the fill by (load, depth), at even steps through one layer."""
    return degrees(
        inputs, layer, progress, inputs.depths[layer] + inputs.layers[layer].thickness * equations.MIDDLES
    ).under


def radial_progress(inputs: FillingInputs, index: int, age: ArrayLike) -> tuple[Array, Array] | None:
    """T_h and U_h of a layer after `age` days. None where no drains reach it."""
    layer, drains = inputs.layers[index], inputs.drains
    if drains is None or not equations.drains_reach(inputs.depths[index] + layer.thickness / 2, drains.depth):
        return None
    served = equations.influence_diameter(drains.spacing, drains.pattern)
    coefficient = layer.horizontal_consolidation_coefficient or layer.consolidation_coefficient or 0.0
    factor = equations.time_factor(coefficient, np.asarray(age), served)
    return factor, equations.barron_degree(factor, served / drains.diameter)


def _stratum(inputs: FillingInputs, indices: range) -> Stratum:
    layers, depths = [inputs.layers[index] for index in indices], inputs.depths[indices.start : indices.stop + 1]
    top = indices.start > 0 or inputs.drained != "bottom"
    bottom = indices.stop < len(inputs.layers) or inputs.drained != "top"
    thickness = depths[-1] - depths[0]
    path = equations.drainage_path(thickness, top + bottom, (item.drainage_path or 0 for item in layers))
    # A layer with no c_v of its own drains as slowly as the slowest.
    slowest = min((item.consolidation_coefficient for item in layers if item.consolidation_coefficient), default=1.0)
    equivalent = [
        equations.equivalent_thickness(item.thickness, item.consolidation_coefficient or slowest, slowest)
        for item in layers
    ]
    down = np.cumsum([0, *equivalent])
    equivalent_path = float(down[-1]) * path / thickness
    positions = np.minimum((down if top else down[-1] - down) / equivalent_path, 2)
    return Stratum(indices, tuple(depths), tuple(positions.tolist()), path, equivalent_path, slowest)


def _given_factors(inputs: FillingInputs, stratum: Stratum, layer: int, given: Array) -> Array:
    """One degree for a stage is the average of the stratum's layers that gain; one for each layer, of that layer."""
    by_layer = any(len(stage.degree_of_consolidation or ()) > 1 for stage in inputs.stages)
    over = [layer] if by_layer else [index for index in stratum.layers if inputs.layers[index].gains]
    start, end = stratum.position([inputs.depths[over[0]], inputs.depths[over[-1] + 1]])
    return np.array([equations.factor_for_mean(degree, start, end) for degree in given])
