"""What the load cases of every pile check have in common."""

from collections import Counter
from collections.abc import Sequence
from typing import Annotated, Literal, TypeAlias, TypeVar

from pydantic import BeforeValidator

from shosa.checks import InputModel, Text, entry

Kind: TypeAlias = Literal["permanent", "variable", "earthquake"]
KIND_NAMES: dict[Kind, Text] = {
    "permanent": Text("Permanent case"),
    "variable": Text("Variable case"),
    "earthquake": Text("Earthquake case"),
}
MOST_CASES = 30_000


def _as_name(typed: object) -> object:
    return f"{typed:g}" if isinstance(typed, int | float) and not isinstance(typed, bool) else typed


Name: TypeAlias = Annotated[str, BeforeValidator(_as_name)]


class LoadCase(InputModel):
    """A whole combination of loads. A check adds the loads that it needs."""

    name: Name | None = entry(Text("Name"), default=None, help="By default, its number in the list.")
    kind: Kind = entry(Text("Kind of load case"), help="A variable or earthquake case includes the permanent loads.")
    pier: Name | None = entry(Text("Pier"), default=None, help="Left out, the case acts on every pier.")


Case = TypeVar("Case", bound=LoadCase)


def pier_names(names: Sequence[str | None]) -> list[str]:
    """A pier with no name is P1, P2 and so on, by its place."""
    return [name or f"P{number}" for number, name in enumerate(names, 1)]


def cases_by_pier(cases: Sequence[Case], piers: Sequence[str]) -> dict[str, dict[str, Case]]:
    """Each pier's cases by their names. Typed layers have the one pier "". Raises ValueError, for a validator."""
    if len(cases) > MOST_CASES:
        raise ValueError(f"load_cases can have at most {MOST_CASES} entries")
    if twice := [name for name, count in Counter(piers).items() if count > 1]:
        raise ValueError(f"two piers are called '{twice[0]}'")
    found: dict[str, dict[str, Case]] = {pier: {} for pier in piers}
    for number, case in enumerate(cases, 1):
        if case.pier and case.pier not in found:
            raise ValueError(f"load case {number} is for pier '{case.pier}', which is not among the piers")
        name = case.name or str(number)
        for pier in [case.pier] if case.pier else piers:
            if name in found[pier]:
                raise ValueError(f"two load cases of one pier are called '{name}'")
            found[pier][name] = case
    if bare := [pier for pier, own in found.items() if not own]:
        raise ValueError(f"pier '{bare[0]}' has no load case")
    return found
