"""The kinds of array that the numerics pass around, and operations that suit sheet quantities too."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from shosa.checks.formula import PI, Expression, maximum, minimum

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]


def lesser(first: Any, second: Any) -> Any:
    """Of two numbers, arrays or sheet quantities."""
    return minimum(first, second) if _on_sheet(first, second) else np.minimum(first, second)


def greater(first: Any, second: Any) -> Any:
    """Of two numbers, arrays or sheet quantities."""
    return maximum(first, second) if _on_sheet(first, second) else np.maximum(first, second)


def over(numerator: Floats, denominator: Floats) -> Floats:
    """Their ratio, or 0 where the denominator is not above 0."""
    return np.asarray(numerator / np.where(denominator > 0, denominator, np.inf))


def pi_beside(value: Any) -> Any:
    """π as a symbol beside a sheet quantity, and otherwise as a number."""
    return PI if _on_sheet(value) else np.pi


def _on_sheet(*values: Any) -> bool:
    return any(isinstance(value, Expression) for value in values)
