"""The part of the sheet that says how far the ground has consolidated when each stage is placed."""

from collections.abc import Iterator
from typing import Any

from shosa.checks import Column, Sheet, Text
from shosa_embankment.filling.inputs.ground import YIELD_KEYS
from shosa_embankment.filling.model.consolidation import Consolidation, without_drainage
from shosa_embankment.filling.model.geometry import placing_days
from shosa_embankment.filling.model.loading import on_placing
from shosa_embankment.filling.sheet.theory import write_theory


def write_consolidation(consolidation: Consolidation, sheet: Sheet, *, in_service: bool = False) -> None:
    """The theory, and the degree that each load has reached when each stage is placed.

    With `in_service` the fill is judged after its last wait too, so even one stage has a gain.
    """
    inputs = consolidation.inputs
    if len(inputs.lifts) == 1 and not inputs.stages[0].filling_time and not in_service:
        return
    if not any(layer.gains for layer in inputs.layers):
        if len(inputs.lifts) > 1:
            sheet.warn(Text("No layer has strength_gain_ratio or duncan_seed, so waiting gains nothing."))
        return
    sheet.heading(Text("Consolidation"))
    sheet.own_method(
        Text(
            "The paper leaves $Δp$ and $U$ open. Here both are taken at every point of the arc, for each stage's load "
            "separately. $Δp$ is the vertical stress in an elastic half-space."
        )
    )
    if any(layer.given(*YIELD_KEYS, "compression_curve") for layer in inputs.layers):
        sheet.own_method(Text("In an overconsolidated layer only the part of Σ$Δp$ $U$ above $Δp_c$ gives a gain."))
    if inputs.degrees_given:
        _given(consolidation, sheet)
    write_theory(consolidation.column, sheet)
    if inputs.drains is not None:
        sheet.note(Text("The drains act between the toes, and not under any berm."))
    if inputs.treated_zones and not inputs.degrees_given:
        sheet.own_method(Text("Soil below a treated zone gains no more than if the zone let no water through."))
    if rows := list(_rows(consolidation)):
        sheet.table(
            Text("Consolidation on the centre line when each stage is placed, with $Δp$ at mid-layer"),
            [
                Column(heading=Text("Stage")),
                Column(heading=Text("Layer")),
                Column(heading=Text("Load of stage")),
                Column(heading=Text("Age"), unit="day", decimals=0),
                Column(heading=Text("Mean $U$"), decimals=3),
                Column(heading=Text("Lowest $U$"), decimals=3),
                Column(heading=Text("$Δp$"), unit="kPa", decimals=1),
            ],
            rows,
            name="consolidation",
        )


def _given(consolidation: Consolidation, sheet: Sheet) -> None:
    sheet.note(Text("$U$ is as given. An older load has reached at least the $U$ of any later one."))
    if any(stratum.known for stratum in consolidation.column.strata):
        sheet.own_method(
            Text("A given $U$ is an average. It is spread over the depth as the isochrone with that average.")
        )
    if names := without_drainage(consolidation.inputs):
        sheet.assume(
            Text(
                "The given $U$ holds at every depth of {names}, as it does among drains. "
                "If it is an average, say which faces drain, with drained.",
                names=", ".join(names),
            )
        )


def _rows(consolidation: Consolidation) -> Iterator[tuple[Any, ...]]:
    inputs = consolidation.inputs
    spans = placing_days(inputs)
    for stage, lift in enumerate(inputs.lifts):
        state = on_placing(inputs, stage)
        for index, layer in enumerate(inputs.layers):
            if not layer.gains:
                continue
            added = consolidation.added_stresses(inputs.base_width / 2, inputs.depths[index] + layer.thickness / 2)
            mean, lowest = consolidation.summary(state, index)
            for load in range(stage + bool(lift.filling_time and not inputs.degrees_given)):
                age = spans[stage][1] - spans[load][0]
                yield stage + 1, layer.name, load + 1, age, mean[load], lowest[load], added[load]
