"""Boundary values that change with time: typed as rows, or taken from a record of rain."""

from itertools import pairwise
from typing import Annotated, Any, TypeAlias

from pydantic import BeforeValidator, TypeAdapter, ValidationInfo

from shosa.checks import Length
from shosa_slope.flow.inputs.time import HEAVIEST_RAIN, MOST_ROWS, Days, RainRate, Recorded, Rows


def _history(typed: Any, kind: Any) -> float | Rows:
    if not isinstance(typed, list | tuple):
        return float(TypeAdapter(kind).validate_python(typed))
    rows: Rows = TypeAdapter(tuple[tuple[Days, kind], ...]).validate_python(typed)
    if not 1 <= len(rows) <= MOST_ROWS:
        raise ValueError(f"give one value, or 1 to {MOST_ROWS:,} rows of [time, value]")
    if rows[0][0] < 0 or any(later < earlier for (earlier, _), (later, _) in pairwise(rows)):
        raise ValueError("the times must start at 0 or later, and be in order. Write each row as [time, value]")
    return rows


def _level(typed: Any) -> float | Rows:
    return _history(typed, Length)


def _rain(typed: Any, info: ValidationInfo) -> float | Rows | Recorded:
    if isinstance(typed, dict | Recorded):
        # The readers are slow to load, and most slopes need none.
        from shosa_slope.flow.inputs.spell import RainSpell

        return RainSpell.model_validate(typed, context=info.context)
    rain = _history(typed, RainRate)
    if not all(0 <= rate <= HEAVIEST_RAIN for _, rate in rows_of(rain)):
        raise ValueError(f'rain must be from 0 to {HEAVIEST_RAIN:g} m/s. Give its unit, such as "20 mm/h"')
    return rain


def rows_of(history: float | Rows | Recorded) -> Rows:
    """Of time in days and value. The value is linear between rows, and constant beyond them."""
    if isinstance(history, Recorded):
        return history.rows()
    return history if isinstance(history, tuple) else ((0.0, history),)


_Typed: TypeAlias = float | str | list[tuple[float | str, float | str]]
LevelHistory: TypeAlias = Annotated[float | Rows, BeforeValidator(_level, json_schema_input_type=_Typed)]
RainHistory: TypeAlias = Annotated[
    float | Rows | Recorded, BeforeValidator(_rain, json_schema_input_type=_Typed | dict[str, Any])
]
