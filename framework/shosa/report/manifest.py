"""The attachment that says what a report's other attachments are."""

import posixpath
import re
from collections.abc import Iterable
from typing import Literal

from pydantic import Field

from shosa.checks.record import Record

MANIFEST_NAME = "shosa-manifest.json"
RESULT_NAME = "result.json"

_LONGEST_STEM, _LONGEST_SUFFIX = 60, 12
_UNSAFE = re.compile(r"[^\w.\- ]")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)


class Manifest(Record):
    """`templates` is the fingerprint of the templates and translations, and `layout` the versions that drew the pages.

    `machine` names the system and processor, on which the last digits depend.
    `files` leads from an attachment's name to the name under which the project file reaches that file.
    `environment` holds the version of every package that was needed. Shosa 0.1 did not record it.
    """

    format: Literal[1] = 1
    language: str
    templates: str
    layout: dict[str, str]
    machine: str = ""
    files: dict[str, str]
    environment: dict[str, str] = Field(default_factory=dict)


def attachment_names(keys: Iterable[str]) -> dict[str, str]:
    """A distinct name for each file that is safe to save on any system, as `Manifest.files`."""
    names: dict[str, str] = {}
    taken = {MANIFEST_NAME, RESULT_NAME}
    last_copy: dict[str, int] = {}
    for key in keys:
        stem, suffix = posixpath.splitext(_UNSAFE.sub("_", posixpath.basename(key)).strip(". ") or "file")
        stem, suffix = stem[:_LONGEST_STEM], suffix[:_LONGEST_SUFFIX].rstrip()
        if _WINDOWS_DEVICE.match(stem):
            stem = f"_{stem}"
        name = stem + suffix
        plain = name.casefold()
        while name.casefold() in taken:
            last_copy[plain] = last_copy.get(plain, 1) + 1
            name = f"{stem}-{last_copy[plain]}{suffix}"
        taken.add(name.casefold())
        names[name] = key
    return names
