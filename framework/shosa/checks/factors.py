"""Named sets of code values."""

from shosa.checks.record import Record
from shosa.checks.results import Citation
from shosa.checks.text import Wording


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
