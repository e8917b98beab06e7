"""The records that the kernels read and write, in m, kN and kPa, per metre run.

Each class only names the fields of a NumPy record, for the reader and for mypy. `records` makes an array of them.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Annotated, Any, NamedTuple, Protocol, TypeAlias, TypeVar, cast, get_type_hints, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
# To a function that is compiled apart, `Floats` has one axis, and these have two and three.
FloatTable: TypeAlias = Annotated[Floats, 2]
FloatsByAngle: TypeAlias = Annotated[Floats, 3]
Integers: TypeAlias = NDArray[np.int64]
_Record = TypeVar("_Record")
_Record_co = TypeVar("_Record_co", covariant=True)

FELLENIUS, MODIFIED_FELLENIUS, BISHOP, JANBU, SPENCER, MORGENSTERN_PRICE = range(6)
# What is being solved, which sets how warily roots are taken. The last takes Bishop's factor where there is no root.
GIVEN, TRIAL_CIRCLE, TRIAL_POLYLINE, TRIAL_CIRCLE_OR_BISHOP = range(4)

# A sample is one row of numbers: these for each layer in turn, each point force's resistance, any random fields, and
# then whatever else the records point to by a name that ends in `_at`. A friction angle is held as its tangent.
PROPERTIES = (
    "unit_weight", "saturated_unit_weight", "cohesion", "friction_angle", "cohesion_gradient", "pore_pressure_ratio",
    "cohesion_factor",
)  # fmt: skip
WEIGHT, SATURATED_WEIGHT, COHESION, FRICTION, GRADIENT, PORE_RATIO, COHESION_FACTOR = range(len(PROPERTIES))
PER_LAYER = len(PROPERTIES)
# Stands for a saturated weight or pore-pressure ratio that was not given.
ABSENT = -1.0

# Stands for a column that a sample does not have.
NO_COLUMN = -1
# Laws of strength, and their columns in order: a, b and d; σ_ci, m_b, s and a; the ratio and the least strength.
MOHR_COULOMB, STRENGTH_RATIO, POWER_CURVE, HOEK_BROWN = range(4)

# The inclinations, in degrees, at which strength is tabulated.
ANGLES = np.linspace(-90.0, 90.0, 721)

TINY = 1e-9
# How far, in metres, a surface may stray above the ground, or a force lie outside the mass, by rounding.
SLACK = 1e-6


class Settings:
    """What holds for the whole section, in one state of its water."""

    base: float
    water_weight: float
    seismic: float
    crack_water: float  # depth of water in the tension crack
    mirror: float  # -1 where the kernel's x is the section's -x, else 1
    slices: int  # how many to aim at
    restraint: float  # a further resistance along the slip surface
    corrected: int  # 1 where Janbu's factor is corrected
    curved: int  # 1 where any envelope is curved
    first_strip: int  # this state's strips and faces
    last_strip: int
    first_face: int
    last_face: int


class Strip:
    """A vertical strip in which every boundary is straight. Each value with a slope is that at the left edge."""

    left: float
    right: float
    water: float  # level of the water table
    water_slope: float
    pond: float  # pressure of ponded water on the ground
    pond_slope: float
    pressure: float  # of the strip loads
    pressure_slope: float
    first: int  # its cells run from the ground down, from this one
    last: int  # to before this one


class Cell:
    """The part of one layer, in one strip, that is wholly above or wholly below the water table."""

    top: float  # at the strip's left edge
    slope: float
    datum: float  # the level from which cohesion rises
    datum_slope: float
    water: float  # the level of the layer's piezometric line, or else of the water table
    water_slope: float
    head_share: float  # of the head below that level which is pressure
    layer: int
    submerged: int  # 1 or 0


class Soil:
    """Where a sample holds what only some layers have."""

    law: int
    law_at: int
    suction_at: int  # tan φ_b, and then the greatest suction that counts
    undrained_at: int  # the intercept of the envelope at K_c = 1, and then the tangent of its angle
    own_water: int  # 1 where a field of heads does not apply


class Face:
    """A vertical face of the ground with water against it."""

    x: float
    foot: float
    top: float
    water: float  # level
    push: float  # 1 where the water pushes to the right, else -1


class Force:
    """A point force, which acts on surfaces that pass `x` between the levels `lowest` and `highest`."""

    x: float
    y: float
    horizontal: float  # with the sliding
    vertical: float  # down
    lowest: float
    highest: float
    resistance_at: int  # the column of a sample that holds its resistance


class Bar:
    """A nail, anchor, geosynthetic or pile, with its capacities for one member."""

    x: float  # of the head
    y: float
    cos: float  # of the direction from the head to the tip
    sin: float
    length: float
    per_metre: float  # members in a metre run
    kind: int
    active: int  # 1 or 0
    tensile_at: int
    head_at: int
    first: int  # its pieces, of which it has none if bond sets no limit
    last: int


# A bar's `kind`. A tie pulls from either end, and an anchor from its head alone.
TIE, ANCHOR, PILE = range(3)


class Piece:
    """A length of a bar along which the soil's grip, per metre, is linear: `scale` times two columns of the sample."""

    start: float  # from the head
    end: float
    scale: float
    start_at: int
    end_at: int


