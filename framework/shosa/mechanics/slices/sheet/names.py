"""What the report calls things."""

from collections.abc import Mapping

from shosa.checks import Text
from shosa.mechanics.slices.model import Method
from shosa.mechanics.slices.reinforcement import PileRow, Reinforcement

METHOD_NAMES: Mapping[Method, Text] = {
    "fellenius": Text("Fellenius's method"),
    "modified_fellenius": Text("Modified Fellenius method"),
    "bishop": Text("Bishop's simplified method"),
    "janbu": Text("Janbu's simplified method, uncorrected"),
    "spencer": Text("Spencer's method"),
    "morgenstern_price": Text("Morgenstern & Price's method, with a half-sine"),
}
KIND_NAMES: Mapping[str, Text] = {
    "nail": Text("Nail"),
    "anchor": Text("Anchor"),
    "geosynthetic": Text("Geosynthetic"),
    "pile": Text("Stabilising pile"),
}


def kind_of(entry: Reinforcement | PileRow) -> str:
    """A key of `KIND_NAMES`."""
    return "pile" if isinstance(entry, PileRow) else entry.kind


def named(prefix: str | None, name: str) -> str | None:
    """A value's name in the result, or None where values are only printed."""
    return None if prefix is None else prefix + name
