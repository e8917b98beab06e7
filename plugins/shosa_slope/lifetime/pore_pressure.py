"""Equation 29 again, with the pore pressures that each storm raises. The method is Shosa's own."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from shosa.checks import Text, Work
from shosa_slope.arrays import Floats, Indices
from shosa_slope.climate.equations.gumbel import return_level
from shosa_slope.flow.inputs.section import FlowSection
from shosa_slope.flow.problem import Problem
from shosa_slope.flow.water import Water
from shosa_slope.lifetime.equations import greater_of
from shosa_slope.lifetime.inputs import PorePressure
from shosa_slope.lifetime.scenario import Lifetime, Rain, Scenario, summed, under_rainfall, with_routes
from shosa_slope.lifetime.storms import Permeabilities, Storms, hyetograph, run_storms
from shosa_slope.slips.sequence import restaged, weakest_route

# Of the lifetime's worst rainfall. Any storm beyond the last counts as a failure in the upper limit.
_REDUCED_VARIATES = (-1.2, 0, 1, 2, 3, 4.5, 6.5, 9.5, 14)
# Routes of slips, and slips that the search would miss, are looked for under a storm of 1 chance in 100.
_SEVERE = 4.5


@dataclass(frozen=True, kw_only=True)
class Stormy:
    """The `scenario` and `route` of `lifetime` have the likeliest worst storm, and the median permeabilities."""

    lifetime: Lifetime
    storms: Storms


def assess_storms(scenario: Scenario, given: PorePressure, rain: Rain, paper: Lifetime, work: Work) -> Stormy:
    """Never less than the `paper`'s probability, which holds the pore pressures as they are before the rain."""
    section, sampling, worst = scenario.model.section, scenario.reliability, rain.fitted
    assert isinstance(section, FlowSection)
    levels = return_level(worst.location, worst.scale, np.array(_REDUCED_VARIATES))
    rainfalls = np.unique([0.0, *levels.clip(min=0)])
    variables = [layer.permeability for layer in section.layers if layer.permeability]
    sets = Permeabilities.drawn(variables, given.permeability_levels, sampling.samples, sampling.seed)
    storms = run_storms(Problem.of(scenario.model), hyetograph(given, rain.decay), rainfalls, sets, work)
    water = Water(storms.problem, replace(storms.mesh))

    def at_medians(slope: Scenario, reduced: float) -> Scenario:
        storm = int(np.abs(rainfalls - worst.location - reduced * worst.scale).argmin())
        return replace(slope, model=water.on(slope.model, storms.pressures[sets.middle, storm]))

    severe, _, continued = with_routes(at_medians(scenario, _SEVERE), worst.location)
    likeliest = at_medians(severe, 0)
    tasks = [
        (float(rainfalls[storm]), pressure, _members(sets, one)) for (one, storm), pressure in storms.pressures.items()
    ]
    found = work.map(partial(_under_storm, severe, water), tasks, label=Text("Samples under each storm"))
    by_case = dict(zip(storms.pressures, found, strict=True))
    states = [_blended(sets, {one: by_case[one, storm] for one in sets.needed()}) for storm in range(len(rainfalls))]
    route = weakest_route(likeliest.wet(worst.location), likeliest.rules)
    lifetime = summed(severe, route, rain, dict(zip(rainfalls.tolist(), states, strict=True)), open_ended=True)
    plain = greater_of(paper.plain, lifetime.plain)
    predictive = lifetime.predictive and greater_of(paper.judged, lifetime.predictive)
    lifetime = replace(lifetime, scenario=likeliest, continued=continued, plain=plain, predictive=predictive)
    return Stormy(lifetime=lifetime, storms=storms)


def _members(sets: Permeabilities, one: int) -> Indices | None:
    """The samples that lie next to a set, or None for all."""
    return None if len(sets.factors) == 1 or not sets.weights[one].any() else np.flatnonzero(sets.weights[one])


def _under_storm(scenario: Scenario, water: Water, task: tuple[float, Floats, Indices | None]) -> dict[str, Any]:
    rainfall, pressure, members = task
    flooded = replace(scenario, model=water.on(scenario.model, pressure), members=members)
    if scenario.routes:
        wet = flooded.wet(rainfall)
        flooded = replace(flooded, routes=tuple(restaged(route, wet, scenario.rules) for route in scenario.routes))
    return under_rainfall(flooded, rainfall, predictive=scenario.has_few_tests)


def _blended(sets: Permeabilities, states: dict[int, dict[str, Any]]) -> dict[str, Any]:
    """A sample's factor is interpolated between the sets next to it. Its cautious factor is the least of theirs."""
    blend = dict(states[sets.middle])
    if len(sets.factors) == 1:
        return blend
    for key in ("unconverged", "substituted"):
        blend[key] = max(state[key] for state in states.values())
    for prefix in ("", "predictive_") if "predictive_factors" in blend else ("",):
        factors, cautious = np.zeros(sets.weights.shape[1]), np.full(sets.weights.shape[1], np.inf)
        for one, state in states.items():
            if (members := _members(sets, one)) is not None:
                factors[members] += sets.weights[one, members] * state[f"{prefix}factors"]
                cautious[members] = np.minimum(cautious[members], state[f"{prefix}cautious"])
        blend[f"{prefix}factors"], blend[f"{prefix}cautious"] = factors, cautious
    return blend
