"""The files that a project reads. All reading goes through here, so that the provenance is complete."""

import hashlib
import os
import posixpath
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Mapping
from pathlib import Path

from shosa.base.errors import InputError

LARGEST_FILE = 256 * 2**20
MOST_FILES_IN_FOLDER = 200_000


def file_key(name: str) -> str:
    """The one spelling of a path as a project file gives it, whichever system it was typed on."""
    return posixpath.normpath(unicodedata.normalize("NFC", name).replace("\\", "/"))


class Files(ABC):
    """Files by their names relative to the project file."""

    def __init__(self) -> None:
        self._digests: dict[str, tuple[str, int]] = {}

    @property
    def digests(self) -> Mapping[str, tuple[str, int]]:
        """The SHA-256 and size of each file read so far, in the order of first reading."""
        return self._digests

    def read(self, name: str) -> bytes:
        """A file's bytes. Refuses a file that has changed since it was first read."""
        key = file_key(name)
        content = self._content(key)
        digest = hashlib.sha256(content).hexdigest(), len(content)
        if self._digests.setdefault(key, digest) != digest:
            raise InputError(f"{key} changed while Shosa was running. Run again.")
        return content

    @abstractmethod
    def is_folder(self, name: str) -> bool: ...

    @abstractmethod
    def walk(self, name: str) -> list[str]:
        """The sorted names of all files below a folder. Hidden files and links to folders are left out."""

    @abstractmethod
    def _content(self, key: str) -> bytes: ...


class DiskFiles(Files):
    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._folder = folder

    def is_folder(self, name: str) -> bool:
        return os.path.isdir(self._path(file_key(name)))  # noqa: PTH112 (never raises, unlike Path.is_dir)

    def walk(self, name: str) -> list[str]:
        key = file_key(name)
        top, found = self._path(key), []

        def refuse(error: OSError) -> None:
            raise InputError(f"{key}: cannot list {error.filename}: {error.strerror}.")

        for folder, folders, names in os.walk(top, onerror=refuse):
            folders[:] = [entry for entry in folders if not entry.startswith(".")]
            below = Path(folder).relative_to(top).as_posix()
            found += [file_key(f"{key}/{below}/{entry}") for entry in names if not entry.startswith(".")]
            if len(found) > MOST_FILES_IN_FOLDER:
                raise InputError(f"{key} holds more than {MOST_FILES_IN_FOLDER:,} files. Name a smaller folder.")
        return sorted(found)

    def _path(self, key: str) -> Path:
        path = self._folder / key
        # Archives made on macOS keep Japanese names decomposed.
        return path if key.isascii() or os.path.lexists(path) else self._folder / unicodedata.normalize("NFD", key)

    def _content(self, key: str) -> bytes:
        path = self._path(key)
        try:
            if path.exists() and not path.is_file():
                raise InputError(f"{key} is not a file.")
            if path.stat().st_size > LARGEST_FILE:
                raise InputError(f"{key} is larger than the limit of {LARGEST_FILE >> 20} MB.")
            return path.read_bytes()
        except FileNotFoundError:
            raise InputError(f"{key}: no such file (looked for {path.resolve()}).") from None
        except OSError as error:
            raise InputError(f"{key}: cannot be read: {error.strerror}.") from None


class MemoryFiles(Files):
    """Files held in memory, such as a report's attachments. Nothing on disk can be reached through these."""

    def __init__(self, contents: Mapping[str, bytes]) -> None:
        super().__init__()
        self._contents = {file_key(name): content for name, content in contents.items()}

    def is_folder(self, name: str) -> bool:
        return bool(self.walk(name))

    def walk(self, name: str) -> list[str]:
        key = file_key(name)
        if key == ".":
            return sorted(entry for entry in self._contents if not entry.startswith(("../", "/")))
        return sorted(entry for entry in self._contents if entry.startswith(key.rstrip("/") + "/"))

    def _content(self, key: str) -> bytes:
        if key not in self._contents:
            raise InputError(f"{key}: no such file among those supplied.")
        return self._contents[key]
