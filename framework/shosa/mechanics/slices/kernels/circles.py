"""The search among circles.

A trial circle is three numbers: its exit and entry, as distances along their lines, and its sag from 0 to 1. Sag 0 is
the flattest arc between them that stays in the ground and is deep enough; sag 1 touches a floor, which is the base
or the top of a layer. So the toe, the base and a seam's bottom are all bounds of a box, which a search can rest on.
"""

import math
from typing import NamedTuple

import numpy as np

from shosa.mechanics.slices.kernels.decorators import apart, inner, kernel, plain_int
from shosa.mechanics.slices.kernels.layout import (
    Axis,
    Floats,
    FloatTable,
    Integers,
    Node,
    Path,
    Records,
    Room,
    Tables,
    records,
)
from shosa.mechanics.slices.kernels.linking import Lent, lend, linked
from shosa.mechanics.slices.kernels.stages import evaluate

# Columns of a trial. The first three are searched; the circle and its factor are written by the kernel.
EXIT, ENTRY, SAG, FLOOR, GROUP, FACTOR, CENTRE_X, CENTRE_Y, RADIUS = range(9)
TRIAL_COLUMNS = 9
# Rows of the tally.
TRIED, NOT_DRIVEN, NOT_CONVERGED, NO_SURFACE = range(4)
# An arc's bulge is its rise over half its chord, which is the tangent of half the angle between chord and arc.
_FLATTEST = 0.001
# An end may be all but vertical: beyond that the arc would overhang.
_STEEPEST_END = math.tan(math.radians(89.99) / 2)


class Space(NamedTuple):
    """The circles that may be tried. Lines are rows of x, y and distance along them."""

    ground: FloatTable
    entries: FloatTable
    below: FloatTable  # the line that circles must reach down to
    floors: FloatTable  # one after another
    floor_starts: Integers  # the first row of each floor, and then the number of rows
    bounds: FloatTable  # rows of the least and greatest exit, entry and sag
    least_depth: float
    composite: int  # 1 where circles may follow the base


class Problem(NamedTuple):
    """What stays the same for every trial of a search, beside the section."""

    space: Space
    method: int
    role: int


class Scratch(NamedTuple):
    """The memory in which a search works, because kernels allocate none."""

    simplex: FloatTable
    axes: Records[Axis]
    nodes: Records[Node]
    room: Room
    tally: Integers


class _Search(NamedTuple):
    """A problem and its scratch, as one trial hands them to the next."""

    section: Lent[Tables]
    space: Lent[Space]
    scratch: Lent[Scratch]
    how: tuple[int, int]


def scratch_around(room: Room) -> Scratch:
    """With an empty tally."""
    return Scratch(np.empty((6, TRIAL_COLUMNS)), records(Axis, 1), records(Node, 4), room, np.zeros(4, np.int64))


@inner
def _along(line: Floats, distance: float) -> tuple[float, float]:
    low, high = 0, len(line) - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if line[middle, 2] <= distance else (low, middle)
    share = (distance - line[low, 2]) / (line[high, 2] - line[low, 2])
    return line[low, 0] + share * (line[high, 0] - line[low, 0]), line[low, 1] + share * (line[high, 1] - line[low, 1])


@inner
def _through(x: float, y: float, nx: float, ny: float, half: float) -> float:
    """How far along its normal from a chord's middle the centre lies, for the arc through a point below the chord."""
    side = x * nx + y * ny
    return (x * x + y * y - half * half) / (2 * side) if side < 0 else math.inf


@inner
def _clearing(line: Floats, xa: float, ya: float, xb: float, yb: float) -> float:
    """How far from the chord the centre lies for the flattest arc that clears all the corners of a line."""
    xm, ym, half = (xa + xb) / 2, (ya + yb) / 2, math.sqrt((xb - xa) ** 2 + (yb - ya) ** 2) / 2
    nx, ny, clearing = (ya - yb) / (2 * half), (xb - xa) / (2 * half), math.inf
    for i in range(1, len(line)):
        if xa + 1e-9 < line[i, 0] < xb - 1e-9:
            clearing = min(clearing, _through(line[i, 0] - xm, line[i, 1] - ym, nx, ny, half))
    return clearing


