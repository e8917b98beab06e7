"""Simulated settlement plates whose final settlement is 1 m. Run, it prints how often the forecast's intervals hold."""

import numpy as np

from shosa.checks import OutOfScope
from shosa_embankment.settlement_forecast.equations.fitting import Record, interval
from shosa_embankment.settlement_forecast.equations.support import Forecast, earlier_forecasts, require_support

SPAN, COUNT = 200, 15


def terzaghi(factor):
    """The average degree of consolidation, by the series."""
    roots = np.pi * (np.arange(200) + 0.5)
    return 1 - (2 / roots**2 * np.exp(-(roots**2) * np.asarray(factor)[..., None])).sum(axis=-1)


# Each takes the time in lengths of the record.
GROUNDS = {
    "Exponential, to 60 %": lambda t: 1 - np.exp(-0.92 * t),
    "Exponential, to 85 %": lambda t: 1 - np.exp(-1.9 * t),
    "Hyperbola, to 65 %": lambda t: t / (0.54 + t),
    "Terzaghi, 10 to 40 %": lambda t: terzaghi(0.008 + 0.118 * t),
    "Terzaghi, 25 to 85 %": lambda t: terzaghi(0.05 + 0.63 * t),
    "30 % in a layer 10 times slower": lambda t: 1 - 0.7 * np.exp(-3 * t) - 0.3 * np.exp(-0.3 * t),
    "40 % in a layer 40 times slower": lambda t: 1 - 0.6 * np.exp(-4 * t) - 0.4 * np.exp(-0.1 * t),
}


def trials(ground, plates, *, drifting=False, seed=1):
    """For each plate that gets a forecast, whether the 95 % intervals hold the truth.

    The columns are Asaoka's final settlement, the hyperbola's, the upper end that is judged, and a reading that is
    hidden half a record later. The survey error is 2 mm. A `drifting` error of 2 mm more fades over three readings.
    """
    generator, found = np.random.default_rng(seed), []
    for _ in range(plates):
        times = np.r_[0, (np.arange(1, COUNT - 1) + generator.uniform(-0.4, 0.4, COUNT - 2)) / (COUNT - 1), 1, 1.5]
        covariance = np.eye(COUNT + 1) + drifting * np.exp(-np.abs(times[:, None] - times) * (COUNT - 1) / 3)
        readings = ground(times) + 0.002 * np.linalg.cholesky(covariance) @ generator.normal(size=COUNT + 1)
        forecast = Forecast.of(Record(SPAN * times[:-1], readings[:-1]))
        try:
            require_support(forecast, earlier_forecasts(forecast.record))
        except OutOfScope:
            continue
        finals = [interval(fit.draws.final, 0.95) for fit in forecast.fits]
        least, most = forecast.reading_range(SPAN * times[-1], 0.95)
        held = [low <= 1 <= high for low, high in finals]
        found.append([*held, max(high for _, high in finals) >= 1, least <= readings[-1] <= most])
    return np.array(found, dtype=bool).reshape(-1, 4)


if __name__ == "__main__":
    for name, curve in GROUNDS.items():
        for drifts in (False, True):
            rows = trials(curve, 300, drifting=drifts)
            shares = [len(rows) / 300, *(rows.mean(axis=0) if len(rows) else ())]
            print(name, "with drift" if drifts else "", *(f"{100 * share:.0f} %" for share in shares), sep=" | ")
