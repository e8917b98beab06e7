"""The calculation sheet of `embankment.sample_size`."""

import math
from statistics import fmean, stdev
from typing import NamedTuple

from shosa.checks import Column, Quantity, Sheet, Text
from shosa.mechanics.statistics import student_t
from shosa_embankment.sample_size import equations
from shosa_embankment.sample_size.figures import band_plot
from shosa_embankment.sample_size.inputs import SampleSizeInputs

_CONCLUSIONS: dict[equations.Conclusion, Text] = {
    "enough": Text("enough samples"),
    "take_more": Text("take more samples"),
    "redesign": Text("redesign"),
    "over_conservative": Text("over-conservative"),
}

_FEWEST_FOR_SCATTER = 10


class Band(NamedTuple):
    """Equation 13 at the present number of tests, and the number that the precision needs."""

    required: Quantity
    width: Quantity
    lower: Quantity
    needed: int


def write_statistics(inputs: SampleSizeInputs, sheet: Sheet) -> tuple[Quantity, Quantity, Quantity]:
    """The number of tests, their mean, and the coefficient of variation for equation 13."""
    sheet.heading(Text("Strength of the clay"))
    strengths, source = inputs.strengths, Text("from the tests")
    if inputs.unconfined_strengths:
        sheet.note(Text("Each undrained strength is half of an unconfined compressive strength."))
    count = sheet.value(Text("Number of tests"), "n", len(strengths), name="sample_count", source=source)
    summed = sheet.value(Text("Sum of the strengths"), "Σc", math.fsum(strengths), "kPa", source=source, digits=5)
    mean = sheet.formula(Text("Sample mean"), "μ_c", summed / count, "kPa", name="sample_mean", basis="mean")
    sd = sheet.value(Text("Sample standard deviation"), "σ_c", stdev(strengths), "kPa", name="sample_sd", source=source)
    symbol = "V_c" if inputs.strength_cov is None else "V_test"
    observed = sheet.formula(Text("Coefficient of variation of the tests"), symbol, sd / mean, name="sample_cov")
    if inputs.strength_cov is None:
        sheet.own_method(Text("The paper takes $V_c$ as known. Here it comes from all the tests."))
        if len(strengths) < _FEWEST_FOR_SCATTER:
            sheet.warn(Text("So few tests say little about the scatter. Give strength_cov: usually 0.2 to 0.3."))
        return count, mean, observed
    if equations.scatters_more(observed.value, inputs.strength_cov, len(strengths), inputs.significance):
        sheet.warn(
            Text(
                "The tests scatter significantly more than was assumed ({observed:.2f} against {assumed:.2f}), so the "
                "band is too narrow. Raise strength_cov, and check that they come from one layer.",
                observed=observed,
                assumed=inputs.strength_cov,
            )
        )
    return count, mean, sheet.input("strength_cov")


def write_band(inputs: SampleSizeInputs, sheet: Sheet, count: Quantity, cov: Quantity) -> Band:
    """Equation 13, with all the tests and after each batch."""
    sheet.heading(Text("Band for the sample mean"))
    required = sheet.formula(
        Text("Required mean strength"),
        "μ_req",
        equations.required_mean(sheet.input("design_safety_factor"), sheet.input("shear_stress")),
        "kPa",
        name="required_mean",
    )
    t = sheet.value(
        Text("Student's t"),
        "t",
        student_t(count.value, inputs.significance),
        name="student_t",
        source=Text("two-sided, {count} degrees of freedom", count=int(count.value) - 1),
    )
    source = Text("equation {number}", number=13)
    width = sheet.formula(
        Text("Relative half-width of the band"),
        "w",
        equations.half_width(cov, t, count),
        name="half_width",
        source=source,
    )
    lower = sheet.formula(
        Text("Lower edge of the band"),
        "μ_low",
        equations.lower_edge(required, width),
        "kPa",
        name="band_lower",
        source=source,
    )
    sheet.formula(
        Text("Upper edge of the band"),
        "μ_high",
        equations.upper_edge(required, width),
        "kPa",
        name="band_upper",
        source=source,
    )
    needed = equations.samples_for(inputs.precision, cov.value, inputs.significance)
    _batches(inputs, sheet, required.value, cov.value)
    sheet.figure(
        Text("Running mean against the band, as in the paper's figure 17"),
        band_plot(inputs, required.value, cov.value, needed),
    )

    return Band(required, width, lower, needed)


