"""Bearing under the block and under the toe of one wall, in effective stress and with mobilised strengths."""

import math
from typing import NamedTuple

from shosa_cement_ground.columns.equations.block import mobilised_angle
from shosa_cement_ground.columns.equations.ground import WATER_UNIT_WEIGHT, Stratum


class Strip(NamedTuple):
    """A loaded strip at the tips: `width` (m), `pressure` (kPa) and horizontal `thrust` (kN/m).

    A `buried` one gains from its depth in clay. The block does not, as its sides are already counted.
    """

    width: float
    pressure: float
    thrust: float = 0.0
    buried: bool = False


class Bearing(NamedTuple):
    """A strip spread down to the top of the layer `number`, in m and kPa. `factor` is N_c or N_q."""

    number: int
    depth: float
    width: float
    overburden: float
    factor: float
    inclination: float
    pressure: float
    allowable: float

    @property
    def utilisation(self) -> float:
        return self.pressure / self.allowable if self.allowable > 0 else math.inf


def cohesion_factor(depth: float, width: float) -> float:
    """Skempton's N_c of a buried strip."""
    return 5 * (1 + 0.2 * min(depth / width, 2.5))


def friction_factors(angle: float) -> tuple[float, float]:
    """N_q and N_γ of EN 1997-1, annex D."""
    radians = math.radians(angle)
    surcharge = math.exp(math.pi * math.tan(radians)) * math.tan(math.pi / 4 + radians / 2) ** 2
    return surcharge, 2 * (surcharge - 1) * math.tan(radians)


def bearing(strip: Strip, tip: Stratum, stratum: Stratum, factor: float) -> Bearing:
    """On top of `stratum`. The net pressure spreads at 1 in 2 on each side from `tip`, the first untreated stratum.

    The inclination factors are those of EN 1997-1, annex D. Sand counts as submerged.
    """
    layer, depth = stratum.layer, stratum.top
    width, overburden = strip.width + depth - tip.top, stratum.effective_stress(depth)
    pressure = overburden + (strip.pressure - tip.effective_stress(tip.top)) * strip.width / width
    if layer.undrained_strength is not None:
        strength = layer.undrained_strength / factor
        first = cohesion_factor(depth, width) if strip.buried else 2 + math.pi
        inclination = (1 + math.sqrt(max(0, 1 - strip.thrust / (width * strength)))) / 2
        allowable = first * inclination * strength + overburden
    else:
        first, second = friction_factors(mobilised_angle(layer.friction_angle, factor))
        upright = max(0, 1 - strip.thrust / (width * pressure))
        weight, inclination = max(0, (layer.unit_weight or 0) - WATER_UNIT_WEIGHT), upright**2
        allowable = overburden * first * inclination + weight * width * second * upright**3 / 2
    return Bearing(stratum.number, depth, width, overburden, first, inclination, pressure, allowable)
