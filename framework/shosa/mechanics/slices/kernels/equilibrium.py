"""The safety factor of a set of slices: 0 where nothing resists, infinite where nothing drives, NaN if not found.

Where a base with friction rises steeply to the exit, m_α nears zero and the base's shear grows without limit, however
light the slice. So m_α has a floor. The slice stays in equilibrium, with less than its whole strength.
"""

import math
from typing import TypeAlias

from shosa.mechanics.slices.kernels.decorators import apart, inner
from shosa.mechanics.slices.kernels.layout import (
    BISHOP,
    JANBU,
    MODIFIED_FELLENIUS,
    MORGENSTERN_PRICE,
    TRIAL_CIRCLE,
    TRIAL_CIRCLE_OR_BISHOP,
    TRIAL_POLYLINE,
    Records,
    Slice,
)
from shosa.mechanics.slices.kernels.terms import (
    LEAST_M_ALPHA,
    carried,
    least_m_alpha,
    m_alpha_parts,
    moment_left,
    normal_arm,
    ordinary_normal,
    ordinary_resistance,
    shear_arm,
    strength_share,
)

# F and λ.
Root: TypeAlias = tuple[float, float]

_ITERATIONS = 40
# Newton's steps converge quadratically, so the error that is left is about the square of this.
_LAST_STEP = 1e-5
_NEGLIGIBLE = 1e-9
_LEAST_LAMBDA, _LARGEST_LAMBDA = -0.6, 6.0
_NEAR_BISHOP = 0.98
# Soil with friction that gives less than this share of the strength is a mere skin.
_SKIN = 0.002
# With a steep enough λ every base is at its floor, and any F would do. So only this share of the length may be:
# on a given surface or a circle, and on a trial polyline, which is free to take a flatter exit.
_MOST_AT_FLOOR, _MOST_AT_FLOOR_ON_TRIAL = 0.1, 0.02


@apart
def solve(slices: Records[Slice], radius: float, method: int, role: int) -> Root:
    """By any of the methods.

    With interslice shear the equations have roots that mean nothing: where the force between slices is nearly normal
    to a base, and where λ is negative, so that the shear helps the slices past each other. A search would seek these
    out, so trials are held to more.
    """
    if method <= MODIFIED_FELLENIUS:
        return _fellenius(slices, radius, method == MODIFIED_FELLENIUS), 0.0
    factor = _without_shear(slices, radius, method == JANBU)
    if method in (BISHOP, JANBU) or factor == 0 or factor == math.inf:
        return factor, 0.0
    first, last = slices[0], slices[len(slices) - 1]
    left, width = first.x - first.width / 2, last.x + last.width / 2 - first.x + first.width / 2
    for s in slices:
        s.shape = math.sin(math.pi * (s.x + s.width / 2 - left) / width) if method == MORGENSTERN_PRICE else 1.0
    slope = min(1.5, (last.y - first.y) / width)
    trial_circle = role in (TRIAL_CIRCLE, TRIAL_CIRCLE_OR_BISHOP)
    for attempt in range(3):
        start = (0.7 * slope, 0.0, 1.5 * slope + 0.2)[attempt]
        found, scale, doubtful = _with_shear(slices, 1.0 if math.isnan(factor) else factor, start)
        if doubtful and role == TRIAL_POLYLINE:
            # Another start might find another root, but not the one that this surface has when it is given.
            return math.nan, 0.0
        if not (math.isnan(found) or (trial_circle and scale < 0 and found < _NEAR_BISHOP * factor)):
            return found, scale
    if role == TRIAL_CIRCLE_OR_BISHOP:
        return factor, math.nan
    return (factor, math.nan) if role != TRIAL_POLYLINE and _moments_suffice(slices) else (math.nan, 0.0)


@inner
def _moments_suffice(slices: Records[Slice]) -> bool:
    """On a circle with no friction, moments alone fix F, whatever the forces between the slices are."""
    frictional = total = 0.0
    for s in slices:
        if abs(normal_arm(s)) > _NEGLIGIBLE:
            return False
        strength = abs(s.cohesion * s.length) + abs(s.vertical * s.tan_friction)
        frictional += strength if s.tan_friction != 0 else 0.0
        total += strength
    return frictional <= _SKIN * total


