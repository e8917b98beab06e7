"""The sheet for a route of piers."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from shosa.checks import Column, Sheet, Text, Wording
from shosa.checks.figures import Points
from shosa_pile.capacity.equations.assessment import Assessment, Demand
from shosa_pile.capacity.equations.formats import Design, PartialFactors, safety_factor
from shosa_pile.capacity.equations.reliability import failure_probability, gain
from shosa_pile.capacity.figures import utilisation_plot
from shosa_pile.capacity.sheet.formats import resistance_label
from shosa_pile.capacity.sheet.pile import write_pile
from shosa_pile.capacity.sheet.reliability import judge_reliability
from shosa_pile.capacity.sheet.resistance import LAYER_COLUMNS, layer_rows
from shosa_pile.capacity.sheet.warnings import weakest_neighbour, write_warnings
from shosa_pile.ground.figures import section_plots, stratum_plot
from shosa_pile.ground.section import Section
from shosa_pile.ground.sheet import write_logs, write_strata
from shosa_pile.layout import listed, write_table

# A pier that could not be assessed, and why.
Refusal = tuple[Demand, Wording]

_STRATA_PLOTTED = 2
_VERDICTS = {True: Text("Passes"), False: Text("Fails"), None: Text("Not judged")}


def write_ground(sheet: Sheet, section: Section, assessments: Sequence[Assessment]) -> None:
    """The logs, the long section with its piles, and the strata that they meet."""
    write_logs(sheet, section)
    piles = [
        (a.demand.name, a.demand.station or 0, a.ground.head_level, a.ground.head_level - a.length) for a in assessments
    ]
    sheet.figure(Text("Long section"), *section_plots(section, piles))
    if not assessments:
        return
    inputs = assessments[0].basis.inputs
    met_by_piles = {layer.name for assessment in assessments for layer in assessment.layers_met}
    write_strata(sheet, [s for s in section.strata if s.name in met_by_piles], fitted=inputs.correlation is None)
    carried: Counter[str] = Counter()
    for assessment in assessments:
        for layer, force in zip(assessment.pile.layers, assessment.resistance.by_layer[assessment.row], strict=True):
            carried[layer.name] += round(force)
    for name, _ in (+carried).most_common(_STRATA_PLOTTED):
        met = [(a.demand.station or 0, n_value) for a in assessments if (n_value := _mean_n(a, name)) is not None]
        piers = Points(x=[x for x, _ in met], y=[y for _, y in met], label=Text("Along a pile"), tone=1)
        stations = [pile[1] for pile in piles]
        if plot := stratum_plot(section, section.tested_stratum(name), inputs.method or "kriging", stations, piers):
            sheet.figure(Text("Mean N of stratum {name} along the route", name=name), plot)


def write_piers(sheet: Sheet, assessments: Sequence[Assessment], refusals: Sequence[Refusal]) -> None:
    """Every pier's result, and the criteria of the whole route."""
    sheet.heading(Text("The piers"))
    counted = Text("counted")
    sheet.value(Text("Number of piers"), "n_P", len(assessments) + len(refusals), name="pier_count", source=counted)
    if refusals:
        columns = [
            Column(heading=Text("Pier")),
            Column(heading=Text("Station"), unit="m", decimals=1),
            Column(heading=Text("Reason")),
        ]
        rows = [(demand.name, demand.station, reason) for demand, reason in refusals]
        sheet.table(Text("Piers that are out of scope"), columns, rows, name="out_of_scope")
    if not assessments:
        return
    caption, columns = Text("Resistance and verdict of each pier"), _verdict_columns(assessments[0].design)
    write_table(sheet, caption, columns, map(_verdict_row, assessments), name="piers")
    caption = Text("Reliability of each pier")
    write_table(sheet, caption, _RELIABILITY_COLUMNS, map(_reliability_row, assessments), name="reliability")
    sheet.note(
        Text(
            "$L_min$ is the shortest length that passes, and $R_u,log$ the least ultimate resistance of the same pile "
            "in the logs nearby. The other symbols are explained where one pier is worked in full."
        )
    )
    judged = assessments[0].basis.inputs.has_target
    (sheet.warn if judged else sheet.note)(
        Text(
            "$β$ is too high where the layer boundaries vary between boreholes, as their error is not in it. "
            "It is least to be trusted where a tip has only just entered a stronger layer."
        )
    )
    if judged and assessments[0].design is not None:
        sheet.note(Text("A pier's utilisation is the greater of that by the rule and its unfactored load over $R_β$."))
    if assessments[0].passes is not None:
        failing = sum(not assessment.passes for assessment in assessments)
        sheet.value(Text("Piers that fail"), "n_F", failing, name="failing_pier_count", source=counted)
        sheet.figure(Text("Utilisation of each pier"), utilisation_plot(assessments))
    if assessments[0].evidence is not None:
        names = [a.demand.name for a in assessments if not a.tested[a.row]]
        label = Text("Piers to which load tests apply")
        sheet.value(label, "n_T", len(assessments) - len(names), name="tested_pier_count", source=counted)
        sheet.note(Text("$β_0$ is the index without the load tests, and $G$ their gain in resistance at the target."))
        if names:
            sheet.warn(Text("No load test applies, so the prior stands at: {names}.", names=listed(names)))
    if assessments[0].demand.load is not None:
        _judge(sheet, assessments)


