"""The coefficient of consolidation that Asaoka's curve implies."""

from typing import Any

import numpy as np

from shosa.checks import Quantity, Sheet, Text
from shosa_embankment.filling.sheet.drains import write_drains
from shosa_embankment.settlement_forecast.equations import curves
from shosa_embankment.settlement_forecast.equations.fitting import Array
from shosa_embankment.settlement_forecast.inputs import SettlementForecastInputs
from shosa_embankment.settlement_forecast.sheet.forecasts import write_limits


def write_coefficient(inputs: SettlementForecastInputs, sheet: Sheet, time: Quantity, times: Array) -> None:
    """c_h where there are drains, or else c_v. `time` is the time constant, and `times` its equally likely values."""
    if inputs.drains is None and inputs.drainage_path is None:
        return
    sheet.heading(Text("Coefficient of consolidation that the readings imply"))
    sheet.assume(Text("The implied coefficient is that of one uniform layer, late in its consolidation."))
    if inputs.drains is None:
        found = curves.vertical_coefficient(sheet.input("drainage_path"), time)
        label = Text("Coefficient of consolidation")
        best = sheet.formula(label, "c_v", found, "m²/day", name="consolidation_coefficient", digits=3)
        write_limits(sheet, best, best.value * time.value / times, inputs.confidence)
        return
    served, resistance = write_drains(sheet, inputs.drains)
    sheet.assume(Text("The implied $c_h$ includes any resistance of the drains to flow along them."))
    rate: Any = 1 / time
    vertical = 0.0
    if inputs.drainage_path is None:
        sheet.assume(Text("All the flow is credited to the drains, which overstates $c_h$ in a thin layer."))
    else:
        found = curves.vertical_rate(sheet.input("consolidation_coefficient"), sheet.input("drainage_path"))
        own = sheet.formula(Text("Rate of decay by vertical flow"), "λ_v", found, "1/day")
        rate, vertical = rate - own, own.value
    if rate.value <= 0:
        sheet.warn(Text("Vertical flow alone would be faster than the plate, so no $c_h$ follows. Check $c_v$."))
        return
    found = curves.horizontal_coefficient(served, resistance, rate)
    label = Text("Horizontal coefficient of consolidation")
    best = sheet.formula(label, "c_h", found, "m²/day", name="horizontal_consolidation_coefficient", digits=3)
    draws = curves.horizontal_coefficient(served.value, resistance.value, np.maximum(0, 1 / times - vertical))
    write_limits(sheet, best, draws, inputs.confidence)
