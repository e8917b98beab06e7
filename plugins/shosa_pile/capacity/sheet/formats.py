"""Printing a safety format's calculation for one length."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from shosa.checks import Column, Quantity, Sheet, Text, Wording
from shosa.checks.results import Basis
from shosa_pile.arrays import Floats, greater, lesser
from shosa_pile.capacity.equations.formats import (
    CONCRETE_UNIT_WEIGHT,
    Design,
    PartialFactors,
    SafetyFactor,
    Steps,
    Ultimate,
)
from shosa_pile.sources import equation


@dataclass(frozen=True)
class Line:
    """How a symbol of the calculation appears on the sheet."""

    label: Text
    unit: str = ""
    name: str | None = None
    basis: Basis | None = None
    source: Wording | None = None


_CAPS = {
    "R_log": Line(
        Text("Resistance that the logs nearby allow"),
        "kN",
        "logged_limit",
        source=Text("own method: their weighted mean"),
    ),
    "R_t": Line(
        Text("Resistance that the load tests allow"), "kN", "tested_limit", source=Text("updated coefficients")
    ),
}


class PrintedSteps(Steps):
    """A symbol with no line is not given one, and a symbol in `written` is on the sheet already."""

    def __init__(self, sheet: Sheet, row: int, lines: dict[str, Line], written: dict[str, Quantity]) -> None:
        self._sheet, self._row, self._lines, self._written = sheet, row, lines, written

    def given(self, symbol: str, values: Any) -> Quantity:
        value = values[self._row] if np.ndim(values) else values
        if symbol in self._written:
            return self._written[symbol]
        if (line := self._lines.get(symbol)) is None:
            return Quantity(symbol, value)
        return self._sheet.value(line.label, symbol, value, line.unit, name=line.name, source=line.source)

    def derived(self, symbol: str, expression: Any) -> Quantity:
        if (line := self._lines.get(symbol)) is None:
            return Quantity(symbol, expression.value)
        return self._sheet.formula(
            line.label, symbol, expression, line.unit, name=line.name, basis=line.basis, source=line.source
        )

    def capped(self, value: Any, symbol: str, caps: Floats) -> Any:
        if math.isnan(caps[self._row]):
            return value
        line = _CAPS[symbol]
        cap = self._sheet.value(line.label, symbol, caps[self._row], line.unit, name=line.name, source=line.source)
        return lesser(value, cap)

    def positive(self, value: Any) -> Any:
        return value if value.value >= 0 else greater(value, 0)

    def share(self, part: Any, whole: Any) -> Any:
        return part / whole if whole.value > 0 else whole


def resistance_label(design: Design | None) -> Text:
    """What the format calls the resistance that a load is held against."""
    return Text("Allowable resistance") if isinstance(design, SafetyFactor) else Text("Design resistance")


def introduce(sheet: Sheet, design: Design, row: int, found: Ultimate) -> PrintedSteps:
    """Writes what must precede the format's calculation, and returns the steps that print it."""
    rule = design.situation.rule.factors.id
    result = Line(resistance_label(design), "kN", "design_resistance", "design")
    if isinstance(design, PartialFactors):
        return _partial_factors(sheet, design, row, found, result)
    if isinstance(design, SafetyFactor):
        lines = {
            "F_req": Line(Text("Required safety factor"), source=rule),
            "R_a": replace(result, name="allowable_resistance", source=equation("2.2.b")),
        }
        typed = design.factor()[row] == design.situation.inputs.required_safety_factor
        return PrintedSteps(sheet, row, lines, {"F_req": sheet.input("required_safety_factor")} if typed else {})
    return _yield_format(sheet, design, row, result)


