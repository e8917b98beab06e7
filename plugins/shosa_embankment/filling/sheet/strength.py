"""The part of the sheet that says how strong the ground is in each direction."""

import numpy as np

from shosa.checks import Column, Sheet, Text
from shosa_embankment.filling.equations.corrections import CORRECTIONS, CorrectionName
from shosa_embankment.filling.equations.gain import active_plane, triaxial_ratios
from shosa_embankment.filling.figures import direction_plots
from shosa_embankment.filling.inputs.fill import FillingInputs
from shosa_embankment.filling.inputs.gain import DuncanSeed
from shosa_embankment.filling.model.treatment import Treatment, directional_ratios
from shosa_embankment.sources import duncan_seed

CORRECTION_NAMES: dict[CorrectionName, Text] = {
    "none": Text("No correction"),
    "hanzawa": Text("Hanzawa"),
    "tsuchida": Text("Tsuchida"),
    "asaoka": Text("Asaoka"),
}
_TABULATED = np.array([75, 60, 45, 30, 15, 0, -15, -30, -45, -60])


def write_strength_model(inputs: FillingInputs, sheet: Sheet, treatment: Treatment) -> None:
    """The equation of the strength, with each layer's f(α) and s(α)."""
    sheet.heading(Text("Strength along the arc"))
    sheet.note(
        Text(
            "On a plane inclined at $α$, positive on the driving side, the strength is "
            "$c_u$ = $μ_0$ $c_0$ $f$($α$) + $μ_g$ $s$($α$) Σ$Δp$ $U$. Here $f$ is the initial anisotropy, $s$ the gain "
            "ratio $c_u$/$p$, and $Δp$ the vertical stress that each stage adds. $μ_0$ and $μ_g$ are the corrections."
        )
    )
    if any(strength.anisotropy for strength in treatment.values()):
        sheet.note(
            Text(
                "$f$($α$) is $q_u$($β$)/$q_u$(0), where $β$ is the acute angle between $α$ and the plane angle (45° "
                "unless given). A table is interpolated linearly; a ratio $r$ gives $f$ = $r$ + (1 − $r$) cos² $β$."
            )
        )
    for index, strength in treatment.items():
        if isinstance(strength.gain, DuncanSeed):
            _gain_limits(sheet, inputs.layers[index].name, strength.gain)
    if any(layer.duncan_seed for layer in inputs.layers):
        _duncan_seed_form(inputs, sheet)
    named = {inputs.layers[index].name: strength for index, strength in treatment.items()}
    initial, gains = directional_ratios(named)
    if not initial and not any(isinstance(item.gain, DuncanSeed) for item in named.values()):
        sheet.note(Text("No layer is anisotropic: $f$ = 1, and $s$ is the same on every plane."))
        return
    headings = [f"{angle}°".replace("-", "−") for angle in _TABULATED]
    sheet.table(
        Text("Initial anisotropy $f$ and gain ratio $s$ at each inclination $α$"),
        [Column(heading=Text("Layer")), Column(heading=""), *(Column(heading=text, decimals=3) for text in headings)],
        [
            (name, symbol, *ratio(_TABULATED))
            for symbol, ratios in ((Text("$f$"), initial), (Text("$s$"), gains))
            for name, ratio in ratios.items()
        ],
        name="directions",
    )
    plots = direction_plots(named)
    sheet.figure(Text("Strength against the direction of the slip plane"), *plots, columns=len(plots))


