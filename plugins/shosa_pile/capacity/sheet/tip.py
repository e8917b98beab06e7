"""What lowers a tip below the rule's own unit resistance."""

import math

from shosa.checks import Quantity, Sheet, Text
from shosa_pile.capacity.equations.assessment import Assessment
from shosa_pile.capacity.equations.tips import punching_limit

# A tip is said to be lowered once it loses this share.
_NOTICEABLE = 1e-6


def write_unit_tip(sheet: Sheet, assessment: Assessment) -> Quantity:
    """Returns q_d, after the steps for punching, reduced ground and the boundaries where those lower it."""
    found, row, inputs = assessment.resistance, assessment.row, assessment.basis.inputs
    local, punched, assured = found.local_tip[row], found.punched_tip[row], found.unit_tip[row]
    if assured < local * (1 - _NOTICEABLE):
        sheet.value(
            Text("Unit tip resistance by the rule"), "q_0", local, "kPa", source=assessment.basis.source.factors.id
        )
    if punched < local * (1 - _NOTICEABLE):
        _write_punching(sheet, assessment)
    reduced = found.reduced_tip[row]
    if reduced < punched * (1 - _NOTICEABLE):
        sheet.own_method(
            Text(
                "Ground that liquefies or settles is punched into like a weak layer. It takes $D_E$ times its own "
                "pressure, and no less than clay with $N$ = 1."
            )
        )
        label = Text("Unit tip resistance in or above that ground")
        sheet.value(label, "q_2", reduced, "kPa", name="reduced_unit_tip", source=Text("from the layers"))
    if assured < reduced * (1 - _NOTICEABLE):
        label = Text("Unit tip resistance that is {confidence:.1%} sure", confidence=inputs.confidence)
        sheet.value(label, "q_d", assured, "kPa", name="assured_unit_tip", source=Text("with the boundaries shifted"))
    return Quantity("q_d", assured)


def _write_punching(sheet: Sheet, assessment: Assessment) -> None:
    found, row, pile = assessment.resistance, assessment.row, assessment.pile
    place = found.punched_layer[row]
    sheet.own_method(
        Text(
            "The tip's load spreads at 1 in 2 to a weaker layer below. Clay there takes 9 $c_u$, and sand the mean "
            "tip resistance of Matsui's table 2.3, or the rule's own if that is less. "
            "Where no strength is given, $c_u$ is 6.25 $N$ kPa (recalled from "
            "Terzaghi and Peck). Ground that carries nothing counts as clay with $N$ = 1."
        )
    )
    label = Text("Depth from the tip to layer {name}", name=pile.layers[place].name)
    cover = sheet.value(label, "H", pile.cover[0, row, place], "m", source=Text("from the layers"))
    label = Text("Pressure which that layer takes")
    base = sheet.value(label, "q_b", found.punched_base[row], "kPa", source=Text("from the layers"))
    expression = punching_limit(base, Quantity("D", pile.diameter), cover)
    limit = sheet.formula(Text("Limit by punching"), "q_p", expression, "kPa", name="punching_limit")
    if not math.isclose(limit.value, found.punched_tip[row]):
        source = Text("a thin layer counts in proportion, and none takes less than its own tip")
        sheet.value(Text("Unit tip resistance after punching"), "q_1", found.punched_tip[row], "kPa", source=source)