@apart
def _reaching(line: FloatTable, drop: float, xa: float, ya: float, xb: float, yb: float) -> float:
    """Likewise for the flattest that reaches a line, lowered by `drop`. Infinite where the chord itself reaches it."""
    xm, ym, half = (xa + xb) / 2, (ya + yb) / 2 + drop, math.sqrt((xb - xa) ** 2 + (yb - ya) ** 2) / 2
    nx, ny = (ya - yb) / (2 * half), (xb - xa) / (2 * half)
    reaching = -math.inf
    for i in range(len(line) - 1):
        x0, y0, x1, y1 = line[i, 0] - xm, line[i, 1] - ym, line[i + 1, 0] - xm, line[i + 1, 1] - ym
        if line[i + 1, 0] <= xa + 1e-9 or line[i, 0] >= xb - 1e-9:
            continue
        if line[i + 1, 0] < xb - 1e-9:
            reaching = max(reaching, _through(x1, y1, nx, ny, half))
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
        elif max(abs(exit_height), abs(entry_height)) <= 1e-9:
            reaching = math.inf  # The chord lies along it.
        elif min(exit_height, entry_height) > -1e-9 and above > 1e-9:
            offset = (half * half - above * above) / (above * tilt + math.sqrt(max(0.0, exit_height * entry_height)))
            touch = offset * nx - (above + offset * tilt) * mx
            if max(x0, xa - xm) - 1e-9 <= touch <= min(x1, xb - xm) + 1e-9:
                reaching = max(reaching, offset)
    return reaching


@inner
def _bulge(half: float, offset: float) -> float:
    radius = math.sqrt(half * half + offset * offset)
    return half / (radius + offset) if offset > 0 else (radius - offset) / half


@inner
def _trace(space: Space, base: float, trial: Floats, axis: Axis, nodes: Records[Node]) -> int:
    """Writes a trial's path and returns its number of points, or 0 where there is no such circle."""
    xa, ya = _along(space.ground, trial[EXIT])
    xb, yb = _along(space.entries, trial[ENTRY])
    least_depth, composite, floor = space.least_depth, space.composite, int(trial[FLOOR])
    if xb - xa < 1e-3 * least_depth or yb < base:
        return 0
    half = math.sqrt((xb - xa) ** 2 + (yb - ya) ** 2) / 2
    flattest = min(_clearing(space.ground, xa, ya, xb, yb), _reaching(space.ground, least_depth, xa, ya, xb, yb))
    if min(ya, yb) > space.below[0, 1]:
        flattest = min(flattest, _reaching(space.below, 0.0, xa, ya, xb, yb))
    tilt = abs(yb - ya) / (2 * half + xb - xa)
    low, high = max(_FLATTEST, _bulge(half, flattest)), (_STEEPEST_END - tilt) / (1 + _STEEPEST_END * tilt)
    if floor > 0 or not composite:
        line = space.floors[space.floor_starts[floor] : space.floor_starts[floor + 1]]
        high = min(high, _bulge(half, _reaching(line, 0.0, xa, ya, xb, yb)))
    if high < low:
        return 0
    bulge = low + trial[SAG] * (high - low)
    radius, offset = half * (1 / bulge + bulge) / 2, (1 / bulge - bulge) / 4
    xc, yc = (xa + xb) / 2 + offset * (ya - yb), (ya + yb) / 2 + offset * (xb - xa)
    trial[CENTRE_X], trial[CENTRE_Y], trial[RADIUS] = xc, yc, radius
    axis.x, axis.y, axis.radius = xc, yc, radius
    nodes[0].x, nodes[0].y, nodes[0].arc = xa, ya, 1.0
    last = 1
    if composite and yc - radius < base and xa < xc < xb:
        run = math.sqrt(radius * radius - (yc - base) ** 2)
        nodes[1].x, nodes[1].y, nodes[1].arc = max(xa, xc - run), base, 0.0
        nodes[2].x, nodes[2].y, nodes[2].arc = min(xb, xc + run), base, 1.0
        last = 3
    nodes[last].x, nodes[last].y = xb, yb
    return last + 1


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


