"""Rules on what a report holds, and on what it was computed with."""

from collections.abc import Iterator
from typing import Annotated, Self

from packaging.specifiers import InvalidSpecifier, SpecifierSet
from packaging.version import InvalidVersion, Version
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from shosa.checks import Flag, InputModel, Text, Verdict, Wording, entry
from shosa.checks.common import as_list
from shosa.checks.results import Note, NoticeKind
from shosa.review.conditions import Condition, one_of
from shosa.review.findings import Finding
from shosa.review.keys import Names, inputs_matching, key_matches, matches
from shosa.review.rule import ReviewedReport, review_rule


class RequiredChecks(InputModel):
    checks: Names = entry("Checks", help="Kinds of check, each of which the report must hold.")
    judged: Flag = entry("Judged", default=False, help="Each must also have been given a criterion.")


@review_rule("required_checks", title=Text("Required checks"), whole_report=True)
def required_checks(settings: RequiredChecks, report: ReviewedReport) -> Iterator[Finding]:
    """Each kind of check must be in the report."""
    for pattern in settings.checks:
        # By kind alone, since a designer chooses the ids.
        found = [check for check in report.checks if matches(check.check, pattern)]
        yield Finding.at_least(None, Text("Number of {kind} checks", kind=pattern), len(found), 1)
        for check in found if settings.judged else ():
            judged = check.verdict != Verdict.INFO
            yield Finding(met=judged, check=check.id, subject=Text("Has a criterion"), value=judged, limit=True)


class Allowed(InputModel):
    allowed: Names = entry("Allowed", help="* stands for any characters.")

    def finding(self, check: str, subject: Wording, name: str) -> Finding:
        met = any(matches(name, pattern) for pattern in self.allowed)
        return Finding(met=met, check=check, subject=subject, value=name, limit=one_of(*self.allowed))


@review_rule("allowed_checks", title=Text("Allowed checks"), whole_report=True)
def allowed_checks(settings: Allowed, report: ReviewedReport) -> Iterator[Finding]:
    """No other kind of check may be in the report."""
    for check in report.checks:
        yield settings.finding(check.id, Text("Kind of check"), check.check)


@review_rule("factor_sets", title=Text("Allowed factor sets"))
def factor_sets(settings: Allowed, report: ReviewedReport) -> Iterator[Finding]:
    """Only the allowed sets of code values may be used."""
    for check in report.checks:
        for name in check.factor_sets:
            yield settings.finding(check.id, Text("Factor set"), name)


class Methods(InputModel):
    allowed: Names | None = entry("Allowed", default=None, help="What a check's `method` may be.")
    reliability: Names | None = entry("Allowed", default=None, help="What its `reliability.method` may be.")

    @model_validator(mode="after")
    def _demands_something(self) -> Self:
        if self.allowed is None and self.reliability is None:
            raise ValueError("give allowed, reliability or both")
        return self


@review_rule("methods", title=Text("Allowed methods"))
def methods(settings: Methods, report: ReviewedReport) -> Iterator[Finding]:
    """Each input called `method` must be an allowed one."""
    for check in report.checks:
        for item in inputs_matching(check, "*.method"):
            if allowed := settings.reliability if key_matches(item.key, "*.reliability.method") else settings.allowed:
                yield from Condition(one_of=allowed).findings(check.id, item.key, item.value, "")


def _version_range(typed: str) -> str:
    wanted = "" if typed.strip() == "*" else f"=={typed}" if typed[:1].isdigit() else typed
    try:
        return str(SpecifierSet(wanted))
    except InvalidSpecifier:
        raise ValueError(f'\'{typed}\' is not a range of versions. Write it like ">=1.2, <2", "1.2.3" or "*"') from None


class Plugins(InputModel):
    allowed: Annotated[dict[str, Annotated[str, AfterValidator(_version_range)]], Field(min_length=1)] = entry(
        "Allowed", help="Versions by the name of a plugin or of its package. `shosa` covers the built-in plugins."
    )


@review_rule("plugins", title=Text("Allowed plugins and versions"), whole_report=True)
def plugins(settings: Plugins, report: ReviewedReport) -> Iterator[Finding]:
    """Covers every plugin that was loaded, since one without a check can still supply factors or templates."""
    provenance = report.result.provenance
    loaded = [
        ("shosa", "shosa", provenance.shosa),
        *((item.name, item.distribution, item.version) for item in provenance.plugins),
    ]
    for name, distribution, version in loaded:
        wanted = settings.allowed.get(name, settings.allowed.get(distribution))
        yield Finding(
            met=wanted is not None and _is_within(version, wanted),
            subject=Text("Version of {name}", name=name),
            value=version or Text("unknown"),
            limit=Text("not among the allowed plugins") if wanted is None else wanted or "*",
        )


def _is_within(version: str, wanted: str) -> bool:
    try:
        # A pre-release passes only where the range itself names one.
        allowed = SpecifierSet(wanted)
        return not wanted or allowed.contains(Version(version), prereleases=bool(allowed.prereleases))
    except InvalidVersion:
        return False


class Recalled(InputModel):
    accept_confirmed: Flag = entry(
        "Accept confirmed values", default=True, help="False also refuses those that the designer has confirmed."
    )


@review_rule("no_recalled_values", title=Text("No recalled code values left unconfirmed"))
def no_recalled_values(settings: Recalled, report: ReviewedReport) -> Iterator[Finding]:
    """No check may rest on values that were not read in their source."""
    for check in report.checks:
        texts = [notice.text for notice in check.warnings if notice.kind == "recalled"]
        if not settings.accept_confirmed:
            texts += [step.text for step in check.steps if isinstance(step, Note) and step.kind == "confirmed"]
        yield _none_of(check.id, Text("Recalled code values"), texts)


class Warnings(InputModel):
    kinds: Annotated[tuple[NoticeKind, ...], BeforeValidator(as_list), Field(min_length=1)] = entry(
        "Kinds", default=("warning", "data", "implausible", "recalled")
    )


@review_rule("no_warnings", title=Text("No warnings"))
def no_warnings(settings: Warnings, report: ReviewedReport) -> Iterator[Finding]:
    """No check may carry a warning of these kinds."""
    for check in report.checks:
        yield _none_of(
            check.id, Text("Warnings"), [item.text for item in check.warnings if item.kind in settings.kinds]
        )


def _none_of(check: str, subject: Wording, texts: list[Wording]) -> Finding:
    remark = texts[0] if texts else None
    if len(texts) > 1:
        remark = Text("{first} The report has {count} more.", first=texts[0], count=len(texts) - 1)
    return Finding.at_most(check, subject, len(texts), 0, remark=remark)
