"""Equations 3 to 5 and 10 of Matsuo & Ueno. Each takes numbers, arrays or the quantities of a sheet."""

from typing import Any

from shosa.checks.formula import sqrt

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
