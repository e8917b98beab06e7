"""The figures of `embankment.settlement_forecast`."""

import numpy as np

from shosa.checks import Text
from shosa.checks.figures import Axis, Band, Level, Line, Mark, Plot, Points
from shosa_embankment.settlement_forecast.equations.curves import Curve
from shosa_embankment.settlement_forecast.equations.fitting import Record, interval
from shosa_embankment.settlement_forecast.equations.support import Forecast
from shosa_embankment.settlement_forecast.inputs import SettlementForecastInputs


def history_plot(
    inputs: SettlementForecastInputs, forecast: Forecast | None = None, removal: float | None = None
) -> Plot:
    """All the readings, and any forecast for twice as long again as its record."""
    plate = inputs.readings.data
    marks: list[Mark] = []
    if forecast is not None:
        record = forecast.record
        last = max(record.days[-1] + 2 * record.span, plate.days[-1], 1.05 * (removal or 0))
        days = np.linspace(record.days[0], last, 50)
        for tone, (label, fit) in enumerate(zip((Text("Asaoka"), Text("Hyperbola")), forecast.fits, strict=True), 1):
            low, high = zip(*(interval(fit.draws.at(day), inputs.confidence) for day in days), strict=True)
            marks += [
                Band(x=days, low=low, high=high, tone=tone),
                Line(x=days, y=fit.best.at(days), label=label, tone=tone),
            ]
    marks.append(Points(x=plate.days, y=plate.settlements, label=Text("As read"), tone=0, size="small"))
    for tone, (label, day) in enumerate(
        (
            (Text("Constant load from"), inputs.start),
            (Text("Last day that is used"), inputs.end),
            (Text("Earliest day of removal"), removal),
        ),
        3,
    ):
        if day is not None:
            marks.append(Level(x=day, label=label, tone=tone))
    return Plot(
        x=Axis(label=Text("Day of the reading")),
        y=Axis(label=Text("Settlement $S$ (m)"), inverted=True),
        marks=tuple(marks),
        height=70,
    )


def asaoka_plot(record: Record, curve: Curve, steps: int) -> Plot:
    """Each settlement against the one before, at equal steps between the readings."""
    even = np.interp(np.linspace(record.days[0], record.days[-1], steps + 1), record.days, record.settlements)
    ends = [curve.initial, curve.final]
    return Plot(
        x=Axis(label=Text("Settlement one step before (m)")),
        y=Axis(label=Text("Settlement $S$ (m)")),
        title=Text("Asaoka"),
        marks=(
            Line(x=ends, y=ends, tone=0, weight="thin"),
            Line(x=ends, y=[curve.at(curve.origin + record.span / steps), curve.final], tone=1),
            Points(x=even[:-1], y=even[1:], tone=0, size="small"),
        ),
    )


def hyperbolic_plot(record: Record, curve: Curve) -> Plot:
    """t/(S − S_0) against t. Readings so near S_0 that their error would swamp the plot are left out."""
    gained = record.settlements - curve.initial
    shown = gained > 0.05 * gained[-1]
    ages, ends = record.days[shown] - curve.origin, np.array([0, record.span])
    return Plot(
        x=Axis(label=Text("$t$ (days)")),
        y=Axis(label=Text("$t$/($S$ − $S_0$) (days/m)")),
        title=Text("Hyperbola"),
        marks=(
            Line(x=ends, y=(curve.time_constant + ends) / curve.amplitude, tone=2),
            Points(x=ages, y=ages / gained[shown], tone=0, size="small"),
        ),
    )