def write_corrections(sheet: Sheet, names: list[CorrectionName]) -> None:
    """The columns of the paper's table 1 for these authors."""
    corrections = [CORRECTIONS[name] for name in names]
    effects = (
        Text("Strain rate"),
        Text("Anisotropy"),
        Text("Stress release and disturbance"),
        Text("Plane strain"),
        Text("Overconsolidated surface"),
        Text("Strength gain"),
    )
    sheet.table(
        Text("Correction factors of the paper's table 1"),
        [Column(heading=Text("Effect")), *(Column(heading=CORRECTION_NAMES[name], decimals=3) for name in names)],
        [
            (effect, *(None if item[place] == 1 else item[place] for item in corrections))
            for place, effect in enumerate(effects)
        ],
        footer=(
            Text("Product"),
            *(item.product(anisotropy_modelled=False, gain_modelled=False) for item in corrections),
        ),
    )
    sheet.own_method(
        Text(
            "Corrections apply to the undrained layers only, never to the fill. So that nothing counts twice, "
            "$μ_0$ drops the factor for anisotropy where a layer's $f$ is modelled, and that for gain where its gain "
            "is. $μ_g$ never has the factor for gain, and drops that for anisotropy where $s$ depends on direction."
        )
    )
    if "hanzawa" in names:
        sheet.note(
            Text(
                "Hanzawa's factor is meant for strengths from direct shear after $K_0$ consolidation, which include "
                "anisotropy. Here it is applied to the strengths as given."
            )
        )


def write_layer_factors(inputs: FillingInputs, sheet: Sheet, treatment: Treatment) -> None:
    """μ_0 and μ_g of each undrained layer."""
    if (cap := min(item.cap for item in treatment.values())) < 1:
        sheet.own_method(
            Text(
                "Dropping the factor for anisotropy must not make weaker soil safer. So on no plane is $f$ or $s$ "
                "taken as more than {factor} times the greater of itself and its value in compression. "
                "The tables and figures show them so limited.",
                factor=cap,
            )
        )
    gains = any(item.gain is not None for item in treatment.values())
    if gains and CORRECTIONS[inputs.correction].gain > 1:
        sheet.note(
            Text(
                "A layer whose gain is modelled loses Asaoka's factor for gain from the first stage on, as in the "
                "paper. Until it has consolidated, it is weaker than it would be with that factor in its place."
            )
        )
    if all(item.initial_factor == item.gain_factor == 1 for item in treatment.values()):
        sheet.note(Text("No correction is applied: $μ_0$ = $μ_g$ = 1."))
        return
    sheet.table(
        Text("Corrections applied to each layer"),
        [
            Column(heading=Text("Layer")),
            Column(heading=Text("$μ_0$"), decimals=3),
            Column(heading=Text("$μ_g$"), decimals=3),
        ],
        [
            (inputs.layers[index].name, item.initial_factor, None if item.gain is None else item.gain_factor)
            for index, item in treatment.items()
        ],
        name="corrections",
    )


def _duncan_seed_form(inputs: FillingInputs, sheet: Sheet) -> None:
    sheet.cite(duncan_seed())
    sheet.note(
        Text(
            "On other planes $s$ is the root of $s$ = ($c_e$/$p$) cos $φ$ + ½(1 + $K_0$) sin $φ$ − "
            "(2$A_f$ − 1) sin $φ$ √[$s$² − $s$(1 − $K_0$) cos 2(45° + $φ$/2 − $α$) + ¼(1 − $K_0$)²]."
        )
    )
    sheet.recalled(
        Text(
            "Duncan & Seed's formula is cited but not given by Moro & Shogaki. The form used here was recalled, then "
            "re-derived. It meets the known active and passive limits, but has not been compared with the original."
        ),
        confirmed=bool(inputs.recalled_values_confirmed),
    )


def _gain_limits(sheet: Sheet, name: str, soil: DuncanSeed) -> None:
    phi, k0, a_f = (soil.quantity(key) for key in ("friction_angle", "k0", "pore_pressure_coefficient"))
    # The closed forms need compression to widen the initial stress difference, and extension to reverse it.
    if soil.ratio(active_plane(phi.value)) < (1 - k0.value) / 2 or k0.value > 1:
        return
    cohesion = soil.quantity("cohesion_ratio") if soil.cohesion_ratio else None
    compression, extension = triaxial_ratios(phi, k0, a_f, cohesion)
    sheet.formula(Text("Gain ratio of {name} in compression", name=name), "s_a", compression, digits=3)
    sheet.formula(Text("Gain ratio of {name} in extension", name=name), "s_p", extension, digits=3)
