"""Putting one estimate of N on the sheet."""

import numpy as np

from shosa.checks import Column, Quantity, Sheet, Text
from shosa.checks.formula import maximum, minimum
from shosa_pile.sources import equation
from shosa_pile.spatial import equations, kriging, simplified
from shosa_pile.spatial.statistics import LayerModel

_ESTIMATE = Text("Estimate of N")
_ERROR = Text("Standard error of the estimate")
_COV = Text("Coefficient of variation of the estimate")


def write_kriging(
    sheet: Sheet, layer: LayerModel, station: float, depths: tuple[float, float], surface: float
) -> Quantity:
    """Returns the estimate. Printed depths count from `surface`."""
    point = depths[0] == depths[1]
    sheet.heading(Text("Point kriging") if point else Text("Block kriging"))
    system = kriging.solve(layer, station, np.array(depths[:1]), np.array(depths[1:]))
    count = 0 if system is None else int(system.count[0])
    sheet.value(Text("Tests within the ellipse of 3$a$ by 3$b$"), "n", count, name="used_count", source=Text("counted"))
    if system is None:
        return _write_fallback(sheet, layer)
    order = np.argsort(system.index[0])
    used = system.samples[system.index[0][order]]
    sheet.table(
        Text("Kriging weights (equation 3.23)"),
        [
            Column(heading=Text("Station"), unit="m", decimals=1),
            Column(heading=Text("Offset from the route"), unit="m", decimals=1),
            Column(heading=Text("Depth"), unit="m", decimals=2),
            Column(heading=Text("$N$")),
            Column(heading=Text("Correlation $ρ$ with the target"), decimals=4),
            Column(heading=Text("Weight $λ$"), decimals=4),
        ],
        zip(
            *(used.station, used.offset, used.depth - surface, used.n_value),
            *(system.covariances[0][order], system.weights[0][order]),
            strict=True,
        ),
        name="weights",
    )
    if system.weighted_value[0] < 0:
        sheet.note(Text("The weighted sum is below 0, so the estimate is 0."))
    source = Text("Σ $λ$ $N$, equation {number}", number="3.24" if point else "3.27")
    estimate = sheet.value(
        _ESTIMATE, "N_i", max(system.weighted_value[0], 0), name="estimate", basis="mean", source=source
    )
    own = sheet.value(
        Text("Variance of the target over that of a point"),
        "Γ",
        system.own_variance[0],
        source=Text("mean of $ρ$ within the target"),
    )
    explained = sheet.value(
        Text("Weighted correlation"), "ρ_λ", system.weighted_covariance[0], source=Text("Σ $λ$ $ρ$")
    )
    multiplier = sheet.value(Text("Lagrange multiplier"), "μ", system.multiplier[0], source=equation("3.23"))
    variance = equations.kriging_variance(own, explained, multiplier)
    mean, cov = Quantity("N_m", layer.mean), Quantity("V_N", layer.cov)
    expression = equations.kriging_error(mean, cov, variance if variance.value > 1e-6 else maximum(variance, 0))
    error = sheet.formula(
        _ERROR, "σ_E", expression, name="standard_error", source=equation("3.25" if point else "3.28")
    )
    if estimate.value > 0:
        sheet.formula(_COV, "V_Ni", equations.coefficient_of_variation(error, estimate), name="estimate_cov", digits=3)
    return estimate


def write_simplified(sheet: Sheet, layer: LayerModel, station: float, depths: tuple[float, float]) -> Quantity:
    """Returns the estimate by the straight line."""
    sheet.heading(Text("Simplified estimate"))
    target = layer, station, np.array(depths[:1]), np.array(depths[1:])
    count = int(simplified.interpolate(*target).count[0])
    sheet.value(Text("Boreholes used for the estimate"), "n", count, name="used_count", source=Text("counted"))
    if not count:
        return _write_fallback(sheet, layer)
    if depths[0] == depths[1]:
        sheet.warn(Text("Equation 3.29 was fitted to the means of layers, so it understates the error at a point."))
    sides, found = simplified.neighbours(*target), []
    source = Text("mean of its tests at these depths, or the nearest")
    for side in np.flatnonzero(np.isfinite(sides.distance[:, 0])).tolist():
        where = Text("Borehole after") if side else Text("Borehole before")
        distance, n_value = sides.distance[side, 0], sides.n_value[side, 0]
        found.append(
            (
                sheet.value(
                    Text("{borehole}: distance", borehole=where), f"d_{side + 1}", distance, "m", source=Text("in plan")
                ),
                sheet.value(Text("{borehole}: N value", borehole=where), f"N_{side + 1}", n_value, source=source),
            )
        )
    (near, first), (far, second) = found[0], found[-1]
    line = equations.straight_line(first, second, near, far) if count == 2 else first
    if count == 1 and near.value > 0:
        sheet.warn(Text("The station does not lie between two boreholes, so the nearest one's value is kept."))
    estimate = sheet.formula(_ESTIMATE, "N_i", line, name="estimate", basis="mean", source=Text("section 3.3(3)"))
    scale = Quantity("a", layer.correlation.horizontal_decay_length)
    ratio = equations.error_ratio(minimum(near, far) if count == 2 else near, scale)
    cov = sheet.formula(_COV, "V_Ni", ratio * Quantity("V_N", layer.cov), name="estimate_cov", source=equation("3.29"))
    sheet.formula(_ERROR, "σ_E", equations.standard_deviation(cov, estimate), name="standard_error")
    return estimate


def _write_fallback(sheet: Sheet, layer: LayerModel) -> Quantity:
    sheet.warn(Text("No test is within range, so the mean and scatter of the whole layer are used."))
    estimate = sheet.formula(_ESTIMATE, "N_i", Quantity("N_m", layer.mean), name="estimate", basis="mean")
    cov = sheet.formula(_COV, "V_Ni", Quantity("V_N", layer.cov), name="estimate_cov", digits=3)
    sheet.formula(_ERROR, "σ_E", equations.standard_deviation(cov, estimate), name="standard_error")
    return estimate
