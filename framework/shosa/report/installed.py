"""The packages with which a report is made."""

from collections.abc import Iterable
from importlib.metadata import PackageNotFoundError, distribution

from packaging.requirements import InvalidRequirement, Requirement
from packaging.utils import canonicalize_name

from shosa.checks.results import Provenance


def installed_environment(provenance: Provenance) -> dict[str, str]:
    """The version of every package that Shosa, its plugins and their libraries need, and of no other."""
    roots = ["shosa", *(plugin.distribution for plugin in provenance.plugins), *provenance.libraries]
    pending = [(canonicalize_name(name), "") for name in roots if name]
    seen, versions = set(), {}
    while pending:
        name, extra = wanted = pending.pop()
        if wanted in seen:
            continue
        seen.add(wanted)
        try:
            metadata = distribution(name).metadata
        except PackageNotFoundError:
            continue
        versions[str(name)] = metadata["Version"]
        for need in _needs(metadata.get_all("Requires-Dist") or (), extra):
            pending += [(canonicalize_name(need.name), extra) for extra in ("", *need.extras)]
    return dict(sorted(versions.items()))


def _needs(lines: Iterable[str], extra: str) -> Iterable[Requirement]:
    for line in lines:
        if extra or "extra ==" not in line:
            try:
                need = Requirement(line)
            except InvalidRequirement:
                continue
            if need.marker is None or need.marker.evaluate({"extra": extra}):
                yield need
