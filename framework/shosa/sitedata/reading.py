"""What a reader is, and what it returns."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from shosa.checks import Text, Wording
from shosa.sitedata.model import Borehole
from shosa.sitedata.notes import Notes
from shosa.sitedata.rainfall import RainfallSeries

# In degrees.
NEARLY_VERTICAL = 5
_PLACEHOLDERS = (99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99)


def is_placeholder(value: float) -> bool:
    """Whether the number is a row of nines, of either sign, which files write for no value."""
    return abs(value) in _PLACEHOLDERS


@dataclass(frozen=True, slots=True, kw_only=True)
class Reading:
    """What one file holds, as recorded. Shosa then orders the records, classifies the layers and derives N.

    `additions` are further records for boreholes of the same name in other files, such as laboratory results.
    A record whose depth is unknown has the depth NaN: it is counted, and left out with a warning.
    `unread` names the kinds of data that the file holds and the reader passes over.
    """

    format: str = ""
    boreholes: tuple[Borehole, ...] = ()
    additions: tuple[Borehole, ...] = ()
    rainfall: RainfallSeries | None = None
    warnings: tuple[Wording, ...] = ()
    unread: tuple[str, ...] = ()


def note_unread(readings: Iterable[Reading], notes: Notes) -> None:
    """Name each kind of data that was passed over, once for all the files."""
    if kinds := sorted({kind for reading in readings for kind in reading.unread}):
        notes.add(Text("These data were not read"), ", ".join(kinds))


@dataclass(frozen=True, kw_only=True)
class Reader:
    """A format of site data, for the `shosa_readers` hook.

    `read(name, content)` is offered each file whose name ends in one of `suffixes`, before Shosa's own readers are.
    It returns None for a file of another format, and raises `InputError` for a damaged one.
    """

    id: str
    suffixes: tuple[str, ...]
    read: Callable[[str, bytes], Reading | None]
