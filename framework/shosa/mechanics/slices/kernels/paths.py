"""The safety factors of given paths."""

import math
from typing import NamedTuple

from shosa.mechanics.slices.kernels.cutting import cut
from shosa.mechanics.slices.kernels.decorators import kernel
from shosa.mechanics.slices.kernels.equilibrium import solve
from shosa.mechanics.slices.kernels.layout import Axis, Floats, Integers, Node, Path, Records, Slice, Tables, as_records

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
    return Cases(samples, sample_of, as_records(Axis, paths[:, 0]), as_records(Node, paths[:, 1:]), path_of)


@kernel
def path_factors(
    tables: Tables, cases: Cases, method: int, role: int, room: Records[Slice], factors: Floats
) -> tuple[int, float]:
    """Fills `factors` for each case. Leaves the last one's slices in `room`, and returns their number and its λ."""
    count, scale = 0, math.nan
    for i in range(len(factors)):
        index, points = cases.path_of[i], len(cases.nodes) // len(cases.axes)
        path = Path(cases.axes[index], cases.nodes[index * points : (index + 1) * points])
        count = cut(tables, cases.samples[cases.sample_of[i]], path, room)
        factors[i] = INADMISSIBLE
        if count:
            factors[i], scale = solve(room[:count], path.axis.radius, method, role)
    return count, scale
