"""The input `liquefaction`, and the reading of the result that it refers to."""

from dataclasses import dataclass
from typing import Any

from shosa.checks import InputError, Sheet, Text, entry
from shosa_pile.liquefaction.equations import Band, Hole

# The value by which a result names the check that gave its reductions.
SOURCE_VALUE = "liquefaction_check"

_HOW = 'Write liquefaction = { result = "ID.liquefaction_potential" }, with the id of a ground.liquefaction check.'


@dataclass(frozen=True)
class Liquefaction:
    """What the check `source` found for the earthquake `motion`. `recalled` is whether it warns of recalled values."""

    source: str
    motion: str
    holes: dict[str, Hole]
    recalled: bool


def liquefaction() -> Any:
    """The entry for `liquefaction: Ratio | None`."""
    return entry(
        Text("Liquefaction potential"),
        "P_L",
        default=None,
        ge=0,
        help='{ result = "ID.liquefaction_potential" }. Earthquake cases take the reductions of that check.',
    )


def liquefiable() -> Any:
    """The entry for `liquefiable: Flag | None`."""
    help = "false states that it does not. An earthquake case needs this statement, or liquefaction."
    return entry(Text("The ground can liquefy"), default=None, help=help)


def require_a_word(potential: float | None, can_liquefy: bool | None, *, has_earthquake: bool) -> None:
    """Raises `InputError` unless an earthquake case has either the result or the statement, and nothing else has."""
    if not has_earthquake:
        if potential is not None or can_liquefy is not None:
            key = "liquefiable" if potential is None else "liquefaction"
            raise InputError(f'{key} acts only in load cases of kind = "earthquake", and there is none.')
    elif potential is None and can_liquefy is not False:
        raise InputError(
            f"an earthquake case needs a word on liquefaction. {_HOW} "
            "Or state liquefiable = false, if you know that the ground does not liquefy."
        )
    elif potential is not None and can_liquefy is False:
        raise InputError("give only one of liquefaction or liquefiable = false.")


def read_liquefaction(sheet: Sheet, potential: float | None) -> Liquefaction | None:
    """From the input `liquefaction`, whose value is `potential`. Raises `InputError` for a typed number."""
    if potential is None:
        return None
    origin = sheet.origin("liquefaction")
    if origin is None:
        raise InputError(f"liquefaction: a number does not say which layers liquefy. {_HOW}")
    result = origin.result
    rows: Any = next((table.rows for table in result.tables if table.name == "reductions"), ())
    if not rows:
        raise InputError(f"liquefaction: check '{result.id}' gives no reductions. {_HOW}")
    bands: dict[str, list[Band]] = {}
    holes = {}
    for name, top, bottom, factor, level in rows:
        own = bands.setdefault(name, [])
        if factor < 1:
            own.append(Band(top, bottom, factor))
        holes[name] = Hole(own, level)
    motion = str(result.values["motion"].value) if "motion" in result.values else "unnamed"
    return Liquefaction(result.id, motion, holes, any(notice.kind == "recalled" for notice in result.warnings))
