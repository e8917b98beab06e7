"""Applying a policy's rules to reports, and noticing the rules that never apply."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from shosa.checks import Registry, Text
from shosa.review.findings import Finding, PolicyRecord, RuleSummary
from shosa.review.policy import Demand, Policy
from shosa.review.rule import ReviewedReport
from shosa.review.vocabulary import UnknownName, Vocabulary


class Judge:
    """Keeps a tally over all the reports of one review."""

    def __init__(self, policy: Policy, registry: Registry) -> None:
        self._policy = policy
        self._tally: Counter[tuple[str, bool]] = Counter()
        self._vocabulary = Vocabulary(registry)

    def findings(self, report: ReviewedReport) -> Iterator[Finding]:
        for check in report.checks:
            self._vocabulary.learn(check)
        for demand in self._policy.demands:
            for finding in _applied(demand, report):
                self._tally[demand.name, finding.met] += 1
                yield finding.model_copy(update={"rule": demand.name})

    def breaches(self, report: ReviewedReport) -> Iterator[Finding]:
        """By the rules on single checks, for figures other than a report's own. They stay out of the tally."""
        for demand in self._policy.demands:
            for finding in () if demand.rule.whole_report else _applied(demand, report):
                if not finding.met:
                    yield finding.model_copy(update={"rule": demand.name})

    def unmatched(self) -> Iterator[Finding]:
        """A rule that judged nothing gives no assurance, and is often misspelt. So is one name of several."""
        for demand in self._policy.demands:
            idle = not (self._tally[demand.name, True] or self._tally[demand.name, False])
            unknown = list(self._vocabulary.unknown_names(demand))
            if idle and not unknown:
                unknown = [UnknownName(demand.typed or demand.rule.id)]
            for item in unknown:
                yield Finding(
                    rule=demand.name,
                    met=demand.scope.optional and not item.misspelt,
                    subject=Text("Matches nothing"),
                    value=item.name,
                    remark=Text("Did you mean '{name}'?", name=item.nearest) if item.nearest else None,
                )

    def summary(self) -> PolicyRecord:
        rules = tuple(
            RuleSummary(
                name=demand.name,
                rule=demand.rule.id,
                title=demand.rule.title,
                settings=demand.typed,
                met=self._tally[demand.name, True],
                breached=self._tally[demand.name, False],
            )
            for demand in self._policy.demands
        )
        return PolicyRecord(file=self._policy.file, sha256=self._policy.sha256, title=self._policy.title, rules=rules)


def _applied(demand: Demand, report: ReviewedReport) -> list[Finding]:
    try:
        selected = tuple(filter(demand.scope.selects, report.checks))
        if not selected and not demand.rule.whole_report:
            return []
        findings = list(demand.rule.judge(demand.settings, replace(report, checks=selected)))
        if not all(isinstance(finding, Finding) for finding in findings):
            raise TypeError("a rule must yield nothing but Findings")
        # Printing now turns a faulty sentence into this rule's breach, not the whole review's failure.
        for finding in findings:
            finding.model_dump_json()
    except Exception as error:
        cause = str(error) if type(error) is ValueError else f"{type(error).__name__}: {error}"
        remark = Text("The rule could not be applied: {cause}.", cause=cause.rstrip(".")[:500])
        return [Finding(met=False, subject=demand.rule.title, value=Text("not confirmed"), remark=remark)]
    judged = {finding.check for finding in findings}
    return findings + [
        Finding(
            met=False,
            check=check.id,
            subject=demand.rule.title,
            value=Text("not given"),
            limit=demand.typed,
            remark=Text("The rule names this check, which gives nothing for it to judge."),
        )
        for check in selected
        if demand.scope.insists_on(check) and not judged & {check.id, None}
    ]
