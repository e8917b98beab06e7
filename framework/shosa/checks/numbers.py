"""How numbers are printed."""

import math

DIGITS = 4
MOST_DIGITS = 17


def format_number(value: float, digits: int = DIGITS) -> str:
    """`value` to `digits` significant figures, keeping every digit before the point and no trailing zeros."""
    if not math.isfinite(value):
        raise ArithmeticError(f"{value} is not a finite number")
    if value == 0:
        return "0"
    if not 1e-3 <= abs(value) < 1e9:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return f"{_without_trailing_zeros(mantissa)}e{int(exponent)}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    return _without_trailing_zeros(f"{value:.{decimals}f}")


def format_fixed(value: float, decimals: int) -> str:
    """`value` with a fixed number of decimals, and no minus sign on zero."""
    return f"{value:z.{decimals}f}"


def format_apart(first: float, second: float) -> tuple[str, str]:
    """Two numbers with enough figures that they print alike only if they are equal."""
    for digits in range(DIGITS, MOST_DIGITS + 1):
        printed = format_number(first, digits), format_number(second, digits)
        if printed[0] != printed[1] or first == second:
            break
    return printed


def _without_trailing_zeros(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text else text
