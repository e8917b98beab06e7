"""Tables whose columns depend on what there is to show."""

from collections.abc import Iterable, Sequence

from shosa.checks import Column, Sheet, Text


def write_table(
    sheet: Sheet, caption: Text, columns: Sequence[Column], rows: Iterable[Sequence[object]], *, name: str
) -> None:
    """As `Sheet.table`, but a column with nothing in it is left out."""
    cells = list(rows)
    kept = [place for place in range(len(columns)) if any(row[place] is not None for row in cells)]
    sheet.table(
        caption, [columns[place] for place in kept], ([row[place] for place in kept] for row in cells), name=name
    )
