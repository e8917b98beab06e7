"""The least safety factors among polylines, for one direction of sliding and any number of samples at once.

Each start is improved by a random walk, in the manner of Greco (1996), and gains corners as it goes. Surfaces stay
concave upwards and have no sharp corner or steep exit, because a notched surface can show a falsely low factor.
"""

import math

import numpy as np
from numpy.typing import NDArray

from shosa.mechanics.lines import Array, level, point_along
from shosa.mechanics.slices.frame import CLEARANCE, Frame
from shosa.mechanics.slices.kernels import circles
from shosa.mechanics.slices.kernels.layout import TRIAL_POLYLINE
from shosa.mechanics.slices.kernels.paths import INADMISSIBLE, cases, path_factors
from shosa.mechanics.slices.model import METHODS, Method
from shosa.mechanics.slices.surfaces import Polyline
from shosa.mechanics.slices.tables import slice_buffer
from shosa.mechanics.slices.tracing import polyline_paths

_SHARPEST_TURN = math.radians(70)
_NOTCH_WIDTH = 0.15
_STEEPEST_EXIT = math.radians(-55)
_STEEPEST_ENTRY = math.radians(85)
# Rounds of the walk: how many of the best go on, their corners, the steps, and the moves tried at each step.
THOROUGH = ((16, 5, 45, 12), (6, 9, 70, 24), (3, 17, 130, 48))
PER_SAMPLE = ((2, 17, 25, 12),)


class PolylineSearch:
    """A chain is rows of x and y from the exit to the entry, but its first and last x are distances along their lines.

    Chains are arrays of `[sample, chain, corner, coordinate]`. The walk's random numbers are the same in every run.
    """

    def __init__(self, frame: Frame, method: Method, rows: Array) -> None:
        self._frame, self._method, self._rows = frame, METHODS.index(method), rows
        self._slices = slice_buffer(frame.tables, 40)
        self._random = np.random.default_rng(0)
        self.tally: NDArray[np.int64] = np.zeros(4, np.int64)

    def evaluate(self, chains: Array) -> Array:
        """The factors, which are infinite for the rejected."""
        points = points_of(self._frame, chains).reshape(-1, *chains.shape[-2:])
        kept = np.flatnonzero(self._admissible(points))
        found = np.empty(len(kept))
        sample_of = kept // (len(points) // len(chains))
        trials = cases(self._rows, sample_of, polyline_paths(points[kept]), np.arange(len(kept)))
        path_factors(self._frame.tables, trials, self._method, TRIAL_POLYLINE, self._slices, found)
        self.tally[circles.TRIED] += len(points)
        self.tally[circles.NO_SURFACE] += len(points) - len(kept) + np.count_nonzero(found == INADMISSIBLE)
        self.tally[circles.NOT_DRIVEN] += np.count_nonzero(found == np.inf)
        self.tally[circles.NOT_CONVERGED] += np.count_nonzero(np.isnan(found))
        factors = np.full(len(points), np.inf)
        factors[kept] = np.where(found >= 0, found, np.inf)
        return factors.reshape(chains.shape[:-2])

    def best_of(self, chains: Array, count: int) -> tuple[Array, Array]:
        """So many chains with the least factors for each sample, least first, and those factors."""
        factors = self.evaluate(chains)
        order = np.argsort(factors, axis=1, kind="stable")[:, :count]
        return np.take_along_axis(chains, order[..., None, None], axis=1), np.take_along_axis(factors, order, axis=1)

    def walk(self, chains: Array, steps: int, moves: int, stride: float) -> Array:
        """`stride` is the largest first move, in chord lengths."""
        chains, factors = chains.copy(), self.evaluate(chains)
        drift = np.zeros_like(chains)
        for step in range(steps):
            proposals = self._propose(chains, drift, moves, stride * 0.1 ** (step / steps))
            found = self.evaluate(proposals)
            best = found.argmin(axis=2)[..., None]
            least = np.take_along_axis(found, best, axis=2)[..., 0]
            chosen, better = np.take_along_axis(proposals, best[..., None, None], axis=2)[:, :, 0], least < factors
            drift *= 0.85
            drift[better] += (chosen - chains)[better]
            chains[better], factors[better] = chosen[better], least[better]
        return chains

    def _propose(self, chains: Array, drift: Array, moves: int, stride: float) -> Array:
        """Moves of one corner, of a few neighbours together, or onward in the direction of recent gains."""
        random, corners = self._random, chains.shape[2]
        shape = (1, chains.shape[1], moves, 1)
        points = points_of(self._frame, chains)
        chord = np.linalg.norm(points[:, :, -1] - points[:, :, 0], axis=-1)[..., None, None, None]
        centre = random.integers(-1, corners + 1, shape).clip(0, corners - 1)
        spread = np.where(random.random(shape) < 0.35, 1, corners ** random.random(shape) + 0.5)
        weight = np.clip(1 - np.abs(np.arange(corners) - centre) / spread, 0, 1)
        move = random.standard_normal((*shape, 2)) * (stride * 0.05 ** random.random((*shape, 1)))
        move *= np.where(random.random((*shape, 1)) < 0.4, (1.0, 0.0), (1.0, 0.7))
        proposals = chains[:, :, None] + chord * weight[..., None] * move
        proposals[:, :, :2] = chains[:, :, None] + drift[:, :, None] * np.array([0.4, 1.2])[:, None, None]
        # Corners that lie on a floor mostly slide along it, so that a surface can follow a thin seam.
        stays = random.random(shape) < 0.75
        for floor in self._frame.floors[1:]:
            on_floor = np.abs(chains[..., 1] - level(floor[:, :2], chains[..., 0])) < CLEARANCE / 2
            height = np.interp(proposals[..., 0], floor[:, 0], floor[:, 1])
            above = (chains[..., 1] > level(floor[:, :2], chains[..., 0]))[:, :, None]
            lands = stays & (on_floor[:, :, None] | (above & (proposals[..., 1] < height)))
            proposals[..., 1] = np.where(lands, height, proposals[..., 1])
        return self.mend(proposals)

    def mend(self, chains: Array) -> Array:
        """Brings the ends within their limits and the corners above the base, and pulls humps down."""
        frame = self._frame
        chains[..., 0, 0] = np.clip(chains[..., 0, 0], *frame.bounds[0])
        chains[..., -1, 0] = np.clip(chains[..., -1, 0], *frame.bounds[1])
        chains[..., 0, 0], chains[..., -1, 0] = frame.at_corners(chains[..., 0, 0], chains[..., -1, 0])
        chains[..., 1] = np.maximum(chains[..., 1], frame.model.section.base)
        points = points_of(frame, chains)
        x, y = points[..., 0], points[..., 1]
        share = (x[..., 1:-1] - x[..., :-2]) / np.maximum(x[..., 2:] - x[..., :-2], 1e-12)
        for _ in range(3):
            y[..., 1:-1] = np.minimum(y[..., 1:-1], y[..., :-2] + share * (y[..., 2:] - y[..., :-2]))
        chains[..., 1] = y
        return chains

    def _admissible(self, points: Array) -> NDArray[np.bool_]:
        frame, step = self._frame, np.diff(points, axis=1)
        heading = np.arctan2(step[..., 1], step[..., 0])
        turn = np.diff(heading, axis=1)
        depth = np.interp(points[..., 0], frame.ground[:, 0], frame.ground[:, 1]) - points[..., 1]
        # Several corners close together make one sharp one, so the turn is limited between all pieces that are near.
        gaps = points[:, None, 1:-1, 0] - points[:, 1:-1, None, 0]
        near = gaps < _NOTCH_WIDTH * (points[:, -1:, :1] - points[:, :1, :1])
        sharpest = ((heading[:, None, 1:] - heading[:, :-1, None]) * near).max(axis=(1, 2))
        lowest = points[..., 1].min(axis=1)
        return np.asarray(
            (step[..., 0].min(axis=1) > 1e-3 * frame.least_depth)
            & (turn.min(axis=1) > -2e-3)
            & (sharpest < _SHARPEST_TURN)
            & (heading[:, 0] > _STEEPEST_EXIT)
            & (heading[:, -1] < _STEEPEST_ENTRY)
            & (depth.max(axis=1) >= frame.least_depth)
            & (lowest >= frame.model.section.base)
            & (lowest <= frame.below)
        )


