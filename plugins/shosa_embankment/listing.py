"""A long list of numbers as a compact table."""

from collections.abc import Sequence

from shosa.checks import Column, Sheet, Text

_PER_ROW = 10


def write_listing(
    sheet: Sheet, caption: Text, items: Text, values: Sequence[float], *, name: str | None = None
) -> None:
    """`items` heads the first column, which numbers the values of each row."""
    width = min(_PER_ROW, len(values))
    rows = {first: values[first : first + width] for first in range(0, len(values), width)}
    sheet.table(
        caption,
        [Column(heading=items), *(Column(heading=str(place + 1), decimals=1) for place in range(width))],
        [[f"{first + 1}–{first + len(row)}", *row, *[None] * (width - len(row))] for first, row in rows.items()],
        name=name,
    )
