"""Equations 3 to 5 and 10 of Matsuo & Ueno. Each takes numbers, arrays or the quantities of a sheet."""

import math
from typing import Any

import numpy as np

from shosa.checks.formula import sqrt
from shosa_slope.arrays import Floats

KPA_PER_TONNE_FORCE = 9.80665
SATURATED = 100.0
LOSS_PER_PERCENT = 0.018
RELATIVE_SD = 0.182
# The five soils of table 1 behind equation 4.
FITTED_D50 = (0.24, 0.48)
FITTED_UNIFORMITY = (63, 188)


def peak_cohesion(void_ratio: Any, d50: Any, uniformity: Any) -> Any:
    """Equation 4, in kPa, with `d50` in mm."""
    return 0.103 * 0.0086 ** (void_ratio * d50) * uniformity * KPA_PER_TONNE_FORCE


def cohesion_mean(peak: Any, saturation: Any, peak_saturation: Any) -> Any:
    """The mean of equation 5, whose integral of two normal densities is itself normal."""
    return peak * (1 - LOSS_PER_PERCENT * (saturation - peak_saturation))


def cohesion_sd(peak: Any, relative_sd: Any, peak_saturation_sd: Any) -> Any:
    """The standard deviation of equation 5."""
    return peak * sqrt(relative_sd**2 + (LOSS_PER_PERCENT * peak_saturation_sd) ** 2)


def loss_per_percent(peak: Any) -> Any:
    """The slope of equation 3, in kPa for 1 % of saturation."""
    return -(LOSS_PER_PERCENT * peak)


def on_line(intercept: Any, per_percent: Any, saturation: Any) -> Any:
    """A strength that is straight against the saturation, in per cent."""
    return intercept + per_percent * saturation


def porosity(void_ratio: Any) -> Any:
    """n of equation 10, as a ratio."""
    return void_ratio / (1 + void_ratio)


def saturation_gain(rainfall: Any, porosity: Any, thickness: Any) -> Any:
    """The last term of equation 10, in per cent, with `rainfall` in mm and `thickness` in m."""
    return rainfall / (10 * porosity * thickness)


def unit_weight(specific_gravity: Any, void_ratio: Any, saturation: Any, water_unit_weight: Any) -> Any:
    """The wet unit weight, in the unit of `water_unit_weight`, at a saturation in per cent."""
    return (specific_gravity + void_ratio * saturation / 100) * water_unit_weight / (1 + void_ratio)


def line_weights(tested: Floats, saturations: Floats) -> Floats:
    """The weight of each test (columns) in the least-squares line's value at each of `saturations` (rows)."""
    offsets = tested - tested.mean()
    return np.asarray(1 / tested.size + np.outer(saturations - tested.mean(), offsets) / (offsets @ offsets))


def interpolation_weights(tested: Floats) -> tuple[Floats, Floats]:
    """The saturations tested, then full saturation, and the weight of each test (columns) in the mean at each (rows).

    Beyond the wettest tests, the last stretch runs on straight.
    """
    saturations = np.unique(tested)
    weights = (saturations[:, None] == tested) / np.sum(saturations[:, None] == tested, axis=1, keepdims=True)
    if saturations[-1] == SATURATED:
        return saturations, weights
    beyond = (SATURATED - saturations[-1]) / (saturations[-1] - saturations[-2])
    return np.append(saturations, SATURATED), np.vstack([weights, weights[-1] + beyond * (weights[-1] - weights[-2])])


def peak_saturation_share(peak_saturation_sd: float) -> float:
    """The standard deviation that the saturation at the peak causes, as a share of equation 5's."""
    return float(cohesion_sd(1, 0, peak_saturation_sd) / cohesion_sd(1, RELATIVE_SD, peak_saturation_sd))


def predictive_deviates(normals: Floats, others: Floats, ratios: Any, share: float, errors: Any) -> Floats:
    """How far a strength lies from its estimated mean, in estimated standard deviations. The form is Shosa's own.

    `normals` would say so if the statistics were exact. The `share` of the standard deviation that was estimated is
    truly `ratios` times as great, and the mean is out by `errors`, which grow with it. `others` are independent
    standard normals. With a share of 1 this is Student's predictive distribution.
    """
    estimated = share * normals + math.sqrt(1 - share**2) * others
    return np.asarray(normals + share * (ratios - 1) * estimated + ratios * errors)
