"""The active thrust on a wall's back, by the trial wedge. Angles are in degrees, and forces in kN/m."""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from shosa.checks import OutOfScope, Text
from shosa.checks.formula import cos_deg, sin_deg, tan_deg
from shosa.mechanics.lines import level
from shosa_slope.arrays import Floats
from shosa_slope.retaining.soil import Soil

# In heights of the wall. A wedge that is still growing at this length has no greatest thrust.
FARTHEST = 1000.0
_REACHES = np.geomspace(1e-4, FARTHEST, 280)
_CRACKS = np.linspace(0, 0.99, 34)
_ZOOMS, _ZOOM_POINTS = 6, 17
_SIMPSON = np.array([1, 4, 2, 4, 2, 4, 2, 4, 1]) / 24


class Surcharge(NamedTuple):
    """A pressure on the backfill between two distances from the heel."""

    start: float
    end: float
    pressure: float
    variable: bool


@dataclass(frozen=True, kw_only=True)
class Retained:
    """What a wall holds back. x runs from the heel into the soil, and y up from the heel.

    `surface` starts at the top of the wall's back, and runs on level beyond its end. With `wet_crack`, rain fills the
    crack of a soil with cohesion.
    """

    soil: Soil
    surface: tuple[tuple[float, float], ...]
    wall_friction: float
    surcharges: tuple[Surcharge, ...] = ()
    water_level: float = 0.0
    water_unit_weight: float = 9.81
    seismic_coefficient: float = 0.0
    wet_crack: bool = False

    @property
    def height(self) -> float:
        return self.surface[0][1]

    @property
    def back_angle(self) -> float:
        """α, from the vertical. It is positive where soil lies over the back."""
        return math.degrees(math.atan2(-self.surface[0][0], self.height)) + 0.0

    def above(self, rise: float) -> "Retained":
        """What bears on the back above this height."""
        shift = self.surface[0][0] * rise / self.height
        return replace(
            self,
            surface=tuple((x - shift, y - rise) for x, y in self.surface),
            surcharges=tuple(load._replace(start=load.start - shift, end=load.end - shift) for load in self.surcharges),
            water_level=self.water_level - rise,
        )


class Wedge(NamedTuple):
    """One wedge, or arrays of them. Its plane rises from the heel to (`reach`, `rise`), where any crack ends."""

    reach: Any
    rise: Any
    angle: Any
    area: Any
    submerged_area: Any
    surcharge: Any
    thrust: Any


def wedge_weight(soil: Soil, area: Any, submerged_area: Any = None, surcharge: Any = None) -> Any:
    """W, with the surcharge on the wedge."""
    weight = soil.unit_weight * area
    if submerged_area is not None and soil.saturated_unit_weight is not None:
        weight = weight + (soil.saturated_unit_weight - soil.unit_weight) * submerged_area
    return weight if surcharge is None else weight + surcharge


def effective_weight(weight: Any, water_unit_weight: Any, submerged_area: Any) -> Any:
    """W′, less the buoyancy."""
    return weight - water_unit_weight * submerged_area


class WedgeForces(NamedTuple):
    """W′, the inertia k_h W or the push of water in the crack, and c l on the plane. None leaves a term out."""

    weight: Any
    inertia: Any = None
    cohesion: Any = None


def wedge_thrust(forces: WedgeForces, angle: Any, friction_angle: Any, back_angle: Any, wall_friction: Any) -> Any:
    """P from the polygon of forces. Dry and without cohesion it is W sec θ sin(ω − φ + θ)/cos(ω − φ − α − δ)."""
    driving = forces.weight * sin_deg(angle - friction_angle)
    if forces.inertia is not None:
        driving = driving + forces.inertia * cos_deg(angle - friction_angle)
    if forces.cohesion is not None:
        driving = driving - forces.cohesion * cos_deg(friction_angle)
    return driving / cos_deg(angle - friction_angle - back_angle - wall_friction)


