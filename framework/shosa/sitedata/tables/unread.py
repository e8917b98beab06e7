"""Columns that were not read, where one of them may be an optional column under another heading."""

from collections.abc import Collection, Sequence
from difflib import get_close_matches

from shosa.checks import Text
from shosa.sitedata.spelling import is_blank
from shosa.sitedata.tables.headings import answers_to, heading_key, names_of, parse_heading
from shosa.sitedata.tables.sheets import Row
from shosa.sitedata.tables.table import Table, Wanted

_NEARLY = 0.8


def note_unread(table: Table, rows: Sequence[Row], read: Collection[int], absent: Sequence[Wanted]) -> None:
    """Notes each other column that `rows` fill. Raises `InputError` if its heading is nearly an `absent` one's."""
    names = {key: wanted.name for wanted in absent for key in names_of(wanted.name, wanted.aliases)}
    for column in range(max((len(row.cells) for row in rows), default=0)):
        heading = table.header.cell(column)
        if column in read or answers_to(heading, names_of("remark")) or all(is_blank(r.cell(column)) for r in rows):
            continue
        if near := get_close_matches(heading_key(parse_heading(heading).name), names, n=1, cutoff=_NEARLY):
            name = names[near[0]]
            raise table.sheet.error(
                table.header,
                f"column '{heading}' would not be read. If it is {name}, correct the heading or give "
                f'columns.{name} = "{heading}". If not, give it a heading that is less like it.',
            )
        table.notes.add(Text("Columns that were not read"), heading or str(column + 1))
