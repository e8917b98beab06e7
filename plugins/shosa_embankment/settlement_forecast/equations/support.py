"""Shosa's own rules for whether readings can support a forecast, and the trial of one on hidden readings."""

from typing import NamedTuple

import numpy as np

from shosa.checks import OutOfScope, Text
from shosa_embankment.settlement_forecast.equations.curves import EXPONENTIAL, HYPERBOLA, endless_share
from shosa_embankment.settlement_forecast.equations.fitting import Fit, Record, interval, reading_interval

LEAST_READINGS = 6
# A curve with an end must be e³, or 20, times as likely as one without.
_LEAST_SUPPORT = 3
# As shares of the settlement over the record: the misfit, and the settlement still to come.
_LARGEST_MISFIT, _LARGEST_REMAINDER = 0.05, 10
# A reading has left its forecast if it lies beyond an interval of this level by this share of the record's settlement.
_OUTLYING, _NOTABLE = 0.99, 0.01
# The shares of the readings that are hidden in turn, and never less than one reading.
_HIDDEN = (1 / 3, 1 / 6, 0)
# Load that came off early shows only against a forecast made before then, which needs this many readings.
_HIDDEN_EARLY, _FEWEST_KEPT = (2 / 3, 1 / 2), 4


class Forecast(NamedTuple):
    """Both methods, fitted to one record."""

    record: Record
    asaoka: Fit
    hyperbolic: Fit

    @classmethod
    def of(cls, record: Record) -> "Forecast":
        return cls(record, record.fit(EXPONENTIAL), record.fit(HYPERBOLA))

    @property
    def fits(self) -> tuple[Fit, Fit]:
        return self.asaoka, self.hyperbolic

    @property
    def movement(self) -> float:
        """The settlement (m) over the record."""
        return float(self.record.settlements[-1] - self.record.settlements[0])

    def misfit(self, fit: Fit) -> float:
        """The root mean square (m) of the readings about the best curve."""
        return float(np.sqrt(np.mean((self.record.settlements - fit.best.at(self.record.days)) ** 2)))

    def reading_range(self, day: float, confidence: float) -> tuple[float, float]:
        """The range (m) that covers both methods' intervals of a reading on `day`."""
        lows, highs = zip(*(reading_interval(fit, day, confidence) for fit in self.fits), strict=True)
        return min(lows), max(highs)

    def is_overtaken(self, day: float, settlement: float) -> bool:
        """Whether a later reading is clearly more than either method allows."""
        return settlement > self.reading_range(day, _OUTLYING)[1] + _NOTABLE * abs(self.movement)

    def is_undershot(self, day: float, settlement: float) -> bool:
        """Whether a later reading is clearly less than either method allows."""
        return settlement < self.reading_range(day, _OUTLYING)[0] - _NOTABLE * abs(self.movement)


def earlier_forecasts(record: Record, hidden: tuple[float, ...] = _HIDDEN) -> list[Forecast]:
    """The forecasts that would have been made before the last readings, the earliest first."""
    count = len(record.days)
    kept = sorted({max(_FEWEST_KEPT, count - max(1, round(share * count))) for share in hidden})
    return [Forecast.of(Record(record.days[:last], record.settlements[:last])) for last in kept]


def require_support(forecast: Forecast, earlier: list[Forecast]) -> None:
    """Raises `OutOfScope`, with the reason, unless the readings show where the settlement will end."""
    record, movement = forecast.record, forecast.movement
    if movement <= 0 or min(fit.best.amplitude for fit in forecast.fits) <= 0:
        raise OutOfScope(Text("No forecast: the plate has not sunk since start. Settlement is positive downward."))
    if min(map(forecast.misfit, forecast.fits)) > _LARGEST_MISFIT * movement:
        raise OutOfScope(
            Text(
                "No forecast: the readings stray too far from both curves for the little that they settle. "
                "Look for a wrong reading, a reset plate, or a change of load after start."
            )
        )
    if any(before.is_overtaken(record.days[-1], record.settlements[-1]) for before in earlier):
        raise OutOfScope(
            Text(
                "No forecast: the last reading is more than the earlier ones foretold by either method. "
                "Look for added load, creep or sideways flow. A later start may help."
            )
        )
    has_end = max(fit.support for fit in forecast.fits) - record.support(endless_share) >= _LEAST_SUPPORT
    largest = max(interval(fit.draws.amplitude, 0.95)[1] for fit in forecast.fits)
    if not has_end or largest > _LARGEST_REMAINDER * movement:
        raise OutOfScope(
            Text(
                "No forecast: the plate has not slowed enough to show where it will stop. The readings could as well "
                "follow the root of time, or a straight line. Keep reading."
            )
        )
    trials = (*earlier, *earlier_forecasts(record, _HIDDEN_EARLY))
    if any(before.is_undershot(record.days[-1], record.settlements[-1]) for before in trials):
        raise OutOfScope(
            Text(
                "No forecast: the last reading is less than the earlier ones foretold by either method. "
                "Look for load that came off, a plate that stuck, or filling that went on after start."
            )
        )
