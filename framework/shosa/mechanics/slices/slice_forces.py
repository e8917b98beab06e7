"""The slices of a solved surface, as a checker would tabulate them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from shosa.mechanics.lines import Array
from shosa.mechanics.slices.kernels import terms
from shosa.mechanics.slices.kernels.layout import Records, Slice
from shosa.mechanics.slices.model import Method


class Solution(NamedTuple):
    """F and λ by one method, with moments divided by `radius`."""

    method: Method
    factor: float
    interslice_scale: float
    radius: float


@dataclass(frozen=True, eq=False)
class Slices:
    """From the exit to the entry, in m, kN/m, kPa and degrees. x and y are the middle of each base.

    `vertical` is the weight with all that rests on the slice, and `horizontal` is positive with the sliding.
    `arm` and `offset` are the lever arms of the shear and normal forces, and `load_moment` the moment of the loads
    about the base, all over the radius. `thrust` acts on the upper side. F is Σ `resisting` / Σ `driving`.
    """

    x: Array
    y: Array
    width: Array
    length: Array
    height: Array
    inclination: Array
    layer: NDArray[np.int64]
    weight: Array
    vertical: Array
    horizontal: Array
    pore_pressure: Array
    cohesion: Array
    friction_angle: Array
    wall: Array
    arm: Array
    offset: Array
    load_moment: Array
    m_alpha: Array
    normal: Array
    thrust: Array
    resisting: Array
    driving: Array


def describe(
    records: Records[Slice], solution: Solution, direction: int, ground_level: Callable[[Array], Array]
) -> Slices:
    """The slices that a kernel has just solved."""
    s: Any = np.asarray(records).view(np.recarray)
    x = -direction * s.x
    return Slices(
        x=x,
        y=s.y,
        width=s.width,
        length=s.length,
        height=ground_level(x) - s.y,
        inclination=np.degrees(np.arctan2(s.sin, s.cos)),
        layer=s.layer,
        weight=s.weight,
        vertical=s.vertical,
        horizontal=s.horizontal,
        pore_pressure=s.pore_pressure,
        cohesion=s.cohesion,
        friction_angle=np.degrees(np.arctan(s.tan_friction)),
        arm=np.asarray(terms.shear_arm(s)),
        offset=np.asarray(terms.normal_arm(s)),
        load_moment=s.moment / solution.radius,
        **_forces(s, solution),
    )


def _forces(s: Any, solution: Solution) -> dict[str, Any]:
    """The columns that depend on the method. They follow from each slice's own equilibrium at the F that was found."""
    method, mobilised = solution.method, 1 / max(solution.factor, 1e-12)
    uplift, thrust = s.pore_pressure * s.length, np.zeros(len(s))
    m_alpha, per_shear = terms.m_alpha_parts(s, mobilised)
    wall = terms.resistance_term(s, solution.radius)
    if method in ("fellenius", "modified_fellenius"):
        normal = terms.ordinary_normal(s, method == "modified_fellenius")
        resisting, driving = s.resisting, s.driving
    elif method in ("bishop", "janbu") or solution.factor == 0:
        normal = (s.vertical - uplift * s.cos - mobilised * s.cohesion * s.length * s.sin) / m_alpha
        wall = s.resistance if method == "janbu" else wall
        resisting, driving = s.capacity * s.cos / m_alpha + wall, s.driving
    else:
        thrust, wall, shear_ratio = s.thrust, s.resistance, solution.interslice_scale * s["shape"]
        m_alpha = (m_alpha + shear_ratio * per_shear) / np.hypot(1, shear_ratio)
        sideways = s.horizontal - mobilised * wall + np.diff(thrust, prepend=0)
        normal = (s.vertical + np.diff(shear_ratio * thrust, prepend=0)) * s.cos - sideways * s.sin - uplift
        # Horizontal equilibrium of the whole mass, from which the interslice forces cancel.
        resisting = (s.cohesion * s.length + normal * s.tan_friction) * s.cos + wall
        driving = (normal + uplift) * s.sin + s.horizontal
    columns = {"wall": wall, "m_alpha": m_alpha, "normal": normal, "thrust": thrust}
    return columns | {"resisting": resisting, "driving": driving}
