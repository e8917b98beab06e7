"""Recording what a result was computed from."""

import platform
from importlib.metadata import version

from shosa.base.files import Files
from shosa.checks import Registry
from shosa.checks.results import FileRecord, Provenance

_NUMERICAL_LIBRARIES = ("numpy", "scipy", "numba", "clarabel", "pint", "pyproj")


def provenance(files: Files, registry: Registry) -> Provenance:
    return Provenance(
        shosa=version("shosa"),
        python=platform.python_version(),
        libraries={name: version(name) for name in _NUMERICAL_LIBRARIES},
        plugins=registry.plugins,
        files=tuple(FileRecord(name=name, sha256=sha256, size=size) for name, (sha256, size) in files.digests.items()),
    )
