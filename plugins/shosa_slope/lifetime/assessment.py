"""A slope's lifetime probability: by the paper, and where it is asked for, with the pore pressure that rain raises."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from shosa.checks import InputError, OutOfScope, Text, Work
from shosa.mechanics.lines import left_to_right, level
from shosa.mechanics.slices import SlopeModel
from shosa_slope.climate.equations.gumbel import return_level
from shosa_slope.flow.inputs.section import FlowSection, require_on_outline
from shosa_slope.flow.outline import Outline
from shosa_slope.lifetime.equations import Estimate, water_table_rise
from shosa_slope.lifetime.inputs import RainedSlope
from shosa_slope.lifetime.scenario import Lifetime, Rain, Scenario, assess_lifetime
from shosa_slope.slips.sequence import direct_slips
from shosa_slope.unsaturated_soil.equations import SATURATED, porosity

if TYPE_CHECKING:
    from shosa_slope.lifetime.pore_pressure import Stormy

# The reduced variate of the worst storm that has 1 chance in 100 of being passed in the service life.
_SEVERE = 4.6


@dataclass(frozen=True)
class Assessed:
    paper: Lifetime
    stormy: "Stormy | None" = None

    @property
    def governing(self) -> Lifetime:
        return self.stormy.lifetime if self.stormy else self.paper

    @property
    def judged(self) -> Estimate:
        return self.governing.judged

    @property
    def reservations(self) -> tuple[Text, ...]:
        return tuple(dict.fromkeys(self.paper.reservations + self.governing.reservations))


def assess_slope(slope: RainedSlope, scenario: Scenario, rain: Rain, work: Work) -> Assessed:
    """`scenario` is `slope`, perhaps with works. Raises OutOfScope where the paper's method cannot stand alone."""
    scenario = replace(scenario, model=with_steady_flow(scenario.model))
    if slope.pore_pressure is None:
        if not slope.fixed_water_table:
            _require_deep_water(scenario, rain)
        return Assessed(assess_lifetime(scenario, rain, work))
    from shosa_slope.lifetime.pore_pressure import assess_storms

    paper = assess_lifetime(scenario, rain, work)
    return Assessed(paper, assess_storms(scenario, slope.pore_pressure, rain, paper, work))


def with_steady_flow(model: SlopeModel) -> SlopeModel:
    """With the pore pressures of its section's `seepage`, if it has any, at the mean permeabilities."""
    section = model.section
    if not isinstance(section, FlowSection) or section.seepage is None:
        return model
    from shosa_slope.flow.analysis import solve_flow
    from shosa_slope.flow.problem import Problem
    from shosa_slope.flow.water import Water

    for number, boundary in enumerate(section.seepage.boundaries, start=1):
        try:
            require_on_outline(boundary, Outline(section), f"seepage.boundaries[{number}]")
        except ValueError as error:
            raise InputError(f'With the works, {error}. A boundary with line = "ground" follows them.') from None
    flow = solve_flow(Problem.of(model))
    return Water(flow.problem, flow.fine.mesh).on(model, flow.cautious_pressures()[0])


def _require_deep_water(scenario: Scenario, rain: Rain) -> None:
    section, wetted = scenario.model.section, scenario.wetted
    lines = [line for line in (section.water_table, *(layer.piezometric_line for layer in section.layers)) if line]
    if not lines:
        return
    # The dry soil has the deepest slip, and the saturated soil the weakest.
    models = scenario.wet(0), wetted.applied(scenario.model, SATURATED)
    rules = [scenario.rules, *([] if scenario.rules.asset is None else [replace(scenario.rules, asset=None)])]
    slips = [stage.slip.outline.T for model in models for rule in rules for stage in direct_slips(model, rule)]
    gap = min(float((y - level(left_to_right(line), x)).min()) for x, y in slips for line in lines)
    storm = float(return_level(rain.fitted.location, rain.fitted.scale, _SEVERE))
    rise = water_table_rise(storm, porosity(wetted.void_ratio), wetted.initial_saturation)
    if gap < rise:
        raise OutOfScope(
            Text(
                "The water table is within {gap:.1f} m of the slip, and a storm of {storm:.0f} mm could raise it by "
                "{rise:.1f} m. The paper's method leaves that out. Give pore_pressure, with the section's seepage; "
                "or, if the water table cannot rise above the one given, fixed_water_table = true.",
                gap=max(gap, 0.0),
                storm=storm,
                rise=rise,
            )
        )
