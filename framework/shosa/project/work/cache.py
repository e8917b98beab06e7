"""Finished tasks on disk, so that a rerun resumes. Whatever goes wrong here only means computing again."""

import hashlib
import os
import re
from contextlib import suppress
from pathlib import Path

from shosa.base.atomic import write_atomically
from shosa.base.errors import ShosaError

LARGEST_CACHE = 2**30
# Counting no entry as smaller than this also bounds their number.
_LEAST_ENTRY = 2**14
_CHECKSUM_SIZE = hashlib.sha256().digest_size
# Entries, and the drafts that a killed run leaves. Nothing else is ever deleted.
_OURS = re.compile(r"[0-9a-f]{64}\.task|\.shosa-[0-9a-f]+\.tmp")


def cache_folder() -> Path:
    """Under SHOSA_CACHE_DIR, or else in the system's place for caches."""
    from platformdirs import user_cache_path

    chosen = os.environ.get("SHOSA_CACHE_DIR")
    return (Path(chosen).expanduser() if chosen else user_cache_path("shosa", appauthor=False)) / "tasks"


class Cache:
    """One file for each key: a checksum, then the content. The least recently used go first."""

    def __init__(self, folder: Path, *, limit: int = LARGEST_CACHE) -> None:
        self._folder = folder
        self._limit = limit
        self._written = 0

    def read(self, key: str) -> bytes | None:
        path = self._path(key)
        try:
            stored = path.read_bytes()
        except OSError:
            return None
        content = stored[_CHECKSUM_SIZE:]
        if stored[:_CHECKSUM_SIZE] != _checksum(key, content):
            return None
        with suppress(OSError):
            os.utime(path)
        return content

    def write(self, key: str, content: bytes) -> None:
        if len(content) > self._limit // 10:
            return
        with suppress(OSError, ShosaError):
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            write_atomically(self._path(key), _checksum(key, content) + content)
            self._written += max(len(content), _LEAST_ENTRY)
        if self._written > self._limit // 10:
            self._trim()

    def close(self) -> None:
        if self._written:
            self._trim()

    def _path(self, key: str) -> Path:
        return self._folder / f"{key}.task"

    def _trim(self) -> None:
        self._written, entries = 0, []
        with suppress(OSError), os.scandir(self._folder) as listing:
            for entry in listing:
                # Another run may be trimming too.
                with suppress(OSError):
                    if _OURS.fullmatch(entry.name):
                        entries.append((entry.stat().st_mtime_ns, max(entry.stat().st_size, _LEAST_ENTRY), entry.path))
        kept = 0
        for _, size, path in sorted(entries, reverse=True):
            kept += size
            if kept > self._limit:
                with suppress(OSError):
                    Path(path).unlink()


def _checksum(key: str, content: bytes) -> bytes:
    """Covers the key, so that a sound entry under the wrong name is refused too."""
    return hashlib.sha256(key.encode() + content).digest()
