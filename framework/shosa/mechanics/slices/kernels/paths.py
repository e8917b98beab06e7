"""The safety factors of given paths."""

import math
from typing import NamedTuple

import numpy as np

from shosa.mechanics.slices.kernels.decorators import kernel, plain_int
from shosa.mechanics.slices.kernels.layout import Axis, Floats, Integers, Node, Path, Records, Room, Tables, as_records
from shosa.mechanics.slices.kernels.linking import lend, linked
from shosa.mechanics.slices.kernels.stages import Found, evaluate

# Stands for the factor of a path that is no slip surface.
INADMISSIBLE = -1.0


class Cases(NamedTuple):
    """Case i is `samples[sample_of[i]]` on path `path_of[i]`. Every path has as many nodes."""

    samples: Floats
    sample_of: Integers
    axes: Records[Axis]
    nodes: Records[Node]
    path_of: Integers


def cases(samples: Floats, sample_of: Integers, paths: Floats, path_of: Integers) -> Cases:
    """From `paths[path, row]`, whose first row is an `Axis` and whose others are `Node`s."""
    samples = np.require(samples, float, ["C", "W"])
    return Cases(samples, sample_of, as_records(Axis, paths[:, 0]), as_records(Node, paths[:, 1:]), path_of)


@linked
@kernel
def path_factors(tables: Tables, cases: Cases, method: int, role: int, room: Room, factors: Floats) -> Found:
    """Fills `factors` for each case. Leaves the last one's slices in `room`, and returns what was found for it."""
    section, found = lend(tables), Found(plain_int(0), math.nan, math.nan, 1.0, math.nan, math.nan)
    for i in range(len(factors)):
        index, points = cases.path_of[i], len(cases.nodes) // len(cases.axes)
        path = Path(cases.axes[index], cases.nodes[index * points : (index + 1) * points])
        found = evaluate(section, cases.samples[cases.sample_of[i]], path, (method, role), room)
        factors[i] = found.factor if found.slices else INADMISSIBLE
    return found
