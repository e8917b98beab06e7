"""The safety factor of a given surface."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shosa.checks import NotConverged, OutOfScope, Text
from shosa.mechanics.lines import Array, Point, level
from shosa.mechanics.slices.bar_forces import BarForce, bar_forces
from shosa.mechanics.slices.kernels.layout import GIVEN, Crossing, Records, Room, Slice
from shosa.mechanics.slices.kernels.paths import INADMISSIBLE, cases, path_factors
from shosa.mechanics.slices.kernels.stages import Found
from shosa.mechanics.slices.model import METHODS, Method, Samples, SlopeModel
from shosa.mechanics.slices.slice_forces import Slices, Solution, describe
from shosa.mechanics.slices.surfaces import Shape
from shosa.mechanics.slices.tables import slice_buffer
from shosa.mechanics.slices.tracing import trace

_NUMBERS_AT_ONCE = 1_000_000


@dataclass(frozen=True, eq=False)
class Slip:
    """A sliding mass and its safety factor. `direction` is -1 where it slides to the left and 1 to the right.

    `interslice_scale` is λ, which for Spencer's method is the tangent of the interslice forces' inclination.
    `path` and `records` are as the kernels hold them, mirrored where the mass slides to the right. `factor` includes
    Janbu's `correction`. With a drawdown, `stages` has the factors of the first stage and of the second.
    """

    model: SlopeModel
    surface: Shape
    method: Method
    factor: float
    interslice_scale: float
    direction: int
    path: Array
    records: Records[Slice]
    crossings: Records[Crossing] | None = None
    correction: float = 1.0
    stages: tuple[float, float] | None = None

    @cached_property
    def bars(self) -> tuple[BarForce, ...]:
        """The force of each row of bars and piles, in the order of the section."""
        return () if self.crossings is None else bar_forces(self.model.members, self.crossings)

    @cached_property
    def slices(self) -> Slices:
        """The slices and the forces on them."""
        solution = Solution(self.solved_by, self.factor / self.correction, self.interslice_scale, self.radius)
        return describe(self.records, solution, self.direction, self.model.ground_level)

    @property
    def solved_by(self) -> Method:
        """Bishop's method where no λ exists but moments alone fix the factor: on a circle with no friction."""
        return "bishop" if math.isnan(self.interslice_scale) else self.method

    @property
    def axis(self) -> Point:
        """The point about which moments are taken."""
        return float(-self.direction * self.path[0, 0]), float(self.path[0, 1])

    @property
    def radius(self) -> float:
        """In m. For a polyline, that of the arc with the same ends and depth."""
        return float(self.path[0, 2])

    @property
    def driving(self) -> float:
        """ΣT, in kN/m."""
        return float(self.slices.driving.sum())

    @property
    def resisting(self) -> float:
        """ΣS, in kN/m."""
        return float(self.slices.resisting.sum())

    @property
    def length(self) -> float:
        """Of the slip surface, in m, without any crack."""
        return float(self.records["length"].sum())

    @property
    def area(self) -> float:
        """Of the sliding mass, in m²."""
        return float(self.slices.height @ self.slices.width)

    @property
    def depth(self) -> float:
        """The greatest vertical distance from the ground to the surface."""
        x, y = self.outline.T
        return float(max(self.slices.height.max(), (self.model.ground_level(x) - y).max()))

    @property
    def exit(self) -> Point:
        """The lower end."""
        return float(-self.direction * self.path[1, 0]), float(self.path[1, 1])

    @property
    def entry(self) -> Point:
        """The upper end, on the ground: with a crack, at its top."""
        x = float(-self.direction * self.path[-1, 0])
        return x, float(level(self.model.geometry.ground, x, "left" if self.direction < 0 else "right"))

    @property
    def crack_depth(self) -> float:
        """In m, and 0 where the surface reaches the ground."""
        depth = self.entry[1] - float(self.path[-1, 1])
        return depth if depth > 1e-3 * self.length else 0.0

    @cached_property
    def outline(self) -> Array:
        """Points of the slip line from the exit to the entry."""
        s = self.records
        x, y = -self.direction * (s["x"] + s["width"] / 2), s["y"] + s["length"] * s["sin"] / 2
        return np.vstack([self.exit, np.column_stack([x, y]), *([self.entry] if self.crack_depth else [])])


def analyse(model: SlopeModel, surface: Shape, method: Method) -> Slip:
    """Raises OutOfScope where the surface bounds no mass that could slide, and NotConverged where F is not found."""
    slips = [on_path(model, surface, method, *way) for way in trace(model.geometry, surface)]
    driven = [slip for slip in slips if slip.factor not in (math.inf, INADMISSIBLE)]
    if not driven:
        if all(slip.factor == INADMISSIBLE for slip in slips):
            raise OutOfScope(Text("The surface does not cut the ground. Check its coordinates."))
        raise OutOfScope(Text("Nothing drives the mass above this surface, so it has no safety factor."))
    # An earthquake drives a mass either way. Uphill it is never critical, and often has no solution.
    downhill = max(driven, key=lambda slip: slip.records["driving"].sum())
    least = min(
        (slip for slip in driven if not math.isnan(slip.factor)), key=lambda slip: slip.factor, default=downhill
    )
    unsolved = [slip for slip in driven if math.isnan(slip.factor)]
    if math.isnan(downhill.factor) or any(_by_bishop(slip) < least.factor for slip in unsolved):
        raise NotConverged(
            Text("This method has no solution on this surface. Add a tension crack, or use Bishop's method.")
        )
    return least


def on_path(model: SlopeModel, surface: Shape, method: Method, direction: int, path: Array) -> Slip:
    """One mass that `surface` bounds, whatever its factor: that may be infinite, NaN or `INADMISSIBLE`."""
    (factor,), room, found = _evaluate(model, direction, path, method, model.sample_rows())
    stages = (found.before, found.undrained) if model.drawdown else None
    solution = (room.slices[: found.slices], room.crossings, found.correction, stages)
    return Slip(model, surface, method, float(factor), found.scale, direction, path, *solution)


def _by_bishop(slip: Slip) -> float:
    """Shows whether a mass on which the method has no solution might be the least safe."""
    return on_path(slip.model, slip.surface, "bishop", slip.direction, slip.path).factor


def factors(model: SlopeModel, surface: Shape, method: Method, samples: Samples) -> Array:
    """The safety factor of one surface for each set of soil properties.

    It is 0 where nothing resists, infinite where nothing drives, and NaN where the method does not converge.
    """
    paths = trace(model.geometry, surface)
    if len(paths) > 1:
        # The direction is that at the mean values, by a method that always has an answer.
        slip = analyse(model, surface, "janbu" if method == "janbu" else "bishop")
        paths = [(slip.direction, slip.path)]
    # Every piece of a bar may have columns of its own, which would fill the memory.
    most = _NUMBERS_AT_ONCE // (1 + sum(2 * len(member.breaks) for member in model.members if member.by_stress))
    found = np.concatenate(
        [_evaluate(model, *paths[0], method, rows)[0] for rows in model.rows_in_batches(samples, most)]
    )
    return np.where(found == INADMISSIBLE, np.nan, found)


def _evaluate(model: SlopeModel, direction: int, path: Array, method: Method, rows: Array) -> tuple[Array, Room, Found]:
    tables = model.tables(direction)
    room, found = slice_buffer(tables, len(path)), np.empty(len(rows))
    each_sample = cases(rows, np.arange(len(rows)), path[None], np.zeros(len(rows), np.int64))
    return found, room, path_factors(tables, each_sample, METHODS.index(method), GIVEN, room, found)
