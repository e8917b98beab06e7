"""A review rule: no slope is checked as if it were dry by oversight."""

from collections.abc import Iterator

from shosa.checks import InputModel, Text
from shosa.review import Finding, ReviewedReport, review_rule


class Settings(InputModel):
    """The rule has no keys of its own."""


@review_rule("example_firm.water_table_given", title=Text("Every section has a water table"))
def water_table_given(settings: Settings, report: ReviewedReport) -> Iterator[Finding]:
    for check in report.checks:
        keys = {record.key for record in check.inputs}
        if "section.ground" in keys:
            given = "section.water_table" in keys
            value = Text("yes") if given else Text("no")
            yield Finding(met=given, check=check.id, subject="section.water_table", value=value, limit=Text("yes"))
