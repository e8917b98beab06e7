"""The safety factors of given paths."""

import math

from shosa.mechanics.slices.kernels.cutting import cut
from shosa.mechanics.slices.kernels.equilibrium import solve
from shosa.mechanics.slices.kernels.layout import Floats, Records, Tables, kernel

# Stands for the factor of a path that is no slip surface.
INADMISSIBLE = -1.0


@kernel
def path_factors(
    tables: Tables,
    samples: Floats,
    paths: Floats,
    sample_of: Floats,
    path_of: Floats,
    method: int,
    role: int,
    slices: Records,
    factors: Floats,
) -> tuple[int, float]:
    """Fills `factors[i]` for `samples[sample_of[i]]` on `paths[path_of[i]]`. Returns the last's slice count and λ."""
    count, scale = 0, math.nan
    for i in range(len(factors)):
        path = paths[path_of[i]]
        count = cut(tables, samples[sample_of[i]], path, len(path) - 1, slices)
        factors[i] = INADMISSIBLE
        if count:
            factors[i], scale = solve(slices, count, path[0, 2], method, role)
    return count, scale
