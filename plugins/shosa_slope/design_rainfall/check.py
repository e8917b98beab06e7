"""The calculation sheet of `slope.design_rainfall`."""

import numpy as np

from shosa.checks import Column, Quantity, Sheet, Text, check
from shosa.checks.figures import Axis, Band, Level, Line, Mark, Plot, Points
from shosa.checks.formula import ln
from shosa_slope.design_rainfall import gumbel
from shosa_slope.design_rainfall.gumbel import Floats
from shosa_slope.design_rainfall.inputs import DesignRainfallInputs
from shosa_slope.design_rainfall.working import Climate, return_period, warn_beyond_record, write_climate
from shosa_slope.matsuo_ueno import equation, matsuo_ueno

_TABLED_PERIODS = (2, 5, 10, 30, 50, 100, 200, 500)
_MARKED_PERIODS = (1.1, 2, 5, 10, 30, 100, 300, 1000, 10_000, 100_000)
_FURTHEST_REDUCED = 30


@check(
    "slope.design_rainfall",
    title=Text("Design rainfall for a slope"),
    citation=matsuo_ueno(Text("equations 8, 9, 15 and 18")),
    validity=[
        Text("Shallow slides that follow days of rain. Hourly intensity and snowmelt are not considered."),
        Text("The annual maxima are independent and follow one Gumbel distribution, with no trend in the climate."),
    ],
    example="""
        # Shimoyama, fitted to table 2 of Matsuo & Ueno. For a daily record write rainfall = { files = ["rain.csv"] },
        # with permeability = "8.2e-4 cm/s" and fit = "gumbel", "l_moments" or "likelihood".
        rainfall = { gumbel = { location = 147.27, scale = 57.64, years = 35 } }    # mm
        return_period = 100    # years
        design_storm = 415     # mm of effective rainfall
    """,
)
def design_rainfall(inputs: DesignRainfallInputs, sheet: Sheet) -> None:
    """The effective rainfall of a return period, from a daily record or a given Gumbel distribution."""
    climate = write_climate(sheet, inputs)
    sheet.heading(Text("Return levels"))
    reduced = sheet.formula(
        Text("Reduced variate"), "y", -ln(-ln(1 - 1 / sheet.input("return_period"))), source=equation(18)
    )
    level = sheet.formula(
        Text("Effective rainfall of the return period"),
        "R_e",
        climate.location + climate.scale * reduced,
        "mm",
        name="effective_rainfall",
        basis="design",
        source=equation(18),
    )
    warn_beyond_record(sheet, climate, inputs.return_period)

    periods = np.array(sorted({*_TABLED_PERIODS, inputs.return_period}), dtype=float)
    tabled = gumbel.reduced_variate(1 / periods)
    plotted = np.linspace(min(-1.8, tabled[0]), tabled[-1] + 0.3, 40)
    columns = [
        Column(heading=Text("Return period (years)")),
        Column(heading=Text("$y$"), decimals=3),
        Column(heading=Text("$R_e$"), unit="mm", decimals=1),
    ]
    cells, band = [periods, tabled, climate.annual.level(1 / periods)], None
    if climate.count is None:
        sheet.note(
            Text("The length of the record behind the distribution is not given, so there are no confidence limits.")
        )
    else:
        variates = np.concatenate([tabled, plotted])
        factors = np.array(
            gumbel.confidence_factors(variates, climate.count, climate.fit, inputs.confidence, sheet.seed(inputs.seed))
        )
        _write_limits(inputs, sheet, climate, level, factors[:, np.searchsorted(periods, inputs.return_period)])
        limits = climate.location.value + climate.scale.value * (variates + factors)
        columns += [
            Column(heading=heading, unit="mm", decimals=0) for heading in (Text("Lower limit"), Text("Upper limit"))
        ]
        cells += list(limits[:, : periods.size])
        band = limits[:, periods.size :]
    sheet.table(Text("Return levels"), columns, zip(*cells, strict=True), name="return_levels")
    if inputs.design_storm is not None:
        _write_storm(sheet, climate)
    sheet.figure(Text("Gumbel probability plot"), _probability_plot(inputs, climate, plotted, band))


def _write_limits(
    inputs: DesignRainfallInputs, sheet: Sheet, climate: Climate, level: Quantity, factors: Floats
) -> None:
    sheet.own_method(
        Text(
            "The {percent} % confidence limits come from {records} simulated records of {years} years, each fitted "
            "the same way. $k_low$ and $k_high$ are percentiles of their errors, in units of the fitted scale.",
            percent=100 * inputs.confidence,
            records=gumbel.SIMULATED_RECORDS,
            years=climate.count or 0,
        )
    )
    for label, end, name, factor in (
        (Text("Lower confidence limit"), "low", "effective_rainfall_lower", factors[0]),
        (Text("Upper confidence limit"), "high", "effective_rainfall_upper", factors[1]),
    ):
        sheet.formula(
            label, f"R_{end}", level + Quantity(f"k_{end}", factor) * climate.scale, "mm", name=name, digits=3
        )


def _write_storm(sheet: Sheet, climate: Climate) -> None:
    storm = sheet.input("design_storm")
    if abs(storm.value - climate.location.value) > _FURTHEST_REDUCED * climate.scale.value:
        sheet.warn(Text("The storm lies so far beyond the distribution that it has no return period. Check its unit."))
        return
    reduced = sheet.formula(Text("Reduced variate of the storm"), "y_s", (storm - climate.location) / climate.scale)
    period = sheet.formula(
        Text("Return period of the storm"),
        "T_s",
        return_period(reduced),
        "year",
        name="storm_return_period",
        source=equation(18),
        digits=3,
    )
    warn_beyond_record(sheet, climate, period.value)


def _probability_plot(inputs: DesignRainfallInputs, climate: Climate, reduced: Floats, band: Floats | None) -> Plot:
    annual = climate.annual
    marks: list[Mark] = []
    if band is not None:
        label = Text("{percent} % confidence limits", percent=100 * inputs.confidence)
        marks.append(Band(x=reduced, low=band[0], high=band[1], label=label))
    marks.append(Line(x=reduced, y=annual.location + annual.scale * reduced, label=Text("Gumbel distribution")))
    if maxima := sorted(year.maximum for year in climate.years):
        marks.append(
            Points(x=gumbel.plotting_positions(len(maxima)), y=maxima, label=Text("Annual maxima"), size="small")
        )
    chosen = [1 / inputs.return_period]
    marks.append(
        Points(x=gumbel.reduced_variate(chosen), y=annual.level(chosen), label=Text("Design rainfall"), size="large")
    )
    if inputs.design_storm is not None:
        marks.append(Level(y=inputs.design_storm, label=Text("Given storm")))
    ticks = ((float(gumbel.reduced_variate(1 / period)), f"{period:g}") for period in _MARKED_PERIODS)
    return Plot(
        x=Axis(label=Text("Return period (years)"), ticks=tuple(tick for tick in ticks if tick[0] <= reduced[-1])),
        y=Axis(label=Text("Effective rainfall $R_e$ (mm)")),
        marks=tuple(marks),
        height=66,
    )
