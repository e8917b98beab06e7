"""Vertical drains, after Barron and Hansbo, and the faces at which a stratum drains."""

import math
from collections.abc import Iterable
from typing import Any

from shosa.checks.formula import ln

# The diameter of the circle with the area that one drain serves, over the spacing: √(4/π) and √(2√3/π).
INFLUENCE_RATIO = {"square": 1.12838, "triangular": 1.05008}
# A drainage path of up to this share of the thickness is taken to mean that both faces drain.
_TWO_FACES = 0.55


def influence_diameter(spacing: Any, pattern: str) -> Any:
    """d_e (m): the diameter that one drain serves."""
    return INFLUENCE_RATIO[pattern] * spacing


def spacing_function(ratio: Any) -> Any:
    """Barron's F(n) for an ideal drain, where n is the diameter that it serves over its own."""
    return ratio**2 / (ratio**2 - 1) * ln(ratio) - (3 * ratio**2 - 1) / (4 * ratio**2)


def smeared_function(ratio: Any, smear_ratio: Any, permeability_ratio: Any) -> Any:
    """Hansbo's μ without the well, from n = d_e/d_w, s = d_s/d_w and k_h/k_s.

    Barron's F(n) stands for Hansbo's ln n − 0.75, which it meets for large n.
    """
    return spacing_function(ratio) + (permeability_ratio - 1) * ln(smear_ratio)


def well_resistance(depth: Any, length: Any, permeability: Any, capacity: Any) -> Any:
    """Hansbo's term of μ at `depth` (m) along a drain that discharges over `length`, from m/day and m³/day."""
    return math.pi * depth * (2 * length - depth) * permeability / capacity


def radial_rate(coefficient: Any, served: Any, resistance: Any) -> Any:
    """λ (1/day) in U_h = 1 − exp(−λt), from c_h (m²/day), d_e (m) and μ."""
    return 8 * coefficient / (served**2 * resistance)


def drainage(thickness: float, open_faces: int, given: Iterable[float]) -> tuple[int, float]:
    """How many faces of a stratum drain, and H_d (m): the longest path `given`, and at least what those faces allow."""
    path = max([thickness / open_faces, *given])
    return (2, path) if path <= _TWO_FACES * thickness else (1, max(path, thickness))
