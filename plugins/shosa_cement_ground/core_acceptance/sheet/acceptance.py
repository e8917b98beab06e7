"""The percent defective that is judged, which a stronger core can only lower."""

import numpy as np

from shosa.checks import Expression, Quantity, Sheet, Text
from shosa.checks.formula import ln, minimum
from shosa_cement_ground.core_acceptance import equations
from shosa_cement_ground.core_acceptance.inputs import CoreAcceptanceInputs
from shosa_cement_ground.core_acceptance.sheet.requirement import Requirement
from shosa_cement_ground.core_acceptance.sheet.sample import write_fitted_limits
from shosa_cement_ground.reliability.equations import log_sd


def write_acceptance(inputs: CoreAcceptanceInputs, sheet: Sheet, requirement: Requirement, observed: Quantity) -> None:
    """The percent defective at the design's scatter, and the criteria if there is an allowable value."""
    sheet.heading(Text("Percent defective at the design's scatter"))
    sheet.own_method(
        Text(
            "A very strong core widens the fit above, and so raises its percent defective. The cores are therefore "
            "judged at the scatter that the design assumed. They are capped until they scatter no more than that, "
            "and their margin is no more than the weakest core supports."
        )
    )
    cores, source = requirement.cores, Text("from the cores")
    sheet.value(Text("Number of cores"), "n", len(cores), name="sample_size", source=source)
    count = equations.sound_count(cores, requirement.strength.value)
    sound = sheet.value(Text("Cores that are not defective, counted as at least three"), "n_s", count, source=source)
    margin = _write_margin(inputs, sheet, requirement, sound)
    counted = sheet.formula(
        Text("Percent defective at that scatter"),
        "p_d",
        equations.predicted_percent(margin),
        "%",
        name="capped_percent_defective",
        digits=3,
    )
    interval = write_fitted_limits(inputs, sheet, counted, margin, count)
    predictive = sheet.value(
        Text("Predictive percent defective"),
        "p_pred",
        equations.predictive_percent(margin.value, count),
        "%",
        name="predictive_percent_defective",
        source=Text("Student's predictive distribution, from $n_s$ cores"),
        digits=3,
    )
    if np.log(cores).std(ddof=1) > equations.WIDE_SCATTER * log_sd(requirement.cov or equations.DEFAULT_COV):
        sheet.warn(
            Text(
                "The cores scatter much more than was assumed. Unless a few strong cores are the cause, the "
                "confidence is less than stated: repeat the design and this check with their coefficient of variation."
            )
        )
    if (allowable := requirement.allowable) is None:
        for reason in requirement.obstacles:
            sheet.warn(reason)
        return
    sheet.require_sampled_probability(
        Text("Percent defective at the design's scatter"), counted, allowable, interval=interval, samples=count
    )
    sheet.require_at_most(Text("Observed percent defective"), observed, allowable)
    sheet.require_at_most(Text("Predictive percent defective"), predictive, allowable)
    for reason in requirement.obstacles:
        sheet.require(Text("The design's requirement is known"), False, remark=reason)


def _write_margin(inputs: CoreAcceptanceInputs, sheet: Sheet, requirement: Requirement, count: Quantity) -> Quantity:
    cores, source = requirement.cores, Text("from the cores")
    cov = sheet.value(
        Text("Coefficient of variation that the design assumed"),
        "V_d",
        requirement.cov or equations.DEFAULT_COV,
        name="assumed_cov",
        source=Text("from the design") if requirement.cov else Text("Shosa's default; give strength_cov"),
        digits=3,
    )
    weakest = sheet.value(Text("Weakest core"), "q_min", cores.min(), "kPa", source=source)
    deviate = sheet.formula(
        Text("Standard deviations by which the weakest core may fall short of the mean"),
        "a",
        equations.weakest_deviate(count),
    )
    sd: Expression
    if inputs.distribution == "lognormal":
        sd = sheet.formula(Text("Assumed standard deviation of ln $q_u$"), "σ_d", log_sd(cov))
        spread, logs = sd.value, np.log(cores)
        cap = equations.strength_cap(logs, lambda _: spread)
        _write_cap(sheet, float(np.exp(cap)), int(np.sum(logs > cap)))
        mean = sheet.value(Text("Mean of the capped ln $q_u$"), "μ_cap", np.minimum(logs, cap).mean(), source=source)
        limit = ln(requirement.strength)
        of_mean = equations.margin(mean, sd, limit)
        of_weakest = equations.weakest_margin(ln(weakest), sd, limit, deviate)
    else:
        cap = equations.strength_cap(cores, lambda mean: cov.value * mean)
        _write_cap(sheet, cap, int(np.sum(cores > cap)))
        mean = sheet.value(
            Text("Mean of the capped strengths"), "μ_cap", np.minimum(cores, cap).mean(), "kPa", source=source
        )
        of_mean = equations.margin(mean, cov * mean, requirement.strength)
        of_weakest = equations.weakest_normal_margin(weakest, cov, requirement.strength, deviate)
    margins = (
        sheet.formula(Text("Margin of the capped cores"), "k_cap", of_mean),
        sheet.formula(Text("Margin that the weakest core supports"), "k_min", of_weakest),
    )
    return sheet.formula(Text("Margin that is judged"), "k_d", minimum(*margins), name="capped_margin")


def _write_cap(sheet: Sheet, cap: float, capped: int) -> None:
    source = Text("highest level that gives no more than the assumed scatter")
    sheet.value(Text("Cap on the strengths"), "q_cap", cap, "kPa", name="strength_cap", source=source)
    sheet.value(Text("Cores above the cap"), "n_cap", capped, name="capped_cores", source=Text("counted"))
