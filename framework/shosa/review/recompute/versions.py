"""How the programs here differ from those that made a report."""

from collections.abc import Iterator

from shosa.checks import ProjectResult
from shosa.checks.results import Provenance


def other_programs(stated: ProjectResult, here: Provenance) -> Iterator[str]:
    """A sentence for Shosa, and for each plugin, that is absent or of another version."""
    if stated.provenance.shosa != here.shosa:
        yield f"The report was made with Shosa {stated.provenance.shosa}, not {here.shosa}."
    installed = {plugin.name: plugin for plugin in here.plugins}
    for plugin in stated.provenance.plugins:
        found = installed.get(plugin.name)
        if found == plugin or (found and plugin.distribution == "shosa" and plugin.version == stated.provenance.shosa):
            continue
        ids = ", ".join(f"'{check.id}'" for check in stated.checks if check.plugin == plugin.name)
        what = f"Check {ids}" if ids else "Any factors, readers or templates that it supplied"
        state = f"is {found.distribution} {found.version} here" if found else "is not installed"
        yield f"{what}: the plugin '{plugin.name}' ({plugin.distribution} {plugin.version}) {state}."


def arithmetic(source: Provenance, processor: str) -> dict[str, str]:
    """All on which the last digits depend."""
    return {"Python": source.python, "the system": processor} | source.libraries


def other_versions(stated: dict[str, str], here: dict[str, str]) -> Iterator[str]:
    """A sentence for each library that the report names with another version."""
    for name, installed in here.items():
        if stated.get(name, installed) != installed:
            yield f"The report was made with {name} {stated[name]}, but here it is {installed}."
