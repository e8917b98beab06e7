"""Which checks a rule of a policy applies to."""

from collections.abc import Iterator
from typing import Annotated, Any, TypeAlias

from pydantic import BeforeValidator, Field

from shosa.checks import CheckResult, Flag, InputModel, entry
from shosa.review.conditions import Condition
from shosa.review.keys import Names, inputs_matching, matches


def _by_dotted_key(typed: Any) -> Any:
    """TOML reads `reliability.method = "form"` as nested tables. A bare value or list is short for `one_of`."""

    def pairs(table: dict[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
        for key, value in table.items():
            if not isinstance(value, dict):
                yield prefix + key, {"one_of": value}
            elif not value or value.keys() & Condition.model_fields.keys():
                yield prefix + key, value
            else:
                yield from pairs(value, f"{prefix}{key}.")

    return dict(pairs(typed, "")) if isinstance(typed, dict) else typed


Conditions: TypeAlias = Annotated[dict[str, Condition], BeforeValidator(_by_dotted_key), Field(min_length=1)]


class Scope(InputModel):
    """The keys that every rule has, besides `rule`."""

    id: str | None = entry("Name", default=None, help="How findings name the rule, such as a clause number.")
    optional: Flag = entry("Optional", default=False, help="The rule may find nothing to judge.")
    checks: Names | None = entry("Checks", default=None, help="Kinds of check, or ids in the project file.")
    where: Conditions | None = entry("Only where", default=None, help="Conditions on a check's inputs.")
    unless: Conditions | None = entry("Except where", default=None, help="Conditions on a check's inputs.")

    def selects(self, check: CheckResult) -> bool:
        return (
            (self.checks is None or any(is_picked(check, pattern) for pattern in self.checks))
            and (self.where is None or _meets(check, self.where))
            and (self.unless is None or not _meets(check, self.unless))
        )

    def insists_on(self, check: CheckResult) -> bool:
        """A check that is named outright cannot escape the rule by leaving out what it looks at."""
        return not self.optional and bool({check.check, check.id} & set(self.checks or ()))


def is_picked(check: CheckResult, pattern: str) -> bool:
    """Whether `pattern` fits the check's kind or its own id."""
    return matches(check.check, pattern) or matches(check.id, pattern)


def _meets(check: CheckResult, conditions: dict[str, Condition]) -> bool:
    """A condition on an input that the check lacks is not met."""
    for key, condition in conditions.items():
        found = [
            finding.met
            for item in inputs_matching(check, key)
            for finding in condition.findings(check.id, item.key, item.value, item.unit)
        ]
        if not found or not all(found):
            return False
    return True
