"""Shosa: design checks with signed calculation reports. The names here do the jobs of the command line."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from shosa.errors import InputError, PluginError, ShosaError

if TYPE_CHECKING:
    from shosa.checks import CheckResult, ProjectResult, Registry, Verdict
    from shosa.project.options import RunOptions
    from shosa.project.run import check_project

# Imported on first use, so that `shosa --help` stays quick.
_HOMES = {
    "CheckResult": "shosa.checks",
    "ProjectResult": "shosa.checks",
    "Registry": "shosa.checks",
    "RunOptions": "shosa.project.options",
    "Verdict": "shosa.checks",
    "check_project": "shosa.project.run",
}

__all__ = [
    "CheckResult", "InputError", "PluginError", "ProjectResult", "Registry", "RunOptions", "ShosaError", "Verdict",
    "check_project",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'shosa' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)
