"""Named sets of code values."""

from typing import Protocol

from shosa.base.text import Wording
from shosa.checks.record import Record
from shosa.checks.results import Citation


class FactorSet(Record):
    """Cited values that a project file selects by `id`.

    `kind` says which checks can use the set, and so which keys `values` needs: a `slope` set and a `pile` set may
    share an id. `recalled` says which part was not confirmed against the source, and becomes a warning.
    """

    id: str
    kind: str
    title: Wording
    citation: Citation
    values: dict[str, float]
    notes: tuple[Wording, ...] = ()
    recalled: Wording | None = None


class FactorSets(Protocol):
    """Where a sheet finds registered code values."""

    def factor_set(self, kind: str, id: str) -> FactorSet: ...
