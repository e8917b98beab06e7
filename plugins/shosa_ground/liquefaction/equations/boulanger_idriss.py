"""Boulanger & Idriss (2014), the SPT procedure, as liquepy and LiquPy transcribe it. n is (N_1)_60cs."""

from bisect import bisect_right
from typing import Any, NamedTuple

from scipy.optimize import brentq

from shosa.checks.formula import exp, ln, minimum, sin, sqrt
from shosa_ground.liquefaction.equations.highway import GRAVEL_D50, gravel_n
from shosa_ground.liquefaction.equations.point import Point, Step, safety_factor

ATMOSPHERE = 101.325
# The curve passes CRR = 2 here, and then rises without bound.
DENSEST = 37.5


class BoulangerIdriss(NamedTuple):
    """The earthquake and the rig. The acceleration is in g, the energy in per cent and the rod above ground in m."""

    acceleration: Any
    magnitude: Any
    energy_ratio: Any
    rod_stickup: float


def stress_reduction(depth: Any, magnitude: Any, step: Step) -> Any:
    """r_d."""
    alpha = step("α", -1.012 - 1.126 * sin(depth / 11.73 + 5.133))
    beta = step("β", 0.106 + 0.118 * sin(depth / 11.28 + 5.142))
    return exp(alpha + beta * magnitude)


def stress_ratio(reduction: Any, acceleration: Any, total_stress: Any, effective_stress: Any) -> Any:
    """CSR."""
    return 0.65 * acceleration * total_stress / effective_stress * reduction


def rod_factor(length: float) -> float:
    """C_R, for a length of rod in m."""
    return (0.75, 0.8, 0.85, 0.95, 1.0)[bisect_right((3, 4, 6, 10), length)]


def standard_n(n_value: Any, energy_ratio: Any, rod: Any) -> Any:
    """N_60, with no credit for a wide hole or a sampler without liners."""
    return n_value * energy_ratio / 60 * rod


def fines_increment(fines: Any) -> Any:
    """ΔN."""
    return exp(1.63 + 9.7 / (fines + 0.01) - (15.7 / (fines + 0.01)) ** 2)


def overburden_factor(effective_stress: Any, n: Any) -> Any:
    """C_N, recalled, with its limit of 46 on n."""
    return minimum((ATMOSPHERE / effective_stress) ** (0.784 - 0.0768 * sqrt(minimum(n, 46))), 1.7)


def clean_sand_n(overburden: Any, n_60: Any, increment: Any) -> Any:
    """n = C_N N_60 + ΔN."""
    return overburden * n_60 + increment


def solve_clean_sand_n(n_60: float, increment: float, effective_stress: float) -> float:
    """The n that gives itself back through C_N."""

    def excess(n: float) -> float:
        return float(clean_sand_n(overburden_factor(effective_stress, n), n_60, increment)) - n

    return float(brentq(excess, 0, 2 * n_60 + increment + 1))


def reference_resistance(n: Any) -> Any:
    """CRR at magnitude 7.5 and one atmosphere."""
    return exp(n / 14.1 + (n / 126) ** 2 - (n / 23.6) ** 3 + (n / 25.4) ** 4 - 2.8)


def stress_coefficient(n: Any) -> Any:
    """C_σ, for n up to `DENSEST`."""
    return minimum(1 / (18.9 - 2.55 * sqrt(n)), 0.3)


def stress_factor(coefficient: Any, effective_stress: Any) -> Any:
    """K_σ."""
    return minimum(1 - coefficient * ln(effective_stress / ATMOSPHERE), 1.1)


def greatest_magnitude_factor(n: Any) -> Any:
    """MSF_max."""
    return minimum(1.09 + (n / 31.5) ** 2, 2.2)


def magnitude_factor(greatest: Any, magnitude: Any) -> Any:
    """MSF."""
    return 1 + (greatest - 1) * (8.64 * exp(-magnitude / 4) - 1.325)


def work_out(rule: BoulangerIdriss, point: Point, step: Step) -> None:
    """Every step from N to F_L. Gravel inflates N, so it takes the highway rules' reduction (own method)."""
    n_value = point.n_value
    if point.d50 is not None and float(point.d50) > GRAVEL_D50:
        n_value = step("N_a", gravel_n(n_value, point.d50))
    rod = step("C_R", rod_factor(float(point.depth) + rule.rod_stickup))
    n_60 = step("N_60", standard_n(n_value, rule.energy_ratio, rod))
    increment = step("ΔN", fines_increment(point.fines_content))
    solved = step("N_1,60cs", solve_clean_sand_n(float(n_60), float(increment), float(point.test_stress)))
    overburden = step("C_N", overburden_factor(point.test_stress, solved))
    n = step("n", minimum(clean_sand_n(overburden, n_60, increment), DENSEST))
    reference = step("CRR_7.5", reference_resistance(n))
    scaling = step("MSF", magnitude_factor(step("MSF_max", greatest_magnitude_factor(n)), rule.magnitude))
    confinement = step("K_σ", stress_factor(step("C_σ", stress_coefficient(n)), point.effective_stress))
    resistance = step("CRR", reference * scaling * confinement)
    reduction = step("r_d", stress_reduction(point.depth, rule.magnitude, step))
    load = step("CSR", stress_ratio(reduction, rule.acceleration, point.total_stress, point.effective_stress))
    step("F_L", safety_factor(resistance, load))
