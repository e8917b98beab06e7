"""How the kernels are compiled."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable

from shosa.mechanics.compiling import announced, cached_callback, cached_kernel, where_supported
from shosa.mechanics.slices.kernels.layout import Tables
from shosa.mechanics.slices.kernels.linking import called_by_address

_Function = TypeVar("_Function", bound=Callable[..., Any])

_SOURCES = sorted(Path(__file__).parent.glob("*.py"))
# NaN and infinity carry meaning here, so they are left out of the fast-math flags.
_ARITHMETIC: dict[str, Any] = {"error_model": "numpy", "fastmath": {"contract", "nsz"}}
# No kernel allocates, so none needs Numba to count references. These options save time and change no result.
_APART = _ARITHMETIC | where_supported(_nrt=False)
_KERNEL = _APART | where_supported(no_cfunc_wrapper=True)
_INNER: dict[str, Any] = _KERNEL | where_supported(no_cpython_wrapper=True) | {"forceinline": True}

# Numba compiles a function afresh for each literal integer that it is passed. This makes a literal an ordinary one.
plain_int = cast(Callable[[int], int], np.int64)


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls."""
    return cached_kernel(*_SOURCES, nogil=True, **_KERNEL)(function)


def inner(function: _Function) -> _Function:
    """Compile a function that only kernels call. It is cached as part of them."""
    return cast(_Function, numba.njit(**_INNER)(announced(function)))


def apart_if(needed: Callable[[Tables], bool]) -> Callable[[_Function], _Function]:
    """Like `inner`, for a large function that only some sections need. Its annotations fix its types."""
    return lambda function: called_by_address(
        function, lambda signature: cached_callback(function, signature, *_SOURCES, **_APART), needed
    )


def apart(function: _Function) -> _Function:
    """Likewise, for one that every section needs."""
    return apart_if(lambda _: True)(function)


def shared(function: _Function) -> _Function:
    """Let kernels call a function, and leave it plain Python for everyone else."""
    return register_jitable(**_INNER)(function)
