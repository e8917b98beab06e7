"""The three safety formats. Each is one calculation, which serves the length search and the sheet alike."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from shosa_pile.arrays import Flags, Floats, lesser
from shosa_pile.capacity.equations.piles import Pile, Resistance
from shosa_pile.capacity.inputs.model import CapacityInputs
from shosa_pile.geometry import section_area
from shosa_pile.rules.equations import Rule

# kN/m³
CONCRETE_UNIT_WEIGHT = 24.5


def total_load(permanent: Any, variable: Any) -> Any:
    """The unfactored load on one pile, in kN."""
    return permanent + variable


def utilisation(load: Any, resistance: Any) -> Any:
    """η. A pile passes up to 1."""
    return load / resistance


def safety_factor(ultimate: Any, load: Any) -> Any:
    """F of equation 2.2.b."""
    return ultimate / load


def utilisations(load: float, resistance: Floats) -> Floats:
    """η by trial length. Infinite where the resistance is not above 0, or not known."""
    with np.errstate(divide="ignore"):
        return np.where(resistance > 0, utilisation(load, resistance), np.inf)


class Steps:
    """Carries a format's calculation out for all trial lengths. The sheet's subclass prints it for one."""

    def given(self, symbol: str, values: Any) -> Any:
        """A number, or one for each length, that enters the calculation."""
        return values

    def derived(self, symbol: str, expression: Any) -> Any:
        """A result of the calculation."""
        return expression

    def capped(self, value: Any, symbol: str, caps: Floats) -> Any:
        """`value`, but at most `caps` where those are not NaN."""
        return np.where(caps < value, caps, value)

    def share(self, part: Any, whole: Any) -> Any:
        """`part` over `whole`, or 0 of nothing."""
        return part / np.where(whole > 0, whole, np.inf)


class Ultimate(NamedTuple):
    """R_f, R_p and R_u in kN: arrays, or quantities that are already on the sheet."""

    shaft: Any
    tip: Any
    ultimate: Any


@dataclass(frozen=True)
class Situation:
    """One pile under one load, as a format sees it. Arrays run by trial length, and forces are in kN.

    `tested_mean` is NaN where no load test applies. `profiles` holds the ultimate resistance in each further profile,
    NaN below its end. `logged` says that those are the only real logs, the pile's own ground being an estimate.
    """

    inputs: CapacityInputs
    rule: Rule
    pile: Pile
    resistance: Resistance
    load: float
    variable_load: float
    as_end_bearing: Flags
    tested_mean: Floats
    profiles: dict[str, Floats]
    logged: bool

    def by_support(self, key: str) -> Floats:
        """The rule's factor for an end-bearing or a friction pile, as each length counts."""
        return np.where(self.as_end_bearing, self.rule[f"end_bearing_{key}"], self.rule[f"friction_{key}"])

    def by_testing(self, key: str) -> Floats:
        """The rule's factor with or without a load test, as one applies to each length."""
        return np.where(np.isfinite(self.tested_mean), self.rule[f"tested_{key}"], self.rule[key])


@dataclass(frozen=True)
class Design(ABC):
    """`load` is held against `resistance`."""

    situation: Situation

    @abstractmethod
    def design_resistance(self, steps: Steps, found: Ultimate) -> Any:
        """In kN."""

    def design_load(self, steps: Steps, total: Any) -> Any:
        """In kN, from the unfactored load."""
        return total

    @cached_property
    def resistance(self) -> Floats:
        own = self.situation.resistance
        return np.asarray(self.design_resistance(Steps(), Ultimate(own.shaft, own.tip, own.ultimate)))

    @property
    def load(self) -> float:
        return float(self.design_load(Steps(), total_load(self.situation.load, self.situation.variable_load)))

    @property
    def utilisation(self) -> Floats:
        return utilisations(self.load, self.resistance)


class SafetyFactor(Design):
    """Equation 2.2.b, with the greater of the rule's factor and the project's."""

    @property
    def factor(self) -> Floats:
        situation = self.situation
        given = np.full(len(situation.pile.lengths), situation.inputs.required_safety_factor or 0.0)
        own = situation.rule.get("friction_safety_factor")
        return np.maximum(given, situation.by_support("safety_factor")) if own else given

    def design_resistance(self, steps: Steps, found: Ultimate) -> Any:
        return steps.derived("R_a", found.ultimate / steps.given("F_req", self.factor))


