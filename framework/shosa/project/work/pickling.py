"""Packing a function or a task for another process, and naming it by its content."""

import hashlib
import io
import pickle
import pkgutil
from dataclasses import dataclass
from types import FunctionType
from typing import Any


@dataclass(frozen=True)
class Pickled:
    """`digest` is the same in every run for equal contents. `packages` hold the code that the contents refer to."""

    content: bytes
    digest: bytes
    packages: frozenset[str]


def pack(item: object) -> Pickled | None:
    """None for what cannot leave this process, such as a lambda."""
    content, packages = io.BytesIO(), set[str]()
    try:
        _Packer(content, protocol=4).dump(item)
        digest = _digest(item, packages)
    except (pickle.PicklingError, AttributeError, TypeError, ValueError, RecursionError):
        return None
    return Pickled(content.getvalue(), digest, frozenset(packages))


class _Packer(pickle.Pickler):
    def reducer_override(self, obj: Any) -> Any:
        # Numba would send a kernel's bytecode under a random id, to be compiled afresh. Its name finds the cached one.
        if isinstance(source := getattr(obj, "py_func", None), FunctionType):
            name = f"{source.__module__}:{source.__qualname__}"
            if "<" not in name and pkgutil.resolve_name(name) is obj:
                return pkgutil.resolve_name, (name,)
        return NotImplemented


def _digest(item: object, packages: set[str]) -> bytes:
    class Canonical(_Packer):
        def persistent_id(self, obj: Any) -> Any:
            if callable(obj) and isinstance(module := getattr(obj, "__module__", None), str):
                packages.add(module.partition(".")[0])
            # The order of a set of strings changes from run to run, and every pydantic model holds one.
            if type(obj) in (set, frozenset):
                return type(obj).__name__, sorted(_digest(member, packages) for member in obj)
            return None

    content = io.BytesIO()
    pickler = Canonical(content, protocol=4)
    # Without the memo, it makes no difference whether two equal parts are also one object.
    pickler.fast = True
    pickler.dump(item)
    return hashlib.sha256(content.getbuffer()).digest()
