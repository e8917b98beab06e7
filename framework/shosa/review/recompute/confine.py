"""Keeping a recomputation inside its scratch folder.

Shosa's own checks reach files only through `Files`. This also stops a plugin that would open whatever path or
address a received project file names. It watches Python's own calls, so it is no defence against a hostile plugin.
"""

import os
import sys
import zoneinfo
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

_WRITING = os.O_WRONLY | os.O_RDWR | os.O_CREAT | os.O_TRUNC | os.O_APPEND
# Audit events, with the positions of their paths.
_CHANGES = {"os.mkdir": (0,), "os.rename": (0, 1), "os.remove": (0,), "os.rmdir": (0,), "shutil.rmtree": (0,)}
_LISTINGS = ("os.listdir", "os.scandir")
_NETWORK = ("socket.connect", "socket.sendto", "socket.getaddrinfo", "socket.gethostbyname")
# What libraries read to learn about the processor and memory.
_MACHINE = (
    *(f"/proc/{name}" for name in ("cpuinfo", "meminfo", "stat", "self/maps", "self/cgroup", "self/stat")),
    "/sys/fs/cgroup",
    "/sys/devices/system",
)


class Confinement:
    """Give `audit` to `sys.addaudithook`. `refused` lists what was asked for in vain."""

    def __init__(self, scratch: Path) -> None:
        self.refused: list[str] = []
        self._writable = _resolved([scratch, os.devnull])
        self._readable: list[Path] | None = None

    @contextmanager
    def calculating(self) -> Iterator[None]:
        """Meanwhile only installed programs can be read. Rendering also needs fonts and the reader's templates."""
        # A package installed for editing need not lie on the import path.
        packages = [
            getattr(module, "__path__", None) or () for name, module in list(sys.modules.items()) if "." not in name
        ]
        installed = [sys.prefix, sys.base_prefix, *sys.path, *(folder for package in packages for folder in package)]
        self._readable = [*self._writable, *_resolved([*installed, *zoneinfo.TZPATH, *_MACHINE])]
        try:
            yield
        finally:
            self._readable = None

    def audit(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open":
            self._require(arguments[0], self._writable if arguments[2] & _WRITING else self._readable)
        elif event in _CHANGES:
            for position in _CHANGES[event]:
                self._require(arguments[position], self._writable)
        elif event in _LISTINGS:
            self._require(arguments[0], self._readable)
        elif event in _NETWORK:
            self._refuse("the network")

    def _require(self, path: object, allowed: list[Path] | None) -> None:
        if allowed is not None and isinstance(path, str | bytes | os.PathLike):
            place = Path(os.path.realpath(os.fsdecode(path)))
            if not any(place.is_relative_to(folder) for folder in allowed):
                self._refuse(str(place))

    def _refuse(self, what: str) -> None:
        if self._readable is not None and what not in self.refused:
            self.refused.append(what)
        raise PermissionError(f"a recomputation may not reach {what}")


def _resolved(paths: Iterable[str | Path]) -> list[Path]:
    return list({Path(os.path.realpath(path)) for path in paths})