class YieldFormat(Design):
    """That of the 2017 highway bridge specification: ξ1 Φ_Y λ_f λ_n (R_y − W_s) + W_s − W."""

    def design_resistance(self, steps: Steps, found: Ultimate) -> Any:
        situation, rule, inputs = self.situation, self.situation.rule, self.situation.inputs
        ultimate = steps.capped(found.ultimate, "R_m", situation.tested_mean)
        yielding = steps.derived("R_y", rule["yield_ratio"] * ultimate)
        volume = section_area(steps.given("D", situation.pile.diameter)) * steps.given("L", situation.pile.lengths)
        pile = steps.derived("W", steps.given("γ_p", inputs.pile_unit_weight or CONCRETE_UNIT_WEIGHT) * volume)
        soil = steps.derived("W_s", steps.given("γ_s", inputs.soil_unit_weight or 0.0) * volume)
        factor = (
            steps.given("ξ_1", situation.by_testing("investigation_factor"))
            * steps.given("Φ_Y", situation.by_testing("yield_factor"))
            * steps.given("λ_f", situation.by_support("support_factor"))
            * steps.given("λ_n", rule["group_factor"])
        )
        return steps.derived("R_d", factor * (yielding - soil) + soil - pile)


class PartialFactors(Design):
    """EN 1997-1, clause 7.6.2.3 and Annex A, with the pile calculated in each profile of ground tests."""

    @cached_property
    def _ultimates(self) -> Floats:
        """A row for the pile's own ground, and one for each further profile."""
        return np.array([self.situation.resistance.ultimate, *self.situation.profiles.values()])

    @property
    def count(self) -> Floats:
        """The profiles that reach each tip. An estimate between logs is not one."""
        return np.asarray(np.maximum(np.isfinite(self._ultimates[1:]).sum(axis=0) + (not self.situation.logged), 1))

    @property
    def mean(self) -> Floats:
        own, others = self._ultimates[0], self._ultimates[1:]
        mean = (own + np.nansum(others, axis=0)) / (1 + np.isfinite(others).sum(axis=0))
        # Stronger ground at a borehole nearby is no reason to trust this pier more than its own estimate.
        return np.asarray(np.minimum(mean, own) if self.situation.logged else mean)

    @property
    def least(self) -> Floats:
        return np.asarray(np.fmin.reduce(self._ultimates))

    def design_resistance(self, steps: Steps, found: Ultimate) -> Any:
        rule = self.situation.rule
        mean, least = steps.given("R_mean", self.mean), steps.given("R_min", self.least)
        steps.given("n", self.count)
        on_mean = steps.given("ξ_3", rule.correlation_factor(3, self.count))
        on_least = steps.given("ξ_4", rule.correlation_factor(4, self.count))
        characteristic = steps.derived("R_k", lesser(mean / on_mean, least / on_least))
        shaft = found.shaft / steps.given("γ_s", rule["shaft_factor"])
        base = found.tip / steps.given("γ_b", rule["base_factor"])
        model = steps.given("γ_Rd", self.situation.inputs.model_factor or 1.0)
        return steps.derived("R_d", steps.share(characteristic, found.ultimate) * (shaft + base) / model)

    def design_load(self, steps: Steps, total: Any) -> Any:
        situation, rule = self.situation, self.situation.rule
        permanent = steps.given("γ_G", rule["permanent_load_factor"]) * steps.given("P", situation.load)
        variable = steps.given("γ_Q", rule["variable_load_factor"]) * steps.given("Q", situation.variable_load)
        return steps.derived("F_d", permanent + variable)


def design(situation: Situation) -> Design | None:
    """None where neither the rule nor the project file gives a margin of safety."""
    if situation.rule.format == "yield":
        return YieldFormat(situation)
    if situation.rule.format == "partial_factors":
        return PartialFactors(situation)
    given = situation.rule.get("friction_safety_factor") or situation.inputs.required_safety_factor
    return SafetyFactor(situation) if given else None
