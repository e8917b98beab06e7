"""The calculation sheet of `pile.load_test`."""

import numpy as np

from shosa.checks import NotConverged, OutOfScope, Quantity, Sheet, Text, check
from shosa.checks.figures import Axis, Level, Line, Mark, Plot, Points
from shosa_pile.arrays import Floats
from shosa_pile.load_test import weibull
from shosa_pile.load_test.axial import write_coefficients
from shosa_pile.load_test.inputs import LoadTestInputs
from shosa_pile.sources import equation, matsui

_YIELD_RATIO = 0.632
_ULTIMATE_SETTLEMENT = 0.1
_LEAST_LOADED = 0.3
_GREATEST_ASYMPTOTE_COV = 0.3
_POOR_FIT = 0.04
# The greatest load over the section of the pile, in kPa.
_USUAL_STRESS = 300, 100_000
_LEAST_SETTLEMENT = 0.001


@check(
    "pile.load_test",
    title=Text("Static load test of a pile"),
    citation=matsui(Text("sections 2.2 and 2.3")),
    validity=[Text("A static test in compression, loaded far enough for the curve to bend, with no sudden failure.")],
    example="""
        # An invented test on a bored pile.
        diameter = 1.2   # m
        loads = [1000, 2000, 3000, 4000, 5000, 6000, 7000, 8000, 8600]   # kN
        settlements = ["1.3 mm", "3.1 mm", "6 mm", "9.1 mm", "14 mm", "20 mm", "31 mm", "47 mm", "76 mm"]
        # Where the axial force was measured, at the greatest load:
        layers = [{ soil = "clay", thickness = 8, n_value = 6 }, { soil = "sand", thickness = 12, n_value = 20 }]
        axial_forces = [[0, 8600], [8, 6000], [14, 4200], [20, 2300]]   # [m, kN]
    """,
)
def load_test(inputs: LoadTestInputs, sheet: Sheet) -> None:
    """Yield and ultimate resistance from a load–settlement curve, and coefficients from axial forces."""
    settlements, loads = np.array(inputs.steps).T
    _warn_of_units(sheet, settlements.max(), loads.max(), inputs.diameter)
    fit = weibull.fit(settlements, loads)
    if loads.max() < _LEAST_LOADED * fit.asymptote or fit.asymptote_cov > _GREATEST_ASYMPTOTE_COV:
        sheet.figure(Text("Load against settlement"), _curve_plot(settlements, loads))
        raise OutOfScope(
            Text(
                "The curve bends too little to fix its asymptote. The test shows only that the pile carries {load} kN.",
                load=loads.max(),
            )
        )
    if not fit.converged:
        raise NotConverged(Text("The fit of equation 2.1 did not converge."))

    sheet.heading(Text("Weibull curve"))
    source = Text("least squares of equation 2.1 on the loads")
    asymptote = sheet.value(
        Text("Asymptote of the curve"), "R_lim", fit.asymptote, "kN", name="asymptotic_resistance", source=source
    )
    yield_settlement = sheet.value(
        Text("Settlement at yield"), "S_y", fit.yield_settlement, "m", name="yield_settlement", source=source
    )
    exponent = sheet.value(Text("Displacement exponent"), "m", fit.exponent, name="exponent", source=source)
    label = Text("Root mean square misfit of the loads")
    sheet.value(label, "e", fit.residual, "kN", name="misfit", source=source, digits=2)
    label = Text("Relative standard error of the asymptote")
    sheet.value(label, "V_lim", fit.asymptote_cov, name="asymptote_cov", source=source, digits=2)

    sheet.heading(Text("Yield and ultimate resistance"))
    yield_load = sheet.formula(
        Text("Yield resistance"), "R_y", _YIELD_RATIO * asymptote, "kN", name="yield_resistance", source=equation("2.1")
    )
    limit = sheet.formula(
        Text("Settlement of 10 % of the diameter"), "S_10", _ULTIMATE_SETTLEMENT * sheet.input("diameter"), "m"
    )
    ultimate = sheet.formula(
        Text("Ultimate resistance"),
        "R_u10",
        weibull.head_load(limit, asymptote, yield_settlement, exponent),
        "kN",
        name="ultimate_resistance",
        source=equation("2.1"),
    )
    _write_doubts(sheet, settlements, loads, fit, limit, yield_load)
    x = np.linspace(0, 1, 101) ** 2 * 1.05 * max(limit.value, settlements.max())
    curve = Line(
        x=weibull.head_load(x, fit.asymptote, fit.yield_settlement, fit.exponent),
        y=1000 * x,
        label=Text("Weibull curve"),
    )
    marks = [
        Level(x=yield_load.value, label=Text("Yield resistance"), tone=1),
        Level(y=1000 * limit.value, label=Text("Settlement of 10 % of the diameter"), tone=2),
    ]
    sheet.figure(Text("Load against settlement"), _curve_plot(settlements, loads, curve, *marks))
    if inputs.axial_forces:
        write_coefficients(inputs, sheet, ultimate.value)


def _warn_of_units(sheet: Sheet, settlement: float, load: float, diameter: float) -> None:
    stress = load / (np.pi * diameter**2 / 4)
    if not _USUAL_STRESS[0] <= stress <= _USUAL_STRESS[1] or settlement < _LEAST_SETTLEMENT:
        sheet.warn(
            Text(
                "{load} kN and {settlement} mm are unusual for a test on a pile of this diameter. Check the units.",
                load=load,
                settlement=1000 * settlement,
            )
        )


def _write_doubts(
    sheet: Sheet, settlements: Floats, loads: Floats, fit: weibull.WeibullFit, limit: Quantity, yield_load: Quantity
) -> None:
    extrapolated = bool(settlements.max() < limit.value * (1 - 1e-9))
    sheet.finding(Text("The ultimate resistance is extrapolated"), extrapolated, name="extrapolated")
    if extrapolated:
        sheet.warn(
            Text(
                "The ultimate resistance is an extrapolation: the test ended at {reached} mm and {load} kN, "
                "short of {limit} mm.",
                reached=1000 * settlements.max(),
                load=loads.max(),
                limit=1000 * limit.value,
            )
        )
    else:
        label, reading = Text("Load measured at that settlement"), np.interp(limit.value, settlements, loads)
        sheet.value(label, "P_10", reading, "kN", name="measured_resistance", source=Text("between the readings"))
    if loads.max() < yield_load.value:
        sheet.warn(Text("The test did not reach the yield resistance, so even that is an extrapolation."))
    if fit.residual > _POOR_FIT * loads.max() or loads[-1] < 0.95 * loads.max():
        sheet.warn(Text("The Weibull curve fits these readings poorly. Read the resistance from the figure as well."))


def _curve_plot(settlements: Floats, loads: Floats, *marks: Mark) -> Plot:
    return Plot(
        x=Axis(label=Text("Load at the pile head (kN)")),
        y=Axis(label=Text("Settlement (mm)"), inverted=True),
        marks=(Points(x=loads, y=1000 * settlements, label=Text("Readings")), *marks),
    )
