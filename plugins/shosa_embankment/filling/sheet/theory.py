"""The part of the sheet that states the theory of consolidation, which all the checks of a fill share."""

from shosa.checks import Column, Sheet, Text
from shosa_embankment.filling.inputs.fill import FillingInputs
from shosa_embankment.filling.model import column
from shosa_embankment.filling.sheet.drains import write_drains


def write_theory(ground: column.Column, sheet: Sheet) -> None:
    """How the water leaves: through the faces of each stratum, and through any drains."""
    inputs = ground.inputs
    if known := [stratum for stratum in ground.strata if stratum.known]:
        _strata(inputs, sheet, known)
    if inputs.drains is None:
        return
    write_drains(sheet, inputs.drains)
    sheet.note(
        Text(
            "Down to their tips the drains take water from each depth at the rate of $U_h$ = 1 − exp(−8$T_h$/$μ$), "
            "with $T_h$ = $c_h$ $t$/$d_e$². Water from below them flows up to that zone."
        )
    )
    if inputs.drains.discharge_capacity is None:
        sheet.assume(Text("The drains discharge freely. Give discharge_capacity for their well resistance."))
        return
    sheet.note(
        Text(
            "Well resistance adds π$z$(2$L$ − $z$)$k_h$/$q_w$ to $μ$ at the depth $z$, with $L$ = {length:.2f} m and "
            "$k_h$ = $c_h$ $m_v$ $γ_w$, or its mean along the drain if that is more.",
            length=ground.discharge_length,
        )
    )


def _strata(inputs: FillingInputs, sheet: Sheet, strata: list[column.Stratum]) -> None:
    sheet.own_method(
        Text(
            "Undrained layers in contact consolidate together: pore pressure and flow are continuous between them. "
            "The permeability is $c_v$ $m_v$ $γ_w$, and the equation is solved by finite volumes."
        )
    )
    sheet.assume(Text("The coefficients of consolidation are constant, and only drains carry water sideways."))
    if not inputs.settles and any(len(stratum.layers) > 1 for stratum in strata):
        sheet.assume(
            Text(
                "No compressibility is given, so $m_v$ √$c_v$ is taken as the same in all layers. By theory, each "
                "depth gains no more than it would if $m_v$ went as 1/$γ′$."
            )
        )
    faces = {(True, True): Text("both"), (True, False): Text("top"), (False, True): Text("bottom")}
    sheet.table(
        Text("Drainage of each stratum"),
        [
            Column(heading=Text("Layers")),
            Column(heading=Text("Thickness"), unit="m", decimals=2),
            Column(heading=Text("Faces that drain")),
            Column(heading=Text("$H_d$"), unit="m", decimals=2),
        ],
        [(_names(inputs, at), at.thickness, faces[at.top_drains, at.base_drains], at.path) for at in strata],
        name="strata",
    )
    for stratum in strata:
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
        if inputs.drained is None and not stratum.base_drains:
            sheet.assume(Text("The upper face of {names} is the one that drains.", names=_names(inputs, stratum)))


def _names(inputs: FillingInputs, stratum: column.Stratum) -> str:
    return ", ".join(inputs.layers[index].name for index in stratum.layers)
