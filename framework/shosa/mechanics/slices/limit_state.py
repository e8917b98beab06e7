"""A slope's safety factor as a function of standard normal variables."""

import math
from functools import cached_property
from typing import Any

import numpy as np
from scipy import linalg

from shosa.mechanics.lines import Array
from shosa.mechanics.random_field import RandomField
from shosa.mechanics.reliability import Margins
from shosa.mechanics.slices.analysis import analyse, factors
from shosa.mechanics.slices.field_places import FieldPoints, cells_at
from shosa.mechanics.slices.kernels.layout import PROPERTIES
from shosa.mechanics.slices.model import Key, Method, SlopeModel
from shosa.mechanics.slices.sample_search import critical_surfaces, least_factors, simpler_method, solved_factors
from shosa.mechanics.slices.screening import screened_factors
from shosa.mechanics.slices.searching import SearchResult
from shosa.mechanics.slices.surfaces import Shape
from shosa.mechanics.slices.uncertainty import Reliability, is_harmful, random_variables
from shosa.mechanics.statistics import spread_ratio

# A draw beyond these is set to them. Any other variable only cannot be negative.
_BOUNDS = {
    "unit_weight": (0.01, math.inf),
    "saturated_unit_weight": (0.01, math.inf),
    "friction_angle": (0.0, 85.0),
    "cohesion_gradient": (-math.inf, math.inf),
    "pore_pressure_ratio": (0.0, 1.0),
    "hoek_brown.intact_strength": (1.0, math.inf),
    "hoek_brown.gsi": (1.0, 100.0),
    "hoek_brown.mi": (0.5, math.inf),
    "undrained_envelope.angle": (0.0, 85.0),
    "suction_strength.angle": (0.0, 85.0),
}
_STRENGTHS = ("cohesion", "friction_angle", "cohesion_factor", "tensile_capacity", "shear_capacity", "bond")


