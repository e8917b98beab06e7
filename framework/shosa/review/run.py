"""Reviewing reports."""

import datetime
import os
from collections.abc import Iterable, Iterator
from functools import partial
from importlib.metadata import version
from os import PathLike
from pathlib import Path
from typing import TypeAlias

from shosa.base.errors import InputError
from shosa.checks import Registry, Text
from shosa.report.limits import Limits
from shosa.review.findings import Review
from shosa.review.judging import Judge
from shosa.review.output import ReviewWriter
from shosa.review.policy import read_policy

Place: TypeAlias = str | PathLike[str]


def review_reports(
    reports: Place | Iterable[Place],
    *,
    policy: Place,
    trust: Place | Iterable[Place] = (),
    trust_time: Place | Iterable[Place] = (),
    crls: Place | Iterable[Place] = (),
    online: bool = False,
    recompute: bool = False,
    jobs: int = 1,
    output: Place | None = None,
    language: str = "en",
    templates: Place | None = None,
    limits: Limits | None = None,
    registry: Registry | None = None,
) -> Review:
    """Hold PDF reports, or all those below a folder, against a policy file.

    `output` is also written, as JSON, CSV, HTML or PDF by its extension. `recompute` reruns every report even where
    the policy does not ask for that. The other options are those of `verify_report`.
    A bad report is a breach; a bad policy or a missing file raises `InputError`.
    """
    from shosa.review.examiner import Examiner
    from shosa.review.verify import verify_report

    registry, limits, trusted = registry or Registry(), limits or Limits(), _paths(trust)
    folder = None if templates is None else Path(templates)
    rules = read_policy(Path(policy), registry)
    writer = None if output is None else ReviewWriter(Path(output), registry, language, folder)
    recompute = recompute or rules.recompute
    verify = partial(
        verify_report,
        trust=trusted,
        trust_time=_paths(trust_time),
        crls=_paths(crls),
        online=online,
        recompute=recompute,
        templates=folder,
        jobs=jobs,
        limits=limits,
        registry=registry,
    )
    judge = Judge(rules, registry)
    examiner = Examiner(
        judge=judge, verify=verify, limits=limits, jobs=jobs, trust_given=bool(trusted), enough=rules.enough
    )
    reviewed = tuple(map(examiner.review, _find_reports(_paths(reports), None if output is None else Path(output))))
    # Where nothing could be read, that every rule matches nothing is no news.
    unmatched = tuple(judge.unmatched()) if any(report.project for report in reviewed) else ()
    review = Review(
        passed=all(report.passed for report in reviewed) and all(finding.met for finding in unmatched),
        shosa=version("shosa"),
        date=datetime.date.today().isoformat(),
        policy=judge.summary(),
        reports=reviewed,
        unmatched=unmatched,
        notes=(*_notes(trust_given=bool(trusted), recompute=recompute), *rules.warnings),
    )
    if writer:
        writer.write(review, rules)
    return review


def _notes(*, trust_given: bool, recompute: bool) -> Iterator[Text]:
    if not recompute:
        yield Text(
            "Not recomputed: the figures are those that each report's attachment states. Only --recompute confirms "
            "that they follow from the inputs and agree with the pages."
        )
    if not trust_given:
        yield Text("No certificate was given with --trust, so nobody's signature counts as trusted.")


def _paths(given: Place | Iterable[Place]) -> list[Path]:
    return [Path(given)] if isinstance(given, str | PathLike) else [Path(item) for item in given]


def _find_reports(paths: list[Path], output: Path | None) -> list[Path]:
    """Each once. The review's own output is left out of a folder, so that the command can be repeated."""
    found: dict[str, Path] = {}
    own = None if output is None else os.path.realpath(output)
    for path in paths:
        if not os.path.lexists(path):
            raise InputError(f"{path}: no such file or folder.")
        listed = [path]
        if path.is_dir():
            listed = [item for item in _pdfs_below(path) if os.path.realpath(item) != own]
            if not listed:
                raise InputError(f"{path}: there is no PDF in this folder or below it.")
        elif os.path.realpath(path) == own:
            raise InputError(f"{path} is both a report and the output. Choose another name for the output.")
        for item in listed:
            found.setdefault(os.path.realpath(item), item)
    if not found:
        raise InputError("Give at least one report.")
    return list(found.values())


def _pdfs_below(top: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise InputError(f"Cannot list {error.filename}: {error.strerror}.")

    for folder, folders, names in os.walk(top, onerror=refuse):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        yield from (Path(folder, name) for name in sorted(names) if name.lower().endswith(".pdf") and name[0] != ".")
