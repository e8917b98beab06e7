"""Boundary values that change with time: typed as rows, or taken from a record of rain."""

import datetime
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any, Self, TypeAlias

from pydantic import BeforeValidator, TypeAdapter, ValidationInfo, model_validator

from shosa.checks import Length, Text, Unit, entry
from shosa.sitedata import RainfallInput

Days: TypeAlias = Annotated[float, Unit("day")]
RainRate: TypeAlias = Annotated[float, Unit("m/s")]
Rows: TypeAlias = tuple[tuple[float, float], ...]

DAY = 86_400.0
# In m/s: 3,600 mm in an hour. A bare number above it was meant in another unit.
HEAVIEST_RAIN = 1e-3
_MOST_ROWS = 20_000


class RainSpell(RainfallInput):
    """The days of a daily or hourly record from `start` to `end`. Time runs from the midnight that begins `start`."""

    start: datetime.date = entry(Text("First day"))
    end: datetime.date = entry(Text("Last day"), help="No rain falls after it.")
    before: RainRate | None = entry(
        Text("Steady rain before the first day"),
        default=None,
        ge=0,
        le=HEAVIEST_RAIN,
        help="It sets the state from which the flow starts. Default: the mean of the whole record.",
    )

    def rows(self) -> Rows:
        """Of time in days and rain in m/s."""
        known = [amount for amount in self.series.amounts if amount is not None]
        rate = sum(known) / len(known) / 1000 / DAY if self.before is None else self.before
        rows = [(0.0, rate)]
        for time, later in self._changes():
            if later != rate:
                rows += [(time, rate), (time, rate := later)]
        return tuple(rows)

    def _changes(self) -> Iterator[tuple[float, float]]:
        series, days = self.series, (self.end - self.start).days + 1
        within = dict(series.within_days)
        for number in range(days):
            day = self.start + datetime.timedelta(number)
            parts = within.get(day) or (series.amounts[(day - series.start).days] or 0.0,)
            for place, amount in enumerate(parts):
                yield number + place / len(parts), (amount or 0.0) * len(parts) / 1000 / DAY
        yield float(days), 0.0

    @model_validator(mode="after")
    def _within_the_record(self) -> Self:
        series = self.series
        if not series.start <= self.start <= self.end <= series.end:
            raise ValueError(f"start and end must be in order, and within the record: {series.start} to {series.end}")
        first, last = (self.start - series.start).days, (self.end - series.start).days
        gaps = [series.start + datetime.timedelta(day) for day in range(first, last + 1) if series.amounts[day] is None]
        gaps += [day for day, parts in series.within_days if self.start <= day <= self.end and None in parts]
        if gaps:
            raise ValueError(f"the record has a gap on {min(gaps)}. Choose other days, or type the rain as rows")
        if len(self.rows()) > _MOST_ROWS:
            raise ValueError(f"the rain changes more than {_MOST_ROWS // 2:,} times. Choose fewer days")
        return self


def _history(typed: Any, kind: Any) -> float | Rows:
    if not isinstance(typed, list | tuple):
        return float(TypeAdapter(kind).validate_python(typed))
    rows: Rows = TypeAdapter(tuple[tuple[Days, kind], ...]).validate_python(typed)
    if not 1 <= len(rows) <= _MOST_ROWS:
        raise ValueError(f"give one value, or 1 to {_MOST_ROWS:,} rows of [time, value]")
    if rows[0][0] < 0 or any(later < earlier for (earlier, _), (later, _) in pairwise(rows)):
        raise ValueError("the times must start at 0 or later, and be in order. Write each row as [time, value]")
    return rows


def _level(typed: Any) -> float | Rows:
    return _history(typed, Length)


def _rain(typed: Any, info: ValidationInfo) -> float | Rows | RainSpell:
    if isinstance(typed, dict | RainSpell):
        return RainSpell.model_validate(typed, context=info.context)
    rain = _history(typed, RainRate)
    if not all(0 <= rate <= HEAVIEST_RAIN for _, rate in rows_of(rain)):
        raise ValueError(f'rain must be from 0 to {HEAVIEST_RAIN:g} m/s. Give its unit, such as "20 mm/h"')
    return rain


def rows_of(history: float | Rows | RainSpell) -> Rows:
    """Of time in days and value. The value is linear between rows, and constant beyond them."""
    if isinstance(history, RainSpell):
        return history.rows()
    return history if isinstance(history, tuple) else ((0.0, history),)


_Typed: TypeAlias = float | str | list[tuple[float | str, float | str]]
LevelHistory: TypeAlias = Annotated[float | Rows, BeforeValidator(_level, json_schema_input_type=_Typed)]
RainHistory: TypeAlias = Annotated[
    float | Rows | RainSpell, BeforeValidator(_rain, json_schema_input_type=_Typed | RainSpell)
]
