"""What the report calls things."""

from collections.abc import Mapping

from shosa.checks import Text
from shosa.mechanics.slices.model import Method

METHOD_NAMES: Mapping[Method, Text] = {
    "fellenius": Text("Fellenius's method"),
    "modified_fellenius": Text("Modified Fellenius method"),
    "bishop": Text("Bishop's simplified method"),
    "janbu": Text("Janbu's simplified method, uncorrected"),
    "spencer": Text("Spencer's method"),
    "morgenstern_price": Text("Morgenstern & Price's method, with a half-sine"),
}


def named(prefix: str | None, name: str) -> str | None:
    """A value's name in the result, or None where values are only printed."""
    return None if prefix is None else prefix + name
