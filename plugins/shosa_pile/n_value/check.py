"""The calculation sheet of `pile.n_value`."""

import math
from dataclasses import replace

import numpy as np

from shosa.checks import InputError, OutOfScope, Sheet, Text, check
from shosa.checks.figures import Axis, Line, Mark, Plot, Points
from shosa_pile.ground.figures import band_plot, section_plots, stratum_plot
from shosa_pile.ground.inputs import LARGEST_USUAL_N
from shosa_pile.ground.logs import BELOW_LAST_TEST
from shosa_pile.ground.section import Section, Stratum
from shosa_pile.ground.writing import write_logs
from shosa_pile.n_value.inputs import NValueInputs
from shosa_pile.n_value.working import write_kriging, write_simplified
from shosa_pile.sources import matsui
from shosa_pile.spatial.estimation import leave_one_out
from shosa_pile.spatial.samples import Samples
from shosa_pile.spatial.statistics import LEAST_COV, LayerModel, LayerStatistics

_POOR_COVERAGE = 0.5
_LEAST_TRIALS = 8


@check(
    "pile.n_value",
    title=Text("N value between boreholes"),
    citation=matsui(Text("section 3.3")),
    validity=[Text("Within a layer, N has one mean and one variance, with no trend along the route or with depth.")],
    assumptions=[
        Text("The correlation is $ρ$ = exp(−√(($Δx$/$a$)² + ($Δz$/$b$)²)), and the tests have no error of their own."),
    ],
    example="""
        # Invented logs: [station (m), depth below the layer's top (m), N].
        samples = [
          [0, 1, 12], [0, 2, 15], [0, 3, 14], [0, 4, 19], [0, 5, 22], [0, 6, 18],
          [60, 1, 20], [60, 2, 24], [60, 3, 19], [60, 4, 28], [60, 5, 31], [60, 6, 26],
          [110, 1, 17], [110, 2, 14], [110, 3, 21], [110, 4, 23], [110, 5, 19], [110, 6, 25],
        ]
        layer_statistics = { mean = 19.8, cov = 0.462 }    # Matsui (1992), table 3.3
        correlation = { horizontal = 32, vertical = 3.7 }  # m
        station = 25         # m
        top = 1              # m; make top and bottom equal for the N at a pile tip
        bottom = 6
        method = "kriging"   # or "simplified"
    """,
)
def n_value(inputs: NValueInputs, sheet: Sheet) -> None:
    """Estimates N at a point, or its mean over a depth, between boreholes, and says how far to trust it."""
    section, stratum, surface = None, None, 0.0
    if inputs.site is None:
        depths = inputs.top or 0.0, inputs.bottom or 0.0
        statistics = LayerStatistics(Samples.from_rows(inputs.samples or ()))
    else:
        section = Section(inputs.site, inputs.greatest_borehole_distance)
        write_logs(sheet, section)
        sheet.figure(Text("Long section"), *section_plots(section))
        stratum, statistics, depths, surface = _locate(inputs, sheet, section)
    layer = _write_layer(inputs, sheet, statistics)
    _write_doubts(inputs, sheet, layer)
    if inputs.method == "kriging":
        estimate = write_kriging(sheet, layer, inputs.station, depths, surface)
    else:
        estimate = write_simplified(sheet, layer, inputs.station, depths)

    here = Points(x=[inputs.station], y=[estimate.value], label=Text("This estimate"), size="large", tone=1)
    if section is not None and stratum is not None:
        plot = stratum_plot(section, replace(stratum, model=layer), inputs.method, [inputs.station], here)
        caption = Text("Mean N of stratum {name} along the route", name=stratum.name)
    else:
        ends = min(layer.samples.station[0], inputs.station), max(layer.samples.station[-1], inputs.station)
        plot = band_plot(layer, inputs.method, ends, lambda _: depths, *_tests_at(layer.samples, depths), here)
        caption = Text("Estimated N along the route")
    if plot is not None:
        sheet.figure(caption, plot)
    interval = (-math.inf, math.inf) if section else depths
    _write_validation(inputs, sheet, layer, None if depths[0] == depths[1] else interval)


def _locate(
    inputs: NValueInputs, sheet: Sheet, section: Section
) -> tuple[Stratum, LayerStatistics, tuple[float, float], float]:
    """The stratum that is asked for, the depths in it below the datum, and the depth of the ground."""
    reach = section.reach(inputs.station)
    if reach is None:
        raise OutOfScope(Text("No borehole lies within {distance} m.", distance=section.greatest_distance))
    column = section.matching.column_at(inputs.station)
    surface = column[0].top
    present = [(section.strata[piece.stratum], piece) for piece in column if piece.top < reach]
    choices = ", ".join(f"{s.name} from {p.top - surface:.2f} m" for s, p in present)
    if inputs.layer is not None:
        stratum = section.tested_stratum(inputs.layer)
        if not (pieces := [piece for found, piece in present if found is stratum]):
            raise InputError(f"layer: {inputs.layer} is absent at this station, which has {choices}.")
        depths = pieces[0].top, min(pieces[-1].bottom, reach)
    else:
        depths = surface + (inputs.top or 0), surface + (inputs.bottom or 0)
        if depths[1] > reach + 1e-9:
            raise OutOfScope(Text("The logs reach only {depth:.1f} m below the ground here.", depth=reach - surface))
        # A centimetre's grace lets the printed boundaries be typed back.
        holding = [s for s, piece in present if piece.top - 0.01 <= depths[0] and depths[1] <= piece.bottom + 0.01]
        if not holding:
            raise InputError(f"top and bottom must lie in one stratum. This station has {choices}.")
        stratum = holding[0]
    if stratum.statistics is None:
        raise OutOfScope(Text("Stratum {name} has no N values in sand, gravel or clay.", name=stratum.name))
    sheet.finding(Text("Stratum"), stratum.name, name="layer")
    source = Text("from the long section")
    sheet.value(Text("Depth of the top"), "z_1", depths[0] - surface, "m", name="top", source=source)
    sheet.value(Text("Depth of the bottom"), "z_2", depths[1] - surface, "m", name="bottom", source=source)
    return stratum, stratum.statistics, depths, surface


