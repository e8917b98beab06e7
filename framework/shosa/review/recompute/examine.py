"""Holding a report against what its own inputs give."""

import json
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from itertools import islice

from shosa.base.errors import InputError, ShosaError
from shosa.base.files import MemoryFiles
from shosa.checks import ProjectResult, Registry
from shosa.checks.results import Provenance
from shosa.project.provenance import provenance
from shosa.report.compose import layout_versions, machine
from shosa.report.contents import Inconsistent, ReportContents, read_report
from shosa.report.html import Renderer
from shosa.report.limits import Limits
from shosa.report.pdf import render_pdf
from shosa.report.reading import printable
from shosa.review.recomputation import Recomputation
from shosa.review.recompute.confine import Confinement
from shosa.review.recompute.pages import compare_pages
from shosa.review.recompute.rerun import rerun, standing_verdicts
from shosa.review.recompute.results import NEAR, result_differences, same_conclusions

_MOST_LINES = 50


def examine(
    content: bytes,
    limits: Limits,
    *,
    templates: str | None = None,
    jobs: int = 1,
    confinement: Confinement | None = None,
    with_pages: bool = True,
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
    excuses = list(_other_programs(stated, here))
    notes = list(_other_versions(_arithmetic(stated.provenance, report.manifest.machine), _arithmetic(here, machine())))

    with confinement.calculating() if confinement else nullcontext():
        fresh, failures = rerun(report, registry, jobs)
    unlike = list(_contradictions(report, fresh, failures))
    if unlike and confinement:
        excuses += [f"The calculation asked for {place}, outside the report." for place in confinement.refused]
    if unlike and notes and fresh and same_conclusions(stated, fresh):
        excuses.append(
            f"The details below. Every verdict agrees, and every value within {NEAR:.1%}, "
            "but the report was computed with other libraries or on another processor."
        )

    unlike_pages: list[str] = []
    pages, page_excuses = 0, ["The pages: they cannot be rendered without every check's result."] if with_pages else []
    if with_pages and fresh is not None and not failures:
        # Where the two agree, the stated result is drawn, so that a last digit's rounding cannot move a line.
        shown = fresh.model_copy(update={"provenance": stated.provenance}) if unlike else stated
        pages, unlike_pages, page_excuses = _examine_pages(content, report, shown, registry, templates, limits)

    # A difference that something here could account for says nothing against the report, but is not confirmed.
    differences: list[str] = []
    unconfirmed = excuses + page_excuses
    (unconfirmed if excuses else differences).extend(unlike)
    (unconfirmed if excuses or page_excuses else differences).extend(unlike_pages)
    compared = [check for check in stated.checks if fresh and check.id in {other.id for other in fresh.checks}]
    return Recomputation(
        differences=_lines(differences),
        unconfirmed=_lines(unconfirmed),
        notes=_lines(notes),
        checks_compared=len(compared),
        values_compared=sum(len(check.values) for check in compared),
        pages_compared=pages,
        standing=standing_verdicts(report, fresh, registry) if fresh else (),
        result=fresh,
    )


def _contradictions(report: ReportContents, fresh: ProjectResult | None, failures: list[str]) -> Iterator[str]:
    yield from (f"The attached inputs do not run: {failure}" for failure in failures)
    if fresh is not None:
        yield from result_differences(report.result, fresh, complete=not failures)
    # Reading a result rebuilds its sentences, so another program could be shown other words than these.
    if json.loads(report.result_json) != json.loads(report.result.to_json()):
        yield "The attached result is not as Shosa writes it."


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
    excuses = []
    if renderer.fingerprint != report.manifest.templates:
        excuses.append(
            "The pages: they were made with other templates or translations than those here. "
            "Get the author's, and give their folder to --templates."
        )
    if unlike:
        excuses += [f"The pages: {line}" for line in _other_versions(report.manifest.layout, layout_versions())]
    return count, unlike, excuses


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


def _arithmetic(source: Provenance, processor: str) -> dict[str, str]:
    return {"Python": source.python, "the system": processor} | source.libraries


def _other_versions(stated: dict[str, str], here: dict[str, str]) -> Iterator[str]:
    for name, installed in here.items():
        if stated.get(name) != installed:
            yield f"the report was made with {name} {stated.get(name, 'unknown')}, but here it is {installed}."


def _lines(lines: Iterable[str]) -> tuple[str, ...]:
    kept = [printable(line, longest=500) for line in islice(lines, _MOST_LINES + 1)]
    return (*kept[:_MOST_LINES], "… and more.") if len(kept) > _MOST_LINES else tuple(kept)
