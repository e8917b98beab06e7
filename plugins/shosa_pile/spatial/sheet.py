"""What several checks say of the statistics of N."""

from shosa.checks import Quantity, Sheet, Text
from shosa_pile.spatial.equations import widening

HORIZONTAL_DISTANCE = Text("Horizontal correlation distance (to $ρ$ = 1/e)")
VERTICAL_DISTANCE = Text("Vertical correlation distance (to $ρ$ = 1/e)")
CONVENTION = Text("$a$ and $b$ are the distances at which the correlation is 1/e: half the scales of fluctuation.")


def write_widening(sheet: Sheet, sample_size: int | None) -> Quantity:
    """The factor that makes one standard deviation from this many tests hold 68 % of new values."""
    source = (
        Text("Student's $t$ at 84 %, times √(1 + 1/$n$)") if sample_size else Text("the statistics are taken as exact")
    )
    return sheet.value(Text("Factor for few tests"), "k_n", widening(1.0, sample_size), source=source, digits=3)
