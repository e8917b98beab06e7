"""Running a report's attached project file."""

from typing import Any

from shosa.base.errors import InputError, ShosaError
from shosa.base.files import MemoryFiles, file_key
from shosa.checks import ProjectResult, Registry
from shosa.project.document import read_document
from shosa.project.options import RunOptions
from shosa.project.run import check_files
from shosa.project.toml_text import parse_toml, toml_value
from shosa.report.contents import ReportContents


class _Attached(MemoryFiles):
    def is_folder(self, name: str) -> bool:
        """A folder from which nothing was read, being empty or skipped, leaves no trace among the attachments."""
        return file_key(name) not in self._contents


def rerun(report: ReportContents, registry: Registry, jobs: int) -> tuple[ProjectResult | None, list[str]]:
    """The result of the checks that run here, and why the others do not, such as for want of a plugin."""
    name, files = report.project_file, dict(report.files)
    failures: list[str] = []
    while True:
        try:
            options = RunOptions(jobs=jobs, cache=False)
            return check_files(_Attached(files), name, options=options, registry=registry), failures
        except ShosaError as error:
            problems = error.problems if isinstance(error, InputError) else (str(error),)
        failures += problems
        remainder = _without_blamed_checks(files[name], name, problems)
        if remainder is None:
            return None, failures
        files[name] = remainder


def standing_verdicts(report: ReportContents, fresh: ProjectResult, registry: Registry) -> tuple[str, ...]:
    """The ids of the checks whose verdict is as stated, as are the verdicts of all that take values from them."""
    today = {check.id: check.verdict for check in fresh.checks}
    fallen = {check.id for check in report.result.checks if today.get(check.id) != check.verdict}
    document = read_document(report.files[report.project_file], report.project_file, registry)
    # What an unreadable entry takes from others cannot be told.
    if document.problems and b"result" in report.files[report.project_file]:
        return ()
    for entry in reversed(document.running_order()):
        if entry.id in fallen:
            fallen |= entry.sources
    return tuple(check.id for check in report.result.checks if check.id not in fallen)


def _without_blamed_checks(content: bytes, name: str, problems: tuple[str, ...]) -> bytes | None:
    """The project file less the checks that `problems` name. None if they name none, or all."""

    def blamed(table: dict[str, Any]) -> bool:
        return any(problem.startswith(f"{name}: check '{table.get('id')}': ") for problem in problems)

    try:
        project = parse_toml(content, name)
    except InputError:
        return None
    tables = project.get("checks")
    if not isinstance(tables, list):
        return None
    project["checks"] = [table for table in tables if isinstance(table, dict) and not blamed(table)]
    if len(project["checks"]) in (0, len(tables)):
        return None
    return "".join(f"{toml_value(key)} = {toml_value(value)}\n" for key, value in project.items()).encode()
