"""Formulas that are written once.

Arithmetic on a `Quantity` builds an `Expression`, which has a value and can be printed. The functions here take
plain numbers and arrays too, so one Python function can serve both a numerical search and the printed sheet.
"""

import math
import operator
from collections.abc import Callable, Iterable
from functools import reduce
from statistics import NormalDist
from typing import Any, TypeAlias, TypeVar, cast

__all__ = [
    "PI", "Expression", "Quantity", "absolute", "acos", "asin", "atan", "atan_deg", "cos", "cos_deg", "exp", "ln",
    "log10", "maximum", "minimum", "normal_cdf", "normal_quantile", "sin", "sin_deg", "sqrt", "tan", "tan_deg", "total",
]  # fmt: skip

OPERATIONS: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "neg": operator.neg,
    "abs": abs,
    "min": min,
    "max": max,
    "sqrt": math.sqrt,
    "exp": math.exp,
    "ln": math.log,
    "log10": math.log10,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "asin": math.asin,
    "acos": math.acos,
    "atan": math.atan,
    "sin_deg": lambda angle: math.sin(math.radians(angle)),
    "cos_deg": lambda angle: math.cos(math.radians(angle)),
    "tan_deg": lambda angle: math.tan(math.radians(angle)),
    "atan_deg": lambda ratio: math.degrees(math.atan(ratio)),
    # erfc keeps its precision far into the lower tail, where failure probabilities lie.
    "Phi": lambda x: math.erfc(-x / math.sqrt(2)) / 2,
    "Phi_inv": NormalDist().inv_cdf,
}


class Expression:
    """An operation on operands, evaluated as it is built. Its value is always finite."""

    # Makes a NumPy scalar on the left defer to the reflected operators below.
    __array_ufunc__ = None

    def __init__(self, operation: str, operands: tuple["Expression", ...], value: float) -> None:
        if not math.isfinite(value):
            raise ArithmeticError(f"a formula gave {value}")
        self.operation = operation
        self.operands = operands
        self.value = float(value)

    def __float__(self) -> float:
        return self.value

    def __bool__(self) -> bool:
        raise TypeError("test an expression's .value, not the expression")

    def __add__(self, other: "Operand") -> "Expression":
        return combine("+", self, other)

    def __radd__(self, other: float) -> "Expression":
        return combine("+", other, self)

    def __sub__(self, other: "Operand") -> "Expression":
        return combine("-", self, other)

    def __rsub__(self, other: float) -> "Expression":
        return combine("-", other, self)

    def __mul__(self, other: "Operand") -> "Expression":
        return combine("*", self, other)

    def __rmul__(self, other: float) -> "Expression":
        return combine("*", other, self)

    def __truediv__(self, other: "Operand") -> "Expression":
        return combine("/", self, other)

    def __rtruediv__(self, other: float) -> "Expression":
        return combine("/", other, self)

    def __pow__(self, other: "Operand") -> "Expression":
        return combine("^", self, other)

    def __rpow__(self, other: float) -> "Expression":
        return combine("^", other, self)

    def __neg__(self) -> "Expression":
        return combine("neg", self)


class Quantity(Expression):
    """A number with a symbol, such as `c_u` or `γ_b`. What follows `_` is a subscript."""

    def __init__(self, symbol: str, value: float, unit: str = "", *, name: str | None = None) -> None:
        if not math.isfinite(value):
            raise ArithmeticError(f"{symbol} is {value}")
        super().__init__("symbol", (), value)
        self.symbol = symbol
        self.unit = unit
        self.name = name

    def __repr__(self) -> str:
        return f"Quantity({self.symbol!r}, {self.value!r}, {self.unit!r})"


Operand: TypeAlias = Expression | float
PI = Expression("pi", (), math.pi)
_Value = TypeVar("_Value")


def as_expression(operand: Operand) -> Expression:
    """A plain number as a constant; an expression as it is."""
    return operand if isinstance(operand, Expression) else Expression("constant", (), operand)


def combine(operation: str, *operands: Operand) -> Expression:
    """The expression that applies `operation` to `operands`, with its value."""
    parts = tuple(map(as_expression, operands))
    return Expression(operation, parts, evaluate(operation, [part.value for part in parts]))


def evaluate(operation: str, values: list[float]) -> float:
    """The value of one operation. Raises ArithmeticError where it has none."""
    try:
        return OPERATIONS[operation](*values)
    except (ValueError, ArithmeticError):
        raise ArithmeticError(f"'{operation}' is undefined for {', '.join(f'{v:g}' for v in values)}") from None


def _function(operation: str, on_arrays: str) -> Callable[[_Value], _Value]:
    def function(x: _Value) -> _Value:
        if isinstance(x, Expression):
            return cast(_Value, combine(operation, x))
        if isinstance(x, int | float):
            return cast(_Value, evaluate(operation, [x]))
        return cast(_Value, _array_function(on_arrays)(x))

    function.__name__ = operation
    return function


def _array_function(name: str) -> Callable[[Any], Any]:
    import numpy as np

    if name in ("ndtr", "ndtri"):
        from scipy import special

        return cast(Callable[[Any], Any], getattr(special, name))
    steps = [getattr(np, step) for step in name.split()]
    return lambda x: reduce(lambda value, step: step(value), steps, x)


absolute = _function("abs", "abs")
sqrt = _function("sqrt", "sqrt")
exp = _function("exp", "exp")
ln = _function("ln", "log")
log10 = _function("log10", "log10")
sin = _function("sin", "sin")
cos = _function("cos", "cos")
tan = _function("tan", "tan")
asin = _function("asin", "arcsin")
acos = _function("acos", "arccos")
atan = _function("atan", "arctan")
sin_deg = _function("sin_deg", "radians sin")
cos_deg = _function("cos_deg", "radians cos")
tan_deg = _function("tan_deg", "radians tan")
atan_deg = _function("atan_deg", "arctan degrees")
normal_cdf = _function("Phi", "ndtr")
normal_quantile = _function("Phi_inv", "ndtri")


def minimum(first: Operand, second: Operand, *others: Operand) -> Expression:
    """The least of the operands, printed as min(…)."""
    return combine("min", first, second, *others)


def maximum(first: Operand, second: Operand, *others: Operand) -> Expression:
    """The greatest of the operands, printed as max(…)."""
    return combine("max", first, second, *others)


def total(terms: Iterable[Operand]) -> Expression:
    """The sum of `terms`, printed term by term."""
    return reduce(operator.add, [as_expression(term) for term in terms] or [as_expression(0)])
