"""A project that uses one check, run with changes to that check's inputs."""

import re
import tomllib
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any, Self, TypeAlias

from shosa.base.files import DiskFiles
from shosa.checks import ProjectResult, Registry
from shosa.project.document import PROJECT_FORMAT
from shosa.project.options import RunOptions
from shosa.project.problems import KeyPath
from shosa.project.references import expand_definitions
from shosa.project.run import check_files
from shosa.project.starter import starter_project
from shosa.project.toml_text import parse_toml, toml_value

ExampleSource: TypeAlias = str | PathLike[str] | Mapping[str, Any] | None


@dataclass(frozen=True)
class Example:
    """`place` is the position of the check among the project's."""

    project: dict[str, Any]
    place: int
    folder: Path
    registry: Registry

    @classmethod
    def of(cls, check_id: str, source: ExampleSource, registry: Registry) -> Self:
        """From a project file, from the check's inputs as a mapping, or from the check's own example."""
        folder = Path()
        if source is None:
            example = registry.check(check_id).example
            require(bool(example), "the check has no example; give it one, or pass a project file")
            project = tomllib.loads(starter_project(check_id, registry=registry))
        elif isinstance(source, Mapping):
            entry = {"id": "example", "check": check_id, **source}
            project = {"format": PROJECT_FORMAT, "project": {"title": "Example"}, "checks": [entry]}
        else:
            folder, project = Path(source).parent, parse_toml(Path(source).read_bytes(), str(source))
        places = [index for index, table in enumerate(project.get("checks", ())) if table.get("check") == check_id]
        require(bool(places), f"the example does not use {check_id}")
        return cls(project, places[0], folder, registry)

    @property
    def typed(self) -> dict[str, Any]:
        """The check's table, as the project file has it."""
        return dict(self.project["checks"][self.place])

    def changed(self, changes: Mapping[KeyPath, Any]) -> Self:
        """With the inputs at these paths set. None removes a key."""
        project = deepcopy(self.project)
        # Expanded, so that a change reaches into a definition.
        table = project["checks"][self.place] = expand_definitions(self.typed, project.get("define", {}))
        for path, setting in changes.items():
            holder: Any = table
            for key in path[:-1]:
                holder = holder.setdefault(key, {}) if isinstance(holder, dict) else holder[key]
            if setting is None:
                holder.pop(path[-1])
            else:
                holder[path[-1]] = deepcopy(setting)
        return replace(self, project=project)

    def run(self) -> ProjectResult:
        """On one worker and with no cache."""
        files = _EditedFiles(self.folder, self.project)
        return check_files(files, files.NAME, options=RunOptions(jobs=1, cache=False), registry=self.registry)


def key_path(key: str) -> KeyPath:
    """The path of a key written as messages write it: `layers[2].cohesion`, counting from 1."""
    return tuple(int(number) - 1 if number else name for number, name in re.findall(r"\[(\d+)]|([^.[\]]+)", key))


def require(holds: bool, otherwise: str) -> None:
    """An assertion that `python -O` cannot switch off."""
    if not holds:
        raise AssertionError(otherwise)


class _EditedFiles(DiskFiles):
    """A folder in which the project file is replaced by `project`."""

    NAME = "contract.toml"

    def __init__(self, folder: Path, project: dict[str, Any]) -> None:
        super().__init__(folder)
        self._project = "".join(f"{key} = {toml_value(value)}\n" for key, value in project.items()).encode()

    def _content(self, key: str) -> bytes:
        return self._project if key == self.NAME else super()._content(key)
