"""A slope's failure probability."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from shosa.checks import NotConverged, RandomVariable, Work
from shosa.checks.formula import normal_quantile
from shosa.mechanics.reliability import DesignPoint, Simulation, form, simulate
from shosa.mechanics.slices.analysis import Slip, analyse
from shosa.mechanics.slices.limit_state import LimitState, within_bounds
from shosa.mechanics.slices.model import Key, SlopeModel
from shosa.mechanics.slices.searching import SearchResult, search
from shosa.mechanics.slices.surfaces import Shape
from shosa.mechanics.slices.uncertainty import Reliability, random_variables

_MOST_MECHANISMS = 5
_ROUNDS = 6


@dataclass(frozen=True, eq=False)
class Assessment:
    """`index` is None where no sample failed, or all did. `slip` is the surface that the probability belongs to.

    A sensitivity is positive for a variable whose rise helps, and their squares sum to 1. `design_values` are FORM's;
    for a random field, the least along the surface. `field_spacing` is in correlation lengths.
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

    @property
    def interval(self) -> tuple[float, float] | None:
        return self.simulation.interval if self.simulation else None

    @property
    def samples(self) -> int:
        return self.simulation.samples if self.simulation else 0


def assess(
    model: SlopeModel, found: Slip | SearchResult, options: Reliability, *, work: Work | None = None
) -> Assessment:
    """The probability that the safety factor is below 1. Raises NotConverged where it is not found."""
    options.check_against(model)
    slip = found.critical if isinstance(found, SearchResult) else found
    searched = found if options.surface == "search" and isinstance(found, SearchResult) else None
    if options.surface == "search" and searched is None:
        raise ValueError('surface = "search" needs the result of a search')
    state = LimitState(model, searched or slip.surface, slip.method, options)
    points: list[DesignPoint] = []
    if options.method != "monte_carlo" and searched:
        mechanisms = _mechanisms(model, searched, options)
        points, slip = [point for point, _ in mechanisms], analyse(model, mechanisms[0][1], slip.method)
    elif options.method != "monte_carlo":
        points = [form(state.smooth, state.size)]

    simulation = None
    if options.method == "form":
        probability, index = points[0].probability, points[0].index
    else:
        # Where the mean itself fails, the design point lies on the safe side and is no place to look for failures.
        centres = [point.standard for point in points] if points and points[0].index > 0 else None
        simulation = simulate(
            state,
            state.size,
            samples=options.samples,
            seed=options.seed,
            centres=centres,
            chunk=_chunk(searched),
            work=work,
        )
        probability = simulation.probability
    if simulation and not points:
        sensitivities = state.sensitivities(simulation.gradient, simulation.sd**2 / simulation.samples)
    else:
        sensitivities = state.sensitivities(points[0].direction)
    design_values = state.values(points[0].standard[None]) if points else {}
    return Assessment(
        options=options,
        probability=probability,
        index=index if simulation is None else -normal_quantile(probability) if 0 < probability < 1 else None,
        slip=slip,
        variables=random_variables(model),
        sensitivities=sensitivities,
        design_values={key: float(values.min()) for key, values in design_values.items()},
        design_point=points[0] if points else None,
        simulation=simulation,
        field_spacing=state.spacing,
    )


def _chunk(searched: SearchResult | None) -> int:
    return 50_000 if searched is None else 100 if searched.kind == "noncircular" else 500


def _mechanisms(model: SlopeModel, found: SearchResult, options: Reliability) -> list[tuple[DesignPoint, Shape]]:
    """Design points of distinct ways to fail, likeliest first.

    The surface with the least factor need not have the least index. So this starts also from the surfaces that are
    critical when each variable in turn is poor, and from each it searches again at the design point until β settles.
    """
    method = found.critical.method
    plain = LimitState(model, found.critical.surface, method, options)

    def critical_at(standard: np.ndarray) -> Shape:
        changed = model
        for (name, key), values in within_bounds(plain.values(standard[None])).items():
            value = RandomVariable(mean=float(values[0]))
            changed = changed.with_layer(str(name), **{key: value}) if name else changed.with_section(**{key: value})
        return search(changed, method, found.kind, found.limits).critical.surface

    def design_point(surface: Shape) -> DesignPoint:
        return form(LimitState(model, surface, method, options).smooth, plain.size)

    poor = np.diag([3.0 if "weight" in key or "pore" in key else -3.0 for _, key in plain.keys])
    starts, failure = [], None
    for surface in dict.fromkeys([found.critical.surface, *map(critical_at, poor)]):
        try:
            starts.append((design_point(surface), surface))
        except NotConverged as error:
            failure = failure or error
    if failure and not starts:
        raise failure
    settled = []
    for point, surface in _distinct(starts):
        for _ in range(_ROUNDS):
            moved = critical_at(point.standard)
            better = design_point(moved)
            if better.index > point.index - 1e-3:
                break
            point, surface = better, moved
        settled.append((point, surface))
    return _distinct(settled)


def _distinct(mechanisms: list[tuple[DesignPoint, Shape]]) -> list[tuple[DesignPoint, Shape]]:
    kept: list[tuple[DesignPoint, Shape]] = []
    for point, surface in sorted(mechanisms, key=lambda mechanism: mechanism[0].index):
        if all(point.direction @ other.direction < 0.98 for other, _ in kept):
            kept.append((point, surface))
    return kept[:_MOST_MECHANISMS]