def _write_layer(inputs: NValueInputs, sheet: Sheet, statistics: LayerStatistics) -> LayerModel:
    layer = statistics.model(inputs.correlation.model() if inputs.correlation else None)
    typed, typical = inputs.layer_statistics, Text("typical value, section 3.2")
    if typed is None or inputs.correlation is None:
        sheet.heading(Text("Statistics of the layer"))
    if typed is None:
        kept = Text("of the tests kept")
        if len(statistics.removed_values):
            sheet.finding(Text("N removed"), ", ".join(f"{value:g}" for value in statistics.removed_values))
        sheet.value(Text("Mean N value"), "N_m", layer.mean, name="n_mean", basis="mean", source=kept)
        source = kept if layer.cov == statistics.measured_cov else Text("assumed: the tests are too few or too alike")
        sheet.value(Text("Coefficient of variation of N"), "V_N", layer.cov, name="n_cov", source=source)
    else:
        samples = statistics.tests if inputs.site is None else layer.samples
        layer = replace(layer, samples=samples, mean=typed.mean, cov=typed.cov)
        if not 0.5 <= statistics.mean / typed.mean <= 2:
            sheet.warn(Text("The tests average {mean}, far from the mean in layer_statistics.", mean=statistics.mean))
    if inputs.correlation is None:
        fitted = Text("fitted as in pile.spt_statistics")
        source = fitted if statistics.extrapolation else typical
        sheet.value(Text("Horizontal correlation distance"), "a", statistics.horizontal_distance, "m", source=source)
        source = fitted if statistics.vertical.distance else typical
        sheet.value(Text("Vertical correlation distance"), "b", statistics.vertical_distance, "m", source=source)
        if not (statistics.extrapolation and statistics.vertical.distance):
            sheet.warn(Text("The tests are too few to fit both correlation distances, so typical values are used."))
    return layer


def _write_doubts(inputs: NValueInputs, sheet: Sheet, layer: LayerModel) -> None:
    if (largest := layer.samples.n_value.max()) > LARGEST_USUAL_N:
        sheet.warn(Text("A test with N = {value} is used. Check it.", value=largest))
    if layer.cov < LEAST_COV:
        sheet.warn(Text("The cov in layer_statistics is below 0.06, the repeatability of the test. Check it."))
    first, last = layer.samples.depth.min(), layer.samples.depth.max()
    if inputs.site is None and max(first - (inputs.top or 0), (inputs.bottom or 0) - last) > BELOW_LAST_TEST:
        sheet.warn(
            Text(
                "The tests lie from {first} to {last} m, so N is extrapolated in depth. Check that the layer goes "
                "that far, and that top and bottom count from the same level as the samples.",
                first=first,
                last=last,
            )
        )


def _tests_at(samples: Samples, depths: tuple[float, float]) -> list[Mark]:
    inside = samples[(samples.depth >= depths[0] - 0.5) & (samples.depth <= depths[1] + 0.5)]
    label = Text("Tests at these depths")
    return [Points(x=inside.station, y=inside.n_value, label=label, size="small", tone=0)] if len(inside) else []


def _write_validation(
    inputs: NValueInputs, sheet: Sheet, layer: LayerModel, interval: tuple[float, float] | None
) -> None:
    sheet.heading(Text("Validation: leaving out one borehole at a time"))
    trials = list(leave_one_out(layer, inputs.method, interval))
    if not trials:
        sheet.note(Text("Validation needs tests at these depths, and at least two boreholes."))
        return
    sheet.own_method(
        Text(
            "Each borehole is estimated from the others, with the layer's statistics unchanged: test by test for a "
            "point, and as its mean otherwise. An honest standard error holds about 68 % of the measured values."
        )
    )
    counted, hits = Text("counted"), sum(trial.within_one_error for trial in trials)
    count = sheet.value(Text("Values compared"), "n_v", len(trials), name="validation_count", source=counted)
    within = sheet.value(Text("Values within one standard error"), "n_w", hits, source=counted)
    share = sheet.formula(Text("Share within one standard error"), "p_w", within / count, name="coverage", digits=2)
    if len(trials) < _LEAST_TRIALS:
        sheet.note(Text("So few comparisons prove little either way."))
    elif share.value < _POOR_COVERAGE:
        sheet.warn(Text("Fewer than half of the measured values lie within one standard error: it is too small here."))
    measured, estimate, error = np.array([(t.measured, t.estimate, t.error) for t in trials]).T
    gap, top = np.full(len(trials), np.nan), 1.05 * max(measured.max(), (estimate + error).max(), 1)
    bars = np.column_stack([measured, measured, gap]), np.column_stack([estimate - error, estimate + error, gap])
    plot = Plot(
        x=Axis(label=Text("Measured N"), limits=(0, top)),
        y=Axis(label=Text("Estimate from the other boreholes"), limits=(0, top)),
        marks=(
            Line(x=bars[0].ravel(), y=bars[1].ravel(), label=Text("± one standard error"), weight="thin", tone=0),
            Line(x=[0, top], y=[0, top], label=Text("Agreement"), tone=1),
            Points(x=measured, y=estimate, size="small", tone=0),
        ),
    )
    sheet.figure(Text("Estimates against measured values"), plot)