class Crossing:
    """Where a bar crosses the last surface, and its three capacities there. One that it lacks is infinite."""

    distance: float  # from the head, and 0 where it gives nothing
    by_tension: float
    by_tip: float
    by_head: float
    force: float  # per metre run
    shortened: int  # 1 where the slip shortens the bar, whose force may then drive it
    slack: int  # set to 1 for a shortened bar to give nothing


class Triangle:
    """Part of a field of heads. The shares of its second and third corners are linear about the first."""

    x: float  # of the first corner, in the section's own x
    y: float
    second_x: float
    second_y: float
    third_x: float
    third_y: float
    first_head: float
    second_head: float
    third_head: float


class Mesh(NamedTuple):
    """A field of heads. `listed[i]` to before `listed[i + 1]` are the places in `listed` of box i's triangles."""

    boxes: "Records[Grid]"  # one grid, or none where there is no field
    listed: Integers
    triangles: "Records[Triangle]"


# A grid's `kind`: none, values at evenly spaced points, or one value for each slice.
NO_GRID, IN_SPACE, BY_SLICE = range(3)
# A layer's grids.
GAIN_GRID, COHESION_GRID, FRICTION_GRID = range(3)
GRIDS_PER_LAYER = 3


class Grid:
    """Where values that vary from place to place are kept: row by row, from the index `start`."""

    x: float  # of the first point, in the section's own x
    y: float
    dx: float
    dy: float
    columns: int
    rows: int
    start: int
    kind: int


class Axis:
    """The point about which moments are taken, and the radius that they are divided by."""

    x: float
    y: float
    radius: float


class Node:
    """A point of a slip surface. They run from the exit to the entry."""

    x: float
    y: float
    arc: float  # 1 where an arc about the axis leads on to the next, 0 where a straight line does


