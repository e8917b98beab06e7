"""The part of the sheet that says how far the ground has consolidated when each stage is placed."""

from collections.abc import Iterator
from typing import Any

from shosa.checks import Column, Sheet, Text
from shosa_embankment.filling.equations.consolidation import influence_diameter, spacing_function
from shosa_embankment.filling.inputs.fill import FillingInputs
from shosa_embankment.filling.inputs.ground import Drains
from shosa_embankment.filling.model.consolidation import Stratum, profile, radial_progress, strata, without_drainage
from shosa_embankment.filling.model.loading import added_stresses, base_width, on_placing, start_days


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
            "The paper leaves $Δp$ and $U$ open. Here both are taken at every point of the arc, for each stage's load "
            "separately. $Δp$ is the vertical stress in an elastic half-space."
        )
    )
    if any(layer.preoverburden for layer in inputs.layers):
        sheet.own_method(Text("In an overconsolidated layer only the part of Σ$Δp$ $U$ above $Δp_c$ gives a gain."))
    if inputs.degrees_given:
        _given(inputs, sheet)
    _strata(inputs, sheet)
    if inputs.drains is not None:
        _drains(sheet, inputs.drains)
    theory = [] if inputs.degrees_given else [Column(heading=Text("$T_v$"))]
    theory += (
        [] if inputs.drains is None else [Column(heading=Text("$T_h$")), Column(heading=Text("$U_h$"), decimals=3)]
    )
    sheet.table(
        Text("Consolidation on the centre line when each stage is placed, with $Δp$ at mid-layer"),
        [
            Column(heading=Text("Stage")),
            Column(heading=Text("Layer")),
            Column(heading=Text("Load of stage")),
            Column(heading=Text("Age"), unit="day", decimals=0),
            *theory,
            Column(heading=Text("Mean $U$"), decimals=3),
            Column(heading=Text("Lowest $U$"), decimals=3),
            Column(heading=Text("$Δp$"), unit="kPa", decimals=1),
        ],
        _rows(inputs),
        name="consolidation",
    )


def _given(inputs: FillingInputs, sheet: Sheet) -> None:
    sheet.note(Text("$U$ is as given. An older load has reached at least the $U$ of any later one."))
    if strata(inputs):
        sheet.own_method(
            Text("A given $U$ is an average. It is spread over the depth as the isochrone with that average.")
        )
    if names := without_drainage(inputs):
        sheet.assume(
            Text(
                "The given $U$ holds at every depth of {names}, as it does among drains. "
                "If it is an average, say which faces drain, with drained.",
                names=", ".join(names),
            )
        )


def _strata(inputs: FillingInputs, sheet: Sheet) -> None:
    if not (found := strata(inputs)):
        return
    sheet.own_method(
        Text(
            "Undrained layers in contact drain as one stratum. Each counts with the thickness $h$ √($c_ref$/$c_v$), "
            "where $c_ref$ is their least $c_v$, and so $H_d$ becomes $H_e$. $U_v$ follows Terzaghi's isochrones at "
            "$T_v$ = $c_ref$ $t$/$H_e$², where $t$ is the load's age. $z$ is the distance from the face that drains."
        )
    )
    sheet.assume(Text("The coefficients of consolidation are constant, and only drains carry water sideways."))
    sheet.table(
        Text("Drainage of each stratum"),
        [
            Column(heading=Text("Layers")),
            Column(heading=Text("$H_d$"), unit="m", decimals=2),
            Column(heading=Text("$H_e$"), unit="m", decimals=2),
            Column(heading=Text("$z$/$H_e$ at its top"), decimals=2),
            Column(heading=Text("$z$/$H_e$ at its base"), decimals=2),
        ],
        [
            (_names(inputs, item), item.path, item.equivalent_path, item.positions[0], item.positions[-1])
            for item in found
        ],
        name="strata",
    )
    for stratum in found:
        paths = [inputs.layers[index].drainage_path for index in stratum.layers]
        if any(path and path < 0.99 * stratum.path for path in paths):
            sheet.warn(
                Text(
                    "The drainage path of {names} is taken as {path:.2f} m, that of the whole stratum, since no "
                    "undrained layer drains freely. Model any sand seam as a layer of its own.",
                    names=_names(inputs, stratum),
                    path=stratum.path,
                )
            )
        if inputs.drained is None and stratum.positions[-1] < 1.98:
            sheet.assume(Text("The upper face of {names} is the one that drains.", names=_names(inputs, stratum)))


def _names(inputs: FillingInputs, stratum: Stratum) -> str:
    return ", ".join(inputs.layers[index].name for index in stratum.layers)


def _drains(sheet: Sheet, drains: Drains) -> None:
    served = sheet.formula(
        Text("Diameter that one drain serves"),
        "d_e",
        influence_diameter(sheet.input("drains.spacing"), drains.pattern),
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


def _rows(inputs: FillingInputs) -> Iterator[tuple[Any, ...]]:
    starts, stratum_of = start_days(inputs), {index: item for item in strata(inputs) for index in item.layers}
    for stage in range(1, len(inputs.stages)):
        state = on_placing(inputs, stage)
        for index, layer in enumerate(inputs.layers):
            if not layer.gains:
                continue
            added = added_stresses(inputs, base_width(inputs) / 2, inputs.depths[index] + layer.thickness / 2)
            reached = profile(inputs, index, state.progress[:, index])
            for load in range(stage):
                age = starts[stage] - starts[load]
                theory: list[Any] = [] if inputs.degrees_given else [stratum_of[index].time_factor(age)]
                if inputs.drains is not None:
                    theory += radial_progress(inputs, index, age) or (None, None)
                yield (
                    stage + 1,
                    layer.name,
                    load + 1,
                    age,
                    *theory,
                    reached[load].mean(),
                    reached[load].min(),
                    added[load],
                )
