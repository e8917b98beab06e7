"""Bearing under the treated block, and under the toe of each wall."""

from shosa.checks import Column, Quantity, Sheet, Text
from shosa_cement_ground.columns.equations.bearing import Bearing, Strip, bearing
from shosa_cement_ground.columns.equations.block import Block
from shosa_cement_ground.columns.equations.ground import Stratum
from shosa_cement_ground.columns.inputs import ColumnsInputs
from shosa_cement_ground.columns.sheet.block import Base


def write_bearing(inputs: ColumnsInputs, sheet: Sheet, block: Block, base: Base, toe: Strip) -> None:
    """Both strips, on every layer below the tips."""
    sheet.heading(Text("Bearing under the block"))
    sheet.recalled(
        Text("The bearing capacity and inclination factors of EN 1997-1 annex D, and Skempton's $N_c$ for a wall."),
        confirmed=bool(inputs.recalled_values_confirmed),
    )
    sheet.own_method(
        Text(
            "The block bears on the width 2$x_N$ with an inclined load, and a wall's toe on the wall's thickness. "
            "Each net pressure spreads at 1 in 2 to the lower layers. Clay allows $N_c$ $i$ $s_soil$/$F$ + $σ_v$, and "
            "sand $N_q$ $i$ $σ_v$ plus the term of its submerged weight. Stresses are effective."
        )
    )
    load = base.normal + Quantity("Q_s", block.crest_load) if block.crest_load else base.normal
    pressure = sheet.formula(Text("Pressure on the effective width"), "q_N", load / (2 * base.lever), "kPa")
    strips = {"block": Strip(2 * base.lever.value, pressure.value, base.thrust.value), "toe": toe}
    below = [stratum for stratum in block.strata if not stratum.treated]
    found = {key: [bearing(strip, below[0], part, block.factor) for part in below] for key, strip in strips.items()}
    names = {"block": Text("Whole block"), "toe": Text("Toe of a wall")}
    columns = [
        Column(heading=Text("Loaded strip")),
        Column(heading=Text("Layer")),
        Column(heading=Text("Depth"), unit="m", decimals=2),
        Column(heading=Text("Loaded width"), unit="m", decimals=2),
        Column(heading=Text("$σ_v$"), unit="kPa", decimals=1),
        Column(heading=Text("$N_c$, $N_q$"), decimals=2),
        Column(heading=Text("$i$"), decimals=3),
        Column(heading=Text("Bearing pressure"), unit="kPa", decimals=1),
        Column(heading=Text("Allowable pressure"), unit="kPa", decimals=1),
    ]
    rows = ([names[key], *row] for key, layers in found.items() for row in layers)
    sheet.table(Text("Bearing on each layer below the tips"), columns, rows, name="bearing")
    _judge(sheet, Text("Bearing under the block"), "block", found["block"])
    _judge(sheet, Text("Bearing under the toe of a wall"), "toe", found["toe"])
    _write_grip(sheet, base.thrust, below, found["block"], block.factor)


def _write_grip(sheet: Sheet, thrust: Quantity, below: list[Stratum], spread: list[Bearing], factor: float) -> None:
    """The inclination factor of clay holds only while the loaded width can carry the thrust."""
    grips = [
        Quantity("B_e", loaded.width) * Quantity("s_soil", strength) / Quantity("F", factor)
        for stratum, loaded in zip(below, spread, strict=True)
        if (strength := stratum.layer.undrained_strength) is not None
    ]
    if grips:
        title = Text("Shear of clay on the loaded width")
        sheet.require_at_most(title, thrust, sheet.formula(title, "T_all", min(grips, key=float), "kN/m"))


def _judge(sheet: Sheet, title: Text, key: str, layers: list[Bearing]) -> None:
    worst = max(layers, key=lambda layer: layer.utilisation)
    source = Text("on layer {number}", number=worst.number)
    pressure = sheet.value(title, f"q_d,{key}", worst.pressure, "kPa", name=f"{key}_bearing_pressure", source=source)
    allowable = sheet.value(
        Text("Allowable pressure"), "q_all", worst.allowable, "kPa", name=f"{key}_allowable_pressure", source=source
    )
    sheet.require_at_most(title, pressure, allowable)
