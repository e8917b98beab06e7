"""The readings of a settlement plate."""

import datetime
from dataclasses import dataclass

from shosa.checks import Text


@dataclass(frozen=True, slots=True, kw_only=True)
class PlateRecord:
    """Times in days, strictly rising, and the settlement at each in m, positive downward.

    `day_zero` is the date of time 0, where it is known.
    """

    days: tuple[float, ...]
    settlements: tuple[float, ...]
    day_zero: datetime.date | None = None
    name: str = ""

    def describe(self) -> Text:
        """One line for a report."""
        return Text(
            "{count} readings from day {first} to day {last}, the last of {settlement} m",
            count=len(self.days),
            first=self.days[0],
            last=self.days[-1],
            settlement=self.settlements[-1],
        )
