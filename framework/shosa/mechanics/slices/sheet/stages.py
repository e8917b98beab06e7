"""What goes before the table of slices where there is a drawdown, a curved envelope or reinforcement."""

import math
from collections.abc import Iterator

import numpy as np

from shosa.checks import Sheet, Text
from shosa.mechanics.slices.analysis import Slip
from shosa.mechanics.slices.sheet.names import named


def write_stages(sheet: Sheet, slip: Slip, prefix: str | None) -> None:
    """The factors of a drawdown's first two stages, and which state the table shows."""
    if slip.stages is None:
        return
    stages = (
        (Text("Safety factor before the drawdown"), "F_1", "first_stage_factor", Text("first stage")),
        (Text("Safety factor with undrained strengths"), "F_2", "second_stage_factor", Text("second stage")),
    )
    for (label, symbol, name, source), factor in zip(stages, slip.stages, strict=True):
        if math.isfinite(factor):
            sheet.value(label, symbol, factor, name=named(prefix, name), source=source)
    if slip.factor == slip.stages[0] < 1:
        sheet.note(Text("This surface fails even before the drawdown, and the table is of that state."))
    else:
        sheet.note(
            Text(
                "The table is of the state after the drawdown. A base that cannot drain has the undrained strength "
                "from its stresses before, with $φ$ = 0. In the third stage it takes its drained strength if that is "
                "lower, and the lesser factor of the two stages counts."
            )
        )


def further_notes(slip: Slip) -> Iterator[Text]:
    """What a checker needs beyond the equations of a plain section."""
    layers = [slip.model.section.layers[index] for index in np.unique(slip.slices.layer)]
    if any(layer.power_curve or layer.hoek_brown for layer in layers):
        yield Text("On a curved envelope, $c$ and $φ$ are those of the tangent at each base's own normal stress.")
    if any(bar.force and bar.entry.action == "active" for bar in slip.bars):
        yield Text("The active forces of the reinforcement are part of $W$, $H$ and $M$.")
    if any(bar.force and bar.entry.action == "passive" for bar in slip.bars):
        yield Text("$P$ includes the passive forces of the reinforcement, resolved as the loads are in $T$.")
    if slip.slices.hold.any() and slip.solved_by in ("fellenius", "modified_fellenius"):
        yield Text("Passive bars press on the base with $Q$, which adds $Q$ tan $φ$/$F$ to the strength in $S$.")
    elif slip.slices.hold.any():
        yield Text("Passive bars press down with $Q$. In $N′$ and $S$, $W$ + $Q$/$F$ then takes the place of $W$.")
