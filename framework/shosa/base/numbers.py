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


def format_answer(value: float, digits: int = DIGITS) -> str:
    """As `format_number`, but a rounded value keeps its trailing zeros: 0.1995 to three figures is 0.200, not 0.2."""
    printed = format_number(value, digits)
    if math.isclose(float(printed), value, rel_tol=1e-12):
        return printed
    mantissa, e, exponent = printed.partition("e")
    zeros = digits - len(mantissa.replace("-", "").replace(".", "").lstrip("0"))
    return printed if zeros <= 0 else f"{mantissa}{'' if '.' in mantissa else '.'}{'0' * zeros}{e}{exponent}"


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
