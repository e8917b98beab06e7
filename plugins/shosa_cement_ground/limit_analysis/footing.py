"""The problem that all realisations share."""

import math
from dataclasses import dataclass

import numpy as np

from shosa_cement_ground.limit_analysis.mesh import Floats, Mesh


@dataclass(frozen=True)
class Footing:
    """A rigid, rough strip, free to move and rotate, under a load through its centre.

    `inclination` is in degrees from the vertical, towards +x. `gradient` is k B / c_0.
    The strength at a point is `trend` times the relative strength of its triangle.
    Velocities may jump across the edges within `slip_radius` of the footing's corners.
    """

    mesh: Mesh
    inclination: float = 0.0
    gradient: float = 0.0
    slip_radius: float = 0.3

    @property
    def load_slope(self) -> float:
        """H / V."""
        return math.tan(math.radians(self.inclination))

    def trend(self, points: Floats) -> Floats:
        """The mean strength, relative to that at the surface."""
        return np.asarray(1 - self.gradient * points[..., 1])
