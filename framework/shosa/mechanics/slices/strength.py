"""Strength that depends on the inclination of the slip plane."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import model_validator

from shosa.checks import Angle, InputModel, Ratio, Text, entry


class Anisotropy(InputModel):
    """Cohesion against β, the angle between the major principal stress and the vertical."""

    horizontal_ratio: Ratio | None = entry(
        Text("Ratio of horizontal to vertical strength"),
        "c_h/c_v",
        default=None,
        gt=0,
        le=5,
        plausible=(0.2, 2),
        help="For Casagrande & Carrillo's curve. The layer's cohesion is that of a vertical specimen.",
    )
    table: tuple[tuple[Ratio, Ratio], ...] | None = entry(
        Text("Strength against cutting angle"),
        default=None,
        help="Rows of [β in degrees, q_u], from β = 0 to 90. q_u may be in any one unit: only its ratios are used.",
    )
    plane_angle: Angle | None = entry(
        Text("Angle between the slip plane and the major principal plane"),
        "f",
        default=None,
        ge=0,
        le=90,
        plausible=(30, 70),
        help="45° + φ/2 unless given.",
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.exactly_one("horizontal_ratio", "table")
        if self.table is not None:
            angles = [angle for angle, _ in self.table]
            if angles[:1] + angles[-1:] != [0, 90] or any(a >= b for a, b in pairwise(angles)):
                raise ValueError("table needs rows of [angle, strength] whose angles rise from 0 to 90 degrees")
            if any(strength <= 0 for _, strength in self.table):
                raise ValueError("every strength in table must be above 0")
        return self

    def ratio(self, cutting_angle: ArrayLike) -> NDArray[np.float64]:
        """q_u(β)/q_u(0), for β from 0 to 90°."""
        beta = np.asarray(cutting_angle, dtype=float)
        if self.horizontal_ratio is not None:
            return np.asarray(self.horizontal_ratio + (1 - self.horizontal_ratio) * np.cos(np.radians(beta)) ** 2)
        angles, strengths = np.array(self.table, dtype=float).T
        return np.asarray(np.interp(beta, angles, strengths / strengths[0]))

    def on_plane(self, inclination: ArrayLike, friction_angle: float = 0.0) -> NDArray[np.float64]:
        """The ratio on a slip plane whose inclination, in degrees, is positive on the driving side."""
        plane_angle = 45 + friction_angle / 2 if self.plane_angle is None else self.plane_angle
        beta = np.abs(np.asarray(inclination, dtype=float) - plane_angle)
        return self.ratio(np.minimum(beta, 180 - beta))


@dataclass(frozen=True, eq=False)
class AngleTable:
    """Values against the slip plane's inclination in degrees: linear between the rows, and held beyond them."""

    angles: ArrayLike
    values: ArrayLike

    def __call__(self, inclination: ArrayLike) -> NDArray[np.float64]:
        angles, values = np.asarray(self.angles, dtype=float), np.asarray(self.values, dtype=float)
        if np.any(np.diff(angles) <= 0) or not np.all(np.isfinite(values)):
            raise ValueError("an AngleTable needs rising angles and finite values")
        return np.asarray(np.interp(np.asarray(inclination, dtype=float), angles, values))


@dataclass(frozen=True, eq=False)
class StrengthGain:
    """Adds `ratio` times an effective stress to the cohesion.

    `stress[j, i]`, in kPa, belongs to `(x[i], y[j])`, which are evenly spaced. It is held at the grid's edges.
    """

    ratio: AngleTable
    x: NDArray[np.float64]
    y: NDArray[np.float64]
    stress: NDArray[np.float64]

    def __post_init__(self) -> None:
        for axis in (self.x, self.y):
            steps = np.diff(axis)
            if len(axis) < 2 or steps[0] <= 0 or not np.allclose(steps, steps[0]):
                raise ValueError("a StrengthGain needs two or more evenly spaced, rising values of x and of y")
        if np.shape(self.stress) != (len(self.y), len(self.x)) or not np.all(np.isfinite(self.stress)):
            raise ValueError("a StrengthGain needs a finite stress for every y and x, in that order")
