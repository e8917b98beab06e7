"""The structure of a project file."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from typing import Annotated, Any

from pydantic import BeforeValidator, ValidationError

from shosa.base.errors import InputError, suggest
from shosa.checks import Check, InputModel, Registry, Text, Wording, entry
from shosa.checks.common import as_list
from shosa.checks.definition import RESERVED_KEYS
from shosa.checks.results import ProjectInfo
from shosa.project.problems import describe, key_text
from shosa.project.references import expand_definitions, result_references
from shosa.project.toml_text import parse_toml

PROJECT_FORMAT = 1
_TOP_LEVEL_KEYS = ("format", "project", "define", "checks")

# `revision = 2` and `date = 2026-04-01` are as natural as their quoted forms.
_Words = Annotated[str, BeforeValidator(lambda v: str(v) if isinstance(v, int | datetime.date) else v)]
_Names = Annotated[tuple[str, ...], BeforeValidator(as_list)]


class ProjectTable(InputModel):
    title: _Words = entry(Text("Title"))
    number: _Words | None = entry(Text("Project number"), default=None)
    revision: _Words | None = entry(Text("Revision"), default=None)
    client: _Words | None = entry(Text("Client"), default=None)
    authors: _Names = entry(Text("Authors"), default=())
    date: _Words | None = entry(Text("Date"), default=None)
    language: str = entry(Text("Language"), default="en", help="Of the report: en, ja, or one that a plugin adds.")


@dataclass(frozen=True)
class CheckEntry:
    """One `[[checks]]` table. `typed` holds its inputs, with definitions expanded."""

    id: str
    title: str | None
    check: Check
    typed: dict[str, Any]

    @property
    def sources(self) -> set[str]:
        """The checks whose results this one takes."""
        return {source for _, source, _ in result_references(self.typed)}


@dataclass(frozen=True)
class Document:
    """A project file's checks in the order typed, what is wrong with its structure, and what was mended."""

    name: str
    info: ProjectInfo
    entries: tuple[CheckEntry, ...]
    problems: tuple[str, ...] = ()
    warnings: tuple[Wording, ...] = ()

    def running_order(self) -> list[CheckEntry]:
        by_id = {item.id: item for item in self.entries}
        graph = {item.id: sorted(item.sources & by_id.keys()) for item in self.entries}
        return [by_id[id] for id in TopologicalSorter(graph).static_order()]


def read_document(content: bytes, name: str, registry: Registry) -> Document:
    """Parse a project file. A fault of one entry joins `problems`; one of the whole file raises."""
    warnings: list[Wording] = []
    data = parse_toml(content, name, warnings=warnings)
    if type(data.get("format")) is not int or data["format"] < 1:
        raise InputError(f"{name}: format: the file must begin with the line 'format = {PROJECT_FORMAT}'.")
    if data["format"] > PROJECT_FORMAT:
        raise InputError(f"{name}: format {data['format']} needs a newer Shosa; this one reads {PROJECT_FORMAT}.")
    problems = [f"{key}: unknown key. {suggest(key, _TOP_LEVEL_KEYS)}" for key in data if key not in _TOP_LEVEL_KEYS]
    info = _project_info(data.get("project", {}), problems)
    entries = tuple(_entries(data, registry, problems))
    try:
        Document(name, info, entries).running_order()
    except CycleError as error:
        problems.append(f"these checks take each other's results: {' → '.join(error.args[1])}.")
    return Document(name, info, entries, tuple(f"{name}: {problem}" for problem in problems), tuple(warnings))


def _project_info(typed: Any, problems: list[str]) -> ProjectInfo:
    try:
        return ProjectInfo(**dict(ProjectTable.model_validate(typed)))
    except ValidationError as error:
        problems += [f"{key_text(('project', *path))}: {what}" for path, what in describe(error, ProjectTable, typed)]
        return ProjectInfo(title="")


def _entries(data: dict[str, Any], registry: Registry, problems: list[str]) -> Iterator[CheckEntry]:
    tables, definitions = data.get("checks"), data.get("define", {})
    if not isinstance(definitions, dict) or not all(isinstance(table, dict) for table in definitions.values()):
        problems.append("define: each definition must be a table, headed [define.NAME].")
        return
    if not tables or not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        problems.append("checks: give at least one check, each headed [[checks]] with double brackets.")
        return
    ids = [table.get("id") for table in tables]
    known, seen = {id for id in ids if isinstance(id, str)}, set()
    for number, (id, table) in enumerate(zip(ids, tables, strict=True), start=1):
        if not isinstance(id, str) or not id.strip():
            problems.append(f'check number {number}: id: give each check a name in quotes, such as id = "section-1".')
            id = f"number {number}"
        elif id in seen:
            problems.append(f"check '{id}': id: another check has this id. Rename one.")
        seen.add(id)
        try:
            yield _entry(id, expand_definitions(table, definitions), known, registry)
        except InputError as error:
            problems += [f"check '{id}': {problem}" for problem in error.problems]


def _entry(id: str, table: dict[str, Any], ids: set[str], registry: Registry) -> CheckEntry:
    if not isinstance(table.get("check"), str):
        raise InputError("check: name the check to run. 'shosa checks' lists them.")
    if not isinstance(table.get("title", ""), str):
        raise InputError("title: must be text in quotes.")
    check = registry.check(table["check"])
    typed = {key: value for key, value in table.items() if key not in RESERVED_KEYS}
    if dangling := [
        f"{key_text(path)}: write result = \"ID.VALUE\"; no check has the id '{source}'. {suggest(source, ids)}"
        for path, source, _ in result_references(typed)
        if source not in ids
    ]:
        raise InputError(*dangling)
    return CheckEntry(id, table.get("title"), check, typed)
