"""The part of the sheet that says how far the ground has consolidated when each stage is placed."""

from collections.abc import Iterator
from typing import Any

from shosa.checks import Column, Sheet, Text
from shosa_embankment.filling.equations.consolidation import INFLUENCE_RATIO, spacing_function
from shosa_embankment.filling.inputs.fill import FillingInputs
from shosa_embankment.filling.model.loading import added_stresses, base_width, on_placing, progress, start_days


def write_consolidation(inputs: FillingInputs, sheet: Sheet) -> None:
    """The theory, and the degree that each load has reached when each stage is placed."""
    if len(inputs.stages) == 1:
        return
    if not any(layer.gains for layer in inputs.layers):
        sheet.warn(Text("No layer has strength_gain_ratio or duncan_seed, so waiting gains nothing."))
        return
    sheet.heading(Text("Consolidation"))
    sheet.own_method(
        Text(
            "The paper leaves $Δp$ and $U$ open. Here $Δp$ is the vertical stress under each stage in an elastic "
            "half-space, at every point of the arc. $U$ is the average over a layer, for each stage's load separately."
        )
    )
    if any(layer.preoverburden for layer in inputs.layers):
        sheet.own_method(Text("In an overconsolidated layer only the part of Σ$Δp$ $U$ above $Δp_c$ gives a gain."))
    theory: list[Column] = []
    if inputs.degrees_given:
        sheet.note(Text("$U$ is as given. An older load has reached at least the $U$ of any later one."))
    else:
        theory = _theory(inputs, sheet)
    sheet.table(
        Text("Consolidation when each stage is placed, with $Δp$ at mid-layer on the centre line"),
        [
            Column(heading=Text("Stage")),
            Column(heading=Text("Layer")),
            Column(heading=Text("Load of stage")),
            Column(heading=Text("Age"), unit="day", decimals=0),
            *theory,
            Column(heading=Text("$U$"), decimals=3),
            Column(heading=Text("$Δp$"), unit="kPa", decimals=1),
        ],
        _rows(inputs),
        name="consolidation",
    )


def _theory(inputs: FillingInputs, sheet: Sheet) -> list[Column]:
    """Returns the columns that the theory adds to the table."""
    sheet.note(Text("$U_v$ follows from Terzaghi's series at $T_v$ = $c_v$ $t$/$H_d$², where $t$ is the load's age."))
    sheet.assume(
        Text(
            "Each layer consolidates by itself, with constant coefficients. Its average $U$ overstates the gain "
            "far from a draining face, and understates it near one."
        )
    )
    _warn_of_short_paths(inputs, sheet)
    columns = [Column(heading=Text("$T_v$")), Column(heading=Text("$U_v$"), decimals=3)]
    if inputs.drains is None:
        return columns
    served = sheet.formula(
        Text("Diameter that one drain serves"),
        "d_e",
        round(INFLUENCE_RATIO[inputs.drains.pattern], 5) * sheet.input("drains.spacing"),
        "m",
        name="drain_influence_diameter",
    )
    ratio = sheet.formula(Text("Spacing ratio"), "n", served / sheet.input("drains.diameter"))
    sheet.formula(Text("Barron's function of the spacing"), "F_n", spacing_function(ratio))
    sheet.note(
        Text(
            "Barron's $U_h$ = 1 − exp(−8$T_h$/$F_n$), with $T_h$ = $c_h$ $t$/$d_e$². Between the toes "
            "$U$ = 1 − (1 − $U_v$)(1 − $U_h$). Beyond them, and below the drains, $U$ = $U_v$."
        )
    )
    sheet.assume(Text("The drains are ideal. Smear and well resistance must be allowed for in $c_h$ or $d_w$."))
    return [*columns, Column(heading=Text("$T_h$")), Column(heading=Text("$U_h$"), decimals=3)]


def _warn_of_short_paths(inputs: FillingInputs, sheet: Sheet) -> None:
    # The ground surface and the base may drain; another undrained layer does not.
    sealing = [False, *(layer.undrained_strength is not None for layer in inputs.layers), False]
    for index, layer in enumerate(inputs.layers):
        above, below = sealing[index], sealing[index + 2]
        if layer.drainage_path is None or not (above or below):
            continue
        if layer.drainage_path < layer.thickness or (above and below and layer.drainage_path == layer.thickness):
            sheet.warn(
                Text(
                    "The drainage path of {name}, {path} m, takes a neighbouring undrained layer to drain freely. "
                    "Unless it does, give the path of the whole stratum.",
                    name=layer.name,
                    path=layer.drainage_path,
                )
            )


def _rows(inputs: FillingInputs) -> Iterator[tuple[Any, ...]]:
    starts, shown = start_days(inputs), 0 if inputs.degrees_given else 2 if inputs.drains is None else 4
    for stage in range(1, len(inputs.stages)):
        state = on_placing(inputs, stage)
        for index, layer in enumerate(inputs.layers):
            added = added_stresses(inputs, base_width(inputs) / 2, inputs.depths[index] + layer.thickness / 2)
            for load in range(stage if layer.gains else 0):
                age = starts[stage] - starts[load]
                theory = progress(inputs, index, age)[:shown]
                yield stage + 1, layer.name, load + 1, age, *theory, state.under[load, index], added[load]
