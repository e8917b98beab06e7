"""How a slope's failure probability is to be found, as a project file gives it."""

from collections import defaultdict
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from shosa.base.errors import suggest
from shosa.checks import Count, InputModel, Length, RandomVariable, Ratio, Text, common, entry
from shosa.mechanics.lines import Array
from shosa.mechanics.random_field import ExponentialCorrelation
from shosa.mechanics.reliability import JointDistribution
from shosa.mechanics.slices.model import Key, SlopeModel

_STRENGTHS = ("cohesion", "friction_angle")
_OF_BARS = ("bond", "interaction", "tensile_capacity", "head_capacity", "shear_capacity")
# A correlation of 1 would leave the matrix singular.
_TIED = 0.9999
_MOST_SEARCHES = 1_000_000
_CONVENTION = "θ in ρ = exp(−2r/θ). Where a source writes ρ = exp(−r/a), give twice its a."


class Correlation(InputModel):
    between: tuple[str, str] = entry(
        Text("Correlated properties"), help='Each as layer and key, such as ["clay.cohesion", "clay.friction_angle"].'
    )
    coefficient: Ratio = entry(Text("Correlation coefficient"), "ρ", gt=-1, lt=1)


class SpatialScatter(InputModel):
    """Makes the random cohesion and friction angle of layers vary in space, with ρ = exp(−2r/θ)."""

    correlation_length: Length | None = entry(Text("Scale of fluctuation"), "θ", default=None, gt=0, help=_CONVENTION)
    horizontal_correlation_length: Length | None = entry(
        Text("Horizontal scale of fluctuation"), "θ_h", default=None, gt=0, help=_CONVENTION
    )
    vertical_correlation_length: Length | None = entry(
        Text("Vertical scale of fluctuation"), "θ_v", default=None, gt=0, help=_CONVENTION
    )
    layers: tuple[str, ...] | None = entry(Text("Layers"), default=None, help="All of them unless named.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self.exactly_one("correlation_length", "horizontal_correlation_length")
        self.exactly_one("correlation_length", "vertical_correlation_length")
        return self

    def correlation(self) -> ExponentialCorrelation:
        """The lengths typed are scales of fluctuation, in m."""
        return ExponentialCorrelation(
            horizontal_scale=self.horizontal_correlation_length or self.correlation_length or 0,
            vertical_scale=self.vertical_correlation_length or self.correlation_length or 0,
        )


class Reliability(InputModel):
    method: Literal["form", "monte_carlo", "importance_sampling"] = entry(
        Text("Reliability method"),
        help="Importance sampling draws about FORM's design points, for small probabilities.",
    )
    samples: Count = entry(
        Text("Number of samples"), "n", default=10_000, ge=100, le=100_000_000, help="With FORM, those that test it."
    )
    seed: Count = common.seed()
    surface: Literal["critical", "search"] | None = entry(
        Text("Surface of each sample"),
        default=None,
        help="Leave it out for the probability of the whole slope, or of the given surface. search has Monte Carlo "
        "search every sample, which is slow. critical keeps the surface found at the mean values, which gives a lower "
        "bound that cannot meet a target.",
    )
    correlations: tuple[Correlation, ...] = entry(Text("Correlation"), default=())
    random_field: SpatialScatter | None = entry(Text("Random field"), default=None)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.searches_every_sample and self.samples > _MOST_SEARCHES:
            raise ValueError(f'with surface = "search", samples must be at most {_MOST_SEARCHES}')
        return self

    @property
    def searches_every_sample(self) -> bool:
        """Otherwise the whole slope's samples are screened, and only those that matter are searched."""
        return self.surface == "search" and self.method == "monte_carlo"

    def check_against(self, model: SlopeModel) -> None:
        """For a model validator: refuse what does not fit this section."""
        if not random_variables(model):
            raise ValueError(
                "reliability needs some scatter: give a soil property as { mean = …, cov = … }, cov above 0"
            )
        self.distribution(model)

    def field_keys(self, model: SlopeModel) -> list[Key]:
        """The variables that vary in space."""
        if self.random_field is None:
            return []
        names = self.random_field.layers or [layer.name for layer in model.section.layers]
        for name in names:
            model.section.layer_index(name)
        keys = [key for key in random_variables(model) if key[0] in names and key[1] in _STRENGTHS]
        if not keys:
            raise ValueError("random_field needs a layer whose cohesion or friction_angle has a cov above 0")
        for owner, key in random_variables(model):
            if owner in names and "." in key:
                raise ValueError(f"{key} cannot vary in space. Name the layers of random_field, without '{owner}'")
        varied = [model.section.layer_index(str(name)) for name, _ in keys]
        for member in model.members:
            if member.by_stress and np.isin(member.layers, varied).any():
                raise ValueError(
                    f"{member.name} takes its force from soil that random_field varies in space. Give it a bond or a "
                    "shear_capacity in its place"
                )
        return keys

    def distribution(self, model: SlopeModel) -> JointDistribution:
        """Of `random_variables(model)`, in their order."""
        variables, fields = random_variables(model), self.field_keys(model)
        names, in_space = [key_name(key) for key in variables], [key in fields for key in variables]
        matrix, seen = np.eye(len(names)), set()
        for pair in self.correlations:
            for name in pair.between:
                if name not in names:
                    raise ValueError(f"correlations names '{name}', which has no scatter. {suggest(name, names)}")
            first, second = sorted(map(names.index, pair.between))
            if first == second or (first, second) in seen:
                raise ValueError("each of correlations needs two different properties, and each pair comes once")
            if in_space[first] != in_space[second]:
                raise ValueError("a random field cannot be correlated with a property that is the same everywhere")
            seen.add((first, second))
            matrix[first, second] = matrix[second, first] = pair.coefficient
        _tie_like_rows(matrix, variables, seen)
        return JointDistribution(list(variables.values()), matrix)


def _tie_like_rows(matrix: Array, variables: dict[Key, RandomVariable], stated: set[tuple[int, int]]) -> None:
    """Entries with the same scatter of the same capacity vary together, as the rows of one pattern do.

    Drawn apart, their scatter would average out. A correlation stated between two of them is kept instead.
    """
    groups: defaultdict[tuple[object, ...], list[int]] = defaultdict(list)
    for index, ((owner, key), variable) in enumerate(variables.items()):
        if key in _OF_BARS:
            kind = str(owner).partition("[")[0]
            groups[kind, key, variable.distribution, round(variable.cov, 6)].append(index)
    for group in groups.values():
        if len(group) > 1 and not any(set(pair) <= set(group) for pair in stated):
            strongest = matrix[group][np.abs(matrix[group]).argmax(axis=0), np.arange(len(matrix))]
            strongest[group] = _TIED
            matrix[group], matrix[:, group] = strongest, strongest[:, None]
            matrix[group, group] = 1.0


def random_variables(model: SlopeModel) -> dict[Key, RandomVariable]:
    """The properties of the soils and bars that have scatter."""
    return {key: variable for key, variable in model.variables().items() if variable.is_random}


def without_sample_sizes(model: SlopeModel) -> SlopeModel:
    """With every mean and scatter taken as exact."""
    for key, variable in model.variables().items():
        if variable.sample_size is not None:
            model = model.with_variable(key, variable.model_copy(update={"sample_size": None}))
    return model


def is_harmful(key: Key) -> bool:
    """Whether more of it, as a rule, makes a slope less safe."""
    return key[1].endswith("weight") or key[1] == "pore_pressure_ratio"


def key_name(key: Key) -> str:
    """As a project file names it, such as `clay.cohesion`."""
    return f"{key[0]}.{key[1]}" if key[0] else key[1]
