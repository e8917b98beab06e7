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
    `strength_share` is below 1 on a base whose `m_alpha` was raised to its floor. `hold` is the force with which
    passive bars press down, or by Fellenius's methods press on the base, before it is divided by F.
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
    strength_share: Array
    hold: Array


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
        weight=s.overburden * s.width,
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
    rigorous = method in ("spencer", "morgenstern_price") and solution.factor != 0
    shear_ratio: Any = solution.interslice_scale * s["shape"] if rigorous else 0.0
    m_alpha, share = _m_alpha_and_share(s, mobilised, shear_ratio)
    uplift, thrust = s.pore_pressure * s.length, np.zeros(len(s))
    hold, vertical = s.resistance_down, s.vertical + mobilised * s.resistance_down
    if method in ("fellenius", "modified_fellenius"):
        wall, hold = terms.ordinary_resistance(s, solution.radius), s.resistance_normal
        normal, share = terms.ordinary_normal(s, method == "modified_fellenius"), np.ones(len(s))
        resisting, driving = s.resisting + mobilised * s.gain, s.driving
    elif rigorous:
        wall, thrust = s.resistance, s.thrust
        sideways = s.horizontal - mobilised * wall + np.diff(thrust, prepend=0)
        normal = (vertical + np.diff(shear_ratio * thrust, prepend=0)) * s.cos - sideways * s.sin - uplift
        # Horizontal equilibrium of the whole mass, from which the interslice forces cancel.
        resisting = share * (s.cohesion * s.length + normal * s.tan_friction) * s.cos + wall
        driving = (normal + uplift) * s.sin + s.horizontal
    else:
        wall = terms.sideways_resistance(s) if method == "janbu" else terms.resistance_term(s, solution.radius)
        normal = vertical - uplift * s.cos - mobilised * share * s.cohesion * s.length * s.sin
        normal /= terms.m_alpha_parts(s, mobilised * share)[0]
        resisting, driving = (s.capacity + mobilised * s.gain) * s.cos / m_alpha + wall, s.driving
    columns = {"wall": wall, "m_alpha": m_alpha, "strength_share": share, "normal": normal, "thrust": thrust}
    return columns | {"resisting": resisting, "driving": driving, "hold": hold}


def _m_alpha_and_share(s: Any, mobilised: float, shear_ratio: Any) -> tuple[Array, Any]:
    """m_α, raised to its floor where it is lower, and η."""
    a, b = terms.m_alpha_parts(s, mobilised)
    free = a + shear_ratio * b
    m_alpha: Any = np.maximum(free, terms.least_m_alpha(s, shear_ratio))
    return m_alpha / np.hypot(1, shear_ratio), np.where(
        m_alpha > free, terms.strength_share(s, free, m_alpha, shear_ratio), 1.0
    )
