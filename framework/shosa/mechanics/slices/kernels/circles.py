"""The search among circles.

A trial circle is three numbers: its exit and entry, as distances along their lines, and its sag from 0 to 1. Sag 0 is
the flattest arc between them that stays in the ground and is deep enough; sag 1 touches a floor, which is the base
or the top of a layer. So the toe, the base and a seam's bottom are all bounds of a box, which a search can rest on.
"""

import math
from typing import NamedTuple

from shosa.mechanics.slices.kernels.cutting import cut
from shosa.mechanics.slices.kernels.equilibrium import solve
from shosa.mechanics.slices.kernels.layout import TRIAL_CIRCLE, Floats, Records, Tables, inner, kernel, whole

# Columns of a trial. The first three are searched; the circle and its factor are written by the kernel.
EXIT, ENTRY, SAG, FLOOR, GROUP, FACTOR, CENTRE_X, CENTRE_Y, RADIUS = range(9)
TRIAL_COLUMNS = 9
# Rows of the tally.
TRIED, NOT_DRIVEN, NOT_CONVERGED, NO_SURFACE = range(4)
# An arc's bulge is its rise over half its chord, which is the tangent of half the angle between chord and arc.
_FLATTEST = 0.001
_STEEPEST_END = math.tan(math.radians(89.0) / 2)


class Space(NamedTuple):
    """The circles that may be tried. Lines are rows of x, y and distance along them.

    Circles reach down to `below`. `bounds` holds the least and greatest exit, entry and sag, then the least depth and
    whether circles may follow the base. Floor k is the rows of `floors` from `floor_starts[k]` to the next start.
    """

    ground: Floats
    entries: Floats
    below: Floats
    floors: Floats
    floor_starts: Floats
    bounds: Floats


@inner
def _along(line: Floats, distance: float) -> tuple[float, float]:
    low, high = 0, len(line) - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if line[middle, 2] <= distance else (low, middle)
    share = (distance - line[low, 2]) / (line[high, 2] - line[low, 2])
    return line[low, 0] + share * (line[high, 0] - line[low, 0]), line[low, 1] + share * (line[high, 1] - line[low, 1])


@inner
def _offsets(line: Floats, drop: float, xa: float, ya: float, xb: float, yb: float) -> tuple[float, float]:
    """How far from the chord the centre lies for the flattest arc that reaches a line, lowered by `drop`, and for
    the flattest that clears all its corners. The first is infinite where the chord itself reaches it.
    """
    xm, ym, half = (xa + xb) / 2, (ya + yb) / 2 + drop, math.sqrt((xb - xa) ** 2 + (yb - ya) ** 2) / 2
    nx, ny = (ya - yb) / (2 * half), (xb - xa) / (2 * half)
    reaching, clearing = -math.inf, math.inf
    for i in range(len(line) - 1):
        x0, y0, x1, y1 = line[i, 0] - xm, line[i, 1] - ym, line[i + 1, 0] - xm, line[i + 1, 1] - ym
        if line[i + 1, 0] <= xa + 1e-9 or line[i, 0] >= xb - 1e-9:
            continue
        if line[i + 1, 0] < xb - 1e-9:
            side = x1 * nx + y1 * ny
            offset = (x1 * x1 + y1 * y1 - half * half) / (2 * side) if side < 0 else math.inf
            reaching, clearing = max(reaching, offset), min(clearing, offset)
        if x1 == x0:
            continue
        length = line[i + 1, 2] - line[i, 2]
        mx, my = (y0 - y1) / length, (x1 - x0) / length
        above, tilt = -(x0 * mx + y0 * my), nx * mx + ny * my
        # The heights of the chord's ends above this segment's line.
        exit_height = above + (xa - xm) * mx + (ya + drop - ym) * my
        entry_height = 2 * above - exit_height
        if (line[i, 0] <= xa + 1e-9 and exit_height < -1e-9) or (line[i + 1, 0] >= xb - 1e-9 and entry_height < -1e-9):
            reaching = math.inf
        elif min(exit_height, entry_height) > -1e-9 and above > 1e-9:
            offset = (half * half - above * above) / (above * tilt + math.sqrt(max(0.0, exit_height * entry_height)))
            touch = offset * nx - (above + offset * tilt) * mx
            if max(x0, xa - xm) - 1e-9 <= touch <= min(x1, xb - xm) + 1e-9:
                reaching = max(reaching, offset)
    return reaching, clearing


@inner
def _bulge(half: float, offset: float) -> float:
    radius = math.sqrt(half * half + offset * offset)
    return half / (radius + offset) if offset > 0 else (radius - offset) / half


