"""The paper's comparison with the custom of deducting one standard deviation from the mean strength."""

from shosa.checks import Quantity, Sheet, Text
from shosa_cement_ground.bearing_capacity import equations
from shosa_cement_ground.bearing_capacity.sheet.statistics import BoundStatistics
from shosa_cement_ground.reliability.equations import probability_below


def write_customary(sheet: Sheet, bound: BoundStatistics, reference: Quantity, cov: Quantity) -> None:
    """`reference` is N_c with no scatter, and `cov` is the strength's."""
    sheet.heading(Text("Comparison with the mean strength less one standard deviation"))
    sheet.formula(
        Text("Standard deviations to deduct for the 99 % lower limit"),
        "α_99",
        equations.deviations_to_deduct(bound.limit, reference, cov),
        name="deviations_for_99",
        digits=3,
    )
    if cov.value >= 1:
        sheet.note(Text("The standard deviation is no less than the mean, so the customary rule leaves no strength."))
        return
    customary = sheet.formula(
        Text("Customary factor"), "N_c,cus", equations.customary_factor(reference, cov), name="nc_customary"
    )
    sheet.formula(
        Text("Probability of a capacity below it"),
        "P_cus",
        probability_below(customary, bound.fit.log_mean, bound.fit.log_sd),
        name="customary_failure_probability",
        digits=3,
    )
    sheet.finding(
        Text("The customary rule is as safe as the 99 % lower limit"),
        customary.value <= bound.limit.value,
        name="customary_is_safe",
    )
