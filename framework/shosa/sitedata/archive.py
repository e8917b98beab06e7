"""The files in a zip archive, read in memory. Nothing is written, so no name in it can reach the disk."""

import io
import posixpath
import stat
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from shosa.base.errors import InputError
from shosa.base.files import file_key
from shosa.sitedata import limits

ARCHIVE_SUFFIXES = (".zip", ".lzh", ".7z", ".rar", ".tar", ".gz", ".tgz")

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OSError, OverflowError)
_ENTRY_MARK = b"PK\x01\x02"
_ENCRYPTED, _UNICODE_NAME = 0x1, 0x800
# The library expands the other methods with no bound on memory.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


class Archive:
    """Its files are named as if the archive were a folder: `site.zip/DATA/BED0001.XML`."""

    def __init__(self, name: str, content: bytes) -> None:
        self._name, self._expanded = name, 0
        limits.check_limit(name, content.count(_ENTRY_MARK), limits.ARCHIVE_FILES, "files")
        with _refusing_damage(name):
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        self._members: dict[str, zipfile.ZipInfo] = {}
        for member in self._zip.infolist():
            inner = file_key(_spelling(member))
            if inner.startswith("/") or inner.split("/")[0] == ".." or inner[1:2] == ":":
                raise InputError(f"{name}: it holds '{inner[:80]}', which points outside the archive.")
            hidden = any(part.startswith((".", "__MACOSX", "~$")) for part in inner.split("/"))
            if hidden or _spelling(member).endswith(("/", "\\")):
                continue
            if self._members.setdefault(posixpath.join(name, inner), member) is not member:
                raise InputError(f"{name}: it holds '{inner[:80]}' twice. Pack it again.")

    def names(self) -> list[str]:
        """In order, without folders and hidden files."""
        return sorted(self._members)

    def check_expansion(self, names: Iterable[str]) -> None:
        """Refuse the archive if the files that are to be read would expand past the limit."""
        self._add(sum(self._members[name].file_size for name in names))

    def read(self, name: str) -> bytes:
        """One file's bytes. Reading stops at its stated size, and the checksum exposes a file that understates it."""
        member = self._members[name]
        if stat.S_ISLNK(member.external_attr >> 16):
            raise InputError(f"{name}: it is a link, which Shosa does not follow.")
        if member.flag_bits & _ENCRYPTED or member.compress_type not in _METHODS:
            raise InputError(f"{name}: it has a password or an unusual compression. Unpack the archive.")
        limits.check_limit(name, member.file_size, limits.TEXT_BYTES, "bytes")
        with _refusing_damage(name), self._zip.open(member) as stream:
            content = stream.read(member.file_size + 1)
        if content.startswith(b"PK"):  # A workbook, which expands in its turn.
            limits.check_limit(name, content.count(_ENTRY_MARK), limits.WORKBOOK_PARTS, "parts")
            with _refusing_damage(name):
                parts = zipfile.ZipFile(io.BytesIO(content)).infolist()
            self._add(sum(part.file_size for part in parts))
        return content

    def _add(self, size: int) -> None:
        self._expanded += size
        limits.check_limit(self._name, self._expanded, limits.ARCHIVE_EXPANDED_BYTES, "bytes when expanded")


@contextmanager
def _refusing_damage(name: str) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise InputError(f"{name}: the archive is damaged ({error}). Pack it again.") from None


def _spelling(member: zipfile.ZipInfo) -> str:
    """Japanese Windows writes names in cp932 and macOS in UTF-8, and neither says so."""
    if not member.flag_bits & _UNICODE_NAME:
        for encoding in ("utf-8", "cp932"):
            with suppress(UnicodeError):
                return member.orig_filename.encode("cp437").decode(encoding)
    return member.filename
