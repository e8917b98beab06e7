"""Reviewing one report."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import UTC
from pathlib import Path

import shosa.review.essentials as essentials
import shosa.review.recompute as recompute
from shosa.base.errors import InputError
from shosa.report.contents import read_report
from shosa.report.limits import Limits
from shosa.report.reading import read_limited
from shosa.review.advisories import advisory_findings
from shosa.review.findings import Finding, ReportReview, Signer
from shosa.review.judging import Judge
from shosa.review.rule import ReviewedReport
from shosa.review.verification import Signature, Verification


@dataclass(frozen=True, kw_only=True)
class Examiner:
    """Holds each report of one review against what every report must meet, and against the policy of `judge`."""

    judge: Judge
    verify: Callable[[bytes], Verification]
    limits: Limits
    jobs: int
    trust_given: bool

    def review(self, path: Path) -> ReportReview:
        """A report that cannot be read is a breach, not an error."""
        # A name from another system's archive may not be valid text.
        name = path.as_posix().encode(errors="replace").decode()
        try:
            # Read once, so that the bytes which are judged are those which were verified.
            content = read_limited(path, self.limits)
        except InputError as error:
            return ReportReview(file=name, passed=False, findings=(essentials.unreadable(str(error)),))
        verification, result = self.verify(content), None
        findings = [essentials.integrity(verification, trust_given=self.trust_given)]
        try:
            contents = read_report(content, limits=self.limits)
        except InputError as error:
            findings = [essentials.unreadable(str(error)), *(findings if verification.status == "altered" else ())]
        else:
            result = contents.result
            findings += [essentials.recomputation(verification)] if verification.recomputation else []
            findings += [finding.model_copy(update={"rule": "verdict"}) for finding in essentials.verdicts(result)]
            stated = ReviewedReport(
                checks=result.checks, result=result, verification=verification, files=contents.files
            )
            findings += self.judge.findings(stated)
            findings += self._advisories(content, stated) if verification.advisories else ()
        return ReportReview(
            file=name,
            sha256=verification.sha256,
            passed=all(finding.met for finding in findings),
            project=result.project if result else None,
            verdict=result.verdict if result else None,
            signatures=verification.status,
            signers=tuple(map(_signer, verification.signatures)),
            archive_stamps=verification.archive_stamps,
            recomputed=verification.recomputation is not None and verification.recomputation.status == "confirmed",
            findings=tuple(findings),
        )

    def _advisories(self, content: bytes, stated: ReviewedReport) -> Iterator[Finding]:
        """Only a recomputation can clear an advisory, so one is made even where none was asked for."""
        rerun = stated.verification.recomputation or recompute.recompute_report(
            content, self.limits, None, self.jobs, with_pages=False
        )
        new_breaches = []
        if rerun.result:
            known = {(item.rule, item.check) for item in self.judge.breaches(stated)}
            today = replace(stated, checks=rerun.result.checks, result=rerun.result)
            new_breaches = [item for item in self.judge.breaches(today) if (item.rule, item.check) not in known]
        return advisory_findings(stated.verification.advisories, rerun, new_breaches)


def _signer(signature: Signature) -> Signer:
    return Signer(
        role=signature.role,
        name=signature.signer,
        trusted=signature.trusted,
        time=signature.time and signature.time.astimezone(UTC),
        time_stamped=signature.time_stamped,
        fingerprint=signature.fingerprint,
    )
