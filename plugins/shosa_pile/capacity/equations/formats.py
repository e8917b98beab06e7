"""The three safety formats. Each is one calculation, which serves the length search and the sheet alike."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from shosa_pile.arrays import Flags, Floats, lesser, over
from shosa_pile.capacity.equations.piles import Pile, Resistance
from shosa_pile.capacity.inputs.model import CapacityInputs
from shosa_pile.geometry import section_area
from shosa_pile.rules.equations import Rule

# kN/m³
CONCRETE_UNIT_WEIGHT, WATER_UNIT_WEIGHT = 24.5, 9.8


def total_load(permanent: Any, variable: Any) -> Any:
    """The unfactored load on one pile, in kN."""
    return permanent + variable


def utilisation(load: Any, resistance: Any) -> Any:
    """η. A pile passes up to 1."""
    return load / resistance


def safety_factor(ultimate: Any, load: Any) -> Any:
    """F of equation 2.2.b."""
    return ultimate / load


def utilisations(load: Any, resistance: Floats) -> Floats:
    """η by trial length. Infinite where the resistance is not above 0, or not known."""
    with np.errstate(divide="ignore", invalid="ignore"):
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

    def positive(self, value: Any) -> Any:
        """`value`, or 0 in place of a negative one."""
        return np.maximum(value, 0)

    def share(self, part: Any, whole: Any) -> Any:
        """`part` over `whole`, or 0 of nothing."""
        return over(part, whole)


class Ultimate(NamedTuple):
    """R_f, R_p and R_u in kN: arrays, or quantities that are already on the sheet."""

    shaft: Any
    tip: Any
    ultimate: Any


@dataclass(frozen=True)
class Situation:
    """One pile under one load, as a format sees it. Arrays run by trial length, and forces are in kN.

    `tested` says where a load test applies. `caps` are limits on R_u by their symbols, NaN where idle. `profiles`
    holds R_u in each further profile, NaN below its end. `logged` says that those are the only real logs, the pile's
    own ground being an estimate. `water_depth` is below the head, in m.
    """

    inputs: CapacityInputs
    rule: Rule
    pile: Pile
    resistance: Resistance
    load: float
    variable_load: float
    as_end_bearing: Flags
    tested: Flags
    caps: dict[str, Floats]
    profiles: dict[str, Floats]
    logged: bool
    water_depth: float | None

    def by_support(self, key: str) -> Floats:
        """The rule's factor for an end-bearing or a friction pile, as each length counts."""
        return np.where(self.as_end_bearing, self.rule[f"end_bearing_{key}"], self.rule[f"friction_{key}"])

    def by_testing(self, key: str) -> Floats:
        """The rule's factor with or without a load test, as one applies to each length."""
        return np.where(self.tested, self.rule[f"tested_{key}"], self.rule[key])


class Limit(NamedTuple):
    """A load and the resistance that it is held against, in kN."""

    load: Any
    resistance: Any


class Design(ABC):
    """`load`, `resistance` and `utilisation` are those of the limit that governs at each trial length."""

    def __init__(self, situation: Situation) -> None:
        self.situation = situation
        self.load, self.resistance, self.utilisation = self._governing()

    @abstractmethod
    def limits(self, steps: Steps, found: Ultimate, total: Any) -> list[Limit]:
        """From the ultimate resistance and the unfactored load."""

    def _governing(self) -> Sequence[Floats]:
        situation, own = self.situation, self.situation.resistance
        total = total_load(situation.load, situation.variable_load)
        limits = self.limits(Steps(), Ultimate(own.shaft, own.tip, own.ultimate), total)
        table = np.array([np.broadcast_arrays(*limit, utilisations(*limit)) for limit in limits])
        return list(table[table[:, 2].argmax(axis=0), :, np.arange(table.shape[2])].T)

    def _limited(self, steps: Steps, ultimate: Any) -> Any:
        for symbol, caps in self.situation.caps.items():
            ultimate = steps.capped(ultimate, symbol, caps)
        return ultimate

    def _factored_load(self, steps: Steps) -> Any:
        situation, rule = self.situation, self.situation.rule
        permanent = steps.given("γ_G", rule.get("permanent_load_factor") or 1.0) * steps.given("P", situation.load)
        variable = steps.given("γ_Q", rule.get("variable_load_factor") or 1.0) * steps.given(
            "Q", situation.variable_load
        )
        return steps.derived("F_d", permanent + variable)


