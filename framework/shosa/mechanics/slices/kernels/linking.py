"""Functions that are compiled apart, and called by address.

Numba copies a function into each one that calls it, and optimises it again there, so that the foot of a chain of calls
is compiled once for every link. A function that is compiled apart is compiled once. It cannot raise an exception.
"""

import ctypes
import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any, Literal, Protocol, TypeVar, cast, get_args, get_origin, get_type_hints

import numba
from llvmlite import binding, ir
from numba import types
from numba.extending import intrinsic

from shosa.mechanics.slices.kernels.layout import Floats, FloatsByAngle, FloatTable, Integers, Records, Tables, records

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Value = TypeVar("_Value")
_Value_co = TypeVar("_Value_co", covariant=True)

_SIMPLE = {
    type(None): types.void,
    bool: types.boolean,
    int: types.int64,
    float: types.float64,
    Integers: types.int64[::1],
    Floats: types.float64[::1],
    FloatTable: types.float64[:, ::1],
    FloatsByAngle: types.float64[:, :, ::1],
}


@dataclass
class _Part:
    """Kernels read the `address` at each call. It is good only while the `code` is kept."""

    compiled: Callable[[], Any]
    needed: Callable[[Tables], bool]
    address: ctypes.c_void_p
    code: Any = None


_PARTS: list[_Part] = []
_LINKING = threading.Lock()


class Lent(Protocol[_Value_co]):
    """The address of a large tuple, which is quicker to pass than the tuple. `[0]` reads it."""

    def __getitem__(self, key: Literal[0]) -> _Value_co: ...


class _Lender(Protocol):
    def __call__(self, value: _Value) -> Lent[_Value]: ...


def _address_of(_: Any, value: Any) -> Any:
    def store(_: Any, builder: Any, __: Any, values: Any) -> Any:
        with builder.goto_entry_block():
            place = builder.alloca(values[0].type)
        builder.store(values[0], place)
        return place

    return types.CPointer(_writable(value))(value), store


def _writable(kind: Any) -> Any:
    """Unpickled tables may be read-only. They are laid out as any others, and no kernel writes to them."""
    if hasattr(kind, "instance_class"):  # A named tuple.
        return types.BaseTuple.from_types([_writable(part) for part in kind], kind.instance_class)
    return kind.copy(readonly=False) if isinstance(kind, types.Array) else kind


# For a kernel, and good until that returns. The tuple may hold arrays, integers and floats.
lend = cast(_Lender, intrinsic(_address_of))


def called_by_address(
    function: _Function, compiler: Callable[[Any], Any], needed: Callable[[Tables], bool]
) -> _Function:
    """What kernels call in place of `function`. `compiler` makes a `numba.cfunc` of it, given its signature.

    It has no address until a section has `needed` it, so it must be called under that same condition.
    """
    symbol = f"{function.__module__}.{function.__name__}"
    _PARTS.append(_Part(lambda: compiler(_signature(function)), needed, ctypes.c_void_p()))
    # Cached code cannot hold an address, but it can hold a name.
    binding.add_symbol(symbol, ctypes.addressof(_PARTS[-1].address))

    def typed(typing: Any, *given: Any) -> Any:
        wanted = _signature(function)
        if not all(typing.can_convert(one, other) for one, other in zip(given, wanted.args, strict=True)):
            raise TypeError(f"{symbol} takes {wanted.args}, and not {given}")

        def call(context: Any, builder: Any, _: Any, packed: Any) -> Any:
            result, *arguments = map(context.get_value_type, (wanted.return_type, *wanted.args))
            module, pointer = builder.module, ir.FunctionType(result, arguments).as_pointer()
            callee = builder.load(module.globals.get(symbol) or ir.GlobalVariable(module, pointer, symbol))
            return builder.call(callee, [builder.extract_value(packed[0], index) for index in range(len(given))])

        return wanted.return_type(types.StarArgTuple.from_types(wanted.args)), call

    return cast(_Function, intrinsic(typed))


def linked(kernel: _Function) -> _Function:
    """For a kernel that calls by address, and takes a section's tables first. Readies the parts that they need."""

    @wraps(kernel, updated=())
    def run(tables: Tables, *arguments: Any) -> Any:
        for part in _PARTS:
            if not part.address and part.needed(tables):
                with _LINKING:
                    part.code = part.code or part.compiled()
                    part.address.value = part.code.address
        return kernel(tables, *arguments)

    return cast(_Function, run)


def _signature(function: Callable[..., Any]) -> Any:
    # Python keeps annotations in the order of the arguments, and then that of the result.
    *arguments, result = _annotated_types(function)
    return result(*arguments)


def _annotated_types(owner: Any) -> list[Any]:
    return [_numba_type(hint) for hint in get_type_hints(owner, include_extras=True).values()]


def _numba_type(hint: Any) -> Any:
    origin, parts = get_origin(hint), get_args(hint)
    if hint in _SIMPLE:
        return _SIMPLE[hint]
    if origin is Lent:
        return types.CPointer(_numba_type(parts[0]))
    if origin is Records:
        return numba.typeof(records(parts[0], 0))
    if origin is tuple:
        return types.BaseTuple.from_types([_numba_type(part) for part in parts])
    if issubclass(hint, tuple):
        return types.BaseTuple.from_types(_annotated_types(hint), hint)
    return numba.typeof(records(hint, 0)).dtype