def write_governing_pier(sheet: Sheet, assessments: Sequence[Assessment]) -> None:
    """The warnings, the full working of the worst pier, and the layers of all."""
    write_warnings(sheet, assessments)
    worst = _governing(assessments)
    sheet.heading(Text("Pier {name} in full", name=worst.demand.name))
    sheet.finding(Text("Governing pier"), worst.demand.name, name="governing_pier")
    write_pile(sheet, worst, governs=False)
    _write_all_layers(sheet, assessments)


def no_verdict(refusals: Sequence[Refusal]) -> Text:
    """Names the piers that are out of scope, with the first one's reason."""
    (first, reason), names = refusals[0], listed([demand.name for demand, _ in refusals])
    return Text("No verdict for {names}. At {first}: {reason}", names=names, first=first.name, reason=reason)


def _write_all_layers(sheet: Sheet, assessments: Sequence[Assessment]) -> None:
    sheet.heading(Text("Every pier, layer by layer"))
    rows = ([assessment.demand.name, *row] for assessment in assessments for row in layer_rows(assessment))
    columns = [Column(heading=Text("Pier")), *LAYER_COLUMNS]
    write_table(sheet, Text("Resistance layer by layer"), columns, rows, name="pier_layers")


def _governing(assessments: Sequence[Assessment]) -> Assessment:
    """The pier with the highest utilisation, or where nothing is judged the least resistance for its load."""
    if assessments[0].utilisation is not None:
        return max(assessments, key=lambda a: 0 if a.utilisation is None else a.utilisation[a.row])
    return min(assessments, key=_safety_factor)


def _judge(sheet: Sheet, assessments: Sequence[Assessment]) -> None:
    def at(assessment: Assessment) -> Text:
        return Text("pier {name}", name=assessment.demand.name)

    least = min(assessments, key=_safety_factor)
    sheet.value(
        Text("Least safety factor"), "F_min", _safety_factor(least), name="safety_factor", source=at(least), digits=3
    )
    label = Text("Pile: axial resistance")
    if assessments[0].design is not None:
        worst = max(assessments, key=_by_rule)
        failing = [a.demand.name for a in assessments if _by_rule(a) > 1]
        remark = Text("Fails at {names}.", names=listed(failing)) if failing else None
        if math.isfinite(_by_rule(worst)):
            utilisation = sheet.value(
                Text("Greatest utilisation by the rule"),
                "η_max",
                _by_rule(worst),
                name="utilisation",
                source=at(worst),
                digits=3,
            )
            sheet.require_at_most(label, utilisation, 1, remark=remark)
        else:
            sheet.require(label, False, remark=remark or "")
    indices = [-math.inf if (found := a.index()) is None else found for a in assessments]
    worst, target = assessments[int(np.argmin(indices))], assessments[0].basis.target_index
    failing = [a.demand.name for a, index in zip(assessments, indices, strict=True) if target and index < target]
    remark = Text("Fails at {names}.", names=listed(failing)) if failing else None
    if math.isfinite(min(indices)):
        index = sheet.value(
            Text("Least reliability index of the piers"),
            "β_min",
            min(indices),
            name="reliability_index",
            source=at(worst),
            digits=3,
        )
        probability = sheet.formula(
            Text("Greatest failure probability of the piers"),
            "P_F",
            failure_probability(index),
            name="failure_probability",
            digits=2,
        )
        judge_reliability(sheet, worst, index, probability, remark)
    elif remark is not None:
        sheet.require(Text("Pile: reliability"), False, remark=remark)
    if all(assessment.shortest for assessment in assessments):
        longest = max(assessments, key=lambda assessment: assessment.shortest or 0)
        label = Text("Greatest of the shortest lengths that pass")
        sheet.value(label, "L_min", longest.shortest or 0, "m", name="shortest_length", source=at(longest))


