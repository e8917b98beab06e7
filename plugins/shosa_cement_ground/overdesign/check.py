"""The calculation sheet of `cement_ground.overdesign`."""

from shosa.checks import Sheet, Text, check
from shosa_cement_ground.overdesign import steps
from shosa_cement_ground.overdesign.figures import probability_plot
from shosa_cement_ground.overdesign.inputs import OverdesignInputs
from shosa_cement_ground.sources import kasama_zen


@check(
    "cement_ground.overdesign",
    title=Text("Overdesign factor of cement-treated ground"),
    citation=kasama_zen(Text("equations 4 to 6")),
    validity=[
        Text("A strip footing under a vertical load, on ground whose mean strength does not change with depth."),
        Text("The bearing capacity factor and the strength are lognormal."),
    ],
    assumptions=[Text("Failure means a capacity below that of uniform ground at the design strength.")],
    example="""
        # Invented statistics, like those of ground with a COV of 0.4.
        nc_mean = 3.96
        nc_sd = 0.73
        strength_cov = 0.4
        overdesign_factor = 2.1    # mean strength in place over design strength
        target_failure_probability = 0.01
    """,
)
def overdesign(inputs: OverdesignInputs, sheet: Sheet) -> None:
    """Failure probability, required overdesign factor and percent defective, from given statistics of N_c."""
    sheet.heading(Text("Lognormal distribution of $N_c$"))
    count = None if inputs.realisations is None else sheet.input("realisations")
    fit = steps.write_fit(sheet.formula, sheet.input("nc_mean"), sheet.input("nc_sd"), count, prefix="nc")
    reference = steps.write_prandtl_factor(sheet)
    if inputs.nc_mean > reference.value:
        sheet.warn(
            Text(
                "Scatter can only lower the mean of $N_c$, yet it is above 2 + π. "
                "Give the lower bound's statistics, as a ratio to the mean shear strength."
            )
        )
    if count is None:
        sheet.assume(Text("The statistics of $N_c$ are taken as exact; their sampling error is left out."))
    else:
        steps.note_sampling_error(sheet)

    target, factor, required = inputs.target_failure_probability, None, None
    if inputs.overdesign_factor is not None:
        sheet.heading(Text("Failure probability"))
        factor = sheet.input("overdesign_factor")
        steps.write_failure_probability(sheet, fit, reference, factor, target)
    if target is not None:
        sheet.heading(Text("Required overdesign factor"))
        required, _ = steps.write_required_factor(sheet, fit, reference, target)
    sheet.figure(
        Text("Failure probability against overdesign factor"),
        probability_plot([(Text("Equation 4"), fit)], reference.value, inputs.overdesign_factor, target),
    )
    if inputs.strength_cov is not None:
        steps.write_percent_defective(sheet, sheet.input("strength_cov"), factor, required)
