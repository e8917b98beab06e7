"""Numba's cache, made safe for code that spans files and for a read-only installation."""

import hashlib
import importlib
import logging
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from numba import cfunc, njit
from numba.core import event

from shosa.base.garbage import seldom_collected

__all__ = ["cached_kernel"]

_Function = TypeVar("_Function", bound=Callable[..., object])


class _Compiling(event.Listener):
    """Says why a run is slow, once for each package of kernels, and spares the compiler the search for garbage.

    Loading from the cache is no such event.
    """

    def __init__(self) -> None:
        self.kernels: set[object] = set()
        self._announced: set[str] = set()
        self._undo: list[ExitStack] = []

    def on_start(self, compiling: Any) -> None:
        function = compiling.data["dispatcher"].py_func
        if function not in self.kernels:
            return
        self._undo.append(ExitStack())
        self._undo[-1].enter_context(seldom_collected())
        if (package := function.__module__.rpartition(".")[0]) not in self._announced:
            self._announced.add(package)
            logging.getLogger("shosa.compiling").warning("Compiling for the first run, which takes up to a minute.")

    def on_end(self, compiling: Any) -> None:
        if compiling.data["dispatcher"].py_func in self.kernels:
            self._undo.pop().close()


_COMPILING = _Compiling()
event.register("numba:compile", _COMPILING)


def where_supported(**options: Any) -> dict[str, Any]:
    """Those of Numba's undocumented options that this Numba knows. Give only options that change no result."""
    try:
        known = importlib.import_module("numba.core.cpu").CPUTargetOptions
    except (ImportError, AttributeError):
        return {}
    return {name: value for name, value in options.items() if hasattr(known, name)}


def cached_kernel(*dependencies: Path, **options: Any) -> Callable[[_Function], _Function]:
    """`numba.njit(cache=True, **options)`, recompiled when one of the source files `dependencies` changes."""
    return lambda function: _cached(njit, function, dependencies, options)


def cached_callback(function: _Function, signature: Any, *dependencies: Path, **options: Any) -> Any:
    """Likewise `numba.cfunc`, which compiles at once, and tells no listener of that."""
    with seldom_collected():
        return _cached(partial(cfunc, signature), function, dependencies, options)


def announced(function: _Function) -> _Function:
    """Marks a function whose compiling means a slow run."""
    _COMPILING.kernels.add(function)
    return function


def _cached(compiler: Any, function: _Function, dependencies: Sequence[Path], options: dict[str, Any]) -> Any:
    # Numba watches only a function's own file, so a digest of the others goes into the cached name.
    sources = b"".join(path.read_bytes() for path in dependencies)
    function.__qualname__ += "_" + hashlib.sha256(sources).hexdigest()[:12]
    try:
        return compiler(cache=True, **options)(announced(function))
    except RuntimeError:  # No folder can hold the cache.
        return compiler(**options)(function)
