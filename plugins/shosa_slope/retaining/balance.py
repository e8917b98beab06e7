"""The forces on a wall, and what they ask of its base. x runs from the toe towards the backfill, and y up from it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from shosa.checks import Text
from shosa.checks.formula import tan_deg
from shosa_slope.retaining import bearing
from shosa_slope.retaining.bearing import Loading
from shosa_slope.retaining.soil import Soil
from shosa_slope.retaining.wedge import Retained, Wedge, centre_of_pressure, critical_wedge

# In kN/m and kN·m/m. Less than this drives nothing, and gives no safety factor.
_NEGLIGIBLE = 1e-9


class Force(NamedTuple):
    """In kN/m, at (x, y): `vertical` downwards, and `horizontal` away from the backfill."""

    name: Text
    vertical: float
    horizontal: float
    x: float
    y: float


@dataclass(frozen=True, kw_only=True)
class Body:
    """A wall's section. `front_batter` is the run of its front face for each metre of height."""

    height: float
    base_width: float
    front_batter: float
    weight: float
    centroid: tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Base:
    """What a wall stands on. Water levels are heights above the base, and negative below it."""

    friction: float
    adhesion: float = 0.0
    soil: Soil | None = None
    overburden: float = 0.0
    front_water_level: float = 0.0


def trapezium_centroid(height: float, top_width: float, base_width: float, front_batter: float) -> tuple[float, float]:
    """From the toe, in m."""
    y = height * (base_width + 2 * top_width) / (3 * (base_width + top_width))
    # It lies on the line that joins the middles of the base and the top.
    return base_width / 2 + (front_batter * height + (top_width - base_width) / 2) * y / height, y


def eccentricity(base_width: Any, resisting: Any, overturning: Any, vertical: Any) -> Any:
    """e in m, from the middle of the base towards the toe. Moments are about the toe."""
    return base_width / 2 - (resisting - overturning) / vertical


def base_pressure(vertical: Any, base_width: Any, offset: Any) -> Any:
    """The greatest, in kPa, for the size of the eccentricity. Beyond the middle third, the base takes no tension."""
    if float(offset) <= float(base_width) / 6:
        return vertical / base_width * (1 + 6 * offset / base_width)
    return 2 * vertical / (3 * (base_width / 2 - offset))


def base_shear(friction: Any, vertical: Any, adhesion: Any, width: Any) -> Any:
    """The resistance to sliding, in kN/m, with adhesion over the effective width only."""
    return friction * vertical + adhesion * width if float(adhesion) else friction * vertical


@dataclass(frozen=True)
class Balance:
    """A wall under one arrangement of its loads. The thrust acts `at_third` of the height, or else at its centre."""

    body: Body
    base: Base
    retained: Retained
    at_third: bool = True

    @cached_property
    def wedge(self) -> Wedge:
        return critical_wedge(self.retained)

    @cached_property
    def thrust_height(self) -> float:
        return self.body.height / 3 if self.at_third else centre_of_pressure(self.retained)

    @cached_property
    def forces(self) -> tuple[Force, ...]:
        body, retained = self.body, self.retained
        lean, thrust = math.radians(retained.back_angle + retained.wall_friction), self.wedge.thrust
        return (
            Force(Text("Weight of the wall"), body.weight, retained.seismic_coefficient * body.weight, *body.centroid),
            Force(
                Text("Earth thrust"),
                thrust * math.sin(lean),
                thrust * math.cos(lean),
                *self._on_back(self.thrust_height),
            ),
            *self._water(),
        )

    def _on_back(self, y: float) -> tuple[float, float]:
        return self.body.base_width - y * tan_deg(self.retained.back_angle), y

    def _water(self) -> Iterator[Force]:
        body, retained = self.body, self.retained
        behind, ahead = max(retained.water_level, 0.0), max(self.base.front_water_level, 0.0)
        weight, batter = retained.water_unit_weight, body.front_batter
        if behind:
            push = weight * behind**2 / 2
            yield Force(Text("Water behind"), push * tan_deg(retained.back_angle), push, *self._on_back(behind / 3))
        if ahead:
            push = weight * ahead**2 / 2
            yield Force(Text("Water in front"), push * batter, -push, batter * ahead / 3, ahead / 3)
        if ahead and retained.seismic_coefficient:
            suction = 7 / 12 * retained.seismic_coefficient * weight * ahead**2
            yield Force(Text("Dynamic water pressure"), 0.0, suction, 0.4 * batter * ahead, 0.4 * ahead)
        if both := behind + ahead:
            arm = body.base_width * (both + behind) / (3 * both)
            yield Force(Text("Uplift on the base"), -weight * both * body.base_width / 2, 0.0, arm, 0.0)

    @property
    def vertical(self) -> float:
        return math.fsum(force.vertical for force in self.forces)

    @property
    def horizontal(self) -> float:
        return math.fsum(force.horizontal for force in self.forces)

    @property
    def moments(self) -> tuple[float, float]:
        """The sums of those that resist, and of those that overturn."""
        parts = [moments_of(force) for force in self.forces]
        return math.fsum(part[0] for part in parts), math.fsum(part[1] for part in parts)

    @property
    def eccentricity(self) -> float | None:
        """None for a wall that floats."""
        return eccentricity(self.body.base_width, *self.moments, self.vertical) if self.vertical > 0 else None

    @property
    def width(self) -> float:
        """B′, which is 0 unless the resultant presses on the base."""
        offset = self.eccentricity
        return 0.0 if offset is None else max(float(bearing.effective_width(self.body.base_width, abs(offset))), 0.0)

    @property
    def loading(self) -> Loading:
        return Loading(self.vertical, abs(self.horizontal), self.width, self.base.overburden)

    @property
    def greatest_pressure(self) -> float | None:
        return base_pressure(self.vertical, self.body.base_width, abs(self.eccentricity or 0)) if self.width else None

    @property
    def overturning_factor(self) -> float | None:
        """None where nothing overturns."""
        resisting, overturning = self.moments
        return resisting / overturning if overturning > _NEGLIGIBLE else None

    @property
    def sliding_factor(self) -> float | None:
        """On the base, or in the soil just under it. None where nothing pushes."""
        if (push := abs(self.horizontal)) <= _NEGLIGIBLE:
            return None
        base, vertical = self.base, max(self.vertical, 0.0)
        shears = [base_shear(base.friction, vertical, base.adhesion, self.width)]
        if base.soil is not None:
            shears.append(base_shear(tan_deg(base.soil.friction_angle), vertical, base.soil.cohesion, self.width))
        return float(min(shears)) / push

    @property
    def bearing_factor(self) -> float | None:
        """None without the soil under the base."""
        if self.base.soil is None:
            return None
        return float(bearing.capacity(self.base.soil, self.loading)) * self.width / self.vertical if self.width else 0.0


def moments_of(force: Force) -> tuple[float, float]:
    """About the toe, in kN·m/m: that of the components which resist, and that of those which overturn."""
    parts = force.vertical * force.x, -force.horizontal * force.y
    return sum(max(part, 0.0) for part in parts), sum(max(-part, 0.0) for part in parts)
