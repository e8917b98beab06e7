"""The least safety factors among circles, for one direction of sliding and any number of samples at once."""

import numpy as np
from numpy.typing import NDArray

from shosa.mechanics.lines import Array
from shosa.mechanics.slices.frame import Frame
from shosa.mechanics.slices.kernels import circles
from shosa.mechanics.slices.kernels.circles import ENTRY, EXIT, FACTOR, GROUP
from shosa.mechanics.slices.kernels.layout import TRIAL_CIRCLE, TRIAL_CIRCLE_OR_BISHOP
from shosa.mechanics.slices.model import METHODS, Method
from shosa.mechanics.slices.surfaces import Circle
from shosa.mechanics.slices.tables import slice_buffer

# Rounds of refinement: how many of the best go on, the first step, and the precision, both in chord lengths.
# A fresh start from the other side frees a simplex that has collapsed on a ridge.
THOROUGH = ((16, 0.12, 1e-2), (6, -0.06, 2e-3), (3, 0.02, 3e-4), (1, -0.005, 1e-4))
BRISK = ((5, 0.12, 1e-2), (2, -0.05, 2e-3), (1, 0.01, 5e-4))
PER_SAMPLE = ((3, 0.08, 1.5e-2), (1, -0.03, 3e-3))


class CircleSearch:
    """Trials are arrays of `[sample, trial, column]`. `tally` counts all that this search has tried.

    With `or_bishop`, a circle on which the method has no solution takes Bishop's factor, and is not rejected.
    """

    def __init__(self, frame: Frame, method: Method, rows: Array, *, or_bishop: bool = False) -> None:
        self._frame, self._rows = frame, np.require(rows, float, ["C", "W"])
        role = TRIAL_CIRCLE_OR_BISHOP if or_bishop else TRIAL_CIRCLE
        self._problem = circles.Problem(frame.space, METHODS.index(method), role)
        self._scratch = circles.scratch_around(slice_buffer(frame.tables))
        self.tally: NDArray[np.int64] = self._scratch.tally

    def evaluate(self, trials: Array) -> Array:
        """The same trials for every sample."""
        return self._run(np.tile(trials, (len(self._rows), 1, 1)), 0.0, 0.0)

    def refine(self, trials: Array, rounds: tuple[tuple[int, float, float], ...]) -> Array:
        """The local minima reached from the best of each group, least first."""
        starts = np.flatnonzero(np.diff(trials[0, :, GROUP], prepend=-1))
        best = np.column_stack([group.argmin(axis=1) for group in np.split(trials[..., FACTOR], starts[1:], axis=1)])
        minima = np.take_along_axis(trials, (best + starts)[..., None], axis=1)
        for count, step, precision in rounds:
            minima = _sorted(minima)
            minima[:, :count] = self._run(minima[:, :count].copy(), step, precision)
        minima = _sorted(minima)[:, : rounds[0][0]]
        snapped = minima[:, :1].copy()
        snapped[..., EXIT], snapped[..., ENTRY] = self._frame.at_corners(snapped[..., EXIT], snapped[..., ENTRY])
        as_good = self._run(snapped, 0.0, 0.0)[..., FACTOR] <= minima[:, :1, FACTOR] * (1 + 1e-4)
        minima[:, :1][as_good] = snapped[as_good]
        return minima

    def _run(self, trials: Array, step: float, precision: float) -> Array:
        circles.try_circles(self._frame.tables, self._problem, self._rows, trials, step, precision, self._scratch)
        return trials


def circles_of(frame: Frame, trials: Array) -> list[Circle]:
    """Rows of evaluated trials as circles, in the section's own x."""
    ends = (frame.ends(trials[:, EXIT], trials[:, ENTRY]) * (-frame.direction, 1)).tolist()
    return [
        Circle(-frame.direction * x, y, radius, frame.composite, (tuple(exit_point), tuple(entry_point)))
        for (x, y, radius), (exit_point, entry_point) in zip(trials[:, circles.CENTRE_X :].tolist(), ends, strict=True)
    ]


def _sorted(trials: Array) -> Array:
    return np.take_along_axis(trials, np.argsort(trials[..., FACTOR], axis=1, kind="stable")[..., None], axis=1)