@apart
def _try(search: _Search, sample: Floats, trial: Floats) -> float:
    """Writes and returns a trial's factor, which is infinite where it is rejected."""
    scratch = search.scratch[0]
    axis = scratch.axes[0]
    points = _trace(search.space[0], search.section[0].settings[0].base, trial, axis, scratch.nodes)
    count, factor = 0, math.inf
    if points:
        found = evaluate(search.section, sample, Path(axis, scratch.nodes[:points]), search.how, scratch.room)
        count, factor = found.slices, found.factor if found.slices else math.inf
    scratch.tally[TRIED] += 1
    if not factor < math.inf:
        scratch.tally[NO_SURFACE if count == 0 else NOT_DRIVEN if factor == math.inf else NOT_CONVERGED] += 1
        factor = math.inf
    trial[FACTOR] = factor
    return factor


@apart
def _descend(search: _Search, sample: Floats, chord: float, precision: float) -> None:
    """Nelder and Mead's (1965) method. The simplex's rows are its four corners, best first, and two proposals."""
    simplex, bounds, stale = search.scratch[0].simplex, search.space[0].bounds, True
    for _ in range(300):
        for row in range(1, 4):
            if stale:
                _try(search, sample, simplex[row])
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
        _propose(simplex, bounds, 1.0, plain_int(4))
        reflected, chosen = _try(search, sample, simplex[4]), 4
        if not simplex[0, FACTOR] <= reflected < simplex[2, FACTOR]:
            expanding = reflected < simplex[0, FACTOR]
            reach = 2.0 if expanding else 0.5 if reflected < simplex[3, FACTOR] else -0.5
            _propose(simplex, bounds, reach, plain_int(5))
            if _try(search, sample, simplex[5]) < min(reflected, simplex[3, FACTOR]):
                chosen = 5
            elif not expanding:
                stale = True
        if stale:
            for row in range(1, 4):
                for axis in range(3):
                    simplex[row, axis] = (simplex[row, axis] + simplex[0, axis]) / 2
        else:
            _copy(simplex[chosen], simplex[3])


@linked
@kernel
def try_circles(
    tables: Tables, problem: Problem, samples: Floats, trials: Floats, step: float, precision: float, scratch: Scratch
) -> None:
    """Evaluates `trials[sample, trial]`. With a `step`, in chord lengths, moves each to the nearest minimum."""
    space, simplex = problem.space, scratch.simplex
    search = _Search(lend(tables), lend(space), lend(scratch), (problem.method, problem.role))
    for index in range(trials.shape[0] * trials.shape[1]):
        number = index // trials.shape[1]
        trial, sample = trials[number, index % trials.shape[1]], samples[number]
        if _try(search, sample, trial) == math.inf or step == 0:
            continue
        start, centre = scratch.nodes[0], scratch.axes[0]
        chord = math.sqrt((start.x - centre.x) ** 2 + (start.y - centre.y) ** 2)
        chord = min(chord, _along(space.entries, trial[ENTRY])[0] - start.x + space.least_depth)
        for row in range(6):
            _copy(trial, simplex[row])
        for axis in range(3):
            move = step * (1.5 if axis == SAG else chord)
            low, high = space.bounds[axis, 0], space.bounds[axis, 1]
            moved = trial[axis] + move if low <= trial[axis] + move <= high else trial[axis] - move
            simplex[axis + 1, axis] = min(high, max(low, moved))
        _descend(search, sample, chord, precision)
        _copy(simplex[0], trial)
