"""The calculation sheet of `slope.rainfall_reliability`."""

from dataclasses import replace

from shosa.checks import Column, Quantity, Sheet, Text, check
from shosa_slope.design_rainfall.working import return_period
from shosa_slope.matsuo_ueno import equation, matsuo_ueno
from shosa_slope.rainfall_reliability.figures import fragility_plots
from shosa_slope.rainfall_reliability.inputs import RainfallReliabilityInputs
from shosa_slope.rainfall_reliability.outcome import doubts, require_probability, three_figures
from shosa_slope.rainfall_reliability.scenario import Lifetime
from shosa_slope.rainfall_reliability.storm import write_storm
from shosa_slope.rainfall_reliability.weak_samples import assess_lifetime
from shosa_slope.rainfall_reliability.working import NO_PORE_PRESSURE, Setting, write_setting


@check(
    "slope.rainfall_reliability",
    title=Text("Lifetime failure probability of a slope under rainfall"),
    citation=matsuo_ueno(Text("equations 10 to 29")),
    validity=[
        Text("Shallow slides in unsaturated soil that has both cohesion and friction. Not rock, or deep landslides."),
        Text("The rain wets the named layer evenly, and failure does not hang on a crack or a water path."),
    ],
    assumptions=[NO_PORE_PRESSURE],
    example="""
        # The soil and rainfall of Matsuo & Ueno's case study, on an invented section.
        section = { ground = [[-10, 0], [0, 0], [6, 6], [30, 6]], base = -4, layers = [
          { name = "loam", unit_weight = 16.2, cohesion = 38, friction_angle = { mean = 10, sd = 1.78 } },
        ] }
        rainfall = { gumbel = { location = 147.27, scale = 57.64 } }    # mm, from slope.design_rainfall
        service_life = 100     # years
        design_storm = 415     # mm of effective rainfall
        asset = { position = 15 }    # failure means that slips work back to x = 15 m
        reliability = { method = "monte_carlo", samples = 5000 }
        wetting.layer = "loam"
        wetting.thickness = 4.7            # m
        wetting.void_ratio = 0.96
        wetting.specific_gravity = 2.63
        wetting.initial_saturation = 64    # per cent
        wetting.cohesion = { intercept = "10.3 tf/m2", per_percent = "-0.1 tf/m2", cov = 0.4 }
    """,
)
def rainfall_reliability(inputs: RainfallReliabilityInputs, sheet: Sheet) -> None:
    """The probability that rain brings down a slope, or an asset behind its crest, within the service life."""
    setting = write_setting(sheet, inputs)
    lifetime = assess_lifetime(setting.scenario, setting.worst, sheet.work)
    storm = write_storm(sheet, inputs, replace(setting, scenario=lifetime.scenario))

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
    for doubt in doubts(inputs.wetting, setting, lifetime):
        sheet.warn(doubt)
    if (target := inputs.target_failure_probability) is not None:
        limit_state = (
            Text("Slope failure in the service life")
            if inputs.asset is None
            else Text("Slips reach the asset in the service life")
        )
        require_probability(
            sheet, limit_state, probability, target, interval=lifetime.interval, samples=lifetime.samples
        )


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
        return_period((rainfall - climate.location) / climate.scale),
        "year",
        name="equivalent_return_period",
        source=equation(18),
        digits=3,
    )
