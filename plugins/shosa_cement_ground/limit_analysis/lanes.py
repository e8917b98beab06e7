"""A Numba type for one number of each of several realisations, held in vector registers.

Numba vectorises the short loops of a sparse product poorly, so the kernels spell the vectors out. LLVM splits them
to suit the processor. Lanes never mix: a realisation's result does not depend on its neighbours.

Numba does not promise to keep its code generation stable. If this stops compiling, `bounds` turns to Clarabel.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from shosa_cement_ground.limit_analysis.mesh import Floats

LANES = 16
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_CACHE_LINE = 64


class _Lanes(types.Type):
    pass


_LANES = _Lanes("shosa_lanes")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)  # type: ignore[no-untyped-call]


def _operation(definition: Callable[..., Any]) -> Any:
    """A function for compiled code. Its callers leave out the first argument, which is Numba's typing context."""
    return intrinsic(definition)


def lane_array(rows: int) -> Floats:
    """Zeros as (row, lane), starting on a cache line."""
    spare = np.zeros(rows * LANES + _CACHE_LINE // 8)
    start = -spare.ctypes.data % _CACHE_LINE // 8
    return spare[start : start + rows * LANES].reshape(rows, LANES)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    row = context.cast(builder, arguments[1], signature.args[1], types.intp)
    return builder.gep(builder.bitcast(data, _VECTOR.as_pointer()), [row])


def _is_lane_array(array: Any) -> bool:
    return bool(array == types.Array(types.float64, 2, "C"))


@_operation
def load(_: Any, array: Any, row: Any) -> Any:
    """A row of a `lane_array`."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=8)

    return (_LANES(array, row), build) if _is_lane_array(array) else None


@_operation
def store(_: Any, array: Any, row: Any, value: Any) -> Any:
    """Overwrite a row of a `lane_array`."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=8)

    return (types.none(array, row, _LANES), build) if _is_lane_array(array) else None


@_operation
def spread(_: Any, number: Any) -> Any:
    """The same number in every lane."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first = builder.insert_element(_VECTOR(None), arguments[0], ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))

    return _LANES(types.float64), build


@_operation
def length(_: Any, first: Any, second: Any) -> Any:
    """√(first² + second²)."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        root = builder.module.declare_intrinsic(f"llvm.sqrt.v{LANES}f64", fnty=ir.FunctionType(_VECTOR, [_VECTOR]))
        return builder.call(root, [builder.fadd(*(builder.fmul(part, part) for part in arguments))])

    return _LANES(_LANES, _LANES), build


@_operation
def larger(_: Any, first: Any, second: Any) -> Any:
    """The greater of two, lane by lane."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", *arguments), *arguments)

    return _LANES(_LANES, _LANES), build


def _define(operation: Any, instruction: str) -> None:
    def result_type(first: Any, second: Any) -> Any:
        return _LANES if first == second == _LANES else None

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return getattr(builder, instruction)(*arguments, flags=["contract"])

    type_callable(operation)(lambda context: result_type)
    lower_builtin(operation, _Lanes, _Lanes)(build)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")
