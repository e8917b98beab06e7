"""The calculation sheet of `slope.cohesion_estimate`."""

import numpy as np

from shosa.checks import OutOfScope, Sheet, Text, check
from shosa.checks.figures import Plot, Points
from shosa.checks.formula import normal_cdf
from shosa_slope.cohesion_estimate import equations
from shosa_slope.cohesion_estimate.figures import cohesion_plot
from shosa_slope.cohesion_estimate.inputs import CohesionEstimateInputs
from shosa_slope.cohesion_estimate.working import write_peak
from shosa_slope.matsuo_ueno import equation, matsuo_ueno

_NOTABLE_NEGATIVE_SHARE = 0.05


@check(
    "slope.cohesion_estimate",
    title=Text("Cohesion of unsaturated soil, estimated without shear tests"),
    citation=matsuo_ueno(Text("equations 1 to 5")),
    validity=[
        Text("Silty sand and sandy loam with $d_50$ from 0.24 to 0.48 mm and $U_c$ from 63 to 188."),
        Text("Not clean sand, clay or decomposed granite."),
        Text("Saturations at or above that of the peak cohesion, in drained shear."),
    ],
    assumptions=[Text("The scatter about equation 4 is left out, as in the paper.")],
    example="""
        # Soil 6 of Matsuo & Ueno, a sandy loam. The saturation at the peak is invented.
        void_ratio = 0.96
        d50 = 0.24             # mm
        uniformity = 188
        saturation = 82        # per cent
        peak_saturation = { mean = 50, sd = 6 }
    """,
)
def cohesion_estimate(inputs: CohesionEstimateInputs, sheet: Sheet) -> None:
    """Mean and scatter of the apparent cohesion at a saturation, from the void ratio and the grading."""
    peak, sd = write_peak(sheet, inputs, sheet.input("void_ratio"))
    saturation, peak_saturation = sheet.input("saturation"), sheet.input("peak_saturation")
    if saturation.value < peak_saturation.value:
        raise OutOfScope(
            Text(
                "The saturation of {saturation} % is below that of the peak, {peak} %. "
                "Equation 3 covers only the wet side of the peak.",
                saturation=saturation,
                peak=peak_saturation,
            )
        )
    expression = equations.cohesion_mean(peak, saturation, peak_saturation)
    if expression.value <= 0:
        raise OutOfScope(Text("Equation 3 leaves no cohesion this far above the saturation of the peak."))
    mean = sheet.formula(
        Text("Mean cohesion"),
        "μ_c",
        expression,
        "kPa",
        name="cohesion_mean",
        basis="mean",
        source=equation(5),
        digits=3,
    )
    sheet.formula(Text("Coefficient of variation of the cohesion"), "V_c", sd / mean, name="cohesion_cov", digits=3)
    if (negative := normal_cdf(-mean.value / sd.value)) > _NOTABLE_NEGATIVE_SHARE:
        sheet.warn(
            Text("This distribution gives a negative cohesion with a probability of {share:.2g}.", share=negative)
        )

    sheet.heading(Text("The mean as a line against saturation"))
    slope = sheet.formula(
        Text("Change of cohesion for 1 % of saturation"),
        "c_1",
        -(equations.LOSS_PER_PERCENT * peak),
        "kPa",
        name="cohesion_per_percent",
        source=equation(3),
    )
    sheet.formula(
        Text("Intercept of the cohesion line"), "c_0", peak - slope * peak_saturation, "kPa", name="cohesion_intercept"
    )
    sheet.figure(Text("Cohesion against saturation"), _plot(inputs, peak.value, mean.value, sd.value))


def _plot(inputs: CohesionEstimateInputs, peak: float, mean: float, sd: float) -> Plot:
    saturations = np.linspace(inputs.peak_saturation.mean, 100, 51)
    means = equations.cohesion_mean(peak, saturations, inputs.peak_saturation.mean)
    soil = Points(x=[inputs.saturation], y=[mean], label=Text("This soil"), size="large")
    return cohesion_plot(saturations, means, sd, soil)
