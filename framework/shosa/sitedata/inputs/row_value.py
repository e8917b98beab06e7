"""What is wanted from each row of a table."""

from dataclasses import dataclass


@dataclass(frozen=True)
class RowValue:
    """One value of each row. A field with no `unit` is text, or one of `choices` by its spelling."""

    name: str
    unit: str | None
    aliases: tuple[str, ...] = ()
    required: bool = True
    choices: tuple[tuple[str, object], ...] = ()