def wedges(retained: Retained, reach: Floats, crack: Floats | float) -> Wedge:
    """Those that end at each `reach`, under a vertical crack through the share `crack` of the soil above the heel."""
    soil, surface = retained.soil, np.array(retained.surface)
    (start, height), top = surface[0], level(surface, reach)
    corner = np.maximum(np.searchsorted(surface[:, 0], reach, side="right") - 1, 0)
    to_corner = np.concatenate([[0], np.cumsum(np.diff(surface[:, 0]) * (surface[1:, 1] + surface[:-1, 1]) / 2)])
    under_surface = to_corner[corner] + (reach - surface[corner, 0]) * (surface[corner, 1] + top) / 2
    rise = np.maximum(top * (1 - crack), 1e-12)
    area = under_surface + (start * height - reach * rise) / 2

    water = min(max(retained.water_level, 0.0), height)
    beyond_heel = reach * np.where(rise > water, water**2 / (2 * rise), water - rise / 2)
    submerged = np.clip(beyond_heel - start / height * water**2 / 2, 0, np.maximum(area, 0))
    surcharge = np.zeros_like(area)
    for load in retained.surcharges:
        surcharge += load.pressure * np.maximum(np.minimum(reach, load.end) - max(start, load.start), 0)

    angle, weight = np.degrees(np.arctan2(rise, reach)), wedge_weight(soil, area, submerged, surcharge)
    forces = WedgeForces(
        effective_weight(weight, retained.water_unit_weight, submerged),
        retained.seismic_coefficient * weight + water_in_crack(retained, reach, rise),
        soil.cohesion * np.hypot(reach, rise),
    )
    thrust = wedge_thrust(forces, angle, soil.friction_angle, retained.back_angle, retained.wall_friction)
    closes = angle - soil.friction_angle - retained.back_angle - retained.wall_friction > -90
    thrust = np.where(closes & (top > 0) & (area > 0), thrust, -np.inf)
    return Wedge(reach + 0 * area, rise, angle, area, submerged, surcharge, thrust)


def water_in_crack(retained: Retained, reach: Any, rise: Any) -> Any:
    """Its push beyond that of the ground water. It reaches no deeper than Rankine's tension, 2c tan(45° + φ/2)/γ."""
    if not retained.wet_crack:
        return 0.0
    soil, top = retained.soil, level(np.array(retained.surface), reach)
    depth = np.minimum(top - rise, 2 * soil.cohesion * tan_deg(45 + soil.friction_angle / 2) / soil.unit_weight)
    submerged = np.clip(retained.water_level - (top - depth), 0, depth)
    return retained.water_unit_weight * (depth**2 - submerged**2) / 2


def trial_reaches(retained: Retained) -> Floats:
    """Where the first wedges end: at every scale, and at each corner of the surface and edge of a load."""
    nearest = max(retained.surface[0][0], 0.0)
    spread = nearest + retained.height * _REACHES
    edges = np.array([x for x, _ in retained.surface] + [x for load in retained.surcharges for x in load[:2]])
    return np.union1d(spread, edges[(edges > spread[0]) & (edges < spread[-1])])


def critical_wedge(retained: Retained) -> Wedge:
    """That with the greatest thrust, which is 0 if the soil stands by itself. Raises OutOfScope if there is none."""
    if retained.back_angle + retained.wall_friction + math.degrees(math.atan(retained.seismic_coefficient)) >= 90:
        raise OutOfScope(Text("The back is too flat for a wedge to slide on it: $α$ + $δ$ + $θ$ reaches 90°."))
    reaches, cracks = trial_reaches(retained), _CRACKS if retained.soil.cohesion else np.zeros(1)
    for zoom in range(_ZOOMS):
        tried = wedges(retained, reaches[:, None], cracks)
        row, column = np.unravel_index(np.argmax(tried.thrust), tried.thrust.shape)
        if zoom == 0 and row == reaches.size - 1 and tried.thrust[row, column] > 0:
            raise OutOfScope(
                Text(
                    "The backfill cannot stand at its own slope, so the thrust grows without limit. "
                    "Give the height at which it levels off, or check it with slope.stability."
                )
            )
        reaches, cracks = _about(reaches, int(row)), _about(cracks, int(column))
    best = Wedge(*(float(values[row, column]) for values in tried))
    return best._replace(thrust=max(best.thrust, 0.0))


def _about(values: Floats, index: int) -> Floats:
    low, high = values[max(index - 2, 0)], values[min(index + 2, values.size - 1)]
    return np.union1d(np.linspace(low, high, _ZOOM_POINTS), values[index : index + 1]) if low < high else values


def centre_of_pressure(retained: Retained) -> float:
    """The thrust's height above the heel in m, and at least H/3. What an earthquake adds acts at mid-height.

    The moment about the heel is the integral of the thrust on the part of the back above each level.
    """
    height, static = retained.height, replace(retained, seismic_coefficient=0.0)
    whole = critical_wedge(retained).thrust
    if not whole:
        return height / 3
    thrusts = [
        critical_wedge(static.above(rise)).thrust for rise in np.linspace(0, height, _SIMPSON.size)[:-1].tolist()
    ]
    moment = height * float(_SIMPSON[:-1] @ thrusts) + (whole - thrusts[0]) * height / 2
    return max(moment / whole, height / 3)


def usual_wall_friction(friction_angle: Any, *, earthquake: bool) -> Any:
    """δ between soil and concrete in the Japanese road guideline, read second-hand."""
    return friction_angle / 2 if earthquake else 2 * friction_angle / 3