@inner
def _fellenius(slices: Records[Slice], radius: float, modified: bool) -> float:
    resisting = driving = load = gain = 0.0
    for s in slices:
        s.gain = shear_arm(s) * s.resistance_normal * s.tan_friction
        gain += s.gain
        effective = ordinary_normal(s, modified)
        s.resisting = shear_arm(s) * (s.cohesion * s.length + max(0.0, effective) * s.tan_friction)
        s.resisting += ordinary_resistance(s, radius)
        s.driving = s.across * s.vertical + s.below * s.horizontal + s.moment / radius
        s.driving -= normal_arm(s) * (effective + s.pore_pressure * s.length)
        resisting += s.resisting
        driving += s.driving
        load += abs(s.vertical)
    if not driving > _NEGLIGIBLE * load:
        return math.inf
    if gain == 0:
        return max(0.0, resisting) / driving
    # F ΣT = ΣS + gain/F.
    square = resisting * resisting + 4 * driving * gain
    return max(0.0, resisting + math.sqrt(square)) / (2 * driving) if square > 0 else 0.0


@inner
def _without_shear(slices: Records[Slice], radius: float, forces_only: bool) -> float:
    """Bishop's and Janbu's methods, which are both Σ (A + B/F)/(F + t) + P/F = D, with t = tan α tan φ.

    A is a slice's `capacity`, B its `gain` and t its `tilt`. With the floor, the left side has one root.
    """
    strength = driving = wall = load = spread = 0.0
    curvature = 0.0 if forces_only else 1 / radius
    for s in slices:
        secant = 1 / s.cos
        arm, tan = 1.0 if forces_only else s.below, s.sin * secant
        shear = s.cohesion * s.width + max(0.0, s.vertical - s.pore_pressure * s.width) * s.tan_friction
        share, gain, tilt = shear * arm * secant * secant, 0.0, tan * s.tan_friction if shear > 0 else 0.0
        if s.resisted:
            gain = s.resistance_down * s.tan_friction * arm * secant * secant
            tilt = tan * s.tan_friction if gain > 0 else tilt
            strength += gain
            wall += arm * (s.resistance - s.resistance_down * tan) - s.resistance_moment * curvature
        drive = arm * (s.vertical * tan + s.horizontal) + s.moment * curvature
        s.capacity, s.gain, s.tilt, s.driving = share, gain, tilt, drive
        s.floor = min(LEAST_M_ALPHA * secant, 1.0)
        strength += share
        spread += share * tilt
        driving += drive
        load += abs(s.vertical)
    if not driving > _NEGLIGIBLE * load:
        return math.inf
    if strength + wall <= 0:
        return 0.0
    guess = max((strength + wall) / driving - spread / (strength + wall), 0.1 * (strength + wall) / driving)
    return _root(slices, wall, driving, guess)


@inner
def _root(slices: Records[Slice], wall: float, driving: float, factor: float) -> float:
    """Newton's method from `factor`, kept within a bracket because the floor puts kinks in the curve."""
    low, high = 0.0, math.inf
    for _ in range(_ITERATIONS):
        mobilised, fall, k = wall / factor, wall / (factor * factor), 1 / factor
        for s in slices:
            free, floor = factor + s.tilt, factor * s.floor
            inverse = 1 / max(free, floor)
            term = (s.capacity + k * s.gain) * inverse
            mobilised += term
            fall += (term * (1.0 if free >= floor else s.floor) + k * k * s.gain) * inverse
        # The step is on the reciprocal, which is nearly straight in F.
        step = (mobilised - driving) * abs(mobilised) / (abs(fall) * driving)
        if abs(step) < _LAST_STEP * factor:
            return factor + step
        low, high = (factor, high) if step > 0 else (low, factor)
        factor += step
        if not low < factor < high:
            factor = (low + high) / 2 if low else high / 5
        if factor < _NEGLIGIBLE:
            return 0.0
    return math.nan


@inner
def _limited(s: Slice, k: float, shear_ratio: float, m_alpha: float) -> tuple[float, float, float]:
    """η k on a base whose m_α is below its floor, and the derivatives of that by k and by λ f."""
    frictionless, floor = s.cos + shear_ratio * s.sin, least_m_alpha(s, shear_ratio)
    share = strength_share(s, m_alpha, floor, shear_ratio)
    floor_slope = s.sin if floor >= frictionless else LEAST_M_ALPHA**2 * shear_ratio / floor
    by_ratio = (s.sin - share * (floor_slope + k * s.tan_friction * s.cos)) * share / frictionless
    return k * share, share * share * floor / frictionless, k * by_ratio


