"""Representative surfaces for a set of samples."""

from collections.abc import Iterable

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
# A surface is solved for a sample if its guess is below this multiple of the best guess so far.
_WORTH_TRYING_NEAR, _WORTH_TRYING_FAR = 1.0, 0.98
_SAMPLES_FOR_SPREAD = 1000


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

    def add(self, surfaces: Iterable[Shape]) -> None:
        """Each sample is solved on the likeliest of these, if it may beat the best so far, and near failure on two."""
        shapes = list(dict.fromkeys(surfaces))
        if not shapes:
            return
        guesses, everyone = self._guesses(shapes), np.arange(len(self.least))
        first = guesses.argmin(axis=1)
        best = guesses[everyone, first]
        worth = np.where(self._is_near(), _WORTH_TRYING_NEAR, _WORTH_TRYING_FAR)
        self._solve(shapes, first, np.isnan(self.least) | (best < self._best_guess - (1 - worth) * np.abs(best)))
        if len(shapes) > 1:
            guesses[everyone, first] = np.inf
            second = guesses.argmin(axis=1)
            rival = guesses[everyone, second] < self._best_guess
            self._solve(shapes, second, np.isnan(self.least) | (rival & self._is_near() & (self.least >= 1)))
        self._best_guess = np.minimum(self._best_guess, best)

    def _is_near(self) -> NDArray[np.bool_]:
        return np.asarray(np.abs(self.least - 1) < NEAR_FAILURE)

    def _solve(self, shapes: list[Shape], choice: NDArray[np.intp], wanted: NDArray[np.bool_]) -> None:
        for number in np.unique(choice[wanted]):
            which = np.flatnonzero(wanted & (choice == number))
            found = solved_factors(self._model, shapes[number], self._method, chosen(self._samples, which))
            self.least[which] = np.fmin(self.least[which], found)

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
