"""Holding reports against a policy, and comparing revisions. A plugin's own rules are made from these names too."""

from shosa.review.findings import Finding, ReportReview, Review
from shosa.review.revisions import Change, Diff, diff
from shosa.review.rule import ReviewedReport, ReviewRule, review_rule
from shosa.review.run import review_reports

__all__ = [
    "Change", "Diff", "Finding", "ReportReview", "Review", "ReviewRule", "ReviewedReport", "diff", "review_reports",
    "review_rule",
]  # fmt: skip
