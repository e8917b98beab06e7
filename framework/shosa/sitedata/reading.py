"""What a reader is, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass

from shosa.checks import Wording
from shosa.sitedata.model import Borehole
from shosa.sitedata.rainfall import RainfallSeries


@dataclass(frozen=True, slots=True, kw_only=True)
class Reading:
    """What one file holds, as recorded. Shosa then orders the records, classifies the layers and derives N.

    `additions` are further records for boreholes of the same name in other files, such as laboratory results.
    A record whose depth is unknown has the depth NaN: it is counted, and left out with a warning.
    """

    format: str = ""
    boreholes: tuple[Borehole, ...] = ()
    additions: tuple[Borehole, ...] = ()
    rainfall: RainfallSeries | None = None
    warnings: tuple[Wording, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Reader:
    """A format of site data, for the `shosa_readers` hook.

    `read(name, content)` is offered each file whose name ends in one of `suffixes`, before Shosa's own readers are.
    It returns None for a file of another format, and raises `InputError` for a damaged one.
    """

    id: str
    suffixes: tuple[str, ...]
    read: Callable[[str, bytes], Reading | None]
