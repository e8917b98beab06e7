"""A requirements file that installs the packages with which a report was made."""

import re
from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from packaging.utils import canonicalize_name

from shosa.base.atomic import write_atomically
from shosa.base.errors import InputError
from shosa.report.contents import ReportContents, read_report
from shosa.report.limits import Limits
from shosa.report.reading import printable

# A received report must not be able to give pip an option, an address or the name of a file.
_NAME = re.compile(r"[A-Za-z0-9](?:[A-Za-z0-9._-]{0,99}[A-Za-z0-9])?")
_VERSION = re.compile(r"[0-9][A-Za-z0-9.!+]{0,59}")
_ARCHIVE = re.compile(r".*\.(?:whl|zip|tar|tgz|tbz|txz|tlz|gz|bz2|xz|lz|lzma)", re.IGNORECASE)


def write_requirements(
    report: str | PathLike[str] | bytes, output: str | PathLike[str], *, limits: Limits | None = None
) -> None:
    """Write the packages that made `report` as a requirements file for pip. No signature is looked at."""
    output = Path(output)
    if output.suffix.lower() != ".txt":
        raise InputError(f"{output}: the name of a requirements file must end in .txt.")
    write_atomically(output, "".join(f"{line}\n" for line in _lines(read_report(report, limits=limits))).encode())


def _lines(report: ReportContents) -> Iterable[str]:
    manifest, provenance = report.manifest, report.result.provenance
    layout = dict(manifest.layout)
    yield "# The packages that a Shosa report names. Installing one runs its code, so read the list first."
    yield _comment(f"Python {provenance.python}, Pango {layout.pop('pango', 'unknown')}, {manifest.machine}")
    if not manifest.environment:
        yield "# This report records only its main libraries."
    plugins = {plugin.distribution: plugin.version for plugin in provenance.plugins if plugin.distribution}
    named = manifest.environment | layout | provenance.libraries | plugins | {"shosa": provenance.shosa}
    for name, version in sorted({canonicalize_name(name): version for name, version in named.items()}.items()):
        if _NAME.fullmatch(name) and _VERSION.fullmatch(version) and not _ARCHIVE.fullmatch(version):
            yield f"{name}=={version}"
        else:
            yield _comment(f"Left out, being no plain name and version: {name} {version}")
    for plugin in provenance.plugins:
        if not plugin.distribution:
            yield _comment(f"The plugin {plugin.name} was given from Python, and is in no package")


def _comment(text: str) -> str:
    """Ends in a full stop, because a backslash would join the next line to it."""
    return f"# {printable(text)}."
