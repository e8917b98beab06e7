"""The three safety formats. Each gives the design resistance at every trial length, and writes it out for one."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np

from shosa.checks import Column, Quantity, Sheet, Text
from shosa.checks.formula import PI, minimum
from shosa_pile.arrays import Flags, Floats
from shosa_pile.capacity.inputs import CapacityInputs
from shosa_pile.capacity.piles import Pile, Resistance
from shosa_pile.capacity.rules import Rule
from shosa_pile.sources import equation

_CONCRETE_UNIT_WEIGHT = 24.5
_DESIGN_RESISTANCE = Text("Design resistance")


@dataclass(frozen=True)
class Situation:
    """What a format may look at. Arrays run by trial length.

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
        return np.where(self.as_end_bearing, self.rule[f"end_bearing_{key}"], self.rule[f"friction_{key}"])


@dataclass(frozen=True)
class Written:
    """The resistances that are already on the sheet."""

    shaft: Quantity
    tip: Quantity
    ultimate: Quantity


class Design(ABC):
    """`load` is held against `resistance`."""

    label: Text = _DESIGN_RESISTANCE
    resistance: Floats

    def __init__(self, situation: Situation) -> None:
        self.situation = situation
        self.load = situation.load + situation.variable_load

    @abstractmethod
    def write(self, sheet: Sheet, row: int, written: Written) -> Quantity: ...

    def write_load(self, sheet: Sheet, total: Quantity) -> Quantity:
        return total

    def _factor(self, sheet: Sheet, label: Text, symbol: str, value: float, name: str | None = None) -> Quantity:
        return sheet.value(label, symbol, value, name=name, source=self.situation.rule.factors.id)


class SafetyFactor(Design):
    label = Text("Allowable resistance")

    def __init__(self, situation: Situation) -> None:
        super().__init__(situation)
        self.factor = np.full(len(situation.pile.lengths), situation.inputs.required_safety_factor or 0.0)
        if situation.rule.get("friction_safety_factor"):
            self.factor = np.maximum(self.factor, situation.by_support("safety_factor"))
        self.resistance = situation.resistance.ultimate / self.factor

    def write(self, sheet: Sheet, row: int, written: Written) -> Quantity:
        if self.factor[row] == self.situation.inputs.required_safety_factor:
            factor = sheet.input("required_safety_factor")
        else:
            factor = self._factor(sheet, Text("Required safety factor"), "F_req", self.factor[row])
        expression, source = written.ultimate / factor, equation("2.2.b")
        return sheet.formula(
            self.label, "R_a", expression, "kN", name="allowable_resistance", basis="design", source=source
        )


class YieldFormat(Design):
    """That of the 2017 highway bridge specification."""

    def __init__(self, situation: Situation) -> None:
        super().__init__(situation)
        rule, inputs, volume = situation.rule, situation.inputs, situation.pile.area * situation.pile.lengths
        self.tested = np.isfinite(situation.tested_mean)
        self.factors = [
            *(
                np.where(self.tested, rule[f"tested_{key}"], rule[key])
                for key in ("investigation_factor", "yield_factor")
            ),
            situation.by_support("support_factor"),
            np.full_like(volume, rule["group_factor"]),
        ]
        self.unit_weights = inputs.pile_unit_weight or _CONCRETE_UNIT_WEIGHT, inputs.soil_unit_weight or 0.0
        ultimate = np.minimum(situation.resistance.ultimate, np.where(self.tested, situation.tested_mean, np.inf))
        weights = (volume * weight for weight in self.unit_weights)
        self.resistance = self._equation(self.factors, rule["yield_ratio"] * ultimate, *weights)

    @staticmethod
    def _equation(factors: list[Any], yield_resistance: Any, pile_weight: Any, soil_weight: Any) -> Any:
        return math.prod(factors[1:], start=factors[0]) * (yield_resistance - soil_weight) + soil_weight - pile_weight

    def write(self, sheet: Sheet, row: int, written: Written) -> Quantity:
        situation, ultimate = self.situation, written.ultimate
        ratio = situation.rule["yield_ratio"]
        expression = ratio * ultimate
        if self.tested[row]:
            sheet.own_method(
                Text("Where load tests apply, their factors are used, on the lesser of formula and updated mean.")
            )
            expression = ratio * minimum(ultimate, Quantity("R_m", situation.tested_mean[row]))
        source = situation.rule.factors.id
        yielding = sheet.formula(
            Text("Yield resistance"), "R_y", expression, "kN", name="yield_resistance", source=source
        )
        if situation.inputs.pile_unit_weight is None:
            sheet.assume(Text("The pile weighs 24.5 kN/m³, with no buoyancy."))
        if situation.inputs.soil_unit_weight is None:
            sheet.assume(Text("The weight of the displaced soil is not credited."))
        if self.unit_weights[1] > self.unit_weights[0]:
            sheet.warn(Text("The soil is heavier than the pile. Take buoyancy off both unit weights, or off neither."))
        volume = PI * Quantity("D", situation.pile.diameter) ** 2 / 4 * Quantity("L", situation.pile.lengths[row])
        pile, soil = Quantity("γ_p", self.unit_weights[0]), Quantity("γ_s", self.unit_weights[1])
        weights = (
            sheet.formula(Text("Effective weight of the pile"), "W", pile * volume, "kN"),
            sheet.formula(Text("Effective weight of the displaced soil"), "W_s", soil * volume, "kN"),
        )
        labels = {
            "ξ_1": Text("Investigation and analysis factor"),
            "Φ_Y": Text("Resistance factor at yield"),
            "λ_f": Text("Factor for the type of support"),
            "λ_n": Text("Factor for the number of piles"),
        }
        factors = [
            self._factor(sheet, label, symbol, values[row])
            for (symbol, label), values in zip(labels.items(), self.factors, strict=True)
        ]
        expression = self._equation(factors, yielding, *weights)
        return sheet.formula(
            self.label, "R_d", expression, "kN", name="design_resistance", basis="design", source=source
        )


