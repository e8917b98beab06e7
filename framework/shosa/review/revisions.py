"""What changed between two revisions."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, Literal, TypeAlias

from pydantic import JsonValue

from shosa.base.errors import InputError
from shosa.base.files import DiskFiles
from shosa.checks import CheckResult, ProjectResult, Registry, Verdict
from shosa.checks.record import Record
from shosa.checks.results import Table
from shosa.project.options import RunOptions
from shosa.project.problems import KeyPath, key_text
from shosa.project.references import expand_definitions
from shosa.project.toml_text import parse_toml, toml_value
from shosa.review.findings import is_number
from shosa.review.keys import spread

Kind: TypeAlias = Literal[
    "project", "software", "file", "check", "input", "value", "table", "criterion", "warning", "verdict"
]
# By key: what stands there, and its unit.
Facts: TypeAlias = dict[str, tuple[Any, str]]

# Two machines differ by less than this, and no edit by so little matters.
_ROUNDING = 1e-9
_MOST_ITEMS_LISTED = 5


class Change(Record):
    """`old` is None for what was added, and `new` for what was removed. Numbers are in `unit`."""

    kind: Kind
    check: str | None = None
    key: str
    old: JsonValue = None
    new: JsonValue = None
    unit: str = ""


class Diff(Record):
    format: Literal[1] = 1
    old: str
    new: str
    old_verdict: Verdict
    new_verdict: Verdict
    changes: tuple[Change, ...]

    def to_json(self) -> str:
        return self.model_dump_json()


@dataclass(frozen=True)
class _Revision:
    """`typed` holds each check's table in the project file, by its id."""

    result: ProjectResult
    typed: dict[str, Any]


def diff(
    old: str | PathLike[str],
    new: str | PathLike[str],
    *,
    options: RunOptions | None = None,
    registry: Registry | None = None,
) -> Diff:
    """Compare two PDF reports or project files, or one of each. A project file is run; a report is only read."""
    registry = registry or Registry()
    before, after = (_load(Path(path), options, registry) for path in (old, new))
    return Diff(
        old=Path(old).as_posix(),
        new=Path(new).as_posix(),
        old_verdict=before.result.verdict,
        new_verdict=after.result.verdict,
        changes=tuple(_changes(before, after)),
    )


def _load(path: Path, options: RunOptions | None, registry: Registry) -> _Revision:
    if path.suffix.lower() in (".html", ".htm", ".json") or path.is_dir():
        raise InputError(f"{path}: give a PDF report or a project file.")
    try:
        if path.suffix.lower() == ".pdf":
            from shosa.report.contents import read_report

            contents = read_report(path)
            result, source = contents.result, contents.files[contents.project_file]
        else:
            from shosa.project.run import check_files

            files = DiskFiles(path.parent)
            result, source = check_files(files, path.name, options=options, registry=registry), files.read(path.name)
        return _Revision(result, _typed_checks(source, path.name))
    except InputError as error:
        # Two revisions often have the same name, so the folder must be given too.
        raise InputError(*(_placed(problem, path) for problem in error.problems)) from None


def _placed(problem: str, path: Path) -> str:
    for name in (str(path), path.name):
        if problem.startswith((f"{name}: ", f"{name}, ", f"{name} ")):
            return f"{path}{problem.removeprefix(name)}"
    return f"{path}: {problem}"


def _typed_checks(source: bytes, name: str) -> dict[str, Any]:
    data = parse_toml(source, name)
    try:
        return {table["id"]: expand_definitions(table, data.get("define", {})) for table in data["checks"]}
    except (KeyError, TypeError, AttributeError):
        raise InputError("its attached project file is not one that Shosa could have run.") from None


def _changes(before: _Revision, after: _Revision) -> Iterator[Change]:
    old, new = _project_facts(before.result), _project_facts(after.result)
    for kind in old:
        yield from _compared(kind, None, old[kind], new[kind])
    old_checks, new_checks = ({check.id: check for check in side.result.checks} for side in (before, after))
    for id in new_checks | old_checks:
        first, second = old_checks.get(id), new_checks.get(id)
        old, new = _check_facts(first, before.typed.get(id)), _check_facts(second, after.typed.get(id))
        if first and second:
            old["table"], new["table"] = _table_facts(first.tables, second.tables)
        # Of a check that was added or removed, every number would be listed.
        for kind in old if first and second else ("check", "verdict"):
            yield from _compared(kind, id, old.get(kind, {}), new.get(kind, {}))
    if before.result.verdict != after.result.verdict:
        yield Change(kind="verdict", key="verdict", old=before.result.verdict.value, new=after.result.verdict.value)


