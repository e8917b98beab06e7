"""Japan's Specifications for Highway Bridges, Part V, of 2012 and 2017, as public programs transcribe them."""

from typing import Any, Literal, NamedTuple, TypeAlias

from shosa.checks.formula import log10, maximum, minimum, sqrt
from shosa_ground.liquefaction.equations.point import Point, Step, safety_factor

Edition: TypeAlias = Literal["jra-2012", "jra-2017"]
Motion: TypeAlias = Literal["level_1", "level_2_type_1", "level_2_type_2"]
GroundClass: TypeAlias = Literal["I", "II", "III"]

GRAVEL_D50 = 2.0


class Highway(NamedTuple):
    """The edition and the earthquake. `coefficient` is k_hgL."""

    edition: Edition
    motion: Motion
    coefficient: Any


def standard_coefficient(motion: Motion, ground_class: GroundClass) -> float:
    """k_hgL0. Level 1 has one source only."""
    table = {
        "level_1": {"I": 0.12, "II": 0.15, "III": 0.18},
        "level_2_type_1": {"I": 0.50, "II": 0.45, "III": 0.40},
        "level_2_type_2": {"I": 0.80, "II": 0.70, "III": 0.60},
    }
    return table[motion][ground_class]


def seismic_coefficient(zone_factor: Any, standard: Any) -> Any:
    """k_hgL = c_z k_hgL0."""
    return zone_factor * standard


def stress_reduction(depth: Any) -> Any:
    """r_d = 1 − 0.015z."""
    return 1 - 0.015 * depth


def stress_ratio(reduction: Any, coefficient: Any, total_stress: Any, effective_stress: Any) -> Any:
    """L = r_d k_hgL σ_v/σ'_v."""
    return reduction * coefficient * total_stress / effective_stress


def normalised_n(n_value: Any, effective_stress: Any) -> Any:
    """N_1 = 170N/(σ'_v + 70)."""
    return 170 * n_value / (effective_stress + 70)


def fines_factor_2012(fines: Any) -> Any:
    """c_1."""
    if float(fines) < 10:
        return 1.0
    return (fines + 40) / 50 if float(fines) < 60 else fines / 20 - 1


def fines_term_2012(fines: Any) -> Any:
    """c_2."""
    return 0.0 if float(fines) < 10 else (fines - 10) / 18


def fines_factor_2017(fines: Any) -> Any:
    """c_FC."""
    if float(fines) < 10:
        return 1.0
    return (fines + 20) / 30 if float(fines) < 40 else (fines - 16) / 12


def sand_n(edition: Edition, n_1: Any, fines: Any, step: Step) -> Any:
    """N_a of a sand or silt."""
    if edition == "jra-2012":
        return step("c_1", fines_factor_2012(fines)) * n_1 + step("c_2", fines_term_2012(fines))
    return step("c_FC", fines_factor_2017(fines)) * (n_1 + 2.47) - 2.47


def gravel_n(n_1: Any, d50: Any) -> Any:
    """N_a of a gravel."""
    return (1 - 0.36 * log10(d50 / 2)) * n_1


def adjusted_n(edition: Edition, n_1: Any, point: Point, step: Step) -> Any:
    """N_a. A soil that is logged as gravel but is finer than 2 mm gets the lesser of the two, by Shosa's own rule."""
    if point.d50 is not None and float(point.d50) >= GRAVEL_D50:
        return gravel_n(n_1, point.d50)
    as_sand = sand_n(edition, n_1, point.fines_content, step)
    return minimum(as_sand, gravel_n(n_1, point.d50)) if point.soil == "gravel" else as_sand


def triaxial_strength(edition: Edition, n_a: Any) -> Any:
    """R_L, the cyclic triaxial strength ratio."""
    if float(n_a) >= 14:
        return 0.0882 * sqrt(n_a / 1.7) + 1.6e-6 * (n_a - 14) ** 4.5
    return 0.0882 * sqrt((n_a if edition == "jra-2012" else 0.85 * n_a + 2.1) / 1.7)


def motion_factor(motion: Motion, strength: Any) -> Any:
    """c_w."""
    return minimum(maximum(3.3 * strength + 0.67, 1), 2) if motion == "level_2_type_2" else 1.0


def work_out(rule: Highway, point: Point, step: Step) -> None:
    """Every step from N to F_L."""
    n_1 = step("N_1", normalised_n(point.n_value, point.test_stress))
    n_a = step("N_a", adjusted_n(rule.edition, n_1, point, step))
    strength = step("R_L", triaxial_strength(rule.edition, n_a))
    resistance = step("R", step("c_w", motion_factor(rule.motion, strength)) * strength)
    reduction = step("r_d", stress_reduction(point.depth))
    load = step("L", stress_ratio(reduction, rule.coefficient, point.total_stress, point.effective_stress))
    step("F_L", safety_factor(resistance, load))
