"""What `cement_ground.overdesign` writes besides the steps that it shares."""

from dataclasses import replace

from shosa.checks import Quantity, Sheet, Text
from shosa_cement_ground.overdesign.inputs import OverdesignInputs
from shosa_cement_ground.reliability.equations import Fit, StrengthTests
from shosa_cement_ground.reliability.sheet.fit import note_sampling_error, write_fit, write_prandtl_factor


def write_distribution(inputs: OverdesignInputs, sheet: Sheet) -> tuple[Fit, Quantity]:
    """The lognormal distribution of N_c, and N_c with no scatter."""
    sheet.heading(Text("Lognormal distribution of $N_c$"))
    count, tests = _write_sample_sizes(inputs, sheet)
    fit = write_fit(sheet.formula, sheet.input("nc_mean"), sheet.input("nc_sd"), count, prefix="nc")
    reference = write_prandtl_factor(sheet)
    if count is None:
        sheet.assume(Text("The statistics of $N_c$ are taken as exact; their sampling error is left out."))
    else:
        note_sampling_error(sheet)
    return replace(fit, tests=tests), reference


def write_impossible_mean(sheet: Sheet, *, judged: bool) -> None:
    """Withholds the pass from a mean N_c above that of uniform ground."""
    reason = Text(
        "Scatter can only lower the mean of $N_c$, yet it is above 2 + π. "
        "Give the lower bound's statistics, as a ratio to the mean shear strength."
    )
    sheet.warn(reason)
    if judged:
        sheet.require(Text("The mean of $N_c$ is possible"), False, remark=reason)


def _write_sample_sizes(inputs: OverdesignInputs, sheet: Sheet) -> tuple[Quantity | None, StrengthTests | None]:
    """Statistics that come from a simulation bring its realisations and its strength's tests along."""
    count, tests = None if inputs.realisations is None else sheet.input("realisations"), None
    for origin in filter(None, map(sheet.origin, ("nc_mean", "nc_sd"))):
        found = origin.result.values
        if origin.result.check != "cement_ground.bearing_capacity" or "realisations" not in found:
            continue
        realisations = int(found["realisations"].value)
        if count is None or realisations < count.value:
            source = Text("from the check {id}", id=origin.result.id)
            count = sheet.value(Text("Number of realisations"), "n", realisations, source=source)
        strength = origin.inputs.model_dump()["strength"]
        if strength["sample_size"] is not None:
            cov, reference = strength["sd"] / strength["mean"], float(found["nc_reference"].value)
            tests = StrengthTests(strength["sample_size"], cov, reference)
    return count, tests
