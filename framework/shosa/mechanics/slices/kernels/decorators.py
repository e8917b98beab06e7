"""How the kernels are compiled."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable

from shosa.mechanics.compiling import cached_kernel, where_supported

_Function = TypeVar("_Function", bound=Callable[..., Any])

# NaN and infinity carry meaning here, so they are left out of the fast-math flags.
_ARITHMETIC: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract", "nsz"}}
# No kernel allocates, so none needs Numba to count references. These options save time and change no result.
_LEAN = _ARITHMETIC | where_supported(_nrt=False, no_cfunc_wrapper=True)
_CALLED = _LEAN | where_supported(no_cpython_wrapper=True)
_INNER: dict[str, Any] = _CALLED | {"forceinline": True}

# Numba compiles a function afresh for each literal integer that it is passed. This makes a literal an ordinary one.
plain_int = cast(Callable[[int], int], np.int64)


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls."""
    return cached_kernel(*sorted(Path(__file__).parent.glob("*.py")), nogil=True, **_LEAN)(function)


def inner(function: _Function) -> _Function:
    """Compile a function that only kernels call. It is cached as part of them."""
    return cast(_Function, numba.njit(**_INNER)(function))


def called(function: _Function) -> _Function:
    """Like `inner`, for a large function: it is not copied into each caller, which would slow the compiling."""
    return cast(_Function, numba.njit(**_CALLED)(function))


def merged(function: _Function) -> _Function:
    """Like `inner`, for a function with one caller and large callees, which would be optimised again as part of it."""
    return cast(_Function, numba.njit(inline="always", **_CALLED)(function))


def shared(function: _Function) -> _Function:
    """Let kernels call a function, and leave it plain Python for everyone else."""
    return register_jitable(**_INNER)(function)