def _safety_factor(assessment: Assessment) -> float:
    return float(safety_factor(assessment.resistance.ultimate[assessment.row], assessment.demand.total_load or 1))


def _by_rule(assessment: Assessment) -> float:
    return math.inf if assessment.design is None else float(assessment.design.utilisation[assessment.row])


def _mean_n(assessment: Assessment, stratum: str) -> float | None:
    pile, row = assessment.pile, assessment.row
    lengths = pile.embedded[row] * [layer.name == stratum for layer in pile.layers]
    return float(lengths @ pile.n_value[row] / lengths.sum()) if lengths.any() else None


def _verdict_columns(design: Design | None) -> list[Column]:
    return [
        Column(heading=Text("Pier")),
        Column(heading=Text("Station"), unit="m", decimals=1),
        Column(heading=Text("Head level"), unit="m", decimals=2),
        Column(heading=Text("$D$"), unit="m", decimals=2),
        Column(heading=Text("$L$"), unit="m", decimals=2),
        Column(heading=Text("$R_f$"), unit="kN", decimals=0),
        Column(heading=Text("$R_p$"), unit="kN", decimals=0),
        Column(heading=resistance_label(design), unit="kN", decimals=0),
        Column(
            heading=Text("Design load") if isinstance(design, PartialFactors) else Text("Load"), unit="kN", decimals=0
        ),
        Column(heading=Text("Utilisation"), decimals=3),
        Column(heading=Text("$L_min$"), unit="m", decimals=2),
        Column(heading=Text("Verdict")),
    ]


def _verdict_row(assessment: Assessment) -> list[object]:
    demand, row, design, resistance = assessment.demand, assessment.row, assessment.design, assessment.resistance
    utilisation = math.inf if assessment.utilisation is None else assessment.utilisation[row]
    return [
        *(demand.name, demand.station, assessment.ground.head_level, demand.diameter, assessment.length),
        *(resistance.shaft[row], resistance.tip[row], design.resistance[row] if design else None),
        design.load if design and demand.load else demand.total_load,
        *(utilisation if math.isfinite(utilisation) else None, assessment.shortest, _VERDICTS[assessment.passes]),
    ]


_RELIABILITY_COLUMNS = (
    Column(heading=Text("Pier")),
    Column(heading=Text("Nearest log")),
    Column(heading=Text("Distance"), unit="m", decimals=0),
    Column(heading=Text("$R_u$"), unit="kN", decimals=0),
    Column(heading=Text("$R_u,log$"), unit="kN", decimals=0),
    Column(heading=Text("$R_m$"), unit="kN", decimals=0),
    Column(heading=Text("$V_Ni$"), decimals=3),
    Column(heading=Text("$V_R$"), decimals=3),
    Column(heading=Text("$φ$"), decimals=3),
    Column(heading=Text("$R_β$"), unit="kN", decimals=0),
    Column(heading=Text("$β$"), decimals=2),
    Column(heading=Text("$P_F$")),
    Column(heading=Text("$β_0$"), decimals=2),
    Column(heading=Text("$G$"), decimals=2),
    Column(heading=Text("Like end-bearing")),
)


def _reliability_row(assessment: Assessment) -> list[object]:
    row, scatter, inputs, index = assessment.row, assessment.scatter, assessment.basis.inputs, assessment.index()
    distance, log = assessment.ground.nearest_log or (None, None)
    before, after = assessment.factored(assessment.untested)[row], assessment.factored(scatter)[row]
    tested = assessment.tested[row] and before > 0
    stated = inputs.overconsolidated_depth is not None and inputs.support == "friction"
    return [
        *(assessment.demand.name, log, distance, assessment.resistance.ultimate[row], weakest_neighbour(assessment)),
        *(scatter.mean[row], scatter.n_cov[row], scatter.cov[row]),
        scatter.factor(assessment.basis.design_index, inputs.load_cov)[row],
        after if inputs.has_target else None,
        *((None, None) if index is None else (index, float(f"{failure_probability(index):.2g}"))),
        *((assessment.index(assessment.untested), gain(after, before)) if tested else (None, None)),
        assessment.qualifies[row] if stated else None,
    ]
