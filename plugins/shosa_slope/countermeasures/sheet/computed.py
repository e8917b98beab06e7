"""The working for the options whose failure probability is computed."""

from collections import defaultdict
from dataclasses import dataclass

from shosa.checks import Column, NotConverged, OutOfScope, Quantity, Sheet, Text
from shosa.mechanics.slices import SlopeModel
from shosa_slope.countermeasures.figures import option_plot, with_one_legend
from shosa_slope.countermeasures.inputs import Option
from shosa_slope.lifetime.equations import Estimate
from shosa_slope.lifetime.inputs import RainedSlope
from shosa_slope.lifetime.scenario import assess_lifetime
from shosa_slope.lifetime.sheet.outcome import probability_warnings, three_figures, write_predictive_method
from shosa_slope.lifetime.sheet.setting import Setting, require_behind, write_setting
from shosa_slope.matsuo_ueno import equation
from shosa_slope.slips.sequence import Stage
from shosa_slope.slips.sheet import warn_of_route
from shosa_slope.works.design import Design, build, removes_asset
from shosa_slope.works.equations import passive_factor, passive_resistance, sliding_resistance
from shosa_slope.works.wall import Footing

_PLOTS_IN_FIGURE = 6


@dataclass(frozen=True, kw_only=True)
class Computed:
    """`route` holds the slips at mean values under the likeliest worst rainfall, which `wet` has had."""

    design: Design
    wet: SlopeModel
    route: tuple[Stage, ...]
    plain: Estimate
    predictive: Estimate | None
    reservations: tuple[Text, ...]


def write_computed(sheet: Sheet, slope: RainedSlope, options: tuple[Option, ...]) -> dict[str, Computed]:
    """Works out each option that has no given probability, by its name."""
    setting = write_setting(sheet, slope, "slope.")
    designs = {
        option.name: build(
            setting.scenario, f"options[{number}]", cut=option.cut, given=option.wall, relocation=option.relocation
        )
        for number, option in enumerate(options, start=1)
        if option.failure_probability is None
    }
    computed: dict[str, Computed] = {}
    warned: defaultdict[Text, list[str]] = defaultdict(list)
    for name, built in designs.items():
        try:
            computed[name], found = _compute(sheet, slope, setting, built)
        except (OutOfScope, NotConverged) as stop:
            raise type(stop)(Text("{options}: {remark}", options=name, remark=stop.reason)) from None
        for warning in found:
            warned[warning].append(name)
    for warning, names in warned.items():
        sheet.warn(Text("{options}: {remark}", options=", ".join(names), remark=warning))

    sheet.heading(Text("Computed options"))
    saturation = setting.scenario.wetted.saturation(setting.likeliest.value)
    sheet.note(
        Text(
            "Each probability is equation 29, worked as in slope.rainfall_reliability on the same samples and the same "
            "$D$. The forces, safety factors and slips shown are at mean values under the likeliest worst rainfall, "
            "where $S_r$ is {saturation:.1f} %.",
            saturation=saturation,
        )
    )
    samples = max(result.plain.samples for result in computed.values())
    if samples > 1:
        sheet.value(Text("Number of samples"), "N_s", samples, name="samples", source=Text("given"))
    _write_walls(sheet, computed)
    if any(result.predictive for result in computed.values()):
        write_predictive_method(sheet, setting.scenario)
    _write_probabilities(sheet, computed, successive=slope.asset is not None)
    plots = [
        option_plot(name, result.design, result.wet, result.route, setting.scenario.model)
        for name, result in computed.items()
    ]
    for first in range(0, len(plots), _PLOTS_IN_FIGURE):
        sheet.figure(
            Text("Sections of the options"),
            *with_one_legend(plots[first : first + _PLOTS_IN_FIGURE]),
            columns=min(2, len(plots)),
        )
    return computed


def _compute(sheet: Sheet, slope: RainedSlope, setting: Setting, built: Design) -> tuple[Computed, list[Text]]:
    scenario, rainfall = built.scenario, setting.likeliest.value
    rules = scenario.rules
    if rules.asset is not None:
        require_behind(rules.asset, setting.toe, rules.direction)
    lifetime = assess_lifetime(scenario, setting.rain, sheet.work)
    route = lifetime.route.stages
    warn_of_route(sheet, route, successive=rules.asset is not None)
    found = probability_warnings(slope.wetting, setting, lifetime)
    reservations = setting.reservations + lifetime.reservations
    if rules.surface is not None and (built.wall is not None or built.cut_area):
        found.append(Text("The given surface is kept, although the works may make another one critical."))
    if removes_asset(built, setting.scenario):
        reservations += (Text("The cut removes the ground under the asset. Shorten it, or add a relocation."),)
    computed = Computed(
        design=built,
        wet=lifetime.scenario.wet(rainfall),
        route=route,
        plain=lifetime.plain,
        predictive=lifetime.predictive,
        reservations=reservations,
    )
    return computed, [*found, *reservations]


