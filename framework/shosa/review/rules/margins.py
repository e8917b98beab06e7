"""Rules on the margin of safety. They hold whatever criterion the designer typed, or left out."""

from collections.abc import Iterator
from statistics import NormalDist

from shosa.checks import CheckResult, Count, InputModel, Ratio, Text, Wording, entry
from shosa.review.findings import Finding, Relation, is_number
from shosa.review.keys import Names, inputs_matching, matches
from shosa.review.rule import ReviewedReport, review_rule

_SAMPLE_COUNTS = ("samples", "realisations")


class Margin(InputModel):
    key: Names | None = entry("Key", default=None, help="The values to judge, in place of the usual ones.")


class LeastFactor(Margin):
    at_least: Ratio = entry("At least", gt=0, le=20)


class LeastIndex(Margin):
    at_least: Ratio = entry("At least", gt=0, le=8)


class GreatestProbability(Margin):
    at_most: Ratio = entry("At most", gt=0, lt=0.5)


class LeastSamples(InputModel):
    at_least: Count = entry("At least", ge=1)


@review_rule("safety_factor", title=Text("Least safety factor"))
def safety_factor(settings: LeastFactor, report: ReviewedReport) -> Iterator[Finding]:
    for check in report.checks:
        names = _judged_names(check, settings, "safety_factor")
        for name in names:
            yield Finding.at_least(check.id, name, _worst(check, name, ">="), settings.at_least)
        yield from _typed_criteria(check, settings, names, "required_safety_factor", ">=", settings.at_least)


@review_rule("reliability_index", title=Text("Least reliability index"))
def reliability_index(settings: LeastIndex, report: ReviewedReport) -> Iterator[Finding]:
    for check in report.checks:
        names = _judged_names(check, settings, "reliability_index")
        for name in names:
            index = _worst(check, name, ">=")
            upper = _upper_end(check, name.replace("reliability_index", "failure_probability"))
            if upper is None:
                yield Finding.at_least(check.id, name, index, settings.at_least)
            else:
                least = -NormalDist().inv_cdf(min(max(upper, 1e-300), 1 - 1e-16))
                remark = Text("Lower end of the confidence interval; the estimate is {estimate}.", estimate=index)
                yield Finding.at_least(check.id, name, least, settings.at_least, remark=remark)
        yield from _typed_criteria(check, settings, names, "target_reliability_index", ">=", settings.at_least)


@review_rule("failure_probability", title=Text("Greatest failure probability"))
def failure_probability(settings: GreatestProbability, report: ReviewedReport) -> Iterator[Finding]:
    for check in report.checks:
        names = _judged_names(check, settings, "failure_probability")
        for name in names:
            value, remark = _worst(check, name, "<="), None
            if (upper := _upper_end(check, name)) is not None:
                value, estimate = upper, check.values[name].value
                remark = Text("Upper end of the confidence interval; the estimate is {estimate}.", estimate=estimate)
            yield Finding.at_most(check.id, name, value, settings.at_most, remark=remark)
        yield from _typed_criteria(check, settings, names, "target_failure_probability", "<=", settings.at_most)


@review_rule("samples", title=Text("Least number of samples"))
def samples(settings: LeastSamples, report: ReviewedReport) -> Iterator[Finding]:
    # A check with no seed drew nothing: its count is an unused default, or one of soil samples.
    for check in (check for check in report.checks if check.seeds):
        drawn = [(name, check.values[name].value) for name in _SAMPLE_COUNTS if name in check.values]
        asked = [(item.key, item.value) for item in inputs_matching(check, *(f"*.{name}" for name in _SAMPLE_COUNTS))]
        for name, count in drawn or asked:
            yield Finding.at_least(check.id, name, count, settings.at_least)


def _judged_names(check: CheckResult, settings: Margin, usual: str) -> list[str]:
    """The value of the usual name, and any that a criterion judges and whose name holds the usual one."""
    if settings.key:
        return [name for name in check.values if any(matches(name, pattern) for pattern in settings.key)]
    judged = {criterion.name for criterion in check.criteria}
    return [name for name in check.values if name == usual or (name in judged and usual in name)]


def _worst(check: CheckResult, name: str, relation: Relation) -> float | str:
    """The value, or what a criterion took for it if that is worse."""
    value = check.values[name].value
    if isinstance(value, str):
        return value
    taken = [item.demand for item in check.criteria if item.name == name and item.demand is not None]
    return (min if relation == ">=" else max)([value, *taken])


def _upper_end(check: CheckResult, name: str) -> float | None:
    """Of the confidence interval of a sampled probability."""
    if name not in check.values:
        return None
    given = check.values.get(f"{name}_upper")
    ends = [end for end in (_worst(check, name, "<="), given and given.value) if isinstance(end, int | float)]
    return max(ends) if ends and (given or max(ends) != check.values[name].value) else None


def _typed_criteria(
    check: CheckResult, settings: Margin, names: list[str], key: str, relation: Relation, limit: float
) -> Iterator[Finding]:
    """A lenient criterion is a breach even under a sound design: the report states it, and may size things by it."""
    typed: dict[float, Wording] = {
        item.limit: Text("Criterion for {name}", name=str(item.name))
        for item in check.criteria
        if item.name in names and item.limit is not None
    }
    if not settings.key:
        typed |= {item.value: item.key for item in inputs_matching(check, key) if is_number(item.value)}
    for value, subject in typed.items():
        finding = Finding.compared(check.id, subject, value, relation, limit)
        lenient = Text("The report's own criterion is more lenient than the policy.")
        yield finding if finding.met else finding.model_copy(update={"remark": lenient})