@apart
def _with_shear(slices: Records[Slice], factor: float, scale: float) -> tuple[float, float, bool]:
    """Newton's method on k = 1/F and λ, for no thrust left over at the entry and no moment left over.

    The thrust E is carried from slice to slice with its derivatives, and is left in `thrust`. The shear is λ f E.
    Returns F, λ, and whether the root is too doubtful for a trial polyline.
    """
    x0, y0 = slices[len(slices) // 2].x, slices[len(slices) // 2].y
    span = slices[len(slices) - 1].x - slices[0].x + slices[0].length
    k, step_k, step_scale = 1 / factor, 0.0, 0.0
    for _ in range(_ITERATIONS):
        thrust = thrust_k = thrust_l = shear = shear_k = shear_l = moment = moment_k = moment_l = load = 0.0
        beyond_pole, near_pole, length, at_floor = False, False, 0.0, 0.0
        shape_before = 1.0 if slices[len(slices) - 1].shape == 1 else 0.0
        for s in slices:
            tan, sin, cos, shape = s.tan_friction, s.sin, s.cos, s.shape
            ratio, mobilised, mobilised_k, mobilised_ratio = scale * shape, k, 1.0, 0.0
            a, b = m_alpha_parts(s, k)
            m, frictionless, least_square = a + ratio * b, cos + ratio * sin, LEAST_M_ALPHA**2 * (1 + ratio * ratio)
            if m * abs(m) < least_square and m < frictionless and frictionless > 0:
                mobilised, mobilised_k, mobilised_ratio = _limited(s, k, ratio, m)
                a, b = m_alpha_parts(s, mobilised)
                m = a + ratio * b
                at_floor += s.length
            length += s.length
            beyond_pole |= min(m, a + scale * shape_before * b) <= 0
            near_pole |= sin < ratio * cos and frictionless * frictionless < least_square
            inverse, (after, strength) = 1 / m, carried(s, k, mobilised, ratio, thrust, shear)
            rise, shear_rise = after - thrust, ratio * after - shear
            available = strength - tan * (rise * sin - shear_rise * cos)
            held = s.resistance * a - s.resistance_down * b
            after_k = (thrust_k * a + shear_k * b + available * mobilised_k + held) * inverse
            after_l = (thrust_l * a + (shear_l - shape * after) * b + available * mobilised_ratio * shape) * inverse
            next_k, next_l = ratio * after_k, shape * (after + scale * after_l)
            x, y = s.x - x0, s.y - y0
            moment += moment_left(s, k, x, y, rise, shear_rise)
            moment_k += s.resistance_moment + y * (after_k - thrust_k) - x * (next_k - shear_k)
            moment_l += y * (after_l - thrust_l) - x * (next_l - shear_l)
            thrust, thrust_k, thrust_l = after, after_k, after_l
            shear, shear_k, shear_l, shape_before = shear + shear_rise, next_k, next_l, shape
            s.thrust = after
            load += abs(s.vertical)
        if beyond_pole or at_floor > _MOST_AT_FLOOR * length:
            # The last step crossed a pole, beyond which the roots have no meaning.
            if step_k == 0 and step_scale == 0:
                break
            step_k, step_scale = step_k / 2, step_scale / 2
            k, scale = k - step_k, scale - step_scale
            continue
        imbalance = (abs(thrust) + abs(moment) / span) / load
        determinant = thrust_k * moment_l - thrust_l * moment_k
        step_k = (thrust_l * moment - moment_l * thrust) / determinant
        step_scale = (moment_k * thrust - thrust_k * moment) / determinant
        size = max(abs(step_k) / k, abs(step_scale) / (1 + abs(scale)))
        if imbalance < 1e-12 or (size < _LAST_STEP and imbalance < 1e-4):
            if scale < _LEAST_LAMBDA:
                break
            doubtful = near_pole or scale < -_LAST_STEP or at_floor > _MOST_AT_FLOOR_ON_TRIAL * length
            return (1 / (k + step_k), scale + step_scale, doubtful) if size < _LAST_STEP else (1 / k, scale, doubtful)
        if not size < math.inf or abs(scale) > _LARGEST_LAMBDA:
            break
        damping = min(1.0, 0.3 / size)
        step_k, step_scale = damping * step_k, damping * step_scale
        k, scale = k + step_k, scale + step_scale
    return math.nan, 0.0, False
