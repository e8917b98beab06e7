"""What still holds of a result that other programs do not reproduce whole."""

import math
from collections.abc import Iterator

from shosa.checks import CheckResult, ProjectResult
from shosa.checks.results import Scalar
from shosa.review.recomputation import ABSOLUTE_TOLERANCE, RELATIVE_TOLERANCE, CheckToday, MovedValue, NumbersStatus

NEAR = 1e-3


def checks_today(stated: ProjectResult, fresh: ProjectResult | None) -> tuple[CheckToday, ...]:
    """Each check's verdict then and now, and the values and limits that moved."""
    rerun = {check.id: check for check in fresh.checks} if fresh else {}
    return tuple(
        CheckToday(
            id=check.id,
            stated=check.verdict,
            today=rerun[check.id].verdict if check.id in rerun else None,
            moved=tuple(_moved(check, rerun[check.id])) if check.id in rerun else (),
        )
        for check in stated.checks
    )


def what_holds(stated: ProjectResult, fresh: ProjectResult) -> NumbersStatus:
    """Verdicts count only for the same question: the same project, files, checks and typed inputs."""
    if _question(stated) != _question(fresh) or stated.verdict != fresh.verdict:
        return "unconfirmed"
    today = checks_today(stated, fresh)
    pairs = zip(stated.checks, fresh.checks, strict=True)
    if any(check.today != check.stated for check in today) or not all(_typed_alike(*pair) for pair in pairs):
        return "unconfirmed"
    moved = (value for check in today for value in check.moved)
    return "values_agree" if all(_agree(value.stated, value.today, NEAR) for value in moved) else "verdicts_stand"


def _question(result: ProjectResult) -> object:
    return result.project, set(result.provenance.files), [(item.id, item.check, item.title) for item in result.checks]


def _typed_alike(stated: CheckResult, fresh: CheckResult) -> bool:
    today = {item.key: item.typed for item in fresh.inputs}
    return all(today.get(item.key, item.typed) == item.typed for item in stated.inputs)


def _moved(stated: CheckResult, fresh: CheckResult) -> Iterator[MovedValue]:
    """What only today's result has cannot contradict the report."""
    today = dict(_numbers(fresh, repeats=True))
    for name, (value, unit) in _numbers(stated, repeats=False):
        now = today.get(name, (None, unit))
        if not _agree(value, now[0], RELATIVE_TOLERANCE) or now[1] != unit:
            yield MovedValue(name=name, stated=value, today=now[0] if now[1] == unit else None, unit=unit)


def _numbers(check: CheckResult, *, repeats: bool) -> Iterator[tuple[str, tuple[Scalar | None, str]]]:
    """Its values, and what its criteria judge. Without `repeats`, a value that is judged is given once."""
    yield from ((name, (item.value, item.unit)) for name, item in check.values.items())
    seen: list[str] = []
    for criterion in check.criteria:
        seen.append(name := criterion.name or criterion.symbol or "a criterion")
        name += f" ({seen.count(name)})" if seen.count(name) > 1 else ""
        named = check.values.get(criterion.name or "")
        if repeats or named is None or named.value != criterion.demand:
            yield f"{name} as judged", (criterion.demand, criterion.unit)
        yield f"limit on {name}", (criterion.limit, criterion.unit)


def _agree(stated: object, fresh: object, tolerance: float) -> bool:
    if isinstance(stated, float) and isinstance(fresh, float):
        return math.isclose(stated, fresh, rel_tol=tolerance, abs_tol=ABSOLUTE_TOLERANCE)
    return stated == fresh
