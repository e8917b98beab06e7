"""The calculation sheet of `pile.boring_spacing`."""

import numpy as np

from shosa.checks import OutOfScope, Quantity, Sheet, Text, check
from shosa.checks.figures import Axis, Level, Line, Mark, Plot, Points
from shosa.checks.formula import maximum, minimum
from shosa_pile.arrays import Floats
from shosa_pile.boring_spacing.inputs import BoringSpacingInputs
from shosa_pile.boring_spacing.siting import best_station, error_ratio, nearest_distances
from shosa_pile.sources import equation, matsui
from shosa_pile.spatial.simplified import AT_BOREHOLE, PER_DISTANCE, cov_ratio

_TOLERATED_RATIO = 1.25
_MOST_POINTS = 2001


@check(
    "pile.boring_spacing",
    title=Text("Spacing of boreholes for friction piles"),
    citation=matsui(Text("section 3.4")),
    validity=[
        Text("One layer gives most of the resistance, and its boundaries are known well enough."),
        Text("The spacing is a guide that balances two errors. It does not weigh the cost of boring."),
    ],
    example="""
        # The second case of Matsui (1992), section 3.4, on an invented route.
        coefficient_cov = 0.3
        n_cov = 0.6
        correlation_distance = 15                      # m
        borehole_stations = [0, 35, 130, 160]          # m; or site = { files = ["logs/"] }
        pier_stations = [0, 20, 40, 60, 80, 100, 120, 140, 160]
    """,
)
def boring_spacing(inputs: BoringSpacingInputs, sheet: Sheet) -> None:
    """The borehole spacing at which the error of N no longer dominates, and where to bore next."""
    n_cov, scale = sheet.input("n_cov"), sheet.input("correlation_distance")
    tolerated = sheet.formula(
        Text("Tolerated coefficient of variation of the estimate"),
        "V_Ni,max",
        _TOLERATED_RATIO * sheet.input("coefficient_cov"),
        name="tolerated_cov",
        source=Text("section 3.4"),
    )
    solved = (tolerated / n_cov - AT_BOREHOLE) * scale / (PER_DISTANCE / 2)
    unbounded = sheet.formula(
        Text("Spacing that gives it midway"),
        "ΔL_0",
        solved if solved.value >= 0 else maximum(solved, 0),
        "m",
        name="unbounded_spacing",
        source=equation("3.33"),
        digits=3,
    )
    bounded, source = minimum(maximum(unbounded, scale), 3 * scale), Text("section 3.4")
    spacing = sheet.formula(Text("Recommended spacing"), "ΔL", bounded, "m", name="spacing", source=source, digits=3)
    sheet.formula(
        Text("Coefficient of variation of the estimate midway"),
        "V_Ni",
        minimum(cov_ratio(spacing / 2, scale), 1) * n_cov,
        name="midway_cov",
        source=equation("3.29"),
        digits=3,
    )
    if solved.value < 0:
        sheet.warn(Text("Even at a borehole the error of N exceeds what is tolerated, so no spacing achieves it."))
    elif unbounded.value < scale.value:
        sheet.note(Text("Boreholes closer than $a$ add little, so the error midway stays above what is tolerated."))
    elif tolerated.value >= n_cov.value:
        sheet.note(Text("The layer's own scatter is within what is tolerated, so any spacing achieves it."))
    if (holes := _holes(inputs)) is None:
        sheet.figure(Text("Error of N against borehole spacing"), _spacing_plot(inputs, tolerated.value, spacing.value))
    else:
        _write_next_borehole(inputs, sheet, holes, tolerated, spacing)


def _holes(inputs: BoringSpacingInputs) -> Floats | None:
    if inputs.site is None:
        return None if inputs.borehole_stations is None else np.array([(x, 0.0) for x in inputs.borehole_stations])
    depth = inputs.least_borehole_depth or 0
    useful = [hole for hole in inputs.site.data.boreholes if hole.n_profile and hole.depth >= depth]
    if not useful:
        raise OutOfScope(Text("No borehole has penetration tests and is deep enough."))
    return np.array([(hole.station, hole.offset or 0.0) for hole in useful])


