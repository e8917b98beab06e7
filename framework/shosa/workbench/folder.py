"""The project's folder, outside which the workbench reads nothing."""

import os
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import TypeAlias

from shosa.base.errors import InputError
from shosa.base.files import DiskFiles, file_key

_MOST_OFFERED = 300
_NOT_DATA = (".toml", ".pdf", ".html", ".docx", ".p12", ".pfx", ".pem", ".key")

Stamp: TypeAlias = tuple[int, ...] | None


@dataclass
class Footprint:
    """The files that a run read or missed, and the folders that it listed, as they were then."""

    files: dict[str, Stamp] = field(default_factory=dict)
    folders: dict[str, list[str]] = field(default_factory=dict)


class FolderFiles(DiskFiles):
    """The files in and below the project's folder. The project file itself is the `content` given."""

    def __init__(self, project: Path, content: bytes = b"") -> None:
        super().__init__(project.parent)
        self.footprint = Footprint()
        self._top, self._project = project.parent.resolve(), (file_key(project.name), content)

    def walk(self, name: str) -> list[str]:
        return self.footprint.folders.setdefault(name, super().walk(name))

    def still_match(self, footprint: Footprint) -> bool:
        """Whether nothing that a run depended on has changed since."""
        try:
            return all(self._stamp(key) == stamp for key, stamp in footprint.files.items()) and all(
                self.walk(name) == found for name, found in footprint.folders.items()
            )
        except InputError:
            return False

    def offered(self) -> list[str]:
        """The data files and folders from which a form may choose, nearest first."""
        found: list[str] = []
        level = [self._top]
        while level and len(found) < _MOST_OFFERED:
            entries = [entry for folder in level for entry in _listed(folder)][: _MOST_OFFERED - len(found)]
            found += [file_key(entry.relative_to(self._top).as_posix()) for entry in entries]
            level = [entry for entry in entries if entry.is_dir() and not entry.is_symlink()]
        return sorted(found)

    def _path(self, key: str) -> Path:
        path = super()._path(key)
        if "\0" in key or not Path(os.path.realpath(path)).is_relative_to(self._top):
            raise InputError(
                f"{key} is outside the project's folder, where the workbench does not read. "
                "Move it into the folder, or use 'shosa report'."
            )
        return path

    def _stamp(self, key: str) -> Stamp:
        with suppress(OSError):
            found = self._path(key).stat()
            return found.st_mtime_ns, found.st_ctime_ns, found.st_size
        return None

    def _content(self, key: str) -> bytes:
        if key == self._project[0]:
            return self._project[1]
        # Stamped first, so that a change during the reading is seen later.
        self.footprint.files.setdefault(key, self._stamp(key))
        return super()._content(key)


def _listed(folder: Path) -> list[Path]:
    with suppress(OSError):
        entries = islice(folder.iterdir(), 10 * _MOST_OFFERED)
        return sorted(item for item in entries if item.name[0] != "." and item.suffix.lower() not in _NOT_DATA)
    return []
