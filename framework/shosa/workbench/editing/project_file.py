"""The project file on disk, which is the workbench's only state."""

import codecs
import hashlib
from dataclasses import dataclass
from pathlib import Path

from shosa.base.atomic import write_atomically
from shosa.base.decoding import decode_text
from shosa.base.errors import ShosaError
from shosa.base.files import DiskFiles


class ChangedElsewhere(ShosaError):
    """The file is no longer the one on which an edit was based."""


@dataclass(frozen=True)
class ProjectFile:
    """The file as it was at one moment. `content` is None while there is no file."""

    path: Path
    content: bytes | None

    @classmethod
    def read(cls, path: Path) -> "ProjectFile":
        return cls(path, DiskFiles(path.parent).read(path.name) if path.exists() else None)

    @property
    def version(self) -> str:
        return "none" if self.content is None else hashlib.sha256(self.content).hexdigest()

    @property
    def text(self) -> str:
        return decode_text(self.content, self.path.name) if self.content else ""

    def save(self, text: str) -> None:
        """Replace the file with `text` as UTF-8, keeping its line ends and byte-order mark, unless it has changed."""
        before = self.content or b""
        lines = text.replace("\r\n", "\n").replace("\n", "\r\n" if b"\r\n" in before else "\n")
        content = (codecs.BOM_UTF8 if before.startswith(codecs.BOM_UTF8) else b"") + lines.encode(errors="replace")
        if self.read(self.path) != self:
            raise ChangedElsewhere
        if content != before:
            write_atomically(self.path, content, overwrite=self.content is not None)
