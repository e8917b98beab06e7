"""What every sheet says of a wall that it judges."""

from collections.abc import Sequence

from shosa.checks import Column, Sheet, Text
from shosa_slope.retaining.balance import Balance
from shosa_slope.retaining.rules import Rules


def write_methods(sheet: Sheet, chosen: Sequence[Rules]) -> None:
    """Labels the steps of these rules that are Shosa's own."""
    if not all(rules.at_third for rules in chosen):
        sheet.own_method(
            Text(
                "A third of the height is too low for the thrust of a surcharge or an earthquake. Unless the rules "
                "prescribe it, the thrust is judged at the centre of its pressure, found from the wedges behind each "
                "part of the wall. What an earthquake adds acts at mid-height."
            )
        )
    if any(rules.is_factored for rules in chosen):
        sheet.assume(
            Text("With partial factors, the soil properties given, or their means, are characteristic values.")
        )
        sheet.own_method(
            Text(
                "$γ_G$ multiplies the thrust of the soil and all the water. The wall is tried at its weight and at "
                "$γ_W$ times that, and a variable surcharge present and absent. The factors on friction also divide "
                "tan $δ$ and $μ$. Against overturning, the design resultant is kept within $B$/3 of the middle."
            )
        )


def balance_columns() -> list[Column]:
    """The headings of `balance_cells`."""
    headings = (
        (Text("$P$"), "kN/m", 1), (Text("$y_P$"), "m", 2), (Text("$e$"), "m", 3), (Text("$F_o$"), "", 2),
        (Text("$F_s$"), "", 2), (Text("$q_max$"), "kPa", 1), (Text("$F_b$"), "", 2),
    )  # fmt: skip
    return [Column(heading=heading, unit=unit, decimals=decimals) for heading, unit, decimals in headings]


def balance_cells(wall: Balance) -> tuple[float | None, ...]:
    """A wall's thrust and margins, as a row."""
    margins = wall.overturning_factor, wall.sliding_factor, wall.greatest_pressure, wall.bearing_factor
    return wall.wedge.thrust, wall.thrust_height, wall.eccentricity, *margins
