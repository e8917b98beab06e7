"""The walls and the soil between them as one block, per metre along the fill.

Every soil strength is divided by the safety factor first, as in FHWA's procedure. Levers run from the block's toe.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from shosa.checks.formula import atan_deg, maximum, minimum, tan_deg
from shosa_cement_ground.columns.equations.ground import Stratum


class Force(NamedTuple):
    """In kN/m, with its moment in kN·m/m."""

    size: float
    moment: float


def mobilised_angle(angle: Any, factor: Any) -> Any:
    """φ_m (°)."""
    return atan_deg(tan_deg(angle) / factor)


def active_coefficient(angle: Any) -> Any:
    """Rankine's K_a. K_p is its inverse."""
    return tan_deg(45 - angle / 2) ** 2


def _trapezoids(points: Sequence[tuple[float, float]]) -> Force:
    """The area under a polyline of (lever, pressure), and its moment about the lever 0."""
    size = moment = 0.0
    for (start, first), (end, last) in pairwise(points):
        length = abs(end - start)
        size += length * (first + last) / 2
        moment += length * (first * (2 * start + end) + last * (start + 2 * end)) / 6
    return Force(size, moment)


@dataclass(frozen=True)
class Block:
    """A block `width` wide, whose outer face is under the toe of a fill. `slope_width` is that of the side slope."""

    width: float
    factor: float
    fill_height: float
    fill_unit_weight: float
    fill_friction_angle: float
    slope_width: float
    surcharge: float
    strata: tuple[Stratum, ...]

    @property
    def fill_pressure(self) -> float:
        return self.fill_unit_weight * self.fill_height

    @property
    def crest_load(self) -> float:
        """The surcharge (kN/m) on the part of the crest that lies over the block. It never holds the block down."""
        return self.surcharge * max(0, self.width - self.slope_width)

    def above(self, depth: float) -> list[Stratum]:
        """The strata down to `depth`, which is a boundary between two."""
        return [stratum for stratum in self.strata if (stratum.top + stratum.bottom) / 2 < depth]

    def fill_thrust(self, depth: float) -> Force:
        """Rankine's, of the whole height even where the block ends under the slope. Its moment is about `depth`."""
        ratio = active_coefficient(mobilised_angle(self.fill_friction_angle, self.factor))
        crest, base = ratio * self.surcharge, ratio * (self.surcharge + self.fill_pressure)
        return _trapezoids([(depth + self.fill_height, crest), (depth, base)])

    def active_pressures(self, stratum: Stratum) -> list[tuple[float, float]]:
        """(depth, total pressure) on the inner face. It is never less than the water's."""
        ends, load = (stratum.top, stratum.bottom), self.fill_pressure + self.surcharge
        stresses, layer = [stratum.effective_stress(depth) + load for depth in ends], stratum.layer
        if layer.undrained_strength is None:
            ratio = active_coefficient(mobilised_angle(layer.friction_angle, self.factor))
            first, last = (ratio * stress for stress in stresses)
        else:
            first, last = (stress - 2 * layer.undrained_strength / self.factor for stress in stresses)
        crack = [(stratum.top + stratum.thickness * first / (first - last), 0.0)] if first * last < 0 else []
        points = [(stratum.top, first), *crack, (stratum.bottom, last)]
        return [(depth, max(0, soil) + stratum.pore_pressure(depth)) for depth, soil in points]

    def passive_pressures(self, stratum: Stratum) -> list[tuple[float, float]]:
        """(depth, total pressure) on the outer face."""
        ends, layer = (stratum.top, stratum.bottom), stratum.layer
        if layer.undrained_strength is not None:
            return [(depth, stratum.stress(depth) + 2 * layer.undrained_strength / self.factor) for depth in ends]
        ratio = active_coefficient(mobilised_angle(layer.friction_angle, self.factor))
        return [(depth, stratum.effective_stress(depth) / ratio + stratum.pore_pressure(depth)) for depth in ends]

    def active(self, depth: float) -> Force:
        """P_a of the fill and the ground down to `depth`, and its moment about that depth."""
        points = [(depth - z, p) for stratum in self.above(depth) for z, p in self.active_pressures(stratum)]
        ground, fill = _trapezoids(points), self.fill_thrust(depth)
        return Force(ground.size + fill.size, ground.moment + fill.moment)

    def passive(self, depth: float) -> Force:
        """P_p down to `depth`, and its moment about that depth."""
        return _trapezoids([(depth - z, p) for part in self.above(depth) for z, p in self.passive_pressures(part)])

    def side_shear(self, depth: float) -> float:
        """V (kN/m), down on the inner face and up on the outer. Only undrained layers give any."""
        return sum((part.layer.undrained_strength or 0) * part.thickness for part in self.above(depth)) / self.factor

    def weight(self, depth: float) -> Force:
        """W of the block down to `depth` and the fill on it, and its moment about the toe."""
        ground, shoulder = self.above(depth)[-1].stress(depth), min(self.width, self.slope_width)
        greatest = ground + self.fill_pressure * shoulder / self.slope_width
        return _trapezoids([(0, ground), (shoulder, greatest), (self.width, greatest)])

    def uplift(self, depth: float) -> float:
        """U (kN/m)."""
        return self.above(depth)[-1].pore_pressure(depth) * self.width

    def base_shear(self, stratum: Stratum, depth: float) -> float:
        """R (kN/m): the resistance to sliding on a level plane at `depth`, in this stratum."""
        layer = stratum.layer
        if layer.undrained_strength is not None:
            return layer.undrained_strength / self.factor * self.width
        friction: float = tan_deg(mobilised_angle(layer.friction_angle, self.factor))
        return (self.weight(depth).size - self.uplift(depth)) * friction


class Plane(NamedTuple):
    """The forces (kN/m) on the block, with any ground under it, as it slides at `depth` in the layer `number`."""

    number: int
    depth: float
    active: float
    passive: float
    shear: float

    @property
    def utilisation(self) -> float:
        return self.active / (self.passive + self.shear)


def sliding_planes(block: Block) -> list[Plane]:
    """The top and the bottom of each stratum below the tips, since a thin firm layer may lie on a soft one."""
    planes = (
        Plane(part.number, depth, block.active(depth).size, block.passive(depth).size, block.base_shear(part, depth))
        for part in block.strata
        if not part.treated
        for depth in (part.top, part.bottom)
    )
    return list(dict.fromkeys(planes))


def resisting_moment(passive: Any, weight: Any, side_shear: Any, uplift: Any, width: Any) -> Any:
    """About the toe, in kN·m/m. `passive` and `weight` are moments; the other two are forces."""
    return passive + weight + side_shear * width - uplift * width / 2


def resultant_lever(resisting: Any, overturning: Any, normal: Any, width: Any) -> Any:
    """x_N (m). One behind the middle means only that the resistance is not all needed."""
    return minimum((resisting - overturning) / normal, width / 2)


def needed_side_shear(side_shear: Any, resisting: Any, overturning: Any, normal: Any, width: Any) -> Any:
    """No more of V_s (kN/m) than brings the resultant to the middle, or stronger soil would strain the walls more."""
    return maximum(0, side_shear - maximum(0, (resisting - overturning) / width - normal / 2))


def base_thrust(active: Any, passive: Any) -> Any:
    """T (kN/m): the horizontal force that is left for the base."""
    return maximum(0, active - passive)
