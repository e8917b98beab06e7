"""Matsuo & Ueno's soil and rainfall, and direct calculations that share no code with the slope plugin."""

from datetime import date, timedelta

import numpy as np
from scipy import integrate, optimize, special

LOCATION, SCALE, LIFE = 147.27, 57.64, 100
LINE = {"intercept": "10.3 tf/m2", "per_percent": "-0.1 tf/m2", "cov": 0.4}
WETTING = {
    "layer": "loam", "thickness": 4.7, "void_ratio": 0.96, "specific_gravity": 2.63, "initial_saturation": 64,
    "cohesion": LINE,
}  # fmt: skip


def slope(ground, base, *, friction_angle=0, samples=2000, **more):
    """The keys that describe one layer of the loam under Shimoyama's rain."""
    layer = {"name": "loam", "unit_weight": 16.2, "cohesion": 38.2, "friction_angle": friction_angle}
    return {
        "section": {"ground": ground, "base": base, "layers": [layer]},
        "wetting": WETTING,
        "rainfall": {"gumbel": {"location": LOCATION, "scale": SCALE}},
        "service_life": LIFE,
        "reliability": {"method": "monte_carlo", "samples": samples, "seed": 1},
    } | more


def soil(rainfall):
    """Mean cohesion and unit weight after a rainfall, in the paper's own units until the last step."""
    saturation = np.minimum(100, 64 + 10 * np.maximum(rainfall, 0) / (0.96 / 1.96 * 470))
    return (10.3 - 0.1 * saturation) * 9.80665, (2.63 + 0.96 * saturation / 100) * 9.81 / 1.96


def lifetime(needed_cohesion):
    """Equation 29 by quadrature, for a slope that fails below `needed_cohesion(unit weight)`."""

    def integrand(rainfall):
        mean, weight = soil(rainfall)
        rate = np.exp(-(rainfall - LOCATION) / SCALE)
        density = LIFE / SCALE * rate * np.exp(-rate) ** LIFE
        return special.ndtr((needed_cohesion(weight) - mean) / (0.4 * mean)) * density

    return integrate.quad(integrand, 150, 2000, points=[400, 828.7], limit=200)[0]


def arc(x, heights, centre_x, centre_y, radius, span=(-np.inf, np.inf)):
    """A circle under finely and evenly spaced ground: its levels, its length times radius, and the area's moment."""
    offset = x - centre_x
    levels = centre_y - np.sqrt(np.maximum(radius**2 - offset**2, 0))
    inside = (abs(offset) < radius) & (levels < heights) & (x > span[0]) & (x < span[1])
    step = x[1] - x[0]
    ends = np.clip((offset[inside][[0, -1]] + [-step / 2, step / 2]) / radius, -1, 1)
    moment = ((heights - levels) * offset)[inside].sum() * step
    return np.where(inside, levels, np.inf), radius**2 * np.ptp(np.arcsin(ends)), moment


def weakest_circle(x, heights, base, least_entry):
    """Without friction, for ground that rises to the right: the greatest c/γ needed, its entry and its levels."""

    def needed(exit, entry, rise):
        (xa, xb), (ya, yb) = (exit, entry), np.interp([exit, entry], x, heights)
        if xb - xa < 0.2 or yb <= ya or entry < least_entry or exit > least_entry or rise < 0 or entry > x[-1]:
            return 0.0, None
        centre_y = yb + rise
        centre_x = (xb**2 - xa**2 + rise**2 - (centre_y - ya) ** 2) / (2 * (xb - xa))
        radius = np.hypot(xb - centre_x, rise)
        spanned = (x > xa) & (x < xb)
        under = centre_y - np.sqrt(np.maximum(radius**2 - (x[spanned] - centre_x) ** 2, 0))
        if under.min() < base - 1e-3 or (under > heights[spanned] + 1e-3).any():
            return 0.0, None
        levels, resisting, driving = arc(x, heights, centre_x, centre_y, radius, (xa, xb))
        return driving / resisting, levels

    grid = [
        (exit, least_entry + back, rise)
        for exit in np.linspace(0, least_entry - 0.3, 7)
        for back in (0.01, 1, 2, 4)
        for rise in (0.5, 2, 5, 10, 20)
    ]
    starts = sorted(grid, key=lambda trial: -needed(*trial)[0])[:3]
    fits = [optimize.minimize(lambda trial: -needed(*trial)[0], start, method="Nelder-Mead") for start in starts]
    best = min(fits, key=lambda fit: fit.fun).x
    return needed(*best)[0], best[1], needed(*best)[1]


def daily_record(maxima, missing=0):
    """The file `rain.csv`, with one wet day a year, and so many days of each March missing."""
    days = (
        date(1981, 1, 1) + timedelta(count) for count in range((date(1981 + len(maxima), 1, 1) - date(1981, 1, 1)).days)
    )
    amounts = ((day, maxima[day.year - 1981] if (day.month, day.day) == (7, 1) else 0) for day in days)
    lines = (f"{day},{'' if day.month == 3 and day.day <= missing else amount}" for day, amount in amounts)
    return {"rain.csv": "\n".join(["date,rainfall (mm)", *lines]).encode()}
