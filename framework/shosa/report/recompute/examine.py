"""Holding a report against what its own inputs give."""

import json
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from itertools import islice

from shosa.checks import ProjectResult, Registry
from shosa.checks.results import Provenance
from shosa.errors import InputError, ShosaError
from shosa.project.files import MemoryFiles
from shosa.project.provenance import provenance
from shosa.report.compose import layout_versions
from shosa.report.contents import Inconsistent, ReportContents, read_report
from shosa.report.html import Renderer
from shosa.report.limits import Limits
from shosa.report.pdf import render_pdf
from shosa.report.reading import printable
from shosa.report.recompute.confine import Confinement
from shosa.report.recompute.pages import compare_pages
from shosa.report.recompute.rerun import rerun
from shosa.report.recompute.results import result_differences
from shosa.report.verification import Recomputation

_MOST_LINES = 50


def examine(
    content: bytes,
    limits: Limits,
    *,
    templates: str | None = None,
    jobs: int = 1,
    confinement: Confinement | None = None,
) -> Recomputation:
    """The recomputation itself, with no limit on time or memory."""
    try:
        report = read_report(content, limits=limits)
    except Inconsistent as error:
        return Recomputation(differences=_lines(error.problems))
    except InputError as error:
        return Recomputation(unconfirmed=_lines(error.problems))
    stated = report.result
    # The reader's further plugins, such as a letterhead, had no part in this report.
    registry = Registry(only=[plugin.name for plugin in stated.provenance.plugins])
    here = provenance(MemoryFiles({}), registry)
    unconfirmed = list(_other_programs(stated, here))
    same_programs = not unconfirmed

    with confinement.calculating() if confinement else nullcontext():
        fresh, failures = rerun(report, registry, jobs)
    refused = confinement.refused if confinement else []
    # What another version refuses, or gives otherwise, says nothing against the report.
    contradictions = [f"The attached inputs do not run: {failure}" for failure in failures]
    if fresh is not None:
        contradictions += result_differences(stated, fresh, complete=not failures)
    if json.loads(report.result_json) != json.loads(stated.to_json()):
        contradictions.append("The attached result is not as Shosa writes it: some wording in it was changed.")
    if contradictions:
        unconfirmed += [f"The calculation asked for {place}, outside the report." for place in refused]
    differences = contradictions if same_programs else []
    unconfirmed += [] if same_programs else contradictions

    pages = 0
    if fresh is None or failures:
        unconfirmed.append("The pages: they cannot be rendered again without the result of every check.")
    else:
        # Where the two agree, the stated result is drawn, so that a last digit's rounding cannot move a line.
        shown = fresh.model_copy(update={"provenance": stated.provenance}) if contradictions else stated
        pages, unlike, doubts = _examine_pages(content, report, shown, registry, templates, limits)
        certain = same_programs and not doubts
        differences += unlike if certain else []
        unconfirmed += [] if certain else doubts + unlike

    compared = [check for check in stated.checks if fresh and check.id in {other.id for other in fresh.checks}]
    return Recomputation(
        differences=_lines(differences),
        unconfirmed=_lines(unconfirmed),
        notes=_lines(_other_versions(_libraries(stated.provenance), _libraries(here))),
        checks_compared=len(compared),
        values_compared=sum(len(check.values) for check in compared),
        pages_compared=pages,
    )


def _examine_pages(
    content: bytes,
    report: ReportContents,
    result: ProjectResult,
    registry: Registry,
    templates: str | None,
    limits: Limits,
) -> tuple[int, list[str], list[str]]:
    """How many pages were compared, how they differ, and what else than tampering could account for that."""
    try:
        renderer = Renderer(registry, report.manifest.language, templates)
        expected = render_pdf(renderer.render("report.html", result=result), renderer.translator)
        count, unlike = compare_pages(content, expected, limits)
    except ShosaError as error:
        return 0, [], [f"The pages: {error}"]
    doubts = []
    if renderer.fingerprint != report.manifest.templates:
        doubts.append(
            "The pages: they were made with other templates or translations than those here. "
            "Get the author's, and give their folder to --templates."
        )
    if unlike:
        doubts += [f"The pages: {line}" for line in _other_versions(report.manifest.layout, layout_versions())]
    return count, unlike, doubts


def _other_programs(stated: ProjectResult, here: Provenance) -> Iterator[str]:
    if stated.provenance.shosa != here.shosa:
        yield f"Every check and page: the report was made with Shosa {stated.provenance.shosa}, not {here.shosa}."
    installed = {plugin.name: plugin for plugin in here.plugins}
    for plugin in stated.provenance.plugins:
        found = installed.get(plugin.name)
        if found == plugin or (found and plugin.distribution == "shosa" and plugin.version == stated.provenance.shosa):
            continue
        ids = ", ".join(f"'{check.id}'" for check in stated.checks if check.plugin == plugin.name)
        what = f"Check {ids}" if ids else "Any factors, readers or templates that it supplied"
        state = f"is {found.distribution} {found.version} here" if found else "is not installed"
        yield f"{what}: the plugin '{plugin.name}' ({plugin.distribution} {plugin.version}) {state}."


def _libraries(source: Provenance) -> dict[str, str]:
    return {"Python": source.python} | source.libraries


def _other_versions(stated: dict[str, str], here: dict[str, str]) -> Iterator[str]:
    for name, installed in here.items():
        if stated.get(name) != installed:
            yield f"the report was made with {name} {stated.get(name, 'unknown')}, and {installed} is installed here."


def _lines(lines: Iterable[str]) -> tuple[str, ...]:
    kept = [printable(line, longest=500) for line in islice(lines, _MOST_LINES + 1)]
    return (*kept[:_MOST_LINES], "… and more.") if len(kept) > _MOST_LINES else tuple(kept)