@inner
def _trace(space: Space, base: float, trial: Floats, path: Floats) -> int:
    """Writes a trial's path and returns its number of points, or 0 where there is no such circle."""
    xa, ya = _along(space.ground, trial[EXIT])
    xb, yb = _along(space.entries, trial[ENTRY])
    least_depth, composite, floor = space.bounds[3, 0], space.bounds[3, 1] > 0, int(trial[FLOOR])
    if xb - xa < 1e-3 * least_depth or yb < base:
        return 0
    half = math.sqrt((xb - xa) ** 2 + (yb - ya) ** 2) / 2
    flattest = min(
        _offsets(space.ground, 0.0, xa, ya, xb, yb)[1], _offsets(space.ground, least_depth, xa, ya, xb, yb)[0]
    )
    if min(ya, yb) > space.below[0, 1]:
        flattest = min(flattest, _offsets(space.below, 0.0, xa, ya, xb, yb)[0])
    tilt = abs(yb - ya) / (2 * half + xb - xa)
    low, high = max(_FLATTEST, _bulge(half, flattest)), (_STEEPEST_END - tilt) / (1 + _STEEPEST_END * tilt)
    if floor > 0 or not composite:
        line = space.floors[space.floor_starts[floor] : space.floor_starts[floor + 1]]
        high = min(high, _bulge(half, _offsets(line, 0.0, xa, ya, xb, yb)[0]))
    if high < low:
        return 0
    bulge = low + trial[SAG] * (high - low)
    radius, offset = half * (1 / bulge + bulge) / 2, (1 / bulge - bulge) / 4
    xc, yc = (xa + xb) / 2 + offset * (ya - yb), (ya + yb) / 2 + offset * (xb - xa)
    trial[CENTRE_X], trial[CENTRE_Y], trial[RADIUS] = xc, yc, radius
    path[0, 0], path[0, 1], path[0, 2] = xc, yc, radius
    path[1, 0], path[1, 1], path[1, 2] = xa, ya, 1.0
    points = 2
    if composite and yc - radius < base and xa < xc < xb:
        run = math.sqrt(radius * radius - (yc - base) ** 2)
        path[2, 0], path[2, 1], path[2, 2] = max(xa, xc - run), base, 0.0
        path[3, 0], path[3, 1], path[3, 2] = min(xb, xc + run), base, 1.0
        points = 4
    path[points, 0], path[points, 1] = xb, yb
    return points


@inner
def _propose(simplex: Floats, bounds: Floats, reach: float, row: int) -> None:
    """Puts in `row` the point `reach` times as far beyond the best three corners as the worst is before them."""
    for axis in range(3):
        middle = (simplex[0, axis] + simplex[1, axis] + simplex[2, axis]) / 3
        simplex[row, axis] = min(bounds[axis, 1], max(bounds[axis, 0], middle + reach * (middle - simplex[3, axis])))


@inner
def _copy(source: Floats, target: Floats) -> None:
    for column in range(TRIAL_COLUMNS):
        target[column] = source[column]


@inner
def _try(
    tables: Tables,
    space: Space,
    sample: Floats,
    method: int,
    trial: Floats,
    path: Floats,
    slices: Records,
    tally: Floats,
) -> float:
    """Writes and returns a trial's factor, which is infinite where it is rejected."""
    points = _trace(space, tables.settings[0].base, trial, path)
    count = cut(tables, sample, path, points, slices) if points else whole(0)
    factor = solve(slices, count, path[0, 2], method, TRIAL_CIRCLE)[0] if count else math.inf
    tally[TRIED] += 1
    if not factor < math.inf:
        tally[NO_SURFACE if count == 0 else NOT_DRIVEN if factor == math.inf else NOT_CONVERGED] += 1
        factor = math.inf
    trial[FACTOR] = factor
    return factor


@kernel
def try_circles(
    tables: Tables,
    space: Space,
    samples: Floats,
    sample_of: Floats,
    method: int,
    trials: Floats,
    step: float,
    precision: float,
    simplex: Floats,
    path: Floats,
    slices: Records,
    tally: Floats,
) -> None:
    """Evaluates each trial with its own sample. With a `step`, in chord lengths, moves it to the nearest minimum."""
    for index in range(len(trials)):
        trial, sample, bounds = trials[index], samples[sample_of[index]], space.bounds
        if _try(tables, space, sample, method, trial, path, slices, tally) == math.inf or step == 0:
            continue
        chord = math.sqrt((path[1, 0] - path[0, 0]) ** 2 + (path[1, 1] - path[0, 1]) ** 2)
        chord = min(chord, _along(space.entries, trial[ENTRY])[0] - path[1, 0] + space.bounds[3, 0])
        for row in range(6):
            _copy(trial, simplex[row])
        for axis in range(3):
            move = step * (1.5 if axis == SAG else chord)
            low, high = bounds[axis, 0], bounds[axis, 1]
            moved = trial[axis] + move if low <= trial[axis] + move <= high else trial[axis] - move
            simplex[axis + 1, axis] = min(high, max(low, moved))
        # Nelder and Mead's method. Rows 0 to 3 are the corners, best first; rows 4 and 5 are proposals.
        stale = True
        for _ in range(300):
            for row in range(1, 4):
                if stale:
                    _try(tables, space, sample, method, simplex[row], path, slices, tally)
                for place in range(row, 0, -1):
                    if simplex[place, FACTOR] < simplex[place - 1, FACTOR]:
                        _copy(simplex[place], simplex[4])
                        _copy(simplex[place - 1], simplex[place])
                        _copy(simplex[4], simplex[place - 1])
            stale, size = False, 0.0
            for row in range(1, 4):
                for axis in range(3):
                    size = max(size, abs(simplex[row, axis] - simplex[0, axis]) / (1.0 if axis == SAG else chord))
            if size < precision:
                break
            _propose(simplex, bounds, 1.0, whole(4))
            reflected, chosen = _try(tables, space, sample, method, simplex[4], path, slices, tally), 4
            if not simplex[0, FACTOR] <= reflected < simplex[2, FACTOR]:
                expanding = reflected < simplex[0, FACTOR]
                _propose(
                    simplex, bounds, 2.0 if expanding else 0.5 if reflected < simplex[3, FACTOR] else -0.5, whole(5)
                )
                second = _try(tables, space, sample, method, simplex[5], path, slices, tally)
                if second < min(reflected, simplex[3, FACTOR]):
                    chosen = 5
                elif not expanding:
                    stale = True
            if stale:
                for row in range(1, 4):
                    for axis in range(3):
                        simplex[row, axis] = (simplex[row, axis] + simplex[0, axis]) / 2
            else:
                _copy(simplex[chosen], simplex[3])
        _copy(simplex[0], trial)
