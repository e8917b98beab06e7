"""The working for the whole service life: equation 29."""

from shosa.checks import Column, Quantity, Sheet, Text
from shosa_slope.climate.equations.gumbel import reduced_level, return_period
from shosa_slope.lifetime.scenario import Lifetime
from shosa_slope.lifetime.sheet.outcome import probability_warnings, three_figures
from shosa_slope.lifetime.sheet.setting import Setting
from shosa_slope.matsuo_ueno import equation
from shosa_slope.rainfall_reliability.figures import fragility_plots
from shosa_slope.rainfall_reliability.inputs import RainfallReliabilityInputs


def write_service_life(
    sheet: Sheet, inputs: RainfallReliabilityInputs, setting: Setting, lifetime: Lifetime, storm: float
) -> Quantity:
    """Returns the lifetime failure probability. The figure marks `storm`, in mm."""
    sheet.heading(Text("Service life"))
    sheet.own_method(
        Text(
            "Each sample's safety factor is interpolated between the rainfalls below, to find where it fails. "
            "$ΔP_F*$ is the part of equation 29 from a row's rainfall to the next. "
            "Equation 21 is taken with the exponent $t$, which the paper misprints as $t$ − 1."
        )
    )
    _write_table(sheet, setting, lifetime, successive=inputs.asset is not None)
    probability = _write_probability(sheet, setting, lifetime)
    _write_return_period(sheet, setting, lifetime)
    sheet.figure(
        Text("Fragility curve, over the density of the worst rainfall of the service life"),
        *fragility_plots(lifetime.fragility, setting.worst, storm),
    )
    for warning in probability_warnings(inputs.wetting, setting, lifetime):
        sheet.warn(warning)
    return probability


def _write_table(sheet: Sheet, setting: Setting, lifetime: Lifetime, *, successive: bool) -> None:
    fragility, wetted = lifetime.fragility, setting.scenario.wetted
    saturations = [wetted.saturation(rainfall) for rainfall in fragility.rainfalls]
    columns = {
        Column(heading=Text("$R_e$"), unit="mm", decimals=0): fragility.rainfalls.tolist(),
        Column(heading=Text("Chance of worse")): three_figures(setting.worst.exceedance(fragility.rainfalls)),
        Column(heading=Text("$S_r$"), unit="%", decimals=1): saturations,
        Column(heading=Text("$μ_c$"), unit="kPa", decimals=1): [max(wetted.cohesion.at(s)[0], 0) for s in saturations],
        Column(heading=Text("$γ_t$"), unit="kN/m³", decimals=2): [wetted.unit_weight(s) for s in saturations],
        **({Column(heading=Text("Slips")): lifetime.slips.tolist()} if successive else {}),
        Column(heading=Text("$F$ at the means"), decimals=3): lifetime.mean_factors.tolist(),
        Column(heading=Text("$P_F$ normal fit")): three_figures(fragility.normal_fit(fragility.rainfalls)),
        Column(heading=Text("$P_F$ counted")): three_figures((fragility.factors < 1).mean(axis=1)),
        Column(heading=Text("$ΔP_F*$")): three_figures(lifetime.contributions),
    }
    sheet.table(
        Text("Conditional failure probability against rainfall"),
        list(columns),
        zip(*columns.values(), strict=True),
        footer=[Text("Sum"), *[None] * (len(columns) - 2), *three_figures([lifetime.probability])],
        name="fragility",
    )


def _write_probability(sheet: Sheet, setting: Setting, lifetime: Lifetime) -> Quantity:
    label = Text("Lifetime failure probability")
    probability = sheet.value(
        label, "P_F*", lifetime.probability, name="lifetime_failure_probability", source=equation(29), digits=3
    )
    if lifetime.interval is not None:
        source, (low, high) = Text("95 %, binomial bound"), lifetime.interval
        sheet.value(
            Text("Lower confidence limit"), "P_low", low, name="failure_probability_lower", source=source, digits=3
        )
        sheet.value(
            Text("Upper confidence limit"), "P_high", high, name="failure_probability_upper", source=source, digits=3
        )
        sheet.value(
            Text("Probability by the paper's normal fit"),
            "P_Fn*",
            lifetime.fragility.normal_fit_lifetime(setting.worst),
            name="lifetime_normal_fit_probability",
            source=Text("equations 13 and 29"),
            digits=3,
        )
    return probability


def _write_return_period(sheet: Sheet, setting: Setting, lifetime: Lifetime) -> None:
    level = lifetime.fragility.rainfall_for(lifetime.probability)
    if level is None or level < setting.climate.annual.level(0.999):
        sheet.note(
            Text("The counted probability does not vary with likely rainfall, so there is no equivalent return period.")
        )
        return
    rainfall = sheet.value(
        Text("Equivalent rainfall"),
        "R_eq",
        level,
        "mm",
        name="equivalent_rainfall",
        source=Text("where $P_F$ reaches $P_F*$"),
    )
    climate = setting.climate
    sheet.formula(
        Text("Equivalent return period"),
        "T_eq",
        return_period(reduced_level(rainfall, climate.location, climate.scale)),
        "year",
        name="equivalent_return_period",
        source=equation(18),
        digits=3,
    )
