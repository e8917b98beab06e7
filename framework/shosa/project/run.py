"""Running a project file."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from shosa.base.errors import InputError
from shosa.base.files import DiskFiles, Files
from shosa.checks import CheckResult, InputContext, ProjectResult, Registry, Verdict, Work
from shosa.project.document import CheckEntry, Document, read_document
from shosa.project.execute import ValidInputs, blocked, execute, located, validate
from shosa.project.options import RunOptions
from shosa.project.provenance import provenance
from shosa.project.references import insert_results, result_references
from shosa.project.work import open_work


def check_project(
    path: str | PathLike[str], *, options: RunOptions | None = None, registry: Registry | None = None
) -> ProjectResult:
    """Run every check of a project file. Raises `InputError`, listing all that is wrong, on bad input."""
    path = Path(path)
    return check_files(DiskFiles(path.parent), path.name, options=options, registry=registry)


def check_files(
    files: Files, name: str, *, options: RunOptions | None = None, registry: Registry | None = None
) -> ProjectResult:
    """Run the project file `name` among `files`, which need not be on disk."""
    options, registry = options or RunOptions(), registry or Registry()
    document = read_document(files.read(name), name, registry)
    context = InputContext(files=files, registry=registry, warnings=list(document.warnings), progress=options.progress)
    ready = _validate_all(document, context)

    results: dict[str, CheckResult] = {}
    problems: list[str] = []
    with open_work(options, registry) as work:
        for entry in document.running_order():
            try:
                results[entry.id] = _run(entry, ready.pop(entry.id, None), results, context, work)
            except InputError as error:
                problems += located(error, name, entry)
    if problems:
        raise InputError(*problems)
    return ProjectResult(
        verdict=Verdict.overall(result.verdict for result in results.values()),
        project=document.info,
        checks=tuple(results[entry.id] for entry in document.entries),
        provenance=provenance(files, registry),
    )


def _validate_all(document: Document, context: InputContext) -> dict[str, ValidInputs]:
    """Find every mistake before any long run starts. Values that await another check are judged later."""
    ready, problems = {}, list(document.problems)
    for entry in document.entries:
        outcome = validate(entry, entry.typed, context)
        awaited = [path for path, _, _ in result_references(entry.typed)]
        if not isinstance(outcome, ValidInputs):
            certain = [
                problem
                for path, problem in outcome
                if not any(path[: len(other)] == other[: len(path)] for other in awaited)
            ]
            problems += located(InputError(*certain), document.name, entry)
        elif not awaited:
            ready[entry.id] = outcome
    if problems:
        raise InputError(*problems)
    return ready


def _run(
    entry: CheckEntry, inputs: ValidInputs | None, results: Mapping[str, CheckResult], context: InputContext, work: Work
) -> CheckResult:
    if inputs is None:
        for source in sorted(entry.sources):
            if source not in results or results[source].verdict in (Verdict.ERROR, Verdict.OUT_OF_SCOPE):
                return blocked(entry, source, context.registry)
        outcome = validate(entry, insert_results(entry.typed, results), context)
        if not isinstance(outcome, ValidInputs):
            raise InputError(*(problem for _, problem in outcome))
        inputs = outcome
    return execute(entry, inputs, context.registry, work)
