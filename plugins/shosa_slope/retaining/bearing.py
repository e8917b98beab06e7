"""The bearing resistance of a strip, after EN 1997-1, Annex D. Stresses are in kPa, and forces in kN/m."""

from typing import Any, NamedTuple

import numpy as np

from shosa.checks import Expression
from shosa.checks.formula import PI, exp, sqrt, tan_deg
from shosa_slope.retaining.soil import Soil, drained_share, not_negative

# In degrees. Keeps cot φ finite where the drained formula has no share anyway.
LEAST_FRICTION = 1e-3
_TINY = 1e-12


class Loading(NamedTuple):
    """V and H on the effective width B′, with the effective overburden q′ beside it."""

    vertical: Any
    horizontal: Any
    width: Any
    overburden: Any


class Terms(NamedTuple):
    """One factor for each term of the drained formula."""

    cohesion: Any
    overburden: Any
    weight: Any


def _pi(like: Any) -> Any:
    return PI if isinstance(like, Expression) else np.pi


def effective_width(base_width: Any, eccentricity: Any) -> Any:
    """B′ in m, for the size of the eccentricity."""
    return base_width - 2 * eccentricity


def undrained_inclination(strength: Any, loading: Loading) -> Any:
    """i_c. It holds while H is at most B′ c_u."""
    return (1 + sqrt(not_negative(1 - loading.horizontal / (loading.width * strength)))) / 2


def undrained_capacity(strength: Any, inclination: Any, overburden: Any) -> Any:
    """R/A′ without friction."""
    return (_pi(strength) + 2) * strength * inclination + overburden


def overburden_factor(friction_angle: Any) -> Any:
    """N_q."""
    return exp(_pi(friction_angle) * tan_deg(friction_angle)) * tan_deg(45 + friction_angle / 2) ** 2


def cohesion_factor(n_q: Any, friction_angle: Any) -> Any:
    """N_c."""
    return (n_q - 1) / tan_deg(friction_angle)


def weight_factor(n_q: Any, friction_angle: Any) -> Any:
    """N_γ, for a rough base."""
    return 2 * (n_q - 1) * tan_deg(friction_angle)


def inclination_base(soil: Soil, loading: Loading) -> Any:
    """The bracket whose square is i_q and whose cube is i_γ."""
    holding = loading.vertical + loading.width * soil.cohesion / tan_deg(soil.friction_angle)
    return not_negative(1 - loading.horizontal / holding)


def cohesion_inclination(i_q: Any, n_c: Any, friction_angle: Any) -> Any:
    """i_c with friction. It may be negative."""
    return i_q - (1 - i_q) / (n_c * tan_deg(friction_angle))


def drained_capacity(soil: Soil, loading: Loading, factors: Terms, inclinations: Terms) -> Any:
    """R/A′ with friction. The soil's unit weight is the effective one."""
    return not_negative(
        soil.cohesion * factors.cohesion * inclinations.cohesion
        + loading.overburden * factors.overburden * inclinations.overburden
        + soil.unit_weight * loading.width * factors.weight * inclinations.weight / 2
    )


def blended(undrained: Any, drained: Any, share: Any) -> Any:
    """Between the two formulas, for a friction angle under 5°."""
    return (1 - share) * undrained + share * drained


def capacity(soil: Soil, loading: Loading) -> Any:
    """R/A′ for numbers or arrays of samples, where V and B′ are above 0."""
    strength = np.maximum(soil.cohesion, _TINY)
    undrained = undrained_capacity(strength, undrained_inclination(strength, loading), loading.overburden)
    angle = np.maximum(soil.friction_angle, LEAST_FRICTION)
    soil = Soil(soil.cohesion, angle, soil.unit_weight)
    n_q, base = overburden_factor(angle), inclination_base(soil, loading)
    factors = Terms(cohesion_factor(n_q, angle), n_q, weight_factor(n_q, angle))
    inclinations = Terms(cohesion_inclination(base**2, factors.cohesion, angle), base**2, base**3)
    share = np.where(angle > LEAST_FRICTION, drained_share(angle), 0.0)
    return blended(undrained, drained_capacity(soil, loading, factors, inclinations), share)


def effective_overburden(soil: Soil, water_unit_weight: Any, embedment: float, water_level: float) -> Any:
    """q′ beside a base that is `embedment` deep, with water `water_level` above it."""
    wet = min(max(water_level, 0.0), embedment)
    return soil.unit_weight * (embedment - wet) + not_negative(soil.weight_under_water - water_unit_weight) * wet


def weight_below(soil: Soil, water_unit_weight: float, base_width: float, water_level: float) -> Any:
    """γ′ in kN/m³: buoyant with water at the base, and linear up to the bulk weight with it one width below."""
    wet = min(max(1 + water_level / base_width, 0.0), 1.0)
    return (1 - wet) * soil.unit_weight + wet * not_negative(soil.weight_under_water - water_unit_weight)