class PartialFactors(Design):
    """Eurocode 7's, with the pile calculated in each profile of ground tests."""

    def __init__(self, situation: Situation) -> None:
        super().__init__(situation)
        rule, own = situation.rule, situation.resistance
        self.load = self._design_load(
            rule["permanent_load_factor"], situation.load, rule["variable_load_factor"], situation.variable_load
        )
        others = np.reshape(list(situation.profiles.values()), (-1, len(own.tip)))
        reached = np.isfinite(others)
        self.count = np.maximum(reached.sum(axis=0) + (not situation.logged), 1)
        self.mean = (own.ultimate + np.where(reached, others, 0).sum(axis=0)) / (1 + reached.sum(axis=0))
        if situation.logged:
            # Stronger ground at a borehole nearby is no reason to trust this pier more than its own estimate.
            self.mean = np.minimum(self.mean, own.ultimate)
        self.least = np.minimum(own.ultimate, np.where(reached, others, np.inf).min(axis=0, initial=np.inf))
        self.xi = rule.correlation_factor(3, self.count), rule.correlation_factor(4, self.count)
        characteristic = np.minimum(self.mean / self.xi[0], self.least / self.xi[1])
        factors = rule["shaft_factor"], rule["base_factor"], situation.inputs.model_factor or 1.0
        self.resistance = self._equation(characteristic, np.maximum(own.ultimate, 1e-300), own.shaft, own.tip, *factors)

    @staticmethod
    def _design_load(permanent_factor: Any, permanent: Any, variable_factor: Any, variable: Any) -> Any:
        return permanent_factor * permanent + variable_factor * variable

    @staticmethod
    def _equation(characteristic: Any, ultimate: Any, shaft: Any, tip: Any, *factors: Any) -> Any:
        shaft_factor, base_factor, model_factor = factors
        return characteristic / ultimate * (shaft / shaft_factor + tip / base_factor) / model_factor

    def write(self, sheet: Sheet, row: int, written: Written) -> Quantity:
        situation, rule = self.situation, self.situation.rule
        profiles = [(name, values[row]) for name, values in situation.profiles.items() if np.isfinite(values[row])]
        mean = least = written.ultimate
        if profiles:
            columns = [Column(heading=Text("Profile")), Column(heading=Text("$R_u$"), unit="kN", decimals=0)]
            rows = [(Text("At the pile"), written.ultimate.value), *profiles]
            sheet.table(Text("The same pile in each profile"), columns, rows, name="profiles")
            source = Text("mean of the table, at most that at the pile") if situation.logged else Text("from the table")
            mean = sheet.value(Text("Mean over the profiles"), "R_mean", self.mean[row], "kN", source=source)
            label = Text("Least over the profiles")
            least = sheet.value(label, "R_min", self.least[row], "kN", source=Text("from the table"))
        source = Text("logs within 45 m that reach the tip, at least 1") if situation.logged else Text("counted")
        sheet.value(Text("Number of profiles"), "n", self.count[row], name="profile_count", source=source)
        on_mean = self._factor(sheet, Text("Correlation factor on the mean"), "ξ_3", self.xi[0][row])
        on_least = self._factor(sheet, Text("Correlation factor on the least"), "ξ_4", self.xi[1][row])
        characteristic = sheet.formula(
            Text("Characteristic resistance"),
            "R_k",
            minimum(mean / on_mean, least / on_least),
            "kN",
            name="characteristic_resistance",
            basis="characteristic",
        )
        shaft = self._factor(sheet, Text("Partial factor on the shaft"), "γ_s", rule["shaft_factor"])
        base = self._factor(sheet, Text("Partial factor on the base"), "γ_b", rule["base_factor"])
        if situation.inputs.model_factor is None:
            sheet.warn(Text("No model_factor is given, so 1 is used. A formula from N values normally needs more."))
        model = Quantity("γ_Rd", situation.inputs.model_factor or 1.0)
        expression = written.ultimate
        if written.ultimate.value > 0:
            expression = self._equation(
                characteristic, written.ultimate, written.shaft, written.tip, shaft, base, model
            )
        return sheet.formula(self.label, "R_d", expression, "kN", name="design_resistance", basis="design")

    def write_load(self, sheet: Sheet, total: Quantity) -> Quantity:
        situation, rule = self.situation, self.situation.rule
        permanent = self._factor(
            sheet, Text("Partial factor on the permanent load"), "γ_G", rule["permanent_load_factor"]
        )
        variable = self._factor(sheet, Text("Partial factor on the variable load"), "γ_Q", rule["variable_load_factor"])
        expression = self._design_load(
            permanent, Quantity("P", situation.load), variable, Quantity("Q", situation.variable_load)
        )
        return sheet.formula(Text("Design load"), "F_d", expression, "kN", name="design_load", basis="design")


def design(situation: Situation) -> Design | None:
    """None where neither the rule nor the project file gives a margin of safety."""
    if situation.rule.format == "yield":
        return YieldFormat(situation)
    if situation.rule.format == "partial_factors":
        return PartialFactors(situation)
    given = situation.rule.get("friction_safety_factor") or situation.inputs.required_safety_factor
    return SafetyFactor(situation) if given else None