def write_conclusion(inputs: SampleSizeInputs, sheet: Sheet, mean: Quantity, band: Band) -> None:
    """What the mean's place in the band calls for, and the criteria."""
    required, width, lower, needed = band
    sheet.heading(Text("Conclusion"))
    sheet.own_method(
        Text(
            "The band is widest with few tests, so lying inside it proves little. A mean below it means redesign, and "
            "one above it an over-conservative design. Inside it, the tests are enough only once $w$ ≤ $ε$."
        )
    )
    conclusion = equations.conclude(mean.value, required.value, width.value, inputs.precision)
    sheet.finding(Text("Conclusion"), conclusion, _CONCLUSIONS[conclusion], name="conclusion")
    _tests_to_come(inputs, sheet, needed, more=conclusion == "take_more")
    _implied_factor(inputs, sheet, mean, passed=conclusion == "enough")
    if conclusion == "take_more" and mean.value < required.value * (1 - inputs.precision):
        sheet.warn(
            Text("Only the width of the band keeps the mean inside it. Unless the mean rises, expect a redesign.")
        )
    advice = Text("Redesign: lower the fill, build it in stages or improve the ground.")
    sheet.require_at_least(
        Text("Sample mean not below the band"), mean, lower, remark=advice if conclusion == "redesign" else None
    )
    if conclusion in ("enough", "take_more"):
        advice = Text("Make about {count} more tests.", count=needed - len(inputs.strengths))
        sheet.require_at_most(
            Text("Precision of the sample mean"),
            width,
            inputs.precision,
            remark=advice if conclusion == "take_more" else None,
        )


def _batches(inputs: SampleSizeInputs, sheet: Sheet, required: float, cov: float) -> None:
    rows, strengths = [], inputs.strengths
    for count in equations.batch_ends(len(strengths), inputs.batch_size):
        mean, t = fmean(strengths[:count]), student_t(count, inputs.significance)
        width = equations.half_width(cov, t, count)
        conclusion = _CONCLUSIONS[equations.conclude(mean, required, width, inputs.precision)]
        rows.append(
            (
                count,
                mean,
                t,
                width,
                equations.lower_edge(required, width),
                equations.upper_edge(required, width),
                conclusion,
            )
        )
    sheet.table(
        Text("The mean and the band after each batch"),
        [
            Column(heading=Text("$n$")),
            Column(heading=Text("$μ_c$"), unit="kPa", decimals=2),
            Column(heading=Text("$t$"), decimals=3),
            Column(heading=Text("$w$"), decimals=3),
            Column(heading=Text("$μ_low$"), unit="kPa", decimals=2),
            Column(heading=Text("$μ_high$"), unit="kPa", decimals=2),
            Column(heading=Text("Conclusion")),
        ],
        rows,
        name="batches",
    )


def _tests_to_come(inputs: SampleSizeInputs, sheet: Sheet, needed: int, *, more: bool) -> None:
    total = sheet.value(
        Text("Tests for the required precision"),
        "n_req",
        needed,
        name="required_samples",
        source=Text("least $n$ with $w$ ≤ $ε$"),
    )
    further = int(total.value) - len(inputs.strengths) if more else 0
    source = Text("$n_req$ − $n$") if more else Text("none, as the tests are conclusive")
    sheet.value(Text("Further tests"), "Δn", further, name="additional_samples", source=source)
    if more:
        sheet.value(
            Text("Further batches"),
            "n_b",
            math.ceil(further / inputs.batch_size),
            name="additional_batches",
            source=Text("$Δn$ over the batch size, rounded up"),
        )


def _implied_factor(inputs: SampleSizeInputs, sheet: Sheet, mean: Quantity, *, passed: bool) -> None:
    factor = sheet.formula(
        Text("Safety factor at the sample mean"), "F", mean / sheet.input("shear_stress"), name="implied_safety_factor"
    )
    if passed and factor.value < inputs.design_safety_factor:
        sheet.warn(
            Text(
                "The mean is inside the band but below the required mean: it gives a safety factor of {factor:.3f}, "
                "against the design's {design}. The tests do not contradict the design; nor do they prove it.",
                factor=factor,
                design=inputs.design_safety_factor,
            )
        )
