"""The calculation sheet of `slope.countermeasures`."""

import math
from collections.abc import Iterator

from shosa.checks import Column, Quantity, Sheet, Text, Wording, check
from shosa_slope.countermeasures import ranking
from shosa_slope.countermeasures.computed import Computed, write_computed
from shosa_slope.countermeasures.figures import cost_plot
from shosa_slope.countermeasures.inputs import CountermeasuresInputs, Option
from shosa_slope.countermeasures.ranking import Priced
from shosa_slope.matsuo_ueno import equation, matsuo_ueno
from shosa_slope.rainfall_reliability.outcome import require_probability, three_figures


@check(
    "slope.countermeasures",
    title=Text("Choice of countermeasure by expected total cost"),
    citation=matsuo_ueno(Text("equations 14 and 30 to 33")),
    validity=[
        Text("Options that guard against the same failure over the same service life."),
        Text("Losses that money can measure. Where lives are at risk, set a target failure probability too."),
    ],
    assumptions=[Text("Costs are not discounted, and a failure costs the same under every option.")],
    example="""
        # The soil, rainfall and wall rate of Matsuo & Ueno's case study. The section and the options are invented.
        failure_cost = 80555
        currency = "10,000 yen"
        target_failure_probability = 0.05
        options = [
          { name = "do nothing", construction_cost = 0 },
          { name = "wall", wall = { position = 0, height = 6, base_width = 3, embedment = 2 }, items = [
            { name = "concrete", unit_rate = 6.8, volume = 810 },
          ] },
          { name = "cut", construction_cost = 524, cut = { ground = [[0, 0], [9, 6]], length = 45, unit_rate = 1.5 } },
          { name = "move", construction_cost = 2358, relocation = { position = 20 } },
          { name = "anchors", construction_cost = 9000, failure_probability = 0.01 },    # assessed elsewhere
        ]
        slope.section = { ground = [[-10, 0], [0, 0], [6, 6], [30, 6]], base = -4, layers = [
          { name = "loam", unit_weight = 16.2, cohesion = 38, friction_angle = { mean = 10, sd = 1.78 } },
          { name = "shale", unit_weight = 19, cohesion = "7 tf/m2", friction_angle = 20, top = [[-10, -1], [30, -1]] },
        ] }
        slope.rainfall = { gumbel = { location = 147.27, scale = 57.64 } }
        slope.service_life = 100
        slope.asset = { position = 10 }
        slope.reliability = { method = "monte_carlo", samples = 2000 }
        slope.wetting.layer = "loam"
        slope.wetting.thickness = 4.7
        slope.wetting.void_ratio = 0.96
        slope.wetting.specific_gravity = 2.63
        slope.wetting.initial_saturation = 64
        slope.wetting.cohesion = { intercept = "10.3 tf/m2", per_percent = "-0.1 tf/m2", cov = 0.4 }
    """,
)
def countermeasures(inputs: CountermeasuresInputs, sheet: Sheet) -> None:
    """Ranks walls, cuts, relocations and options of known probability by construction cost plus expected loss."""
    computed: dict[str, Computed] = {}
    if inputs.slope is not None and any(option.failure_probability is None for option in inputs.options):
        computed = write_computed(sheet, inputs.slope, inputs.options)
    elif inputs.slope is not None:
        sheet.warn(Text("Every option has a given failure probability, so the slope is not analysed."))

    sheet.heading(Text("Expected total cost"))
    if inputs.currency:
        sheet.note(Text("Costs are in units of {currency}.", currency=inputs.currency))
    options = ranking.ranked(_write_prices(inputs, sheet, computed), inputs.failure_cost)
    target = inputs.target_failure_probability
    adequate = [] if target is None else [option for option in options if option.meets(target)]
    marked = [(options[0], Text("Cheapest"))] + [
        (option, Text("Cheapest that meets the target")) for option in adequate[:1]
    ]
    _write_ranking(inputs, sheet, options, marked)
    if inputs.failure_cost < min(option.construction_cost for option in options):
        sheet.warn(Text("A failure costs less than the cheapest option. Check that all costs are in one unit."))

    sheet.heading(Text("Cheapest"))
    chosen = _write_choice(sheet, options, "", judged=target is None)
    if target is not None:
        sheet.heading(Text("Cheapest that meets the target"))
        sheet.finding(Text("Some option meets the target"), bool(adequate), name="target_reachable")
        judged = adequate[0] if adequate else min(options, key=lambda option: option.bounds[1])
        if adequate:
            chosen = _write_choice(sheet, adequate, "_meeting_target", judged=True)
        else:
            sheet.finding(Text("Safest option"), judged.name, name="safest_option")
            chosen = _write_probability(sheet, judged, "failure_probability")
        samples = computed[judged.name].samples if judged.name in computed else 0
        limit_state = Text("Failure in the service life, with option {name}", name=judged.name)
        require_probability(sheet, limit_state, chosen, target, interval=judged.interval, samples=samples)
        _warn_of_unsettled(sheet, options[: options.index(judged)] if adequate else [], target)


def _volumes(option: Option, computed: Computed | None) -> Iterator[tuple[Wording, float, float]]:
    """(what, unit rate, volume) of everything that the option prices by volume."""
    for item in option.items:
        yield item.name, item.unit_rate, item.volume
    if computed is not None:
        built = computed.design
        for label, works, area in (
            (Text("Retaining wall"), option.wall, built.wall_area),
            (Text("Cut"), option.cut, built.cut_area),
        ):
            if works is not None and works.length is not None and works.unit_rate is not None:
                what = Text("{works}, {area} m² × {length} m", works=label, area=area, length=works.length)
                yield what, works.unit_rate, area * works.length


