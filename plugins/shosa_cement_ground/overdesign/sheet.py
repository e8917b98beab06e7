"""What `cement_ground.overdesign` writes besides the steps that it shares."""

from shosa.checks import Quantity, Sheet, Text
from shosa_cement_ground.overdesign.inputs import OverdesignInputs
from shosa_cement_ground.reliability.equations import Fit
from shosa_cement_ground.reliability.sheet import note_sampling_error, write_fit, write_prandtl_factor


def write_distribution(inputs: OverdesignInputs, sheet: Sheet) -> tuple[Fit, Quantity]:
    """The lognormal distribution of N_c, and N_c with no scatter."""
    sheet.heading(Text("Lognormal distribution of $N_c$"))
    count = None if inputs.realisations is None else sheet.input("realisations")
    fit = write_fit(sheet.formula, sheet.input("nc_mean"), sheet.input("nc_sd"), count, prefix="nc")
    reference = write_prandtl_factor(sheet)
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
        note_sampling_error(sheet)
    return fit, reference
