"""Numba's cache, made safe for code that spans files and for a read-only installation."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, cast

from numba import njit

_Function = TypeVar("_Function", bound=Callable[..., object])


def cached_kernel(dependency: Path) -> Callable[[_Function], _Function]:
    """Numba watches only a function's own file, so a digest of `dependency` goes into the cached name."""

    def compiled(function: _Function) -> _Function:
        function.__qualname__ += "_" + hashlib.sha256(dependency.read_bytes()).hexdigest()[:12]
        try:
            return cast(_Function, njit(cache=True)(function))
        except RuntimeError:  # No folder can hold the cache.
            return cast(_Function, njit(function))

    return compiled
