"""Numba's cache, made safe for code that spans files and for a read-only installation."""

import hashlib
import importlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit

__all__ = ["cached_kernel"]

_Function = TypeVar("_Function", bound=Callable[..., object])


def where_supported(**options: Any) -> dict[str, Any]:
    """Those of Numba's undocumented options that this Numba knows. Give only options that change no result."""
    try:
        known = importlib.import_module("numba.core.cpu").CPUTargetOptions
    except (ImportError, AttributeError):
        return {}
    return {name: value for name, value in options.items() if hasattr(known, name)}


def cached_kernel(*dependencies: Path, **options: Any) -> Callable[[_Function], _Function]:
    """`numba.njit(cache=True, **options)`, recompiled when one of the source files `dependencies` changes."""

    def compiled(function: _Function) -> _Function:
        # Numba watches only a function's own file, so a digest of the others goes into the cached name.
        sources = b"".join(path.read_bytes() for path in dependencies)
        function.__qualname__ += "_" + hashlib.sha256(sources).hexdigest()[:12]
        try:
            return cast(_Function, njit(cache=True, **options)(function))
        except RuntimeError:  # No folder can hold the cache.
            return cast(_Function, njit(**options)(function))

    return compiled
