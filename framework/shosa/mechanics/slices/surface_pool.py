"""Representative surfaces for a set of samples."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shosa.mechanics.lines import Array
from shosa.mechanics.slices.analysis import analyse, factors
from shosa.mechanics.slices.field_places import cells_under
from shosa.mechanics.slices.model import Key, Method, SlopeModel
from shosa.mechanics.slices.sample_search import chosen, simpler_method, solved_factors
from shosa.mechanics.slices.surfaces import Shape

# Factors within this of 1 are worked out with more care.
NEAR_FAILURE = 0.2
_WORTH_TRYING_FAR = 0.98
_TRUSTED_ERROR = 0.05
_SAMPLES_FOR_SPREAD = 1000


class Find(NamedTuple):
    """The critical surface of one sample, and its factor there."""

    surface: Shape
    sample: int
    factor: float


class SurfacePool:
    """`least` holds each sample's least factor on the surfaces added so far, or NaN where none has a solution.

    F is nearly linear in c and tan φ, so a plane for each surface guesses which will be critical for a sample. Only
    those are solved. A guess is never reported: every number in `least` is the factor of a real surface.
    """

    def __init__(self, model: SlopeModel, method: Method, samples: dict[Key, Array], count: int) -> None:
        self._model, self._method, self._samples = model, method, samples
        self._middle: dict[Key, Array] = {}
        self._moved: dict[Key, float] = {}
        self._offsets: dict[Key, Array] = {}
        for key, values in samples.items():
            low, middle, high = np.quantile(np.ravel(values)[: _SAMPLES_FOR_SPREAD * values[:1].size], [0.1, 0.5, 0.9])
            self._middle[key] = np.full((1, *values.shape[1:]), middle)
            if values.min() < values.max():
                self._moved[key] = middle + ((high - low) / 4 or (values.max() - values.min()) / 4)
                start, step = _linear(key, middle), _linear(key, self._moved[key]) - _linear(key, middle)
                self._offsets[key] = ((_linear(key, values) - start) / step).reshape(count, -1).astype(np.float32)
        self.least, self._best_guess = np.full(count, np.nan), np.full(count, np.inf)

    def add(self, finds: Iterable[Find]) -> None:
        """Solves each sample on these surfaces, likeliest first, for as long as one may beat the best so far."""
        listed = list({find.surface: find for find in finds}.values())
        if not listed:
            return
        shapes = [find.surface for find in listed]
        guesses = self._guesses(shapes)
        for column, find in zip(guesses.T, listed, strict=True):
            # A plane that misses the very sample for which its surface was found is given the benefit of the doubt.
            if (excess := column[find.sample] - find.factor) > _TRUSTED_ERROR:
                column[:] = column - 2 * excess if np.isfinite(excess) else 0
        live, bars = np.arange(len(self.least)), self._bars()
        for turn in range(len(shapes)):
            choice = guesses[live].argmin(axis=1)
            hopeful = (guesses[live, choice] < bars[live]) | np.isnan(self.least[live])
            live, choice = live[hopeful], choice[hopeful]
            if not live.size:
                break
            before = self._best_guess.copy()
            for number in np.unique(choice):
                self._solve(shapes[number], live[choice == number], guesses[:, number])
            guesses[live, choice], bars = np.inf, self._bars()
            if turn == 0:
                # A standing sample near failure also tries the runner-up.
                bars = np.where((self.least >= 1) & (self.least < 1 + NEAR_FAILURE), before, bars)

    def _bars(self) -> Array:
        """What a guess must be below for its surface to be worth solving."""
        return np.asarray(self._best_guess * np.where(np.abs(self.least - 1) < NEAR_FAILURE, 1, _WORTH_TRYING_FAR))

    def _solve(self, shape: Shape, which: NDArray[np.intp], guesses: NDArray[np.float32]) -> None:
        found = solved_factors(self._model, shape, self._method, chosen(self._samples, which))
        self.least[which] = np.fmin(self.least[which], found)
        # Guesses are compared with guesses, whose errors are much alike, unless the solution shows one to be far out.
        trusted = np.maximum(guesses[which], found * (1 - _TRUSTED_ERROR))
        self._best_guess[which] = np.fmin(self._best_guess[which], trusted)

    def _guesses(self, shapes: list[Shape]) -> NDArray[np.float32]:
        """A row for each sample and a column for each surface."""
        planes = [self._plane(shape) for shape in shapes]
        guesses = np.tile(np.array([level for level, _ in planes], np.float32), (len(self.least), 1))
        for key, offsets in self._offsets.items():
            guesses += offsets @ np.array([slopes[key] for _, slopes in planes], np.float32).T
        return guesses

    def _plane(self, shape: Shape) -> tuple[float, dict[Key, Array]]:
        """F at the middle of the samples, and its rise as each variable, or each cell of a field, is moved in turn."""
        method, columns = simpler_method(shape, self._method), self._columns(shape)
        ends = np.cumsum([1, *map(len, columns.values())])
        probes = {key: middle.repeat(ends[-1], axis=0) for key, middle in self._middle.items()}
        for (key, cells), start in zip(columns.items(), ends, strict=False):
            probes[key].reshape(ends[-1], -1)[start + np.arange(len(cells)), cells] = self._moved[key]
        found = factors(self._model, shape, self._method, probes)
        if np.isnan(found).any():
            found = factors(self._model, shape, method, probes)
        slopes = {key: np.zeros(offsets.shape[1]) for key, offsets in self._offsets.items()}
        if not np.isfinite(found).all():
            return np.inf, slopes
        for (key, cells), start in zip(columns.items(), ends, strict=False):
            slopes[key][cells] = found[start : start + len(cells)] - found[0]
        return float(found[0]), slopes

    def _columns(self, shape: Shape) -> dict[Key, NDArray[np.intp]]:
        """Of a random field, only the cells that the surface passes through matter."""
        fields = self._model.fields
        slip = analyse(self._model, shape, simpler_method(shape, self._method)) if fields else None
        return {
            key: cells_under(fields[key], slip) if slip and key in fields else np.zeros(1, np.intp)
            for key in self._offsets
        }


def _linear(key: Key, values: Array | float) -> Array:
    return np.asarray(np.tan(np.radians(values)) if key[1] == "friction_angle" else values)
