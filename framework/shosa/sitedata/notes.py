"""Collecting what was dropped, repaired or assumed while reading."""

from shosa.checks import Text, Wording

_MOST_PLACES = 20


class Notes:
    """Decisions of one kind become one warning that lists where they were taken."""

    def __init__(self) -> None:
        self._places: dict[Text, dict[str, None]] = {}

    def add(self, decision: Text, place: str) -> None:
        """Record a decision, and one place where it was taken."""
        self._places.setdefault(decision, {})[place] = None

    def warnings(self, file: Wording = "") -> tuple[Wording, ...]:
        """One warning for each kind of decision, headed by `file` if given."""
        found = (
            Text("{decision}: {places}.", decision=decision, places=_listed(list(places)))
            for decision, places in self._places.items()
        )
        return tuple(Text("{file}: {warning}", file=file, warning=text) if file else text for text in found)


def _listed(places: list[str]) -> Wording:
    shown = ", ".join(places[:_MOST_PLACES])
    if len(places) <= _MOST_PLACES:
        return shown
    return Text("{places} and {count} more", places=shown, count=len(places) - _MOST_PLACES)
