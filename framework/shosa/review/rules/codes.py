"""A rule that demands a code's named criteria."""

from collections.abc import Iterator

from shosa.checks import InputModel, Text, entry
from shosa.review.conditions import one_of
from shosa.review.findings import Finding
from shosa.review.keys import Names, matches
from shosa.review.rule import ReviewedReport, review_rule


class RequiredSets(InputModel):
    one_of: Names = entry("One of", help="Ids of factor sets. * stands for any characters.")
    situations: Names | None = entry("Situations", default=None, help="Each must be in the check's `situations`.")


@review_rule("required_factor_sets", title=Text("Required factor sets"))
def required_factor_sets(settings: RequiredSets, report: ReviewedReport) -> Iterator[Finding]:
    """Each check must be judged by one of the sets, in each situation. Typing the same factor is not enough."""
    for check in report.checks:
        used = check.factor_sets if check.criteria else ()
        yield Finding(
            met=any(matches(name, pattern) for name in used for pattern in settings.one_of),
            check=check.id,
            subject=Text("Factor set"),
            value=", ".join(used) or Text("none"),
            limit=one_of(*settings.one_of),
        )
        judged = str(check.values["situations"].value).split(", ") if "situations" in check.values else []
        for situation in settings.situations or ():
            subject = Text("Judged in the situation {situation}", situation=situation)
            yield Finding(
                met=situation in judged, check=check.id, subject=subject, value=situation in judged, limit=True
            )