class LimitState:
    """F − 1 on one surface, or on the worst of all that a search could find.

    Each variable takes one standard normal, and each random field one for every place: the middles of the slices on
    one surface, or a grid over its layers for a search. If a field comes from few tests, each takes two more, for the
    errors of its mean and of its scatter. `spacing` is that of the places, in scales of fluctuation.
    """

    def __init__(self, model: SlopeModel, target: Shape | SearchResult, method: Method, options: Reliability) -> None:
        self._plain_model, self._target, self._method, self._options = model, target, method, options
        variables = random_variables(model)
        self.keys, self.field_keys = list(variables), options.field_keys(model)
        self._sample_sizes = {key: variable.sample_size for key, variable in variables.items()}
        self._distribution = options.distribution(model)
        self._correlation = options.random_field.correlation() if options.random_field else None
        self._places, self.spacing = 1, 0.0
        if self._correlation:
            self._layout = (
                FieldPoints.on_grid(model, [str(name) for name, _ in self.field_keys], self._correlation)
                if isinstance(target, SearchResult)
                else FieldPoints.on_slices(analyse(model, target, simpler_method(target, method)), self._correlation)
            )
            self._places, self.spacing = len(self._layout.points), self._layout.spacing
            model = model.with_fields(dict.fromkeys(self.field_keys, self._layout.places))
        self._model = model
        errors = 2 if any(self._sample_sizes[key] for key in self.field_keys) else 0
        self._widths = [self._places + errors if key in self.field_keys else 1 for key in self.keys]
        self.size = sum(self._widths)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in self.__dict__.items() if name != "_field"}

    @property
    def is_whole_slope(self) -> bool:
        return isinstance(self._target, SearchResult)

    @property
    def is_predictive(self) -> bool:
        """Whether any variable has a sample size."""
        return any(self._sample_sizes.values())

    @property
    def has_several_modes(self) -> bool:
        """Whether it may have several design points: a bar fails in the weakest of its ways, as do some strengths."""
        model = self._plain_model
        switches = model.members or model.drawdown or any(key[1] not in PROPERTIES for key in self.keys)
        return self.is_whole_slope or self.is_predictive or bool(switches)

    @property
    def mean_surface(self) -> Shape:
        """The one surface, or the critical one at the mean values."""
        return self._target.critical.surface if isinstance(self._target, SearchResult) else self._target

    def on_surface(self, surface: Shape) -> "LimitState":
        """The same soil on one surface."""
        return LimitState(self._plain_model, surface, self._method, self._options)

    def __call__(self, standard: Array) -> Margins:
        """The flags say for each variable whether a draw was set to its bound."""
        drawn = self.values(standard)
        kept = within_bounds(drawn)
        flags = np.column_stack([(drawn[key] != kept[key]).reshape(len(standard), -1).any(axis=1) for key in kept])
        if not isinstance(self._target, SearchResult):
            # The samples that check FORM only test the shape of the limit state, so none may be lost.
            solve = solved_factors if self._options.method == "form" else factors
            return Margins(solve(self._model, self._target, self._method, kept) - 1, flags)
        if self._options.searches_every_sample:
            return Margins(least_factors(self._model, self._target, kept) - 1, flags)
        screened = screened_factors(self._model, self._target, kept)
        return Margins(screened.factors - 1, flags, screened.cautious - 1)

    def smooth(self, standard: Array) -> Array:
        """On `mean_surface`, with strengths left negative, because FORM cannot pass the corner that a bound makes."""
        drawn = self.values(standard)
        kept = within_bounds(drawn)
        kept |= {key: np.minimum(kept[key], values) for key, values in drawn.items() if key[1] in _STRENGTHS}
        return factors(self._model, self.mean_surface, self._method, kept) - 1

    def critical_at(self, standard: Array) -> list[Shape]:
        """The surface on which each of these soils has its least factor."""
        if not isinstance(self._target, SearchResult):
            return [self._target] * len(standard)
        return critical_surfaces(self._model, self._target, within_bounds(self.values(standard)))[1]

    def values(self, standard: Array) -> dict[Key, Array]:
        """The variables, with no regard to their bounds. A random field has a column for each place."""
        blocks = self._blocks(standard)
        normals = [self._in_space(block) if key in self.field_keys else block[:, 0] for key, block in blocks.items()]
        found, mixing = {}, self._distribution.correlate(np.eye(len(self.keys))).T
        for index, key in enumerate(self.keys):
            first, *others = (mixing[index, other] * normals[other] for other in np.flatnonzero(mixing[index]))
            normal = sum(others, first)
            if key not in self.field_keys:
                found[key] = self._distribution.marginal(index, normal)
                continue
            deviates = normal[:, : self._places]
            if size := self._sample_sizes[key]:
                deviates = spread_ratio(blocks[key][:, -1:], size) * (deviates + normal[:, -1:] / math.sqrt(size))
            found[key] = self._distribution.at_deviate(index, deviates)
        return found

    def sensitivities(self, gradient: Array, noise: float = 0.0) -> dict[Key, float]:
        """A unit vector, positive for a variable that helps. `noise` is the variance of each term of `gradient`."""
        terms = np.zeros((len(self.keys), max(self._widths)))
        for row, block in zip(terms, self._blocks(gradient).values(), strict=True):
            row[: len(block)] = block
        terms = self._distribution.per_variable(terms)
        in_space = np.sqrt(np.maximum(0, (terms**2).sum(axis=1) - noise * terms.shape[1]))
        shares = np.where([key in self.field_keys for key in self.keys], in_space, terms[:, 0])
        return dict(zip(self.keys, (shares / (np.linalg.norm(shares) or 1)).tolist(), strict=True))

    def poor_directions(self) -> Array:
        """Unit rows that make the soil poorer: in each variable alone, and in all those of a layer together."""
        rows = np.zeros((len(self.keys), self.size))
        for index, (key, block) in enumerate(self._blocks(rows).items()):
            if key in self.field_keys:
                block[index, : self._places] = self._field.weights(range(self._places)).sum(axis=0)
            else:
                block[index] = 1
            rows[index] *= (1 if is_harmful(key) else -1) / np.linalg.norm(rows[index])
        names = np.array([name for name, _ in self.keys])
        together = [rows[names == name].sum(axis=0) for name in dict.fromkeys(names) if np.sum(names == name) > 1]
        # Bars hold a slip together, so they are also made poor together in each respect.
        kinds = np.array([quantity for _, quantity in self.keys])
        shared = [kind for kind in dict.fromkeys(kinds) if kind not in PROPERTIES and np.sum(kinds == kind) > 1]
        rows = np.vstack([rows, *together, *(rows[kinds == kind].sum(axis=0) for kind in shared)])
        return np.asarray(rows / np.linalg.norm(rows, axis=1, keepdims=True))

    def direction_from(self, single: "LimitState", direction: Array) -> Array:
        """A unit gradient in the normals of one surface, whose fields lie on its slices, as one in the grid's."""
        result = np.zeros(self.size)
        for (key, block), theirs in zip(self._blocks(result).items(), single._blocks(direction).values(), strict=True):
            if key not in self.field_keys:
                block[:] = theirs
                continue
            along, errors = np.split(theirs, [single._places])
            per_slice = linalg.solve_triangular(single._field.weights(range(single._places)).T, along)
            on_grid = per_slice @ self._field.weights(cells_at(self._layout.places, single._layout.points))
            block[:] = [*on_grid * (np.linalg.norm(along) / (np.linalg.norm(on_grid) or 1)), *errors]
        return np.asarray(result / np.linalg.norm(result))

    @cached_property
    def _field(self) -> RandomField:
        return RandomField(self._layout.points, self._correlation)

    def _blocks(self, standard: Array) -> dict[Key, Array]:
        """Each variable's own columns, as views."""
        return dict(zip(self.keys, np.split(standard, np.cumsum(self._widths)[:-1], axis=-1), strict=True))

    def _in_space(self, block: Array) -> Array:
        """A field's normals at its places, and after them any for the error of its mean."""
        field = self._field.correlate(block[:, : self._places])
        return field if block.shape[1] == self._places else np.column_stack([field, block[:, self._places]])


def bounds_of(key: Key) -> tuple[float, float]:
    """The least and the greatest value that a variable can have."""
    return _BOUNDS.get(key[1], (0.0, math.inf))


def within_bounds(drawn: dict[Key, Array]) -> dict[Key, Array]:
    """With each draw that is beyond its possible range set to the bound."""
    return {key: values.clip(*bounds_of(key)) for key, values in drawn.items()}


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
