"""The arrays that the kernels read and write."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias, TypeVar, cast

import numba
import numpy as np

from shosa.mechanics.compiling import cached_kernel

# An array of one of the record types below, or one of its records.
Records: TypeAlias = Any
Floats: TypeAlias = Any
_Function = TypeVar("_Function", bound=Callable[..., Any])

# NaN and infinity carry meaning here, so they are left out of the fast-math flags. No kernel allocates, and counting
# references to its arguments would cost more than the arithmetic.
_OPTIONS: dict[str, Any] = {
    "error_model": "numpy",
    "fastmath": {"contract", "nsz"},
    "_nrt": False,
    "no_cfunc_wrapper": True,
}

# Numba compiles a function afresh for each literal integer that it is passed. This makes a literal an ordinary one.
whole = cast(Callable[[int], int], np.int64)


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls."""
    return cached_kernel(*sorted(Path(__file__).parent.glob("*.py")), nogil=True, **_OPTIONS)(function)


def inner(function: _Function) -> _Function:
    """Compile a function that only kernels call. It is cached as part of them."""
    options: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True, "forceinline": True}
    return cast(_Function, numba.njit(**options)(function))


def _record(floats: str, integers: str = "") -> np.dtype[np.void]:
    return np.dtype([(name, "f8") for name in floats.split()] + [(name, "i8") for name in integers.split()])


FELLENIUS, MODIFIED_FELLENIUS, BISHOP, JANBU, SPENCER, MORGENSTERN_PRICE = range(6)
# What is being solved, which sets how warily roots are taken.
GIVEN, TRIAL_CIRCLE, TRIAL_POLYLINE = range(3)

# A sample is one row of numbers: these for each layer in turn, each point force's resistance, and any random fields.
# A friction angle is held as its tangent.
PROPERTIES = (
    "unit_weight", "saturated_unit_weight", "cohesion", "friction_angle", "cohesion_gradient", "pore_pressure_ratio",
    "cohesion_factor",
)  # fmt: skip
WEIGHT, SATURATED_WEIGHT, COHESION, FRICTION, GRADIENT, PORE_RATIO, COHESION_FACTOR = range(len(PROPERTIES))
PER_LAYER = len(PROPERTIES)
# Stands for a saturated weight or pore-pressure ratio that was not given.
ABSENT = -1.0

ANGLES = np.linspace(-90.0, 90.0, 721)

# Levels are those at a strip's left edge. A strip's cells run from `first` to before `last`, from the ground down.
STRIP = _record("left right water water_slope pond pond_slope pressure", "first last")
CELL = _record("top slope datum datum_slope", "layer submerged")
# A vertical face of the ground with water against it. `push` is 1 where the water pushes to the right, else -1.
FACE = _record("x foot top water push")
FORCE = _record("x y horizontal vertical lowest highest", "resistance_at")
# Values at evenly spaced points, row by row from `start`, which is negative where there are none.
# A grid with no rows has one value for each slice instead.
GRID = _record("x y dx dy", "columns rows start")
GAIN_GRID, COHESION_GRID, FRICTION_GRID = range(3)
# Once for each model. `mirror` is -1 where the kernel's x is the section's -x.
SETTINGS = _record("base water_weight seismic crack_water mirror", "slices")

# `vertical` (down) and `horizontal` (with the sliding) are all the loads, and `moment` is theirs about the middle of
# the base, clockwise. `across` and `below` place that point from the axis of moments, in radii.
SLICE = _record(
    "x y width length sin cos weight vertical horizontal pond_thrust moment resistance resistance_moment "
    "pore_pressure cohesion tan_friction across below resisting driving shape thrust",
    "layer",
)


class Tables(NamedTuple):
    """A section without its soil properties. `by_angle[layer]` holds f and s at `ANGLES`, or NaN for neither."""

    settings: Records
    strips: Records
    cells: Records
    faces: Records
    forces: Records
    grids: Records
    by_angle: Floats
    stresses: Floats
