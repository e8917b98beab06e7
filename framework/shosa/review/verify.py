"""Verifying a report's signatures."""

import hashlib
from os import PathLike
from pathlib import Path

from shosa.base.errors import InputError
from shosa.checks import Registry
from shosa.report.contents import read_report
from shosa.report.limits import Limits
from shosa.report.reading import Unreadable, read_limited
from shosa.review.advisories import advisories_for
from shosa.review.verification import AdvisoryNotice, Verification
from shosa.signing.examine import Paths, Trusted, examine


def verify_report(
    report: str | PathLike[str] | bytes,
    *,
    trust: Paths = (),
    trust_time: Paths = (),
    crls: Paths = (),
    online: bool = False,
    recompute: bool = False,
    templates: str | PathLike[str] | None = None,
    jobs: int = 1,
    limits: Limits | None = None,
    registry: Registry | None = None,
) -> Verification:
    """Find out whether a report is intact, who signed it, and whether they are among those in `trust`.

    `trust_time` names further authorities, trusted for time stamps alone. `crls` are revocation lists, and `online`
    asks the authorities' own servers; without it the network is not touched. `recompute` also reruns the attached
    calculation on `jobs` workers, and compares its results and pages. A damaged PDF is an outcome, not an error.
    The advisories are those that the plugins of `registry` declare.
    """
    limits = limits or Limits()
    if templates is not None and not Path(templates).is_dir():
        raise InputError(f"{templates}: there is no such folder of templates.")
    trusted = Trusted.load(trust, trust_time, crls, online=online)
    sha256 = None
    try:
        content = read_limited(report, limits)
        sha256 = hashlib.sha256(content).hexdigest()
        found = examine(content, trusted, limits)
    except Unreadable as error:
        return Verification(sha256=sha256, status="unreadable", problems=error.problems)

    recomputation = None
    if recompute:
        from shosa.review.recompute import recompute_report

        # What an intact file has gained since its first signature is known to leave the pages as they were.
        rendered = content if found.status == "altered" else content[: found.first_signed]
        recomputation = recompute_report(rendered, limits, None if templates is None else Path(templates), jobs)
    return Verification(
        sha256=sha256,
        status=found.status,
        signatures=found.signatures,
        archive_stamps=found.archive_stamps,
        problems=found.problems,
        recomputation=recomputation,
        advisories=_advisories(content, limits, registry),
    )


def _advisories(content: bytes, limits: Limits, registry: Registry | None) -> tuple[AdvisoryNotice, ...]:
    try:
        result = read_report(content, limits=limits).result
    except InputError:  # A review, or another PDF with no calculation that can be read.
        return ()
    return tuple(advisories_for(result, registry or Registry()))
