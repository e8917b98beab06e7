"""A wall under each arrangement of its loads, held against its rules."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from shosa.checks import Text
from shosa.checks.formula import atan_deg, tan_deg
from shosa_slope.retaining.balance import Balance
from shosa_slope.retaining.rules import Limits, PartialFactors, Rules
from shosa_slope.retaining.soil import Soil, drained_share


class Case(NamedTuple):
    """One arrangement: with or without the variable surcharge, and with the wall's weight times `on_weight`."""

    balance: Balance
    loaded: bool
    on_weight: float


class Requirement(NamedTuple):
    """`value` is the worst over the cases, and must be `at_least` the limit or else at most."""

    limit_state: Text
    name: str
    symbol: str
    unit: str
    value: float
    limit: float
    at_least: bool
    case: Case

    @property
    def utilisation(self) -> float:
        """Above 1 where it is not met."""
        needed, available = (self.limit, self.value) if self.at_least else (self.value, self.limit)
        return needed / available if available > 0 else math.inf


@dataclass(frozen=True)
class Judgement:
    """A wall under one set of rules, in one situation."""

    rules: Rules
    earthquake: bool
    cases: tuple[Case, ...]

    @property
    def stands(self) -> bool:
        """Whether the resultant always presses on the base."""
        return all(case.balance.width > 0 for case in self.cases)

    @property
    def requirements(self) -> list[Requirement]:
        return list(_requirements(self.rules.earthquake if self.earthquake else self.rules.static, self.cases))

    @property
    def failures(self) -> list[Text]:
        """The limit states that are not met."""
        missed = [one.limit_state for one in self.requirements if one.utilisation > 1]
        return missed if missed or self.stands else [Text("Overturning")]


def judge(situations: Sequence[Balance], chosen: Sequence[Rules]) -> list[Judgement]:
    """Each of the `situations`, at characteristic values, under each set of rules."""
    return [
        Judgement(rules, bool(wall.retained.seismic_coefficient), tuple(_cases(wall, rules)))
        for rules in chosen
        for wall in situations
    ]


def _cases(wall: Balance, rules: Rules) -> Iterator[Case]:
    has_variable = any(load.variable and load.pressure for load in wall.retained.surcharges)
    for loaded in (True, False) if has_variable else (False,):
        design = replace(design_values(wall, rules.factors, loaded=loaded), at_third=rules.at_third)
        for on_weight in sorted({1.0, rules.factors.wall_weight}):
            yield Case(replace(design, body=replace(wall.body, weight=on_weight * wall.body.weight)), loaded, on_weight)


def design_values(wall: Balance, factors: PartialFactors, *, loaded: bool) -> Balance:
    """γ_G multiplies the backfill's weight and cohesion alike, and so its thrust. Strengths are divided by γ_M."""
    retained, base, permanent = wall.retained, wall.base, factors.permanent
    fill = _weakened(retained.soil, factors)
    fill = Soil(
        permanent * fill.cohesion,
        fill.friction_angle,
        permanent * fill.unit_weight,
        fill.saturated_unit_weight and permanent * fill.saturated_unit_weight,
    )
    on_variable = factors.variable if loaded else 0.0
    retained = replace(
        retained,
        soil=fill,
        wall_friction=_reduced(retained.wall_friction, factors),
        water_unit_weight=permanent * retained.water_unit_weight,
        surcharges=tuple(
            load._replace(pressure=load.pressure * (on_variable if load.variable else permanent))
            for load in retained.surcharges
        ),
    )
    base = replace(
        base,
        friction=base.friction / factors.tan_friction,
        adhesion=base.adhesion / _on_cohesion(base.soil.friction_angle if base.soil else 0.0, factors),
        soil=base.soil and _weakened(base.soil, factors),
    )
    return replace(wall, retained=retained, base=base)


def _reduced(angle: float, factors: PartialFactors) -> float:
    return angle if factors.tan_friction == 1 else atan_deg(tan_deg(angle) / factors.tan_friction)


def _on_cohesion(friction_angle: float, factors: PartialFactors) -> float:
    drained = float(drained_share(friction_angle))
    return factors.undrained_strength + drained * (factors.cohesion - factors.undrained_strength)


def _weakened(soil: Soil, factors: PartialFactors) -> Soil:
    cohesion = soil.cohesion / _on_cohesion(soil.friction_angle, factors)
    return replace(soil, cohesion=cohesion, friction_angle=_reduced(soil.friction_angle, factors))


def _requirements(limits: Limits, cases: Sequence[Case]) -> Iterator[Requirement]:
    walls = [case.balance for case in cases]
    offset_limit = limits.eccentricity and limits.eccentricity * walls[0].body.base_width
    offsets = [None if wall.eccentricity is None else abs(wall.eccentricity) for wall in walls]
    for limit_state, name, symbol, unit, values, limit in (
        (Text("Sliding"), "sliding_safety_factor", "F_s", "", [wall.sliding_factor for wall in walls], limits.sliding),
        (
            Text("Overturning"),
            "overturning_safety_factor",
            "F_o",
            "",
            [wall.overturning_factor for wall in walls],
            limits.overturning,
        ),
        (Text("Eccentricity"), "eccentricity", "e", "m", offsets, offset_limit),
        (Text("Bearing"), "bearing_safety_factor", "F_b", "", [wall.bearing_factor for wall in walls], limits.bearing),
        (
            Text("Base pressure"),
            "greatest_base_pressure",
            "q_max",
            "kPa",
            [wall.greatest_pressure for wall in walls],
            limits.pressure,
        ),
    ):
        found = [(value, index) for index, value in enumerate(values) if value is not None]
        if found and limit is not None:
            is_factor = not unit
            value, index = min(found) if is_factor else max(found)
            yield Requirement(limit_state, name, symbol, unit, value, limit, is_factor, cases[index])
