"""Reviewing reports."""

import datetime
import os
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from importlib.metadata import version
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from shosa.base.errors import InputError
from shosa.checks import Registry, Text
from shosa.report.limits import Limits
from shosa.review import essentials
from shosa.review.findings import ReportReview, Review, Signer
from shosa.review.judging import Judge
from shosa.review.output import ReviewWriter
from shosa.review.policy import read_policy
from shosa.review.rule import ReviewedReport

if TYPE_CHECKING:
    from shosa.review.verification import Verification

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
    )
    judge = Judge(rules, registry)
    reviewed = tuple(
        _review(path, judge, verify, limits, trust_given=bool(trusted), recompute=recompute)
        for path in _find_reports(_paths(reports), None if output is None else Path(output))
    )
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


def _review(
    path: Path,
    judge: Judge,
    verify: "Callable[[bytes], Verification]",
    limits: Limits,
    *,
    trust_given: bool,
    recompute: bool,
) -> ReportReview:
    from shosa.report.contents import read_report
    from shosa.report.reading import read_limited

    # A name from another system's archive may not be valid text.
    name = path.as_posix().encode(errors="replace").decode()
    try:
        # Read once, so that the bytes which are judged are those which were verified.
        content = read_limited(path, limits)
    except InputError as error:
        return ReportReview(file=name, passed=False, findings=(essentials.unreadable(str(error)),))
    verification, result = verify(content), None
    findings = [essentials.integrity(verification, trust_given=trust_given)]
    try:
        contents = read_report(content, limits=limits)
    except InputError as error:
        findings = [essentials.unreadable(str(error)), *(findings if verification.status == "altered" else ())]
    else:
        result = contents.result
        findings += [essentials.recomputation(verification)] if recompute else []
        findings += [finding.model_copy(update={"rule": "verdict"}) for finding in essentials.verdicts(result)]
        findings += judge.findings(
            ReviewedReport(checks=result.checks, result=result, verification=verification, files=contents.files)
        )
    return ReportReview(
        file=name,
        sha256=verification.sha256,
        passed=all(finding.met for finding in findings),
        project=result.project if result else None,
        verdict=result.verdict if result else None,
        signatures=verification.status,
        signers=tuple(
            Signer(role=item.role, name=item.signer, trusted=item.trusted) for item in verification.signatures
        ),
        recomputed=verification.recomputation is not None and verification.recomputation.status == "confirmed",
        findings=tuple(findings),
    )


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
