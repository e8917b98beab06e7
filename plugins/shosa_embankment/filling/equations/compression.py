"""One-dimensional compression of the cells of a column of ground."""

import math
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from shosa.mechanics.compiling import cached_kernel

Array: TypeAlias = NDArray[np.float64]


class Soil(NamedTuple):
    """By cell. Stresses are effective, in kPa, and strain is per kPa, or per unit of ln σ′ where `logarithmic`.

    Strain follows the slope `virgin` beyond the greatest stress so far, at first `yielding`, and `swelling` below it.
    A measured curve changes the virgin slope by `changes` at each of the logarithms `corners`, by (cell, corner).
    """

    initial: Array
    yielding: Array
    logarithmic: NDArray[np.bool_]
    virgin: Array
    swelling: Array
    corners: Array
    changes: Array


@cached_kernel(error_model="numpy")
def respond(soil: Soil, stress: Array, peak: Array, strain: Array, tangent: Array) -> None:
    """Fill in each cell's `strain`, from an origin of its own, and its `tangent` m_v (1/kPa) at `stress`."""
    for cell in range(stress.size):
        now, top = stress[cell], max(stress[cell], peak[cell])
        slope, back = soil.virgin[cell], soil.swelling[cell]
        if not soil.logarithmic[cell]:
            strain[cell] = slope * top - back * (top - now)
            tangent[cell] = back if now < top else slope
            continue
        level = math.log(top)
        strain[cell] = slope * level
        for corner in range(soil.corners.shape[1]):
            if level > soil.corners[cell, corner]:
                strain[cell] += soil.changes[cell, corner] * (level - soil.corners[cell, corner])
                slope += soil.changes[cell, corner]
        if now < top:
            strain[cell] -= back * math.log(top / now)
            slope = back
        tangent[cell] = slope / now


def strain_under(soil: Soil, added: Array) -> Array:
    """The strain of each cell once it has taken up the stress `added` (kPa)."""
    before, after, tangent = np.empty((3, soil.initial.size))
    respond(soil, soil.initial, soil.yielding, before, tangent)
    respond(soil, soil.initial + added, soil.yielding, after, tangent)
    return np.asarray(after - before)


def per_logarithm(index: Array | float, void_ratio: Array | float) -> Array:
    """C_c, C_r or C_α as strain per unit of the natural logarithm: C/[(1 + e_0) ln 10]."""
    return np.asarray(index / ((1 + void_ratio) * math.log(10)))