def _yield_format(sheet: Sheet, design: Design, row: int, result: Line) -> PrintedSteps:
    inputs, rule = design.situation.inputs, design.situation.rule.factors.id
    if design.situation.tested[row]:
        sheet.own_method(
            Text("Where load tests apply, their factors are used, on the lesser of formula and updated mean.")
        )
    if inputs.pile_unit_weight is None and design.situation.water_depth is not None:
        sheet.assume(Text("The pile weighs 24.5 kN/m³, less buoyancy below the lowest water that the logs read."))
    elif inputs.pile_unit_weight is None:
        sheet.assume(Text("The pile weighs 24.5 kN/m³, with no buoyancy."))
    if inputs.soil_unit_weight is None:
        sheet.assume(Text("The weight of the displaced soil is not credited."))
    elif inputs.soil_unit_weight > (inputs.pile_unit_weight or CONCRETE_UNIT_WEIGHT):
        sheet.warn(Text("The soil is heavier than the pile. Take buoyancy off both unit weights, or off neither."))
    lines = {
        "R_y": Line(Text("Yield resistance"), "kN", "yield_resistance", source=rule),
        "L_w": Line(Text("Length below the water"), "m", "submerged_length", source=Text("between the logs")),
        "W": Line(Text("Effective weight of the pile"), "kN"),
        "W_s": Line(Text("Effective weight of the displaced soil"), "kN"),
        "ξ_1": Line(Text("Investigation and analysis factor"), source=rule),
        "Φ_Y": Line(Text("Resistance factor at yield"), source=rule),
        "λ_f": Line(Text("Factor for the type of support"), source=rule),
        "λ_n": Line(Text("Factor for the number of piles"), source=rule),
        "R_d": replace(result, source=rule),
        "R_dp": Line(Text("Limit for permanent loads"), "kN", "permanent_resistance", "design", rule),
    }
    return PrintedSteps(sheet, row, lines | _load_lines(design), {})


def _partial_factors(sheet: Sheet, design: Design, row: int, found: Ultimate, result: Line) -> PrintedSteps:
    situation, rule, table = design.situation, design.situation.rule.factors.id, Text("from the table")
    profiles = [(name, values[row]) for name, values in situation.profiles.items() if np.isfinite(values[row])]
    if profiles:
        columns = [Column(heading=Text("Profile")), Column(heading=Text("$R_u$"), unit="kN", decimals=0)]
        rows = [(Text("At the pile"), found.ultimate.value), *profiles]
        sheet.table(Text("The same pile in each profile"), columns, rows, name="profiles")
    if situation.inputs.model_factor is None:
        sheet.warn(Text("No model_factor is given, so 1 is used. A formula from N values normally needs more."))
    mean = Text("mean of the table, at most that at the pile") if situation.logged else table
    counted = Text("logs within 45 m that reach the tip, at least 1") if situation.logged else Text("counted")
    lines = {
        "R_mean": Line(Text("Mean over the profiles"), "kN", source=mean),
        "R_min": Line(Text("Least over the profiles"), "kN", source=table),
        "n": Line(Text("Number of profiles"), name="profile_count", source=counted),
        "ξ_3": Line(Text("Correlation factor on the mean"), source=rule),
        "ξ_4": Line(Text("Correlation factor on the least"), source=rule),
        "R_k": Line(Text("Characteristic resistance"), "kN", "characteristic_resistance", "characteristic"),
        "γ_s": Line(Text("Partial factor on the shaft"), source=rule),
        "γ_b": Line(Text("Partial factor on the base"), source=rule),
        "R_d": result,
    }
    return PrintedSteps(
        sheet, row, lines | _load_lines(design), {} if profiles else dict.fromkeys(("R_mean", "R_min"), found.ultimate)
    )


def _load_lines(design: Design) -> dict[str, Line]:
    rule = design.situation.rule.factors.id
    if not design.situation.load:
        return {}
    return {
        "γ_G": Line(Text("Partial factor on the permanent load"), source=rule),
        "γ_Q": Line(Text("Partial factor on the variable load"), source=rule),
        "F_d": Line(Text("Design load"), "kN", "design_load", "design"),
    }
