"""Shaft and tip coefficients from measured axial forces (equations 2.6 and 2.8)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from shosa.checks import Column, Quantity, Sheet, Text
from shosa.checks.figures import Axis, Line, Plot, Points
from shosa.checks.formula import PI
from shosa_pile.ground.inputs import SoilLayer
from shosa_pile.ground.soils import CARRYING, SHAFT_COEFFICIENT
from shosa_pile.load_test.inputs import LoadTestInputs
from shosa_pile.sources import COEFFICIENT_NAMES, equation

# A length between two gauges counts for a soil that fills this share of it.
_ONE_SOIL = 0.9
_FULLY_LOADED = 0.9


@dataclass(frozen=True)
class Segment:
    """The shaft between two gauges. `coefficient` is None in mixed or unclassified ground."""

    top: float
    bottom: float
    shed: float
    blow_metres: float
    coefficient: int | None


def segments(forces: Sequence[tuple[float, float]], layers: Sequence[SoilLayer]) -> Iterator[Segment]:
    for (top, upper), (bottom, lower) in pairwise(forces):
        lengths, blow_metres, depth = [0.0, 0.0], 0.0, 0.0
        for layer in layers:
            inside = max(min(bottom, depth + layer.thickness) - max(top, depth), 0)
            depth += layer.thickness
            if layer.soil_class in CARRYING and layer.n_value:
                lengths[SHAFT_COEFFICIENT[layer.soil_class]] += inside
                blow_metres += inside * layer.n_value.mean
        uniform = max(lengths) >= _ONE_SOIL * (bottom - top) and blow_metres > 0
        yield Segment(top, bottom, upper - lower, blow_metres, lengths.index(max(lengths)) if uniform else None)


def write_coefficients(inputs: LoadTestInputs, sheet: Sheet, ultimate: float) -> None:
    forces, layers = inputs.axial_forces or (), inputs.layers or ()
    sheet.heading(Text("Coefficients from the axial forces"))
    parts, diameter = list(segments(forces, layers)), sheet.input("diameter")
    columns = [
        Column(heading=Text("From depth"), unit="m", decimals=2),
        Column(heading=Text("To depth"), unit="m", decimals=2),
        Column(heading=Text("Counted as")),
        Column(heading=Text("Mean $N$"), decimals=1),
        Column(heading=Text("Force shed"), unit="kN", decimals=0),
        Column(heading=Text("$f$"), unit="kPa", decimals=1),
        Column(heading=Text("$f$/$N$"), unit="kPa", decimals=2),
    ]
    sheet.table(
        Text("Shaft friction between gauges"), columns, (_row(part, diameter.value) for part in parts), name="segments"
    )
    if any(part.shed < 0 for part in parts):
        sheet.warn(Text("The axial force rises with depth between two gauges. Check them."))
    if any(part.coefficient is None for part in parts):
        sheet.note(Text("A length in mixed or unclassified ground, or with N = 0, gives no coefficient."))
    for index, (symbol, name) in enumerate((("α_f,s", "sand_coefficient"), ("α_f,c", "clay_coefficient"))):
        own = [part for part in parts if part.coefficient == index]
        if (shed := sum(part.shed for part in own)) > 0:
            soil, source = COEFFICIENT_NAMES[index], Text("sum over the table")
            force = sheet.value(Text("{part}: force shed", part=soil), "ΔP", shed, "kN", source=source)
            label, total = Text("{part}: Σ $N$ $l$", part=soil), sum(part.blow_metres for part in own)
            blows = sheet.value(label, "Nl", total, "m", source=source)
            label, expression = Text("{part}: coefficient", part=soil), force / (PI * diameter * blows)
            sheet.formula(label, symbol, expression, "kPa", name=name, source=equation("2.6"))
    _write_tip(inputs, sheet)
    if max(force for _, force in forces) < _FULLY_LOADED * ultimate:
        sheet.warn(
            Text("The axial forces are well below the ultimate resistance, so the coefficients are lower bounds.")
        )
    depths, values = zip(*forces, strict=True)
    plot = Plot(
        x=Axis(label=Text("Axial force (kN)"), limits=(0, 1.05 * max(*values, 1))),
        y=Axis(label=Text("Depth below the pile head (m)"), inverted=True),
        marks=(Line(x=values, y=depths), Points(x=values, y=depths)),
    )
    sheet.figure(Text("Axial force against depth"), plot)


def _row(part: Segment, diameter: float) -> tuple[object, ...]:
    length = part.bottom - part.top
    friction, n_value = part.shed / (math.pi * diameter * length), part.blow_metres / length
    if part.coefficient is None:
        return part.top, part.bottom, None, None, part.shed, friction, None
    return part.top, part.bottom, COEFFICIENT_NAMES[part.coefficient], n_value, part.shed, friction, friction / n_value


def _write_tip(inputs: LoadTestInputs, sheet: Sheet) -> None:
    (depth, force), layers = (inputs.axial_forces or ())[-1], inputs.layers or ()
    if depth < inputs.pile_length - inputs.diameter:
        sheet.note(Text("The lowest gauge is more than one diameter above the tip, so it gives no tip coefficient."))
        return
    load = Quantity("P_p", force)
    if depth < inputs.pile_length - 1e-6:
        upper_depth, upper = (inputs.axial_forces or ())[-2]
        shed = max(upper - force, 0) * (inputs.pile_length - depth) / (depth - upper_depth)
        source = Text("the lowest two gauges, extended to the tip")
        load = sheet.value(Text("Force at the tip"), "P_p", max(force - shed, 0), "kN", source=source)
    area = PI * sheet.input("diameter") ** 2 / 4
    pressure = sheet.formula(Text("Unit tip resistance"), "q_d", load / area, "kPa", name="unit_tip_resistance")
    reached = 0.0
    for layer in layers:
        reached += layer.thickness
        if reached >= inputs.pile_length - 1e-6:
            if layer.soil_class in CARRYING and layer.n_value and layer.n_value.mean > 0:
                label = Text("{part}: coefficient", part=COEFFICIENT_NAMES[2])
                expression = pressure / Quantity("N_p", layer.n_value.mean)
                sheet.formula(label, "α_p", expression, "kPa", name="tip_coefficient", source=equation("2.8"))
            return
