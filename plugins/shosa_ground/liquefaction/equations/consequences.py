"""What follows from F_L: the liquefaction potential P_L, and the reduction D_E of a pile's friction and springs."""

SHALLOW = 10.0


def potential(safety_factor: float, top: float, bottom: float) -> float:
    """∫ max(1 − F_L, 0)(10 − 0.5z) dz between two depths within 20 m, at a constant F_L."""
    return max(1 - safety_factor, 0.0) * (10 - 0.5 * (top + bottom) / 2) * (bottom - top)


def reduction(safety_factor: float, resistance: float, *, is_shallow: bool) -> float:
    """D_E of the highway rules, recalled. `resistance` is R, and shallow ground lies within 10 m."""
    if safety_factor > 1:
        return 1.0
    is_weak = is_shallow and resistance <= 0.3
    if safety_factor > 2 / 3:
        return 2 / 3 if is_weak else 1.0
    if safety_factor > 1 / 3:
        return 1 / 3 if is_weak else 2 / 3
    if is_weak:
        return 0.0
    return 1 / 6 if is_shallow else 1 / 3
