"""From daily rainfall to the annual maxima of effective rainfall."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np

from shosa_slope.arrays import Floats

# The paper's K, and the days that equation 8 sums.
DECAY, WINDOW_DAYS = 0.7, 7
_MM_PER_DAY_IN_M_PER_S = 8.64e7


@dataclass(frozen=True)
class Year:
    """A calendar year. Days before the record starts or after it ends count as missing."""

    number: int
    maximum: float
    day: date
    days: int
    missing_days: int

    @property
    def missing_share(self) -> float:
        return self.missing_days / self.days


def critical_rainfall(permeability: Any) -> Any:
    """Equation 9: the most rain that soaks in, in mm a day, from a permeability in m/s."""
    return _MM_PER_DAY_IN_M_PER_S * permeability


def effective_rainfall(daily: Floats, *, decay: float, window_days: int, critical: float | None) -> Floats:
    """Equation 8 for every day. NaN counts as dry, and rain above `critical` runs off."""
    soaked = np.clip(np.nan_to_num(daily, nan=0.0), 0, critical)
    return np.convolve(soaked, decay ** np.arange(window_days))[: daily.size].astype(np.float64)


def gathered(daily: Floats, totals: Sequence[tuple[int, int]], critical: float | None, *, early: bool) -> Floats:
    """`daily`, with each total of several days moved to its last day, or its first, as far as it can soak in there.

    `totals` are the indices of their first and last days. One of the two gives equation 8 its highest peak.
    """
    moved = daily.copy()
    for first, last in totals:
        total = daily[first : last + 1].sum()
        so_far = np.minimum(total, (critical or total) * np.arange(last - first + 2))
        moved[first : last + 1] = np.diff(so_far)[:: 1 if early else -1]
    return moved


def greatest_effective_rainfall(critical: float, *, decay: float, window_days: int) -> float:
    """Equation 8 where `critical` mm soak in every day."""
    return float(
        effective_rainfall(np.full(window_days, critical), decay=decay, window_days=window_days, critical=None)[-1]
    )


def storm_peaks(effective: Floats, window_days: int) -> Floats:
    """`effective` on the day that each storm peaks, and 0 on the others, so that no storm counts in two years.

    Two days belong to one storm if equation 8 sums some of the same rain for both. Of equal days the first counts.
    """
    peaks = np.ones(effective.size, dtype=bool)
    for gap in range(1, window_days):
        rises = effective[gap:] > effective[:-gap]
        peaks[gap:] &= rises
        peaks[:-gap] &= ~rises
    return np.where(peaks, effective, 0.0)


def annual_maxima(first_day: date, daily: Floats, peaks: Floats) -> list[Year]:
    """The greatest of the storms' `peaks` in each calendar year, in mm."""
    last_day = first_day + timedelta(daily.size - 1)
    years = []
    for number in range(first_day.year, last_day.year + 1):
        start, stop = (date(number, 1, 1) - first_day).days, (date(number, 12, 31) - first_day).days + 1
        held = slice(max(start, 0), stop)
        peak = held.start + int(np.argmax(peaks[held]))
        missing = stop - start - int(np.count_nonzero(~np.isnan(daily[held])))
        years.append(Year(number, float(peaks[peak]), first_day + timedelta(peak), stop - start, missing))
    return years


def usable_years(years: list[Year], allowed_missing_share: float) -> list[Year]:
    """Those with few enough days missing. So is one whose storm beats all of theirs: a gap cannot have raised it."""
    greatest = max((year.maximum for year in years if year.missing_share <= allowed_missing_share), default=math.inf)
    return [year for year in years if year.missing_share <= allowed_missing_share or year.maximum > greatest]


def missing_spells(first_day: date, daily: Floats, year: int) -> list[tuple[date, date]]:
    """The first and last day of each run of missing days in a calendar year."""
    new_year = date(year, 1, 1)
    places = np.arange((date(year, 12, 31) - new_year).days + 1) + (new_year - first_day).days
    missing = (places < 0) | (places >= daily.size) | np.isnan(daily.take(places, mode="clip"))
    edges = np.flatnonzero(np.diff(missing, prepend=False, append=False)).reshape(-1, 2)
    return [(new_year + timedelta(int(start)), new_year + timedelta(int(stop) - 1)) for start, stop in edges]
