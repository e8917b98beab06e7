"""The crack that a fill's own strength implies."""

from shosa.checks.formula import tan_deg


def rankine_depth(cohesion: float, friction_angle: float, unit_weight: float) -> float:
    """The depth (m) of Rankine's zone of active tension, from kPa, degrees and kN/m³."""
    return 2 * cohesion / unit_weight * tan_deg(45 + friction_angle / 2)


def other_crack(given: float | None, rankine: float, height: float) -> float | None:
    """Shosa's own rule: the depth (m) of a crack that must be judged besides the `given` one, if any.

    With none given, a cohesive fill is not trusted to stay whole. One deeper than Rankine's takes thrust away.
    """
    if given is None:
        return min(rankine, height) or None
    return rankine if rankine < min(given, height) else None
