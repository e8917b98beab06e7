"""How long an element's side should be at each place."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from shosa_slope.arrays import Floats

# The side grows by this much for each metre from a place that is refined.
_GRADING = 0.3


class Sizes:
    """`largest`, in m, except near `places`: each is some points, and the share of `largest` that holds at them."""

    def __init__(self, largest: float, places: Sequence[tuple[Floats, float]] = ()) -> None:
        self.largest = largest
        self._places = [(KDTree(points), share * largest) for points, share in places if len(points)]

    def exceeded(self, centres: Floats, sides: Floats | float) -> np.typing.NDArray[np.bool_]:
        """Which of the cells or edges with these centres and sides should be halved."""
        wanted = np.full(len(centres), self.largest)
        for tree, size in self._places:
            distance = tree.query(centres, distance_upper_bound=self.largest * (1 + 1 / _GRADING))[0]
            wanted = np.minimum(wanted, size + _GRADING * np.maximum(distance - sides / 2, 0))
        return np.asarray(sides > np.sqrt(2) * wanted)
