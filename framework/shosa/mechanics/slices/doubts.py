"""Ways in which the factor of one surface may be too high, each with a more cautious one. The rules are Shosa's own."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from shosa.checks import NotConverged, OutOfScope
from shosa.mechanics.lines import Array
from shosa.mechanics.slices.analysis import Slip, analyse, on_path
from shosa.mechanics.slices.kernels import terms
from shosa.mechanics.slices.loads import TensionCrack
from shosa.mechanics.slices.surfaces import Circle, Polyline, Shape

_RIGOROUS = ("spencer", "morgenstern_price")
# Tension between slices counts above these shares of the greatest thrust and of the weight.
_OF_THRUST, _OF_WEIGHT = 0.25, 0.01
# Shear between slices raises a factor this far above Janbu's only at a root that means nothing.
_FAR_ABOVE_JANBU = 1.5
_RATIOS_TRIED, _HALVINGS = 25, 22


def with_crack_for_tension(slip: Slip) -> Slip | None:
    """The same surface, cut short by a crack where the slices pull on each other most, if they do so notably."""
    slices, crack = slip.slices, slip.model.section.tension_crack
    notable = max(_OF_THRUST * slices.thrust.max(), _OF_WEIGHT * slices.weight.sum())
    # Bars carry the tension that they cause.
    if slip.solved_by not in _RIGOROUS or -slices.thrust.min() <= notable or any(bar.force for bar in slip.bars):
        return None
    x, y = slip.outline[slices.thrust.argmin() + 1].tolist()
    if (depth := float(slip.model.ground_level(x)) - y) <= 0:
        return None
    shorter = _cut_short(slip, x, y)
    crack = TensionCrack(depth=depth, water_depth=min(depth, crack.water_depth) if crack else 0.0)
    for method in (slip.method, "bishop" if isinstance(shorter, Circle) else "janbu"):
        with suppress(NotConverged, OutOfScope):
            return analyse(slip.model.with_section(tension_crack=crack), shorter, method)
    return None


def _cut_short(slip: Slip, x: float, y: float) -> Shape:
    if isinstance(slip.surface, Circle):
        return replace(slip.surface, ends=(slip.exit, (x, y)))
    corners = (slip.path[1:, :2] * (-slip.direction, 1)).tolist()
    return Polyline((*((a, b) for a, b in corners if slip.direction * (a - x) > 1e-6), (x, y)), exact=True)


def without_centre(slip: Slip) -> Slip | None:
    """A polyline that was solved by moments about a centre, solved by Spencer's method or failing that by Janbu's."""
    if isinstance(slip.surface, Circle) or slip.method in (*_RIGOROUS, "janbu"):
        return None
    spencer, janbu = (
        on_path(slip.model, slip.surface, method, slip.direction, slip.path) for method in ("spencer", "janbu")
    )
    return spencer if spencer.factor <= _FAR_ABOVE_JANBU * janbu.factor else janbu


def lower_root(slip: Slip) -> float:
    """The least factor at another root of a given polyline, with λ between 0 and its own. Infinite if it has none."""
    if isinstance(slip.surface, Circle) or slip.surface.exact or slip.solved_by not in _RIGOROUS:
        return math.inf
    if not 0 < slip.factor < math.inf:
        return math.inf
    janbu = on_path(slip.model, slip.surface, "janbu", slip.direction, slip.path).factor
    if slip.factor > _FAR_ABOVE_JANBU * janbu:
        return janbu
    if slip.interslice_scale <= 0:
        return math.inf
    scales = np.linspace(0, 0.9 * slip.interslice_scale, _RATIOS_TRIED)
    slices = list(np.asarray(slip.records).view(np.recarray))
    low, high = np.full_like(scales, janbu / 2), np.full_like(scales, 2 * slip.factor)
    for _ in range(_HALVINGS):
        factors = (low + high) / 2
        thrust, moment, least_m_alpha = _left_over(slices, 1 / factors, scales)
        low, high = np.where(thrust > 0, factors, low), np.where(thrust > 0, high, factors)
    sound = least_m_alpha >= terms.LEAST_M_ALPHA
    before = np.flatnonzero((moment[:-1] * moment[1:] < 0) & sound[:-1] & sound[1:])
    share = moment[before] / (moment[before] - moment[before + 1])
    return float((factors[before] + share * np.diff(factors)[before]).min(initial=math.inf))


def _left_over(slices: list[Any], mobilised: Any, scales: Array) -> tuple[Array, Array, Array]:
    """The thrust at the entry, the moment and the least m_α, for each 1/F and λ. The kernel only finds one root."""
    zeros: Any = np.zeros_like(scales)
    thrust = shear = moment = zeros
    least = np.full_like(scales, np.inf)
    for s in slices:
        ratio, (a, b) = scales * s["shape"], terms.m_alpha_parts(s, mobilised)
        after, _ = terms.carried(s, mobilised, mobilised, ratio, thrust, shear)
        moment = moment + terms.moment_left(s, mobilised, s.x, s.y, after - thrust, ratio * after - shear)
        thrust, shear, least = after, ratio * after, np.minimum(least, (a + ratio * b) / np.hypot(1, ratio))
    return thrust, moment, least
