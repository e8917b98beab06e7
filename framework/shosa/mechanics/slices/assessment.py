"""A slope's failure probability."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from shosa.checks import NotConverged, RandomVariable, Work
from shosa.checks.formula import normal_quantile
from shosa.mechanics.reliability import DesignPoint, Simulation, simulate
from shosa.mechanics.slices.analysis import Slip, analyse
from shosa.mechanics.slices.limit_state import LimitState
from shosa.mechanics.slices.mechanisms import mechanisms
from shosa.mechanics.slices.model import Key, Method, SlopeModel
from shosa.mechanics.slices.sample_search import simpler_method
from shosa.mechanics.slices.searching import SearchResult
from shosa.mechanics.slices.surfaces import Circle, Shape
from shosa.mechanics.slices.uncertainty import Reliability, random_variables, without_sample_sizes

_SAMPLES_AT_ONCE = 50_000
# Screening holds all the samples of a task in memory.
_NUMBERS_AT_ONCE = 6_000_000
_SAME_PROBABILITY = 1.001

Scope: TypeAlias = Literal["whole_slope", "given_surface", "critical_surface"]


@dataclass(frozen=True, eq=False)
class Assessment:
    """`index` is None where no sample failed, or all did. `slip` is the one surface, or of the whole slope the
    likeliest if design points were sought, and else the critical one at the mean values.

    A sensitivity is positive for a variable whose rise helps, and their squares sum to 1. `design_values` are FORM's;
    for a random field, the least along the surface. `field_spacing` is in scales of fluctuation.
    With FORM, `simulation` is None and `form_check` holds the samples that test it. Where a variable has a sample size
    all is predictive, and `plain` is the assessment that takes the statistics as exact, if that has an answer.
    `left_out_limit` is an upper limit that counts surfaces which the search left out, where a check has found one.
    """

    options: Reliability
    probability: float
    index: float | None
    slip: Slip
    variables: Mapping[Key, RandomVariable]
    sensitivities: Mapping[Key, float]
    design_values: Mapping[Key, float]
    design_point: DesignPoint | None
    simulation: Simulation | None
    field_spacing: float
    scope: Scope = "given_surface"
    form_check: Simulation | None = None
    plain: "Assessment | None" = None
    left_out_limit: float = 0.0

    @property
    def interval(self) -> tuple[float, float] | None:
        return self.simulation.interval if self.simulation else None

    @property
    def samples(self) -> int:
        return self.simulation.samples if self.simulation else 0

    @property
    def is_predictive(self) -> bool:
        """Whether the probability includes the error of statistics from few tests."""
        return any(variable.sample_size for variable in self.variables.values())

    @property
    def is_lower_bound(self) -> bool:
        """Whether the probability is that of one surface out of a search."""
        return self.scope == "critical_surface"

    @property
    def is_first_order(self) -> bool:
        """Whether FORM's own figure stands: it was not corrected, and the samples that test it show no more."""
        if self.simulation or not self.design_point or self.probability != self.design_point.probability:
            return False
        if self.left_out_limit:
            return False
        return not self.form_check or self.form_check.interval[1] <= _SAME_PROBABILITY * self.probability

    @property
    def upper_probability(self) -> float:
        """What is held against a target: the upper confidence limit, unless FORM's own figure stands."""
        sampled = self.simulation or self.form_check
        return max(self.probability if self.is_first_order or not sampled else sampled.interval[1], self.left_out_limit)

    def meets(self, target: float) -> bool:
        """Whether the probability is shown to be at most `target`, which a lower bound never is."""
        return not self.is_lower_bound and self.upper_probability <= target


def assess(
    model: SlopeModel, found: Slip | SearchResult, options: Reliability, *, work: Work | None = None
) -> Assessment:
    """The probability that the safety factor is below 1: on any surface if `found` is a search, or else on that one.

    Raises NotConverged where it is not found.
    """
    options.check_against(model)
    if options.surface == "search" and not isinstance(found, SearchResult):
        raise ValueError('surface = "search" needs the result of a search')
    assessment = _assess(model, found, options, work)
    if assessment.is_predictive:
        with suppress(NotConverged):
            return replace(assessment, plain=_assess(without_sample_sizes(model), found, options, work))
    return assessment


def _assess(model: SlopeModel, found: Slip | SearchResult, options: Reliability, work: Work | None) -> Assessment:
    slip = found.critical if isinstance(found, SearchResult) else found
    searched = found if isinstance(found, SearchResult) and options.surface != "critical" else None
    state = LimitState(model, searched or slip.surface, slip.method, options)
    point, centres = None, None
    if options.method != "monte_carlo":
        ways, others = mechanisms(state)
        point = ways[0].point
        if searched:
            slip = _likeliest(model, ways[0].surface, slip.method)
        # Where the mean itself fails, the design point lies on the safe side and is no place to look for failures.
        if point.index > 0:
            # Some samples about the origin show up any likely way to fail that has no design point.
            guard = np.zeros((1 if state.has_several_modes else 0, state.size))
            centres = np.vstack([*(way.point.standard for way in ways), others, guard])
    by_form = point if options.method == "form" else None
    chunk, joined = _chunks(searched, options, state.size)
    sampled = simulate(
        state,
        state.size,
        samples=options.samples,
        seed=options.seed,
        centres=centres,
        chunk=chunk,
        work=work,
        plane=by_form,
        joined=joined,
        # Each sample of a field is dear, so they are made to cover its overall strength evenly.
        stratified=state.poor_directions().sum(axis=0) if searched and state.field_keys and not point else None,
    )
    probability, index = sampled.probability, _index(sampled.probability)
    if by_form and (index is None or not state.has_several_modes):
        probability, index = by_form.probability, by_form.index
    if point:
        sensitivities = state.sensitivities(point.direction)
    else:
        sensitivities = state.sensitivities(sampled.gradient, sampled.sd**2 / sampled.samples)
    design_values = state.values(point.standard[None]) if point else {}
    return Assessment(
        options=options,
        probability=probability,
        index=index,
        slip=slip,
        variables=random_variables(model),
        sensitivities=sensitivities,
        design_values={key: float(values.min()) for key, values in design_values.items()},
        design_point=point,
        simulation=None if by_form else sampled,
        field_spacing=state.spacing,
        scope="whole_slope" if searched else "critical_surface" if _came_from_search(slip) else "given_surface",
        form_check=sampled if by_form else None,
    )


def _index(probability: float) -> float | None:
    return -normal_quantile(probability) if 0 < probability < 1 else None


def _likeliest(model: SlopeModel, surface: Shape, method: Method) -> Slip:
    """The surface at the mean values, where the method need not have a solution."""
    try:
        return analyse(model, surface, method)
    except NotConverged:
        return analyse(model, surface, simpler_method(surface, method))


def _came_from_search(slip: Slip) -> bool:
    return slip.surface.ends is not None if isinstance(slip.surface, Circle) else slip.surface.exact


def _chunks(searched: SearchResult | None, options: Reliability, size: int) -> tuple[int, int | None]:
    """The size of a chunk, and how many are joined. Screening thus draws the samples that a search of each does."""
    if searched is None:
        return _SAMPLES_AT_ONCE, None
    chunk = 100 if searched.kind == "noncircular" else 500
    at_once = chunk if options.searches_every_sample else min(_SAMPLES_AT_ONCE, _NUMBERS_AT_ONCE // size)
    return chunk, max(1, at_once // chunk)
