"""The contract that every check must keep. A plugin's tests call `assert_contract`; the built-in ones do too."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from copy import deepcopy
from os import PathLike
from pathlib import Path
from typing import Any

from shosa.base.errors import InputError
from shosa.base.files import DiskFiles
from shosa.checks import CheckResult, ProjectResult, Registry, Verdict
from shosa.checks.definition import RESERVED_KEYS
from shosa.project.options import RunOptions
from shosa.project.problems import KeyPath, key_text
from shosa.project.run import check_files
from shosa.project.starter import starter_project
from shosa.project.toml_text import parse_toml, toml_value

__all__ = ["assert_contract"]

# Not a number, not finite, not a quantity of any geotechnical kind, and not a number at all.
_BAD_NUMBERS = (float("nan"), float("inf"), "1 candela", True)
_NUMBER_WITH_UNIT = re.compile(r"-?[\d.]+(e-?\d+)? \S+")


def assert_contract(
    check_id: str,
    example: str | PathLike[str] | None = None,
    *,
    languages: Sequence[str] = ("en",),
    registry: Registry | None = None,
) -> CheckResult:
    """Raise AssertionError unless the check is cited, refuses bad numbers, and gives a result that is serialisable,
    repeatable and renderable, fully translated into each of `languages`. Returns that result.

    `example` is a project file that uses the check. Without it, the check's own example is used.
    """
    registry = registry or Registry()
    check = registry.check(check_id)
    _require(all(str(part).strip() for part in (check.citation.authors, check.citation.title)), "the citation is blank")
    if example is None:
        _require(bool(check.example), "the check has no example; give it one, or pass a project file")
        folder, project = Path(), tomllib.loads(starter_project(check_id, registry=registry))
    else:
        folder, project = Path(example).parent, parse_toml(Path(example).read_bytes(), str(example))
    places = [index for index, table in enumerate(project.get("checks", ())) if table.get("check") == check_id]
    _require(bool(places), f"the example does not use {check_id}")

    result = _run(project, folder, registry)
    own = result.checks[places[0]]
    _require(own.verdict not in (Verdict.ERROR, Verdict.OUT_OF_SCOPE), f"the example gives no answer: {own.message}")
    _require(bool(own.values), "the check names none of its values")
    _require(ProjectResult.from_json(result.to_json()) == result, "the result changes on its way through JSON")
    _require(_run(project, folder, registry) == result, "a second run gave another result")
    for path in _numbers(project["checks"][places[0]], ("checks", places[0])):
        _require_refusal(project, path, folder, registry)
    for language in languages:
        _require_rendering(result, language, registry)
    return own


class _EditedFiles(DiskFiles):
    """A folder in which the project file is replaced by `project`."""

    NAME = "contract.toml"

    def __init__(self, folder: Path, project: dict[str, Any]) -> None:
        super().__init__(folder)
        self._project = "".join(f"{key} = {toml_value(value)}\n" for key, value in project.items()).encode()

    def _content(self, key: str) -> bytes:
        return self._project if key == self.NAME else super()._content(key)


def _run(project: dict[str, Any], folder: Path, registry: Registry) -> ProjectResult:
    files = _EditedFiles(folder, project)
    return check_files(files, files.NAME, options=RunOptions(jobs=1, cache=False), registry=registry)


def _numbers(value: Any, path: KeyPath) -> Iterator[KeyPath]:
    """Where the numbers are. Of a list, the first and the last item stand for all."""
    if isinstance(value, dict):
        for key, item in value.items():
            if len(path) > 2 or key not in RESERVED_KEYS:
                yield from _numbers(item, (*path, key))
    elif isinstance(value, list):
        for index in sorted({0, len(value) - 1}) if value else ():
            yield from _numbers(value[index], (*path, index))
    elif type(value) in (int, float) or (
        isinstance(value, str) and path[-1] != "name" and _NUMBER_WITH_UNIT.fullmatch(value)
    ):
        yield path


def _require_refusal(project: dict[str, Any], path: KeyPath, folder: Path, registry: Registry) -> None:
    for bad in _BAD_NUMBERS:
        spoilt = holder = deepcopy(project)
        for key in path[:-1]:
            holder = holder[key]  # type: ignore[index]
        holder[path[-1]] = bad  # type: ignore[index]
        try:
            _run(spoilt, folder, registry)
        except InputError as refusal:
            if f"check '{project['checks'][path[1]]['id']}'" in str(refusal):
                continue
            raise
        _require(False, f"{key_text(path[2:])} = {toml_value(bad)} was not refused. Use a type such as Length or Ratio")


def _require_rendering(result: ProjectResult, language: str, registry: Registry) -> None:
    from shosa.report.html import Renderer

    renderer = Renderer(registry, language)
    renderer.render("report.html", result=result)
    missing = sorted(renderer.translator.missing)
    _require(not missing, f"no translation into '{language}' for: {missing}")


def _require(holds: bool, otherwise: str) -> None:
    if not holds:
        raise AssertionError(otherwise)