class Slice:
    """One slice. Its inclination α is positive on the driving side."""

    # From `cutting`.
    x: float  # the middle of the base
    y: float
    width: float
    length: float  # of the base
    sin: float  # of α
    cos: float
    across: float  # from the axis to the middle of the base, in radii
    below: float
    # From `loads`.
    overburden: float  # vertical stress at the base from the soil alone
    pond: float  # pressure of ponded water on the top
    total_stress: float  # the overburden, the pond and the strip loads
    vertical: float  # all the loads, down
    horizontal: float  # all the loads, with the sliding
    pond_thrust: float  # the part of `horizontal` that is from a pond, or from the water table in a crack
    moment: float  # of all the loads about the middle of the base, clockwise
    # From `pore_pressure`.
    pore_pressure: float
    suction: float  # only in a layer that takes strength from it
    # From `strength`.
    layer: int
    cohesion: float
    tan_friction: float
    # From `resistance`. They stay 0 in a section that has none.
    resisted: int  # 0 only where the next four are
    resistance: float  # horizontal, against the sliding, and still to be divided by F
    resistance_down: float  # likewise, downwards
    resistance_normal: float  # the part of the bars' resistance that presses on the base
    resistance_moment: float  # of all the resistance about the middle of the base, clockwise
    # From `stages`.
    normal_stress: float  # effective, where it is needed
    undrained: float  # the strength that the soil had before a drawdown
    drained_cohesion: float
    drained_tan_friction: float
    # From `equilibrium`, for the methods that have them.
    resisting: float  # Fellenius's S
    driving: float  # T of Fellenius's, Bishop's or Janbu's method
    capacity: float  # Bishop's or Janbu's S with cos α in place of m_α
    gain: float  # what `resistance_down` adds to `capacity`, still to be divided by F
    tilt: float  # tan α tan φ
    floor: float  # the least m_α, over cos α
    shape: float  # f of the interslice shear λ f E, on the upper side
    thrust: float  # E on the upper side


class Records(Protocol[_Record_co]):
    """An array of records. An index gives one record, and a field's name gives that field of them all."""

    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[_Record_co]: ...
    @overload
    def __getitem__(self, key: int) -> _Record_co: ...
    @overload
    def __getitem__(self, key: str) -> NDArray[Any]: ...
    @overload
    def __getitem__(self, key: slice) -> "Records[_Record_co]": ...
    def __setitem__(self, key: str, values: ArrayLike) -> None: ...


@cache
def _dtype(kind: type) -> np.dtype[np.void]:
    return np.dtype([(name, "i8" if hint is int else "f8") for name, hint in get_type_hints(kind).items()])


def records(kind: type[_Record], rows: int | Sequence[tuple[Any, ...]]) -> Records[_Record]:
    """So many records of zeros, or one for each row of values in the order of the fields."""
    dtype = _dtype(cast(type, kind))
    return cast(Records[_Record], np.zeros(rows, dtype) if isinstance(rows, int) else np.array(rows, dtype))


def joined(parts: Sequence[Records[_Record]]) -> Records[_Record]:
    """One after another."""
    return parts[0] if len(parts) == 1 else cast(Records[_Record], np.concatenate(cast(Any, parts)))


def as_records(kind: type[_Record], rows: Floats) -> Records[_Record]:
    """Rows of numbers as records, whose fields must all be floats."""
    return cast(Records[_Record], np.ascontiguousarray(rows).view(_dtype(cast(type, kind))).ravel())


class Variation(NamedTuple):
    """How strength varies with place and direction."""

    grids: Records[Grid]  # `GRIDS_PER_LAYER` for each layer in turn
    by_angle: FloatsByAngle  # [layer, 0] is f and [layer, 1] is s, at `ANGLES`; NaN where strength has no direction
    stresses: Floats  # the values of the grids of gain


class Tables(NamedTuple):
    """A section without its soil properties."""

    settings: Records[Settings]  # one, and with a drawdown a second for the state before it
    strips: Records[Strip]
    cells: Records[Cell]
    faces: Records[Face]
    forces: Records[Force]
    soils: Records[Soil]
    bars: Records[Bar]
    pieces: Records[Piece]
    mesh: Mesh
    variation: Variation


class Room(NamedTuple):
    """The memory in which one surface is solved, because kernels allocate none."""

    slices: Records[Slice]
    crossings: Records[Crossing]  # one for each bar


class Path(NamedTuple):
    """One slip surface."""

    axis: Axis
    nodes: Records[Node]


class Run(NamedTuple):
    """Where some slices lie, whose bases are all in one cell. The first has the number `start`."""

    settings: Settings
    strip: Strip
    cell: Cell
    start: int
    lowest: float  # no base is lower