def _write_prices(inputs: CountermeasuresInputs, sheet: Sheet, computed: dict[str, Computed]) -> list[Priced]:
    priced: list[Priced] = []
    rows: list[list[Wording | float | None]] = []
    for option in inputs.options:
        result, fixed = computed.get(option.name), option.construction_cost or 0.0
        volumes = list(_volumes(option, result))
        cost = fixed + sum(rate * volume for _, rate, volume in volumes)
        if result is None:
            priced.append(Priced(option.name, cost, option.failure_probability or 0.0))
        else:
            priced.append(Priced(option.name, cost, result.probability, result.interval))
        rows += [[option.name, what, volume, rate, rate * volume] for what, rate, volume in volumes]
        if volumes and fixed:
            rows.append([option.name, Text("Fixed sum"), None, None, fixed])
    if rows:
        columns = [
            Column(heading=Text("Option")),
            Column(heading=Text("Item")),
            Column(heading=Text("Volume"), unit="m³"),
        ]
        columns += [Column(heading=Text("Cost of 1 m³")), Column(heading=Text("Cost"))]
        sheet.table(Text("Construction costs (equations 32 and 33)"), columns, rows, name="construction_costs")
    return priced


def _write_ranking(
    inputs: CountermeasuresInputs, sheet: Sheet, options: list[Priced], marked: list[tuple[Priced, Text]]
) -> None:
    failure_cost, target = inputs.failure_cost, inputs.target_failure_probability
    headings = [Text("Option"), Text("$C_c$"), Text("$P_F*$"), Text("$P_F*$ $C_F$"), Text("$C_T$")]
    headings += [] if target is None else [Text("Meets the target")]
    rows = []
    for option in options:
        probability = option.probability if option.interval is None else three_figures([option.probability])[0]
        row: list[object] = [option.name, option.construction_cost, probability]
        row += [option.probability * failure_cost, option.total_cost(failure_cost)]
        row += [] if target is None else [_against_target(option, target)]
        rows.append([*row, next((label for one, label in marked if one is option), None)])
    columns = [Column(heading=heading) for heading in (*headings, Text("Choice"))]
    sheet.table(Text("Options by expected total cost (equation 30)"), columns, rows, name="ranking")
    axis = Text("Cost ({currency})", currency=inputs.currency) if inputs.currency else Text("Cost")
    sheet.figure(Text("Construction cost and expected loss"), cost_plot(options, failure_cost, axis, marked))
    sheet.table(
        Text("Cheapest option at each cost of a failure"),
        [Column(heading=heading) for heading in (Text("Option"), Text("From $C_F$"), Text("Up to $C_F$"))],
        (
            [reign.option.name, reign.low, reign.high if math.isfinite(reign.high) else Text("no limit")]
            for reign in ranking.reigns(options)
        ),
        name="cheapest_by_failure_cost",
    )
    if any(option.interval for option in options):
        sheet.note(Text("These limits take the sampled probabilities as exact, so they are only approximate."))


def _against_target(option: Priced, target: float) -> Text:
    if option.meets(target):
        return Text("yes")
    return Text("not demonstrated") if option.bounds[0] <= target else Text("no")


def _write_probability(sheet: Sheet, option: Priced, name: str) -> Quantity:
    source, digits = (Text("from the ranking"), 4 if option.interval is None else 3)
    return sheet.value(
        Text("Lifetime failure probability"), "P_F*", option.probability, name=name, source=source, digits=digits
    )


def _write_choice(sheet: Sheet, options: list[Priced], suffix: str, *, judged: bool) -> Quantity:
    """The first of `options`, and the failure costs over which it stays first. Returns its probability."""
    best, failure_cost = options[0], sheet.input("failure_cost")
    sheet.finding(Text("Option"), best.name, name=f"best_option{suffix}")
    built = sheet.value(
        Text("Construction cost"),
        "C_c",
        best.construction_cost,
        name=f"construction_cost{suffix}",
        source=Text("from the ranking"),
    )
    probability = _write_probability(
        sheet, best, "failure_probability" if judged else "best_option_failure_probability"
    )
    total = built + probability * failure_cost
    sheet.formula(Text("Expected total cost"), "C_T", total, name=f"total_cost{suffix}", source=equation(30))

    low, high = ranking.holding_range(best, options)
    source = Text("where two options' $C_T$ are equal")
    label = Text("Least cost of a failure for this choice")
    sheet.value(label, "C_F,min", low, name=f"least_failure_cost{suffix}", source=source if low else Text("no limit"))
    if math.isfinite(high):
        label = Text("Greatest cost of a failure for this choice")
        sheet.value(label, "C_F,max", high, name=f"greatest_failure_cost{suffix}", source=source)
    else:
        sheet.note(Text("The choice holds at any greater cost of a failure."))
    if rivals := ranking.rivals(best, options, failure_cost.value):
        sheet.warn(
            Text(
                "Within the sampling error, these may cost less than {name}: {rivals}. More samples would settle it.",
                rivals=", ".join(rival.name for rival in rivals),
                name=best.name,
            )
        )
    return probability


def _warn_of_unsettled(sheet: Sheet, cheaper: list[Priced], target: float) -> None:
    if names := [option.name for option in cheaper if option.bounds[0] <= target]:
        sheet.warn(
            Text("With more samples, a cheaper option may prove to meet the target: {names}.", names=", ".join(names))
        )