def _project_facts(result: ProjectResult) -> dict[Kind, Facts]:
    made = result.provenance
    versions = {"shosa": made.shosa, "python": made.python} | made.libraries
    versions |= {f"plugin {plugin.name}": plugin.version for plugin in made.plugins}
    return {
        "project": _unitless({key: value or None for key, value in result.project.model_dump(mode="json").items()}),
        "software": _unitless(versions),
        # The project file comes first. Its name, comments and layout are no change.
        "file": _unitless({file.name: file.sha256 for file in made.files[1:]}),
    }


def _check_facts(check: CheckResult | None, typed: Any) -> dict[Kind, Facts]:
    if check is None:
        return {}
    criteria: Facts = {}
    for item in check.criteria:
        name = _unused(str(item.limit_state), criteria)
        criteria[name] = "met" if item.met else "missed", ""
        criteria[f"{name} (limit)"] = item.limit, item.unit
    return {
        "check": _unitless({"check": check.check, "title": check.title}),
        "input": _input_facts(check, typed),
        "value": {name: (value.value, value.unit) for name, value in check.values.items()},
        "table": {},
        "criterion": criteria,
        "warning": _unitless({str(notice.text): notice.kind for notice in check.warnings}),
        "verdict": _unitless({"verdict": check.verdict.value, "message": check.message and str(check.message)}),
    }


def _input_facts(check: CheckResult, typed: Any) -> Facts:
    """As converted, so that 3 and "300 cm" agree. Site data is only described in a result, so it is taken as typed."""
    written, facts = dict(_nodes(typed, ())), dict[str, tuple[Any, str]]()
    for record in check.inputs:
        items = list(spread(record.key, record.value, record.unit))
        random = {item.key.removesuffix(".distribution") for item in items if item.key.endswith(".distribution")}
        repeated = {f"{key}.{part}" for key in random for part in ("mean", "sd")}
        facts |= {item.key: (item.value, item.unit) for item in items if item.key not in repeated}
        source = written.get(record.key)
        described = isinstance(record.value, str) and isinstance(source, dict | list)
        if described or (isinstance(source, dict) and source.keys() & {"files", "result"}):
            leaves = (node for node in _nodes(source, (record.key,)) if not _has_tables(node[1]))
            facts |= {f"{key} (as typed)": (toml_value(value), "") for key, value in leaves}
    return facts


def _nodes(typed: Any, path: KeyPath) -> Iterator[tuple[str, Any]]:
    yield key_text(path), typed
    if _has_tables(typed):
        for part, item in typed.items() if isinstance(typed, dict) else enumerate(typed):
            yield from _nodes(item, (*path, part))


def _has_tables(typed: Any) -> bool:
    return isinstance(typed, dict) or (isinstance(typed, list) and any(isinstance(item, dict) for item in typed))


def _table_facts(old: tuple[Table, ...], new: tuple[Table, ...]) -> tuple[Facts, Facts]:
    """One line for a table that changed, since its cells follow from the inputs."""
    before, after = dict[str, list[Any]](), dict[str, list[Any]]()
    for tables, found in ((old, before), (new, after)):
        for table in tables:
            rows = [[cell if is_number(cell) else str(cell) for cell in row] for row in table.rows]
            found[_unused(table.name or str(table.caption), found)] = rows
    sizes = [{name: f"{len(rows)} rows" for name, rows in side.items()} for side in (before, after)]
    for name in before.keys() & after.keys():
        if changed := sum(not _same(*pair) for pair in zip(before[name], after[name], strict=False)):
            sizes[1][name] += f", {changed} changed"
    return _unitless(sizes[0]), _unitless(sizes[1])


def _compared(kind: Kind, check: str | None, old: Facts, new: Facts) -> Iterator[Change]:
    for key in new | old:
        (before, old_unit), (after, unit) = old.get(key, (None, "")), new.get(key, (None, ""))
        if before is not None and after is not None and old_unit != unit:
            before, after, unit, old_unit = f"{before} {old_unit}", f"{after} {unit}", "", ""
        if _same(before, after):
            continue
        pairs = [(key, before, after)]
        if isinstance(before, list) and isinstance(after, list) and len(before) == len(after):
            items = [(f"{key}[{n}]", *pair) for n, pair in enumerate(zip(before, after, strict=True), start=1)]
            items = [item for item in items if not _same(item[1], item[2])]
            pairs = items if len(items) <= _MOST_ITEMS_LISTED else pairs
        for name, first, second in pairs:
            yield Change(kind=kind, check=check, key=name, old=first, new=second, unit=unit or old_unit)


def _same(old: Any, new: Any) -> bool:
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(_same, old, new))
    if is_number(old) and is_number(new) and float in (type(old), type(new)):
        return math.isclose(old, new, rel_tol=_ROUNDING)
    return type(old) is type(new) and bool(old == new)


def _unitless(values: Mapping[str, Any]) -> Facts:
    return {key: (value, "") for key, value in values.items()}


def _unused(name: str, taken: Mapping[str, Any]) -> str:
    copy = 1
    while (numbered := name if copy == 1 else f"{name} ({copy})") in taken:
        copy += 1
    return numbered
