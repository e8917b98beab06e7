"""What every report must meet, whatever the policy says."""

from collections.abc import Iterable, Iterator
from functools import reduce
from typing import TYPE_CHECKING

from shosa.checks import CheckResult, ProjectResult, Text, Verdict, Wording
from shosa.review.findings import Finding
from shosa.review.names import check_today, numbers_status, pages_status, signature_status
from shosa.review.recomputation import NUMBERS_STATUSES, PAGES_STATUSES, Enough, Recomputation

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
        remark=None if met else _joined(verification.problems),
    )


def recomputation(found: Recomputation, enough: Enough) -> Iterator[Finding]:
    """One finding on the numbers and one on the pages, each met if it is no worse than the policy accepts."""
    numbers_met = NUMBERS_STATUSES.index(found.numbers.status) <= NUMBERS_STATUSES.index(enough.numbers)
    # Of a result that differs, the reasons name every value already.
    compared = () if found.numbers.status == "differs" else found.checks
    changed = [check for check in compared if check.moved or check.today != check.stated]
    said: list[Wording] = [*map(check_today, sorted(changed, key=lambda check: check.today == check.stated))]
    yield Finding(
        rule="recompute",
        met=numbers_met,
        subject=Text("Recomputation: numbers"),
        value=numbers_status(found.numbers.status),
        limit=numbers_status(enough.numbers),
        remark=_joined([*found.numbers.reasons[:1], *said, *(() if numbers_met else found.numbers.reasons)]),
    )
    # Where nothing could be run, that the pages were not compared is no news.
    if numbers_met or found.pages.reasons or found.pages_compared:
        yield Finding(
            rule="recompute",
            met=PAGES_STATUSES.index(found.pages.status) <= PAGES_STATUSES.index(enough.pages),
            subject=Text("Recomputation: pages"),
            value=pages_status(found.pages.status),
            limit=pages_status(enough.pages),
            remark=_joined(found.pages.reasons),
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


def _joined(reasons: Iterable[Wording]) -> Wording | None:
    distinct = list(dict.fromkeys(reasons))
    shown = distinct[:_MOST_REASONS] + ["…"] * (len(distinct) > _MOST_REASONS)
    if all(isinstance(reason, str) for reason in shown):
        return " ".join(map(str, shown)) or None
    return reduce(lambda first, second: Text("{first} {second}", first=first, second=second), shown)
