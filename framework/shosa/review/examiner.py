"""Reviewing one report."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import UTC
from pathlib import Path

import shosa.review.essentials as essentials
import shosa.review.recompute as recompute
from shosa.base.errors import InputError
from shosa.checks import Text
from shosa.report.contents import read_report
from shosa.report.limits import Limits
from shosa.report.reading import read_limited
from shosa.review.advisories import advisory_findings
from shosa.review.findings import Finding, ReportReview, Signer
from shosa.review.judging import Judge
from shosa.review.recomputation import Enough, Recomputation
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
    enough: Enough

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
        rerun = verification.recomputation
        findings = [essentials.integrity(verification, trust_given=self.trust_given)]
        try:
            contents = read_report(content, limits=self.limits)
        except InputError as error:
            findings = [essentials.unreadable(str(error)), *(findings if verification.status == "altered" else ())]
        else:
            result = contents.result
            findings += essentials.recomputation(rerun, self.enough) if rerun else ()
            findings += [finding.model_copy(update={"rule": "verdict"}) for finding in essentials.verdicts(result)]
            stated = ReviewedReport(
                checks=result.checks, result=result, verification=verification, files=contents.files
            )
            findings += self.judge.findings(stated)
            if rerun and rerun.numbers.status in ("values_agree", "verdicts_stand"):
                today = Text("By today's figures. The report's own meet this rule.")
                findings += [item.model_copy(update={"remark": today}) for item in self._new_breaches(stated, rerun)]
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
            recomputed=rerun is not None and rerun.status == "confirmed",
            recomputation=rerun and rerun.model_copy(update={"result": None}),
            findings=tuple(findings),
        )

    def _advisories(self, content: bytes, stated: ReviewedReport) -> Iterator[Finding]:
        """Only a recomputation can clear an advisory, so one is made even where none was asked for."""
        rerun = stated.verification.recomputation or recompute.recompute_report(
            content, self.limits, None, self.jobs, with_pages=False
        )
        return advisory_findings(stated.verification.advisories, rerun, self._new_breaches(stated, rerun))

    def _new_breaches(self, stated: ReviewedReport, rerun: Recomputation) -> list[Finding]:
        """Those of today's figures alone."""
        if rerun.result is None:
            return []
        known = {(item.rule, item.check) for item in self.judge.breaches(stated)}
        today = replace(stated, checks=rerun.result.checks, result=rerun.result)
        return [item for item in self.judge.breaches(today) if (item.rule, item.check) not in known]


def _signer(signature: Signature) -> Signer:
    return Signer(
        role=signature.role,
        name=signature.signer,
        trusted=signature.trusted,
        time=signature.time and signature.time.astimezone(UTC),
        time_stamped=signature.time_stamped,
        fingerprint=signature.fingerprint,
    )