def points_of(frame: Frame, chains: Array) -> Array:
    """The chains with x and y at their ends too."""
    points = chains.copy()
    points[..., 0, 0], points[..., 0, 1] = point_along(frame.ground, chains[..., 0, 0])
    points[..., -1, 0], points[..., -1, 1] = point_along(frame.entries, chains[..., -1, 0])
    return points


def with_corners(frame: Frame, chains: Array, corners: int) -> Array:
    """The same surfaces, with every piece halved until they have so many corners."""
    while chains.shape[-2] < corners:
        points = points_of(frame, chains)
        finer = np.repeat(chains, 2, axis=-2)[..., :-1, :]
        finer[..., 1::2, :] = (points[..., 1:, :] + points[..., :-1, :]) / 2
        chains = finer
    return chains


def chains_on_circles(frame: Frame, trials: Array, corners: int) -> Array:
    """Chains whose corners lie evenly on evaluated trial circles."""
    ends = frame.ends(trials[..., circles.EXIT], trials[..., circles.ENTRY])
    x, y, radius = (trials[..., column, None] for column in (circles.CENTRE_X, circles.CENTRE_Y, circles.RADIUS))
    first, last = np.split(np.arctan2(ends[..., 0] - x, y - ends[..., 1]), 2, axis=-1)
    angles = first + (last - first) * np.linspace(0, 1, corners)
    chains = np.stack([x + radius * np.sin(angles), y - radius * np.cos(angles)], axis=-1)
    chains[..., 0, 0], chains[..., -1, 0] = trials[..., circles.EXIT], trials[..., circles.ENTRY]
    return chains


def chains_on_floor(frame: Frame, pairs: Array, floor: Array) -> Array:
    """Blocks that slide on a floor between two wedges, for rows of exit and entry distances."""
    shapes = np.array([(0.02, 0.6), (0.02, 0.85), (0.15, 0.5), (0.15, 0.75), (0.3, 0.65), (0.1, 0.92)])
    exit_x, entry_x = frame.ends(pairs[:, 0], pairs[:, 1])[..., 0].T[..., None, None]
    chains = np.zeros((len(pairs), len(shapes), 5, 2))
    chains[:, :, 1:4, 0] = exit_x + (entry_x - exit_x) * np.linspace(shapes[:, 0], shapes[:, 1], 3, axis=1)
    chains[..., 1] = level(floor[:, :2], chains[..., 0])
    chains[:, :, 0, 0], chains[:, :, -1, 0] = pairs[:, :1], pairs[:, 1:]
    return chains.reshape(-1, 5, 2)


def polyline_of(frame: Frame, chain: Array) -> Polyline:
    """One chain as a surface, in the section's own x."""
    return Polyline(frame.to_section(points_of(frame, chain)), exact=True)
