"""What a policy can ask of one input or value: a range, or a choice."""

from collections.abc import Iterator
from typing import Annotated, Any, Self, TypeAlias

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from shosa.base.units import to_number
from shosa.checks import InputModel, Text, Wording, entry
from shosa.checks.common import as_list
from shosa.project.toml_text import toml_value
from shosa.review.findings import Finding, Relation, holds, is_number
from shosa.review.keys import items_of

_RELATIONS: dict[str, Relation] = {"at_least": ">=", "above": ">", "at_most": "<=", "below": "<"}


def _readable(typed: Any) -> Any:
    """The unit that a limit must fit is known only from the report, so here any real unit will do."""
    try:
        to_number(typed, "")
    except ValueError as error:
        if "cannot be converted" not in str(error):
            raise
    return typed


def _simple(typed: Any) -> Any:
    if not isinstance(typed, str | bool) and not is_number(typed):
        raise ValueError("must be a word in quotes, a number, true or false")
    return typed


Limit: TypeAlias = Annotated[Any, AfterValidator(_readable)]
Choices: TypeAlias = Annotated[
    tuple[Annotated[Any, AfterValidator(_simple)], ...], BeforeValidator(as_list), Field(min_length=1)
]


class Condition(InputModel):
    """A limit is a number in the default unit of what it is held against, or a string with a unit."""

    at_least: Limit = entry("At least", default=None)
    above: Limit = entry("Above", default=None)
    at_most: Limit = entry("At most", default=None)
    below: Limit = entry("Below", default=None)
    one_of: Choices | None = entry("Allowed", default=None)

    @model_validator(mode="after")
    def _demands_something(self) -> Self:
        if not self._limits() and self.one_of is None:
            raise ValueError("give at_least, at_most, above, below or one_of")
        for low in filter(is_number, (self.at_least, self.above)):
            if any(low > high for high in filter(is_number, (self.at_most, self.below))):
                raise ValueError("the lower limit is above the upper one. Swap them")
        return self

    def findings(self, check: str, subject: Wording, value: Any, unit: str) -> Iterator[Finding]:
        """One for each limit. Of a list, the item that comes nearest to the limit stands for all."""
        items = items_of(value)
        if not items:
            return
        for relation, typed in self._limits():
            worst = [item for item in items if not is_number(item)] or [(min if ">" in relation else max)(items)]
            limit = to_number(typed, unit) if is_number(worst[0]) else 0.0
            finding = Finding.compared(check, subject, worst[0], relation, limit, unit=unit)
            yield finding if is_number(worst[0]) else finding.model_copy(update={"limit": f"{relation} {typed}"})
        if self.one_of is not None:
            refused = [item for item in items if not any(_same(item, choice, unit) for choice in self.one_of)]
            yield Finding(
                met=not refused,
                check=check,
                subject=subject,
                value=(refused or items)[0],
                limit=one_of(*(choice if isinstance(choice, str) else toml_value(choice) for choice in self.one_of)),
                unit=unit,
            )

    def _limits(self) -> list[tuple[Relation, Any]]:
        return [(sign, getattr(self, key)) for key, sign in _RELATIONS.items() if getattr(self, key) is not None]


def one_of(*choices: str) -> Wording:
    """Allowed choices, in words."""
    return choices[0] if len(choices) == 1 else Text("one of {choices}", choices=", ".join(choices))


def _same(value: Any, choice: Any, unit: str) -> bool:
    if not is_number(value) or isinstance(choice, bool):
        return type(value) is type(choice) and bool(value == choice)
    try:
        number = to_number(choice, unit)
    except ValueError:
        return False
    return holds(value, ">=", number) and holds(value, "<=", number)
