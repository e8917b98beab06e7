"""One amount for each day, from totals of one day or of several."""

import datetime
from itertools import groupby, pairwise
from typing import TypeAlias

from shosa.base.errors import InputError
from shosa.checks import Text
from shosa.sitedata.formats.rain_tables.columns import DOUBTFUL_DAY
from shosa.sitedata.formats.rain_tables.model import Observation, Quality
from shosa.sitedata.tables.table import Table

_Amounts: TypeAlias = dict[datetime.date, float | None]
_Spans: TypeAlias = tuple[tuple[datetime.date, datetime.date], ...]

# Just above the world record, 1,825 mm at Foc-Foc on Réunion.
_IMPOSSIBLE_DAY = 2000
_LEAST_CONSECUTIVE_SHARE = 0.2
# Spreading over too many days would flatten a storm.
_LONGEST_UNSTATED_TOTAL = 7
_MANY_TOTALS = 10
_LONGEST_SILENCE = 90


def daily_amounts(found: list[Observation], table: Table) -> tuple[_Amounts, _Spans]:
    """The amounts in mm by day, and the totals that were spread. Raises `InputError` unless it is a daily record."""
    totals = [total for total in found if not total.is_of_one_day and total.amount is not None]
    amounts = _once_each([total for total in found if total.is_of_one_day], table)
    for total in found:
        amounts.setdefault(total.day, None)
    _drop_silences(found, amounts, table)
    spread, spans = _spread(totals, amounts, table)
    if len(totals) >= _MANY_TOTALS and 2 * len(spread) > len(amounts):
        raise InputError(f"{table.sheet.place}: most of its days are in totals of several days, not daily totals.")
    gaps = [(later - earlier).days for earlier, later in pairwise(sorted(amounts))]
    if gaps.count(1) < _LEAST_CONSECUTIVE_SHARE * len(gaps):
        raise InputError(
            f"{table.sheet.place}: its dates are typically {sorted(gaps)[len(gaps) // 2]} days apart, "
            "so it does not hold daily totals. Ten-day and monthly totals cannot be used."
        )
    for total in found:
        _check_size(total, amounts[total.day] or 0.0, table)
    return amounts, spans


def _once_each(found: list[Observation], table: Table) -> _Amounts:
    by_day: dict[datetime.date, Observation] = {}
    for total in found:
        first = by_day.setdefault(total.day, total)
        if (first.amount, first.minute) != (total.amount, total.minute):
            raise table.sheet.error(
                total.row, f"{total.day} is listed again. The table must hold one total for each day."
            )
        if first is not total:
            table.notes.add(Text("Days listed twice with the same amount were counted once"), str(total.day))
    return {day: total.amount for day, total in by_day.items()}


def _drop_silences(found: list[Observation], amounts: _Amounts, table: Table) -> None:
    """A station that reports nothing on dry days is believed, but not one that reports nothing for a season."""
    if all(total.quality is not Quality.UNREPORTED for total in found):
        return
    listed = sorted((total for total in found if total.amount is not None), key=lambda total: total.day)
    for is_silent, run in groupby(listed, key=lambda total: total.quality is Quality.UNREPORTED and not total.amount):
        days = [total.day for total in run] if is_silent else []
        if len(days) >= _LONGEST_SILENCE:
            amounts.update(dict.fromkeys(days))
            table.notes.add(Text("Long spells with no report were taken as missing"), _span(days[0], days[-1]))
        elif days:
            table.notes.add(Text("Days with no report and no sign of rain were taken as dry"), _span(days[0], days[-1]))


def _spread(totals: list[Observation], amounts: _Amounts, table: Table) -> tuple[set[datetime.date], _Spans]:
    """Share each total evenly among its days, which end on its date. Returns those days, and each wet span."""
    spread: set[datetime.date] = set()
    spans = []
    for total in sorted({(total.day, total.amount): total for total in totals}.values(), key=lambda total: total.day):
        if total.day in spread:
            raise table.sheet.error(
                total.row, f"{total.day} is listed again. The table must hold one total for each day."
            )
        days = [total.day]
        while len(days) < (total.days or _LONGEST_UNSTATED_TOTAL) and days[-1] > datetime.date.min:
            earlier = days[-1] - datetime.timedelta(1)
            # With no stated length, only days that are listed without an amount are known to belong to the total.
            is_open = not amounts.get(earlier) if total.days else amounts.get(earlier, 0.0) is None
            if earlier in spread or not is_open:
                break
            days.append(earlier)
        amount = max(total.amount or 0.0, amounts[total.day] or 0.0)
        amounts.update(dict.fromkeys(days, amount / len(days)))
        spread.update(days)
        if len(days) < (total.days or 2):
            table.notes.add(
                Text("Totals of several days were not spread over days that have their own amount"), str(total.day)
            )
        if len(days) > 1 and amount:
            spans.append((days[-1], days[0]))
            decision = Text("Totals of several days were spread evenly, so their wettest day may be too low")
            table.notes.add(decision, f"{_span(days[-1], days[0])} ({amount:g} mm)")
    return spread, tuple(spans)


def _check_size(total: Observation, amount: float, table: Table) -> None:
    if amount > _IMPOSSIBLE_DAY:
        problem = f"{amount:g} mm cannot fall in a day. Check the unit, and leave missing days blank."
        raise table.sheet.error(total.row, problem)
    if amount > DOUBTFUL_DAY:
        decision = Text("Amounts above {amount} mm were kept, and should be checked", amount=DOUBTFUL_DAY)
        table.notes.add(decision, str(total.day))


def _span(first: datetime.date, last: datetime.date) -> str:
    return str(first) if first == last else f"{first} – {last}"
