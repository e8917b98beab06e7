"""The part of the sheet that adds up the settlement, and follows it in time."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from shosa.checks import Column, Quantity, Sheet, Text
from shosa.checks.formula import total
from shosa_embankment.filling.equations.sinking import time_to_reach
from shosa_embankment.filling.inputs.overburden import overburden
from shosa_embankment.filling.limits import GREATEST_STRAIN
from shosa_embankment.filling.model.column import borne_stress
from shosa_embankment.filling.model.geometry import end_of_work, placing_days
from shosa_embankment.filling.model.settling import END_OF_PRIMARY, History, Settling
from shosa_embankment.filling.sheet.theory import write_theory
from shosa_embankment.settlement.equations.outcome import after_period, days_asked
from shosa_embankment.settlement.figures import isochrone_plot, profile_plot, timeline_plots
from shosa_embankment.settlement.inputs import SettlementInputs

_THICKEST_ROW, _MOST_ROWS = 2.0, 16


def write_final(settling: Settling, sheet: Sheet, history: History) -> Quantity:
    """The final settlement under the centre, by depth and in its parts."""
    sheet.heading(Text("Final settlement"))
    _equations(settling, sheet, history)
    parts = [history.immediate[-1].sum(), history.primary[-1].sum(), history.secondary[-1].sum()]
    sheet.table(
        Text("Settlement under the centre, with the stresses at the middle of each part"),
        [
            Column(heading=Text("Layer")),
            Column(heading=Text("Depth"), unit="m"),
            *(Column(heading=text, unit="kPa", decimals=1) for text in (Text("$σ′_0$"), Text("$p_c$"), Text("$Δp$"))),
            *(Column(heading=text, unit="m", decimals=3) for text in (Text("$S_i$"), Text("$S_c$"), Text("$S_s$"))),
        ],
        _rows(settling, history),
        footer=(Text("Total"), None, None, None, None, *parts),
        name="layers",
    )
    source = Text("from the table")
    terms = [
        sheet.value(Text("Immediate settlement"), "S_i", parts[0], "m", name="immediate_settlement", source=source),
        sheet.value(Text("Primary consolidation"), "S_c", parts[1], "m", name="primary_settlement", source=source),
        sheet.value(Text("Secondary compression"), "S_s", parts[2], "m", name="secondary_settlement", source=source),
    ]
    final = sheet.formula(Text("Final settlement"), "S_f", total(terms), "m", name="final_settlement")
    if not settling.inputs.make_up_fill:
        _needed_make_up(settling, sheet)
    caption = Text("Immediate and primary settlement across the section, under the lasting fill")
    sheet.figure(caption, profile_plot(settling))
    return final


def write_course(inputs: SettlementInputs, settling: Settling, sheet: Sheet, history: History) -> None:
    """The theory, the settlement on the days that matter, and the figures against time."""
    sheet.heading(Text("Settlement in time"))
    write_theory(settling.column, sheet)
    primary = history.primary.sum(axis=1)
    degree = primary / (primary[-1] or 1)
    days = sorted(
        {*(end for _, end in placing_days(inputs)), end_of_work(inputs), *days_asked(inputs), inputs.last_day}
    )
    parts = [part.sum(axis=1) for part in (history.immediate, history.primary, history.secondary)]
    sheet.table(
        Text("Settlement under the centre on each day, with the greatest excess pore pressure"),
        [
            Column(heading=Text("Day"), decimals=0),
            *(Column(heading=text, unit="m", decimals=3) for text in (Text("$S_i$"), Text("$S_c$"), Text("$S_s$"))),
            Column(heading=Text("Total"), unit="m", decimals=3),
            Column(heading=Text("$U$"), decimals=3),
            Column(heading=Text("$u$"), unit="kPa", decimals=1),
        ],
        [
            (day, *(part[row] for part in parts), history.total[row], degree[row], max(0, history.excess[row].max()))
            for day, row in zip(days, map(history.row, days), strict=True)
        ],
        name="course",
    )
    source = Text("from the table")
    if inputs.time is not None:
        row = history.row(inputs.time)
        label = Text("Settlement on day {day:g}", day=inputs.time)
        sheet.value(label, "S_t", history.total[row], "m", name="settlement", source=source)
        label = Text("Degree of consolidation on day {day:g}", day=inputs.time)
        sheet.value(label, "U", degree[row], name="degree_of_consolidation", source=source)
    if degree[-2] >= END_OF_PRIMARY:
        day = time_to_reach(history.days[:-1], degree[:-1, None], np.array([END_OF_PRIMARY]))[0]
        label, source = Text("Day on which $U$ reaches 90 %"), Text("from the curve")
        sheet.value(label, "t_90", day, "day", name="time_to_90_percent", source=source, digits=3)
    plots = timeline_plots(settling, history, inputs.residual_period)
    sheet.figure(Text("Filling and settlement against time"), *plots)
    sheet.figure(Text("Isochrones on the centre line"), isochrone_plot(settling, history, days_asked(inputs)))


def write_residual(inputs: SettlementInputs, sheet: Sheet, history: History) -> list[Quantity]:
    """The settlement between two days, and the consolidation after them where that is more."""
    if (period := inputs.residual_period) is None:
        return []
    first, last = (
        sheet.value(
            Text("Settlement on day {day:g}", day=day),
            symbol,
            history.total[history.row(day)],
            "m",
            source=Text("from the table"),
        )
        for day, symbol in zip(period, ("S_1", "S_2"), strict=True)
    )
    residual = sheet.formula(
        Text("Residual settlement"), "S_r", last - first, "m", name="residual_settlement", digits=3
    )
    if (later := after_period(inputs, history)) <= residual.value:
        return [residual]
    sheet.own_method(
        Text(
            "More consolidation comes after the period than within it, so it must meet the same limit. "
            "Otherwise the slowest ground would pass. It counts up to the design_life, if that is given."
        )
    )
    label, source = Text("Consolidation after the period"), Text("from the table")
    return [residual, sheet.value(label, "S_l", later, "m", name="later_settlement", source=source, digits=3)]


def _needed_make_up(settling: Settling, sheet: Sheet) -> None:
    if (needed := settling.needed_make_up) >= GREATEST_STRAIN * settling.inputs.depths[-1]:
        sheet.note(Text("No amount of extra fill within this theory would hold the crest at its height."))
        return
    label, source = Text("Extra fill needed to end at the design level"), Text("with its own weight, by iteration")
    sheet.value(label, "ΔH", needed, "m", name="make_up_height", source=source)


def _equations(settling: Settling, sheet: Sheet, history: History) -> None:
    inputs = settling.inputs
    sheet.note(
        Text(
            "$Δp$ is the vertical stress in an elastic half-space. The strain is $m_v$ $Δp$, or $Δe$/(1 + $e_0$), "
            "where $Δe$ follows the curve, or $C_r$ up to $p_c$ and $C_c$ beyond it. It is summed over {count} thin "
            "cells. The compression of a layer that drains at once counts as immediate.",
            count=settling.column.depth.size,
        )
    )
    if any(layer.elastic_modulus for layer in inputs.layers):
        sheet.own_method(
            Text(
                "The immediate strain is (1 + $ν$)[(1 − $ν$)$Δσ_z$ − $ν$ $Δσ_x$]/$E$, with $ν$ = 0.5 in an undrained "
                "layer and 0.3 in any other."
            )
        )
    if any(layer.secondary_compression_index for layer in inputs.layers):
        sheet.own_method(
            Text(
                "The secondary strain is $C_α$/(1 + $e_0$) log($t$/$t_p$), up to day {day:.0f}. $t_p$ is when each "
                "depth has 90 % of its primary strain. Both count from the middle of the filling.",
                day=float(history.days[-2]),
            )
        )
    if inputs.preload:
        sheet.own_method(
            Text(
                "Each depth keeps the greatest strain that it has reached, so swelling after the preload offsets no "
                "settlement. The preload earns no credit against secondary compression."
            )
        )


def _rows(settling: Settling, history: History) -> Iterator[tuple[Any, ...]]:
    inputs, column = settling.inputs, settling.column
    summed = [np.cumsum([0, *part[-1]]) for part in (history.immediate, history.primary, history.secondary)]
    thickest = max(_THICKEST_ROW, inputs.depths[-1] / _MOST_ROWS)
    for layer, span in zip(inputs.layers, pairwise(inputs.depths), strict=True):
        count = math.ceil(layer.thickness / thickest - 1e-9) if layer.compresses else 1
        for top, base in pairwise(np.linspace(*span, count + 1)):
            initial = overburden(inputs.layers, inputs.water_depth, middle := (top + base) / 2)
            yield (
                layer.name,
                f"{top:.2f}–{base:.2f}",
                initial,
                borne_stress(layer, initial) if layer.compression_index else None,
                np.interp(middle, column.depth, history.load[-1]),
                *(np.diff(np.interp([top, base], column.edges, part))[0] for part in summed),
            )
