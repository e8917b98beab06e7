"""What every report must meet, whatever the policy says."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from shosa.checks import CheckResult, ProjectResult, Text, Verdict
from shosa.review.findings import Finding
from shosa.review.names import signature_status

if TYPE_CHECKING:
    from shosa.review.verification import Verification

_MOST_REASONS = 5


def unreadable(reason: str) -> Finding:
    """The breach of a file that holds no readable calculation."""
    return Finding(
        rule="readable", met=False, subject=Text("Is a Shosa report"), value=False, limit=True, remark=reason
    )


def integrity(verification: "Verification", *, trust_given: bool) -> Finding:
    """Once the reviewer names whom to trust, a report cannot do better by having no signature."""
    accepted = ("trusted",) if trust_given else ("trusted", "untrusted", "unsigned")
    met = verification.status in accepted
    return Finding(
        rule="integrity",
        met=met,
        subject=Text("Signatures"),
        value=signature_status(verification.status),
        limit=signature_status("trusted") if trust_given else Text("not altered"),
        remark=None if met else _joined(list(verification.problems)),
    )


def recomputation(verification: "Verification") -> Finding:
    """Met only if the recomputation confirmed everything."""
    found = verification.recomputation
    status = found.status if found else "unconfirmed"
    words = {"confirmed": Text("confirmed"), "differs": Text("differs from the report")}
    return Finding(
        rule="recompute",
        met=status == "confirmed",
        subject=Text("Recomputation"),
        value=words.get(status, Text("not confirmed")),
        limit=words["confirmed"],
        remark=_joined([*found.differences, *found.unconfirmed]) if found else None,
    )


def verdicts(result: ProjectResult) -> Iterator[Finding]:
    """Every check must pass or be for information, and the project's verdict must follow from theirs."""
    for check in result.checks:
        yield from _verdict(check)
    if not result.checks:
        yield Finding.at_least(None, Text("Number of checks"), 0, 1)
    elif result.verdict != (overall := Verdict.overall(check.verdict for check in result.checks)):
        yield Finding(met=False, subject=Text("Overall verdict"), value=result.verdict.value, limit=overall.value)


def _verdict(check: CheckResult) -> Iterator[Finding]:
    """The criteria are judged again, so that a verdict which contradicts them does not count."""
    missed = []
    for item in check.criteria:
        finding = Finding(met=item.met, check=check.id, subject=item.limit_state, value=item.met, limit=True)
        if item.demand is not None and item.relation is not None and item.limit is not None:
            finding = Finding.compared(
                check.id, item.limit_state, item.demand, item.relation, item.limit, unit=item.unit
            )
        if not (finding.met and item.met):
            missed.append(finding.model_copy(update={"met": False, "remark": item.remark}))
    yield from missed
    if not missed or check.verdict != Verdict.FAIL:
        yield Finding(
            met=not missed and check.verdict.exit_status == 0,
            check=check.id,
            subject=Text("Verdict"),
            value=check.verdict.value,
            limit=Text("pass or info"),
            remark=check.message,
        )


def _joined(reasons: list[str]) -> str | None:
    distinct = list(dict.fromkeys(reasons))
    return " ".join(distinct[:_MOST_REASONS] + ["…"] * (len(distinct) > _MOST_REASONS)) or None
