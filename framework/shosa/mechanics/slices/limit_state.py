"""A slope's safety factor as a function of standard normal variables."""

import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from shosa.mechanics.lines import Array
from shosa.mechanics.random_field import RandomField
from shosa.mechanics.slices.analysis import Slip, analyse, factors
from shosa.mechanics.slices.model import FieldPlaces, Key, Method, SlopeModel
from shosa.mechanics.slices.sample_search import least_factors
from shosa.mechanics.slices.searching import SearchResult
from shosa.mechanics.slices.surfaces import Shape
from shosa.mechanics.slices.uncertainty import Reliability, random_variables

# A draw beyond these is set to them.
BOUNDS = {
    "unit_weight": (0.01, math.inf),
    "saturated_unit_weight": (0.01, math.inf),
    "cohesion": (0.0, math.inf),
    "friction_angle": (0.0, 85.0),
    "cohesion_gradient": (-math.inf, math.inf),
    "pore_pressure_ratio": (0.0, 1.0),
    "cohesion_factor": (0.0, math.inf),
}
_STRENGTHS = ("cohesion", "friction_angle", "cohesion_factor")
_CELLS_PER_SCALE = 5
_MOST_CELLS = 2000


class LimitState:
    """F − 1 on one surface, or on the worst that a search finds.

    Each variable takes one standard normal, and each random field one for every place: the middles of the slices on
    one surface, or a grid over its layers for a search. `spacing` is that of the places, in correlation lengths.
    """

    def __init__(self, model: SlopeModel, target: Shape | SearchResult, method: Method, options: Reliability) -> None:
        self._target, self._method = target, method
        self._correlation = options.random_field.correlation() if options.random_field else None
        self.keys, self.field_keys = list(random_variables(model)), options.field_keys(model)
        self._distribution = options.distribution(model)
        self._points, self.spacing = np.zeros((1, 2)), 0.0
        if options.random_field:
            places = (
                self._on_grid(model)
                if isinstance(target, SearchResult)
                else self._on_slices(analyse(model, target, method))
            )
            model = model.with_fields(dict.fromkeys(self.field_keys, places))
        self._model = model
        self.widths = [len(self._points) if key in self.field_keys else 1 for key in self.keys]
        self.size = sum(self.widths)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in self.__dict__.items() if name != "_field"}

    def __call__(self, standard: Array) -> tuple[Array, NDArray[np.bool_]]:
        """The margins, and for each variable whether a draw was set to its bound."""
        drawn = self.values(standard)
        kept = within_bounds(drawn)
        flags = [(drawn[key] != kept[key]).reshape(len(standard), -1).any(axis=1) for key in self.keys]
        return self._margin(kept), np.column_stack(flags)

    def smooth(self, standard: Array) -> Array:
        """With strengths left negative, because FORM cannot pass the corner that a bound makes."""
        drawn = self.values(standard)
        negative = {key: values for key, values in drawn.items() if key[1] in _STRENGTHS}
        kept = within_bounds(drawn)
        return self._margin(kept | {key: np.minimum(kept[key], values) for key, values in negative.items()})

    def values(self, standard: Array) -> dict[Key, Array]:
        """The variables, with no regard to their bounds. A random field has a column for each place."""
        normals = np.empty((len(standard), len(self._points), len(self.keys)))
        for index, block in enumerate(np.split(standard, np.cumsum(self.widths)[:-1], axis=1)):
            normals[..., index] = self._field.correlate(block) if self.keys[index] in self.field_keys else block
        normals = self._distribution.correlate(normals.reshape(-1, len(self.keys))).reshape(normals.shape)
        return {
            key: self._distribution.marginal(index, normals[:, slice(None) if key in self.field_keys else 0, index])
            for index, key in enumerate(self.keys)
        }

    def sensitivities(self, gradient: Array, noise: float = 0.0) -> dict[Key, float]:
        """A unit vector, positive for a variable that helps. `noise` is the variance of each term of `gradient`."""
        terms = np.zeros((len(self.keys), len(self._points)))
        for row, block in zip(terms, np.split(gradient, np.cumsum(self.widths)[:-1]), strict=True):
            row[: len(block)] = block
        terms = self._distribution.per_variable(terms)
        in_space = np.sqrt(np.maximum(0, (terms**2).sum(axis=1) - noise * len(self._points)))
        shares = np.where([key in self.field_keys for key in self.keys], in_space, terms[:, 0])
        return dict(zip(self.keys, (shares / (np.linalg.norm(shares) or 1)).tolist(), strict=True))

    @cached_property
    def _field(self) -> RandomField:
        return RandomField(self._points, self._correlation)

    def _margin(self, samples: dict[Key, Array]) -> Array:
        if isinstance(self._target, SearchResult):
            return least_factors(self._model, self._target, samples) - 1
        return factors(self._model, self._target, self._method, samples) - 1

    def _scales(self) -> Array:
        assert self._correlation
        return np.array([self._correlation.horizontal_scale, self._correlation.vertical_scale])

    def _on_slices(self, slip: Slip) -> FieldPlaces:
        self._points = np.column_stack([slip.slices.x, slip.slices.y])
        self.spacing = float(np.linalg.norm(np.diff(self._points, axis=0) / self._scales(), axis=1).max(initial=0))
        return FieldPlaces(len(self._points))

    def _on_grid(self, model: SlopeModel) -> FieldPlaces:
        geometry, layers = model.geometry, [model.section.layer_index(str(name)) for name, _ in self.field_keys]
        low = np.array([geometry.edges[0], geometry.tops[max(layers) + 1].min()])
        extent = np.maximum((geometry.edges[-1], geometry.tops[min(layers)].max()) - low, 1e-3)
        counts = np.clip(_CELLS_PER_SCALE * extent / self._scales(), 4, _MOST_CELLS / 4)
        counts = np.maximum(2, counts * min(1, math.sqrt(_MOST_CELLS / counts.prod()))).astype(int)
        x, y = (low[axis] + (np.arange(count) + 0.5) * extent[axis] / count for axis, count in enumerate(counts))
        self._points = np.column_stack([axis.ravel() for axis in np.meshgrid(x, y)])
        self.spacing = float((extent / counts / self._scales()).max())
        return FieldPlaces(len(self._points), (x, y))


def within_bounds(drawn: dict[Key, Array]) -> dict[Key, Array]:
    """With each draw that is beyond its possible range set to the bound."""
    return {key: values.clip(*BOUNDS[key[1]]) for key, values in drawn.items()}


def draw(model: SlopeModel, options: Reliability) -> dict[Key, Array]:
    """`options.samples` draws of the model's random variables, for `factors` or `least_factors`.

    A seed gives the same quantiles whatever the means are, as long as the same properties are random.
    """
    if options.random_field:
        raise ValueError("draw gives no random fields")
    keys = list(random_variables(model))
    if not keys:
        return {}
    standard = np.random.default_rng(options.seed).standard_normal((len(keys), options.samples)).T
    return within_bounds(dict(zip(keys, options.distribution(model).from_standard(standard).T, strict=True)))