class SafetyFactor(Design):
    """Equation 2.2.b, with the greater of the rule's factor and the project's."""

    def factor(self) -> Floats:
        """F by trial length."""
        situation = self.situation
        given = np.full(len(situation.pile.lengths), situation.inputs.required_safety_factor or 0.0)
        own = situation.rule.get("friction_safety_factor")
        return np.maximum(given, situation.by_support("safety_factor")) if own else given

    def limits(self, steps: Steps, found: Ultimate, total: Any) -> list[Limit]:
        ultimate = self._limited(steps, found.ultimate)
        return [Limit(total, steps.derived("R_a", ultimate / steps.given("F_req", self.factor())))]


class YieldFormat(Design):
    """That of the 2017 highway bridge specification: one limit for factored loads, and one for permanent loads."""

    def limits(self, steps: Steps, found: Ultimate, total: Any) -> list[Limit]:
        situation, rule, inputs = self.situation, self.situation.rule, self.situation.inputs
        ultimate = self._limited(steps, found.ultimate)
        yielding = steps.derived("R_y", rule["yield_ratio"] * ultimate)
        area, length = section_area(steps.given("D", situation.pile.diameter)), steps.given("L", situation.pile.lengths)
        per_area = steps.given("γ_p", inputs.pile_unit_weight or CONCRETE_UNIT_WEIGHT) * length
        if inputs.pile_unit_weight is None and situation.water_depth is not None:
            submerged = np.maximum(situation.pile.lengths - max(situation.water_depth, 0), 0)
            per_area = per_area - steps.given("γ_w", WATER_UNIT_WEIGHT) * steps.given("L_w", submerged)
        pile = steps.derived("W", per_area * area)
        soil = steps.derived("W_s", steps.given("γ_s", inputs.soil_unit_weight or 0.0) * length * area)
        investigation = steps.given("ξ_1", situation.by_testing("investigation_factor"))
        at_yield = steps.given("Φ_Y", situation.by_testing("yield_factor"))
        support = steps.given("λ_f", situation.by_support("support_factor"))
        factor = investigation * at_yield * support * steps.given("λ_n", rule["group_factor"])

        def net(symbol: str, share: Any) -> Any:
            return steps.derived(symbol, steps.positive(share * (yielding - soil) + soil - pile))

        resistance = net("R_d", factor)
        limits = [Limit(self._factored_load(steps), resistance)]
        if permanent := rule.get("permanent_yield_factor"):
            limits.append(Limit(steps.given("P", situation.load), net("R_dp", permanent * support)))
        return limits


class PartialFactors(Design):
    """EN 1997-1, clause 7.6.2.3 and Annex A, with the pile calculated in each profile of ground tests."""

    def _ultimates(self) -> Floats:
        """A row for the pile's own ground, and one for each further profile."""
        return np.array([self.situation.resistance.ultimate, *self.situation.profiles.values()])

    def count(self) -> Floats:
        """The profiles that reach each tip. An estimate between logs is not one."""
        return np.asarray(np.maximum(np.isfinite(self._ultimates()[1:]).sum(axis=0) + (not self.situation.logged), 1))

    def mean(self) -> Floats:
        """Of R_u over the profiles that reach each tip."""
        own, others = self._ultimates()[0], self._ultimates()[1:]
        mean = (own + np.nansum(others, axis=0)) / (1 + np.isfinite(others).sum(axis=0))
        # Stronger ground at a borehole nearby is no reason to trust this pier more than its own estimate.
        return np.asarray(np.minimum(mean, own) if self.situation.logged else mean)

    def least(self) -> Floats:
        """Likewise."""
        return np.asarray(np.fmin.reduce(self._ultimates()))

    def limits(self, steps: Steps, found: Ultimate, total: Any) -> list[Limit]:
        rule = self.situation.rule
        mean, least = steps.given("R_mean", self.mean()), steps.given("R_min", self.least())
        mean = self._limited(steps, mean)
        steps.given("n", self.count())
        on_mean = steps.given("ξ_3", rule.correlation_factor(3, self.count()))
        on_least = steps.given("ξ_4", rule.correlation_factor(4, self.count()))
        characteristic = steps.derived("R_k", lesser(mean / on_mean, least / on_least))
        shaft = found.shaft / steps.given("γ_s", rule["shaft_factor"])
        base = found.tip / steps.given("γ_b", rule["base_factor"])
        model = steps.given("γ_Rd", self.situation.inputs.model_factor or 1.0)
        resistance = steps.derived("R_d", steps.share(characteristic, found.ultimate) * (shaft + base) / model)
        return [Limit(self._factored_load(steps), resistance)]


def design(situation: Situation) -> Design | None:
    """None where neither the rule nor the project file gives a margin of safety."""
    if situation.rule.format == "yield":
        return YieldFormat(situation)
    if situation.rule.format == "partial_factors":
        return PartialFactors(situation)
    given = situation.rule.get("friction_safety_factor") or situation.inputs.required_safety_factor
    return SafetyFactor(situation) if given else None