def _write_next_borehole(
    inputs: BoringSpacingInputs, sheet: Sheet, holes: Floats, tolerated: Quantity, spacing: Quantity
) -> None:
    sheet.heading(Text("The next borehole"))
    scale, stations, counted = inputs.correlation_distance, np.sort(holes[:, 0]), Text("counted")
    ends = [*stations, *(inputs.pier_stations or ())]
    if max(ends) == min(ends):
        sheet.note(Text("There is only one station. Give pier_stations to say where the route runs."))
        return
    if len(gaps := np.diff(stations)):
        sheet.value(
            Text("Widest gap between boreholes"),
            "ΔL_max",
            gaps.max(),
            "m",
            name="widest_gap",
            source=Text("along the route"),
        )
        needed = int(np.maximum(np.ceil(gaps / spacing.value - 1e-9) - 1, 0).sum())
        label = Text("Further boreholes that would close every gap to $ΔL$")
        sheet.value(label, "n_add", needed, name="additional_boreholes", source=counted)
    route = np.linspace(min(ends), max(ends), min(_MOST_POINTS, 2 * int((max(ends) - min(ends)) / scale * 10) + 41))
    siting = best_station(np.array(inputs.pier_stations) if inputs.pier_stations else route, holes, scale)
    if np.allclose(siting.before, siting.after):
        sheet.note(Text("Every pier already has a borehole."))
        return
    sheet.own_method(
        Text("The next borehole goes where it most lowers the sum of $V_Ni$² (equation 3.29) over the piers or route.")
    )
    source = Text("numerical search")
    sheet.value(Text("Station of the next borehole"), "x_next", siting.station, "m", name="next_station", source=source)
    for label, symbol, name, ratios in (
        (Text("Root mean square of $V_Ni$ now"), "V_now", "cov_before", siting.before),
        (Text("Root mean square of $V_Ni$ with it"), "V_next", "cov_after", siting.after),
    ):
        cov = inputs.n_cov * np.sqrt(np.mean(ratios**2))
        sheet.value(label, symbol, cov, name=name, source=equation("3.29"), digits=3)

    x = np.union1d(route, [*stations, siting.station])
    before = inputs.n_cov * error_ratio(nearest_distances(x, holes), scale)
    after = np.minimum(before, inputs.n_cov * error_ratio(np.abs(x - siting.station), scale))
    marks: list[Mark] = [
        Line(x=x, y=before, label=Text("Existing boreholes")),
        Line(x=x, y=after, label=Text("With the next borehole")),
        Level(y=tolerated.value, label=Text("Tolerated"), tone=2),
    ]
    if inputs.pier_stations:
        marks.append(Points(x=inputs.pier_stations, y=inputs.n_cov * siting.before, label=Text("Piers")))
    limits = 0, 1.15 * max(inputs.n_cov, tolerated.value)
    plot = Plot(x=Axis(label=Text("Station (m)")), y=_error_axis(limits), marks=tuple(marks))
    sheet.figure(Text("Error of N along the route"), plot)


def _spacing_plot(inputs: BoringSpacingInputs, tolerated: float, spacing: float) -> Plot:
    x = np.linspace(0, 6 * inputs.correlation_distance, 121)
    return Plot(
        x=Axis(label=Text("Mean borehole spacing $ΔL$ (m)")),
        y=_error_axis((0, 1.15 * max(inputs.n_cov, tolerated))),
        height=48,
        marks=(
            Line(x=x, y=inputs.n_cov * error_ratio(x / 2, inputs.correlation_distance), label=Text("Midway")),
            Level(y=tolerated, label=Text("Tolerated"), tone=1),
            Level(x=spacing, label=Text("Recommended spacing"), tone=2),
        ),
    )


def _error_axis(limits: tuple[float, float]) -> Axis:
    return Axis(label=Text("Error of N, $V_Ni$"), limits=limits)
