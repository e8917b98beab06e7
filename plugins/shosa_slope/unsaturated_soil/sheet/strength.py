"""The steps from the cohesion input to its curve against saturation."""

import numpy as np

from shosa.checks import Column, OutOfScope, Sheet, Text
from shosa_slope.arrays import Floats
from shosa_slope.unsaturated_soil.equations import SATURATED, cohesion_mean, on_line
from shosa_slope.unsaturated_soil.figures import tests_plot
from shosa_slope.unsaturated_soil.inputs import Grading, Wetting
from shosa_slope.unsaturated_soil.layer import CohesionCurve, cohesion_curve
from shosa_slope.unsaturated_soil.sheet.peak import write_peak

_ENDS = (0.0, SATURATED)
# A soil that starts drier than this, in per cent, should lose at least this share of its cohesion.
_WET, _LEAST_LIKELY_LOSS = 90, 0.05


def write_cohesion(sheet: Sheet, wetting: Wetting) -> CohesionCurve:
    """Writes and returns the cohesion against saturation, from a line, tests or the estimate."""
    given = wetting.cohesion
    saturations, sd = np.array(_ENDS), given.sd
    if given.estimate is not None:
        saturations, means, sd = _estimated(sheet, wetting, given.estimate)
    elif given.tests is None:
        means = on_line(given.intercept or 0, given.per_percent or 0, saturations)
        sheet.note(Text("The mean cohesion is $c_0$ + $c_1$ $S_r$."))
    elif given.fit == "interpolate":
        saturations, means = _interpolated(sheet, np.array(given.tests))
    else:
        means, sd = _line_through(sheet, wetting, np.array(given.tests))
    curve = cohesion_curve(saturations, means, cov=given.cov, sd=sd, distribution=given.distribution)
    dry, wet = curve.at(wetting.initial_saturation)[0], curve.at(SATURATED)[0]
    if dry <= 0:
        raise OutOfScope(Text("The layer has no cohesion even before the rain, so the method has none to take away."))
    if wet > dry:
        sheet.warn(Text("The cohesion rises with saturation, so rain strengthens this slope. Check the tests."))
    elif given.per_percent is not None and wet > (1 - _LEAST_LIKELY_LOSS) * dry and wetting.initial_saturation < _WET:
        sheet.warn(
            Text(
                "The cohesion falls only from {dry:.1f} to {wet:.1f} kPa on saturation. "
                "Check the unit of per_percent: a bare number is in kPa, whatever the unit of intercept.",
                dry=dry,
                wet=wet,
            )
        )
    if not curve.sds.any():
        sheet.warn(Text("The cohesion has no scatter, which understates the failure probability."))
    if given.tests is not None:
        sheet.figure(Text("Cohesion against saturation"), tests_plot(curve, np.array(given.tests), wetting))
    return curve


def _estimated(sheet: Sheet, wetting: Wetting, grading: Grading) -> tuple[Floats, Floats, float]:
    peak, sd = write_peak(sheet, grading, wetting.quantity("void_ratio"))
    at_peak = grading.peak_saturation.mean
    sheet.note(Text("The mean cohesion is $c_max$ [1 − 0.018 ($S_r$ − $μ_S*$)], by equation 5."))
    if wetting.initial_saturation < at_peak:
        sheet.warn(Text("The layer starts drier than its peak, where equation 3 does not hold. $c_max$ is used there."))
    saturations = np.unique([*_ENDS, at_peak])
    return saturations, cohesion_mean(peak.value, np.maximum(saturations, at_peak), at_peak), sd.value


def _line_through(sheet: Sheet, wetting: Wetting, tests: Floats) -> tuple[Floats, float | None]:
    slope, intercept = np.polyfit(tests[:, 0], tests[:, 1], 1)
    source = Text("least squares on {count} tests", count=len(tests))
    sheet.own_method(Text("The mean cohesion is $c_0$ + $c_1$ $S_r$, fitted to the tests."))
    sheet.value(
        Text("Intercept of the cohesion line"), "c_0", intercept, "kPa", name="cohesion_intercept", source=source
    )
    sheet.value(
        Text("Change of cohesion for 1 % of saturation"),
        "c_1",
        slope,
        "kPa",
        name="cohesion_per_percent",
        source=source,
    )
    sd = wetting.cohesion.sd
    if sd is None and wetting.cohesion.cov is None:
        residuals = tests[:, 1] - intercept - slope * tests[:, 0]
        sd = sheet.value(
            Text("Standard deviation of the cohesion"),
            "σ_c",
            round(float(np.sqrt(residuals @ residuals / (len(tests) - 2))), 9),
            "kPa",
            name="cohesion_sd",
            source=Text("scatter about the line, with divisor {divisor}", divisor=len(tests) - 2),
        ).value
    return on_line(intercept, slope, np.array(_ENDS)), sd


def _interpolated(sheet: Sheet, tests: Floats) -> tuple[Floats, Floats]:
    saturations, groups = np.unique(tests[:, 0], return_inverse=True)
    means = np.bincount(groups, tests[:, 1]) / np.bincount(groups)
    sheet.own_method(
        Text("The mean cohesion is interpolated between the tests. Beyond the wettest it falls on, but never rises.")
    )
    sheet.table(
        Text("Mean of the tests at each saturation"),
        [Column(heading=Text("$S_r$"), unit="%"), Column(heading=Text("$μ_c$"), unit="kPa")],
        zip(saturations, means, strict=True),
    )
    if saturations[-1] == SATURATED:
        return saturations, means
    slope = min(0.0, (means[-1] - means[-2]) / (saturations[-1] - saturations[-2]))
    return np.append(saturations, SATURATED), np.append(means, means[-1] + slope * (SATURATED - saturations[-1]))
