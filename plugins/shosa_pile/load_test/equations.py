"""The load–settlement curve (equation 2.1), and coefficients from axial forces. Forces are in kN, lengths in m."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import optimize, special

from shosa.checks.formula import exp
from shosa_pile.arrays import Floats
from shosa_pile.geometry import perimeter, section_area
from shosa_pile.ground.inputs import SoilLayer
from shosa_pile.ground.soils import CARRYING, SHAFT_COEFFICIENT

# A length between two gauges counts for a soil that fills this share of it.
_ONE_SOIL = 0.9
_LEAST_LOADED = 0.3
_GREATEST_ASYMPTOTE_COV = 0.3


@dataclass(frozen=True)
class WeibullFit:
    """`asymptote_cov` is the asymptote's standard error over its value, and `residual` is a root mean square.

    `covariance` is that of the logarithms of the three parameters.
    """

    asymptote: float
    yield_settlement: float
    exponent: float
    asymptote_cov: float
    residual: float
    converged: bool
    covariance: Floats
    degrees_of_freedom: int


def head_load(settlement: Any, asymptote: Any, yield_settlement: Any, exponent: Any) -> Any:
    """Equation 2.1: the load at a settlement."""
    return asymptote * (1 - exp(-((settlement / yield_settlement) ** exponent)))


def yield_resistance(asymptote: Any) -> Any:
    """The load of equation 2.1 at S = S_y."""
    return 0.632 * asymptote


def ultimate_settlement(diameter: Any) -> Any:
    """The settlement at which the load counts as the ultimate resistance (section 2.2)."""
    return 0.1 * diameter


def fixes_asymptote(curve: WeibullFit, greatest_load: float) -> bool:
    """Whether the test bent the curve far enough for its asymptote to mean something."""
    return greatest_load >= _LEAST_LOADED * curve.asymptote and curve.asymptote_cov <= _GREATEST_ASYMPTOTE_COV


def lower_load(curve: WeibullFit, settlement: float) -> float:
    """The lower 5 % limit of the curve at a settlement, by Student's t and the error of the fit (own method)."""
    load = head_load(settlement, curve.asymptote, curve.yield_settlement, curve.exponent)
    power = (settlement / curve.yield_settlement) ** curve.exponent
    # The slopes of ln P against the logarithms of the three parameters.
    by_power = power * (curve.asymptote - load) / load
    slopes = np.array(
        [1, -curve.exponent * by_power, curve.exponent * math.log(settlement / curve.yield_settlement) * by_power]
    )
    error = math.sqrt(max(slopes @ curve.covariance @ slopes, 0))
    return float(load * math.exp(special.stdtrit(curve.degrees_of_freedom, 0.05) * error))


def reading_at(settlements: Floats, loads: Floats, settlement: float) -> tuple[float, bool]:
    """The load at a settlement, or the last one short of it, and whether the pile had softened by then."""
    reading = float(np.interp(settlement, settlements, loads))
    return reading, bool((loads[settlements <= settlement] > reading).any())


def usable_share(reading: float, greatest_load: float, forces: Sequence[tuple[float, float]]) -> float:
    """The share of the axial forces that the pile held at 0.1 D, where its load was `reading` (own method)."""
    measured = min(greatest_load, max(force for _, force in forces))
    return reading / measured if measured > reading else 1.0


def shaft_coefficient(shed: Any, diameter: Any, blow_metres: Any) -> Any:
    """α_f of equation 2.6 in kPa per blow, from the force shed over Σ N l. Over a plain length, it is f."""
    return shed / (perimeter(diameter) * blow_metres)


def force_at_tip(forces: Sequence[tuple[float, float]], length: float) -> float:
    """The lowest two gauges of (depth, force), extended to the tip. The force neither rises nor goes below 0."""
    (upper_depth, upper), (depth, force) = forces[-2:]
    return max(force - max(upper - force, 0) * (length - depth) / (depth - upper_depth), 0)


def unit_tip_resistance(force: Any, diameter: Any) -> Any:
    """q_d, in kPa."""
    return force / section_area(diameter)


def tip_coefficient(unit_tip: Any, n_value: Any) -> Any:
    """α_p of equation 2.8, in kPa per blow."""
    return unit_tip / n_value


def fit(settlements: Floats, loads: Floats) -> WeibullFit:
    """Least squares on the loads, from several starts. All values must be above 0."""
    load_scale, settlement_scale = float(loads.max()), float(settlements.max())

    def misfit(logarithms: Floats) -> Floats:
        return np.asarray(head_load(settlements / settlement_scale, *np.exp(logarithms)) - loads / load_scale)

    bounds = np.log([0.3, 1e-4, 0.1]), np.log([100, 1e4, 10])
    starts = ((1.05, 0.2, 1), (1.6, 1, 1), (3, 5, 0.7))
    best = min(
        (optimize.least_squares(misfit, np.log(start), bounds=bounds, xtol=1e-12, ftol=1e-12) for start in starts),
        key=lambda found: found.cost,
    )
    asymptote, yield_settlement, exponent = np.exp(best.x).tolist()
    _, singular, directions = np.linalg.svd(np.asarray(best.jac), full_matrices=False)
    scaled = directions / np.maximum(singular, 1e-12)[:, None]
    covariance = 2 * best.cost / (len(loads) - 3) * scaled.T @ scaled
    return WeibullFit(
        asymptote * load_scale,
        yield_settlement * settlement_scale,
        exponent,
        math.sqrt(covariance[0, 0]),
        math.sqrt(2 * best.cost / len(loads)) * load_scale,
        bool(best.success),
        covariance,
        len(loads) - 3,
    )


@dataclass(frozen=True)
class Segment:
    """The shaft between two gauges. `coefficient` is None in mixed or unclassified ground."""

    top: float
    bottom: float
    shed: float
    blow_metres: float
    coefficient: int | None


def segments(forces: Sequence[tuple[float, float]], layers: Sequence[SoilLayer]) -> Iterator[Segment]:
    """One for each pair of neighbouring gauges, from rows of (depth, force)."""
    for (top, upper), (bottom, lower) in pairwise(forces):
        lengths, blow_metres, depth = [0.0, 0.0], 0.0, 0.0
        for layer in layers:
            inside = max(min(bottom, depth + layer.thickness) - max(top, depth), 0)
            depth += layer.thickness
            if layer.soil_class in CARRYING and layer.n_value:
                lengths[SHAFT_COEFFICIENT[layer.soil_class]] += inside
                blow_metres += inside * layer.n_value.mean
        uniform = max(lengths) >= _ONE_SOIL * (bottom - top) and blow_metres > 0
        yield Segment(top, bottom, upper - lower, blow_metres, lengths.index(max(lengths)) if uniform else None)
