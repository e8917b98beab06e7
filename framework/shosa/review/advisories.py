"""Known faults of the versions that made a report, and whether they matter to it."""

from collections.abc import Iterator, Sequence

from shosa.checks import Advisory, ProjectResult, Registry, Text
from shosa.review.findings import Finding
from shosa.review.verification import AdvisoryNotice, Recomputation


def advisories_for(result: ProjectResult, registry: Registry) -> Iterator[AdvisoryNotice]:
    """Those of the installed plugins' advisories that apply to a check of `result`."""
    declared = registry.collect("shosa_advisories", Advisory, key=lambda advisory: advisory.id).values()
    versions = {plugin.name: plugin.version for plugin in result.provenance.plugins}
    for check in result.checks:
        for plugin, advisory in declared:
            # A result cannot escape the advisories of its own plugin by leaving that out of the provenance.
            version = versions.get(plugin, "" if plugin == check.plugin else None)
            if version is not None and advisory.applies_to(check, version):
                yield AdvisoryNotice(
                    id=advisory.id,
                    check=check.id,
                    plugin=plugin,
                    version=version,
                    fixed_in=advisory.fixed_in,
                    fault=advisory.fault,
                    inputs=advisory.inputs,
                )


def advisory_findings(
    notices: Sequence[AdvisoryNotice], rerun: Recomputation, new_breaches: Sequence[Finding]
) -> Iterator[Finding]:
    """Each is a breach unless its verdict stands. `new_breaches` are those of the policy by today's figures alone."""
    for notice in notices:
        trouble = _trouble(notice.check, rerun, new_breaches)
        yield Finding(
            rule="advisory",
            met=trouble is None,
            check=notice.check,
            subject=Text("Advisory {id}", id=notice.id),
            value=Text("not confirmed") if trouble else Text("the verdict stands"),
            limit=Text("the verdict stands"),
            remark=Text(
                "{fault} Affected: {inputs} Mended in {version}. {today}",
                fault=notice.fault,
                inputs=notice.inputs,
                version=notice.fixed_in,
                today=trouble or Text("Recomputed today, the verdict stands."),
            ),
        )


def _trouble(check: str, rerun: Recomputation, new_breaches: Sequence[Finding]) -> Text | None:
    today = next((item for item in rerun.result.checks if item.id == check), None) if rerun.result else None
    if today is None:
        reasons = (*rerun.differences, *rerun.unconfirmed)
        return Text("It could not be recomputed today. {reason}", reason=reasons[-1] if reasons else "")
    if check not in rerun.standing:
        return Text(
            "Recomputed today, this verdict or one that depends on it is not the same. This one is '{verdict}'.",
            verdict=today.verdict.value,
        )
    if breach := next((finding for finding in new_breaches if finding.check == check), None):
        value, limit = breach.printed
        return Text(
            "Recomputed today, it breaches the rule '{rule}': {subject} is {value}, against {limit}.",
            rule=breach.rule,
            subject=breach.subject,
            value=value,
            limit=limit,
        )
    return None