def _write_walls(sheet: Sheet, computed: dict[str, Computed]) -> None:
    walls = [(name, result.design.wall.footing(result.wet)) for name, result in computed.items() if result.design.wall]
    if not walls:
        return
    sheet.own_method(
        Text(
            "A wall resists horizontally at a third of its height, and only slips that cut its back: not those that "
            "pass under or over it. Its overturning, bearing and structural strength are not checked."
        )
    )
    sheet.note(
        Text(
            "$W$ is a wall's area times $γ_c$, unless given. $c$ and $φ$ are those under its base, and $c_p$, "
            "$φ_p$ and $γ_p$ the means over its cover. Each sample and "
            "saturation has its own $P$. For option {name}:",
            name=walls[0][0],
        )
    )
    _write_resistance(sheet, walls[0][1])
    sheet.own_method(
        Text(
            "$D_f$ is the least cover over the passive wedge. Below the water table, $W$ and $γ_p$ are less the uplift."
        )
    )
    rows = []
    for name, footing in walls:
        under, ahead = footing.soils({})
        geometry = (footing.wall.base_width, footing.weight, footing.cover)
        soil = (under.cohesion, under.friction_angle, ahead.cohesion, ahead.friction_angle, ahead.unit_weight)
        rows.append([name, *geometry, *soil, float(footing.resistance({}))])
    headings = (
        (Text("$B$"), "m", 2), (Text("$W$"), "kN/m", 1), (Text("$D_f$"), "m", 2), (Text("$c$"), "kPa", 1),
        (Text("$φ$"), "°", 1), (Text("$c_p$"), "kPa", 1), (Text("$φ_p$"), "°", 1), (Text("$γ_p$"), "kN/m³", 1),
        (Text("$P$"), "kN/m", 1),
    )  # fmt: skip
    columns = [Column(heading=heading, unit=unit, decimals=decimals) for heading, unit, decimals in headings]
    sheet.table(
        Text("Resistance of the walls (equation 14)"), [Column(heading=Text("Option")), *columns], rows, name="walls"
    )


def _write_resistance(sheet: Sheet, footing: Footing) -> None:
    wall = footing.wall
    under, ahead = footing.soils({})
    factor = sheet.formula(Text("Passive factor"), "N_φ", passive_factor(Quantity("φ_p", ahead.friction_angle, "°")))
    sliding = sliding_resistance(
        Quantity("c", under.cohesion),
        Quantity("φ", under.friction_angle, "°"),
        Quantity("B", wall.base_width),
        Quantity("W", footing.weight),
    )
    passive = passive_resistance(
        Quantity("c_p", ahead.cohesion), Quantity("γ_p", ahead.unit_weight), Quantity("D_f", footing.cover), factor
    )
    sheet.formula(Text("Resistance of the wall"), "P", sliding + passive, "kN/m", basis="mean", source=equation(14))


def _write_probabilities(sheet: Sheet, computed: dict[str, Computed], *, successive: bool) -> None:
    columns = [Column(heading=Text("Option"))]
    if successive:
        columns += [Column(heading=Text("Asset at $x$"), unit="m", decimals=2), Column(heading=Text("Slips"))]
    columns.append(Column(heading=Text("$F$ at the means"), decimals=3))
    headings = [Text("$P_F*$"), *([Text("$P_Fp*$")] if any(result.predictive for result in computed.values()) else [])]
    columns += [Column(heading=heading) for heading in (*headings, Text("Lower limit"), Text("Upper limit"))]
    rows = []
    for name, result in computed.items():
        route = [result.design.scenario.rules.asset, len(result.route)] if successive else []
        factor = max(stage.slip.factor for stage in result.route)
        estimates = [result.plain, *([result.predictive] if result.predictive else [])]
        interval = estimates[-1].interval
        low, high = (None, None) if interval is None else three_figures(interval)
        probabilities = three_figures(estimate.probability for estimate in estimates)
        rows.append([name, *route, factor, *probabilities, low, 1.0 if result.reservations else high])
    caption = Text("Lifetime failure probabilities, with 95 % confidence limits")
    sheet.table(caption, columns, rows, name="computed_options")
