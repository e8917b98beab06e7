"""Pressures and strengths of the footing. Each takes numbers or printed quantities; stresses are in kPa."""

from typing import Any

from shosa.checks.formula import sqrt


def relative_gradient(gradient: Any, width: Any, strength: Any) -> Any:
    """k B / c_0: the rise of strength over one footing width, relative to the strength at the surface."""
    return gradient * width / strength


def collapse_pressure(factor: Any, strength: Any) -> Any:
    """Equation 1 of Kasama & Zen, solved for the pressure."""
    return factor * strength


def bound_gap(lower: Any, upper: Any) -> Any:
    """How far the upper bound lies above the lower, in per cent."""
    return 100 * (upper / lower - 1)


def safety_factor(capacity: Any, pressure: Any) -> Any:
    """The collapse pressure over the design pressure."""
    return capacity / pressure


def strength_for_pressure(pressure: Any, factor: Any) -> Any:
    """Equation 1, solved for the shear strength at which ground with this N_c just carries `pressure`."""
    return pressure / factor


def unconfined_strength(shear_strength: Any) -> Any:
    """q_u of Tresca material."""
    return 2 * shear_strength


def overdesign_factor(mean_strength: Any, design_strength: Any) -> Any:
    """F_o of equation 4."""
    return mean_strength / design_strength


def customary_factor(reference: Any, cov: Any) -> Any:
    """N_c by the custom of taking the mean strength less one standard deviation."""
    return reference * (1 - cov)


def deviations_to_deduct(limit: Any, reference: Any, cov: Any) -> Any:
    """How many standard deviations off the mean strength bring N_c from `reference` down to `limit`."""
    return (1 - limit / reference) / cov


def mean_error(sd: Any, count: Any) -> Any:
    """The standard error of a sample's mean."""
    return sd / sqrt(count)


def sd_error(sd: Any, kurtosis: Any, count: Any) -> Any:
    """The standard error of a sample's standard deviation, by the delta method."""
    return sd * sqrt((kurtosis - 1) / (4 * (count - 1)))
