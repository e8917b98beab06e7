"""The slices of a solved surface, as a checker would tabulate them."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from shosa.mechanics.lines import Array

if TYPE_CHECKING:
    from shosa.mechanics.slices.analysis import Slip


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


def describe(slip: "Slip") -> Slices:
    s, method = slip.records, slip.solved_by
    sin, cos, tan_friction, uplift = s["sin"], s["cos"], s["tan_friction"], s["pore_pressure"] * s["length"]
    mobilised = 1 / max(slip.factor, 1e-12)
    m_alpha = cos + mobilised * tan_friction * sin
    wall = s["resistance"] * s["below"] - s["resistance_moment"] / slip.radius
    thrust = np.zeros(len(s))
    if method in ("fellenius", "modified_fellenius"):
        normal = s["vertical"] * cos - s["horizontal"] * sin - uplift
        if method == "modified_fellenius":
            normal += uplift * sin**2 + s["pond_thrust"] * sin
        resisting, driving = s["resisting"], s["driving"]
    elif method in ("bishop", "janbu") or slip.factor == 0:
        normal = (s["vertical"] - uplift * cos - mobilised * s["cohesion"] * s["length"] * sin) / m_alpha
        wall = s["resistance"] if method == "janbu" else wall
        resisting, driving = s["resisting"] * cos / m_alpha + wall, s["driving"]
    else:
        thrust, wall, tilt = s["thrust"], s["resistance"], slip.interslice_scale * s["shape"]
        m_alpha = (m_alpha + tilt * (sin - mobilised * tan_friction * cos)) / np.hypot(1, tilt)
        sideways = s["horizontal"] - mobilised * wall + np.diff(thrust, prepend=0)
        normal = (s["vertical"] + np.diff(tilt * thrust, prepend=0)) * cos - sideways * sin - uplift
        # Horizontal equilibrium of the whole mass, from which the interslice forces cancel.
        resisting = (s["cohesion"] * s["length"] + normal * tan_friction) * cos + wall
        driving = (normal + uplift) * sin + s["horizontal"]
    x = -slip.direction * s["x"]
    return Slices(
        x=x,
        y=s["y"],
        width=s["width"],
        length=s["length"],
        height=slip.model.ground_level(x) - s["y"],
        inclination=np.degrees(np.arctan2(sin, cos)),
        layer=s["layer"],
        weight=s["weight"],
        vertical=s["vertical"],
        horizontal=s["horizontal"],
        pore_pressure=s["pore_pressure"],
        cohesion=s["cohesion"],
        friction_angle=np.degrees(np.arctan(tan_friction)),
        wall=wall,
        arm=s["across"] * sin + s["below"] * cos,
        offset=s["across"] * cos - s["below"] * sin,
        load_moment=s["moment"] / slip.radius,
        m_alpha=m_alpha,
        normal=normal,
        thrust=thrust,
        resisting=resisting,
        driving=driving,
    )
