"""Terms of the equilibrium equations that both the solver and the table of slices need.

Each takes one slice in a kernel, or all the slices of a surface as a NumPy record array. Forces are in kN/m.
"""

import numpy as np

from shosa.mechanics.slices.kernels.decorators import shared
from shosa.mechanics.slices.kernels.layout import Slice

# The customary limit, recalled as Whitman & Bailey's (1967), below which a base's normal force is not to be believed.
LEAST_M_ALPHA = 0.2


@shared
def shear_arm(s: Slice) -> float:
    """The lever arm of the shear on the base, in radii, after Fredlund & Krahn (1977). It is 1 on a circle."""
    return s.across * s.sin + s.below * s.cos


@shared
def normal_arm(s: Slice) -> float:
    """The lever arm of the normal force on the base, in radii. It is 0 on a circle."""
    return s.across * s.cos - s.below * s.sin


@shared
def resistance_term(s: Slice, radius: float) -> float:
    """The moment of the resisting forces about the axis, over the radius, as Bishop's method takes it."""
    return sideways_resistance(s) * s.below - s.resistance_moment / radius


@shared
def sideways_resistance(s: Slice) -> float:
    """The resisting forces as Janbu's method takes them."""
    return s.resistance - s.resistance_down * s.sin / s.cos


@shared
def ordinary_resistance(s: Slice, radius: float) -> float:
    """`resistance_term` as Fellenius's method takes it, with the moment of the normal force that the bars cause."""
    moment = s.resistance * s.below - s.resistance_down * s.across - s.resistance_moment / radius
    return moment + normal_arm(s) * s.resistance_normal


@shared
def ordinary_normal(s: Slice, modified: bool) -> float:
    """N′ by Fellenius's method, or by the modified form of the Japanese road guides."""
    if modified:
        # The buoyant weight already stands for all the water around the slice.
        return (s.vertical - s.pore_pressure * s.width) * s.cos - (s.horizontal - s.pond_thrust) * s.sin
    return s.vertical * s.cos - s.horizontal * s.sin - s.pore_pressure * s.length


@shared
def m_alpha_parts(s: Slice, mobilised: float) -> tuple[float, float]:
    """a and b of m_α = a + λ f b, where `mobilised` is 1/F. a alone is Bishop's (1955) m_α."""
    return s.cos + mobilised * s.tan_friction * s.sin, s.sin - mobilised * s.tan_friction * s.cos


@shared
def least_m_alpha(s: Slice, shear_ratio: float) -> float:
    """The floor under a + λ f b, where `shear_ratio` is λ f. It is never above the value without friction."""
    floor: float = np.minimum(LEAST_M_ALPHA * np.sqrt(1 + shear_ratio * shear_ratio), s.cos + shear_ratio * s.sin)
    return floor


@shared
def strength_share(s: Slice, m_alpha: float, floor: float, shear_ratio: float) -> float:
    """η, the share of its strength at which a base has the shear that `floor` gives in place of a lower `m_alpha`."""
    frictionless = s.cos + shear_ratio * s.sin
    return frictionless / (frictionless + floor - m_alpha)


@shared
def carried(
    s: Slice, k: float, mobilised: float, shear_ratio: float, thrust: float, shear: float
) -> tuple[float, float]:
    """E on a slice's upper side, from the `thrust` and `shear` on its lower, and the strength that its loads give.

    `k` is 1/F, `mobilised` is the share of the base's strength that acts, and `shear_ratio` is λ f.
    """
    sin, cos, tan, (a, b) = s.sin, s.cos, s.tan_friction, m_alpha_parts(s, mobilised)
    horizontal, vertical = s.horizontal - k * s.resistance, s.vertical + k * s.resistance_down
    strength = (s.cohesion - s.pore_pressure * tan) * s.length + (vertical * cos - horizontal * sin) * tan
    spare = thrust * a + shear * b + mobilised * strength - horizontal * cos - vertical * sin
    return spare * (1 / (a + shear_ratio * b)), strength


@shared
def moment_left(s: Slice, k: float, x: float, y: float, thrust_rise: float, shear_rise: float) -> float:
    """A slice's part of the moment on the whole mass, about the point from which its base lies at `x` and `y`."""
    return s.moment + k * s.resistance_moment + y * thrust_rise - x * shear_rise
