"""Reading numbers with units. Past this boundary every number is a float in its default unit."""

import math
import re
import unicodedata
from functools import cache
from typing import Any

GRAVITY = 9.80665

_NUMBER_AND_UNIT = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*", re.DOTALL)
# One factor of a unit: how it joins the last, its name, and a power of one digit.
_FACTOR = re.compile(r"\s*([/*·・.]?)\s*([^\W\d_]+|[%°]|1(?=/))(?:(?:\^|\*\*)?(-?\d))?")
_LONGEST_UNIT = 40

# By lower case. Pint would read some of these as other units (kn is the knot) and does not know the rest.
_CUSTOMARY = {
    "m": "m", "mm": "mm", "cm": "cm", "km": "km", "n": "N", "kn": "kN", "mn": "MN", "pa": "Pa", "kpa": "kPa",
    "mpa": "MPa", "t": "tonne", "tf": "tf", "kg": "kg", "kgf": "kgf", "g": "g", "s": "s", "sec": "s", "knm": "(kN*m)",
    "psf": "(lbf/ft**2)", "ksf": "(kip/ft**2)", "pcf": "(lbf/ft**3)", "°": "degree", "deg": "degree", "度": "degree",
    "%": "percent", "日": "day", "年": "year", "ヶ月": "month", "か月": "month", "時間": "hour", "秒": "s",
}  # fmt: skip
_AMBIGUOUS = ("ton", "tons", "tsf")
# Pint holds angles and percentages to be the same kind of thing.
_ANGLES = ("degree", "radian")
# Pint's own answers, to the last bit, for the commonest units. Its registry takes longer to load than a check to run.
COMMON_FACTORS = {
    "kPa": {"kN/m2": 1.0, "tf/m2": GRAVITY, "t/m2": GRAVITY, "kgf/cm2": 98.0665, "MPa": 1e3, "N/mm2": 1e3},
    "kN/m3": {"tf/m3": GRAVITY, "t/m3": GRAVITY, "Mg/m3": GRAVITY, "g/cm3": 9.806649999999998},
    "kN": {"tf": GRAVITY, "MN": 1e3},
    "m": {"mm": 1e-3, "cm": 1e-2},
    "m/s": {"cm/s": 1e-2},
    "m2/day": {"cm2/day": 1e-4},
    "day": {"days": 1.0, "year": 365.25, "years": 365.25},
    "°": {"deg": 1.0},
    "": {"%": 1e-2},
}


def to_number(typed: object, unit: str) -> float:
    """A number, or a string such as `"1.55 tf/m2"`, in `unit`. Raises ValueError saying what to change."""
    if isinstance(typed, str):
        match = _NUMBER_AND_UNIT.fullmatch(_normalised(typed))
        if match is None:
            raise ValueError(f"'{typed}' is not a number. Write it like {_example(unit)}")
        if match[2].startswith(","):
            raise ValueError(f"'{typed}' has a comma. Write a decimal point, and no thousands separator")
        number = float(match[1]) * (conversion_factor(match[2], unit) if match[2] else 1)
    elif isinstance(typed, int | float) and not isinstance(typed, bool):
        number = float(typed) if abs(typed) < 1e300 else math.inf
    else:
        scatter = isinstance(typed, dict) and "mean" in typed
        raise ValueError(f"{'cannot be random: it ' if scatter else ''}must be a number, such as {_example(unit)}")
    if not math.isfinite(number):
        raise ValueError(f"must be a finite number, but is {typed}")
    return number


@cache
def conversion_factor(source: str, target: str) -> float:
    """What to multiply by to turn `source` into `target`. A mass stands for its weight where a force is wanted."""
    if _normalised(source) == _normalised(target):
        return 1.0
    return COMMON_FACTORS.get(_normalised(target), {}).get(_normalised(source)) or factor_by_pint(source, target)


def factor_by_pint(source: str, target: str) -> float:
    """As `conversion_factor`, with no short cut."""
    given, wanted = _parsed(source), _parsed(target)
    if (str(given.units) in _ANGLES) == (str(wanted.units) in _ANGLES):
        for candidate in (given, given * GRAVITY * _parsed("m/s2")):
            if candidate.dimensionality == wanted.dimensionality:
                return float(candidate.m_as(wanted.units))
    needed = f"'{target}'" if target else "a plain number"
    raise ValueError(f"the unit '{source}' cannot be converted to {needed}. Write it like {_example(target)}")


def _parsed(unit: str) -> Any:
    text, position, expression = _normalised(unit), 0, "1"
    while position < len(text):
        factor = _FACTOR.match(text, position)
        if factor is None or len(text) > _LONGEST_UNIT:
            raise ValueError(f"cannot read the unit '{unit}'. Write it like kN/m2 or cm/s")
        joint, name, power = factor.groups()
        if name.lower() in _AMBIGUOUS:
            raise ValueError(f"'{name}' could be a metric, short or long ton. Write tf, or use kN")
        expression += f"{'/' if joint == '/' else '*'}{_CUSTOMARY.get(name.lower(), name)}**({power or 1})"
        position = factor.end()
    registry = _registry()
    try:
        quantity = registry.Quantity(registry.parse_expression(expression))
    except Exception:  # Pint's parser raises many unrelated types.
        raise ValueError(f"unknown unit '{unit}'") from None
    if quantity.magnitude != 1:
        raise ValueError(f"unknown unit '{unit}'")
    return quantity


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _normalised(text: str) -> str:
    return unicodedata.normalize("NFKC", text.replace("º", "°")).replace("−", "-").strip()


def _example(unit: str) -> str:
    return f'3.5 or "3.5 {unit}"' if unit else '0.3 or "30 %"'
