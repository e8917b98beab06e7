"""What a review rule is."""

import inspect
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar, get_type_hints

from shosa.checks import CheckResult, InputModel, ProjectResult, Wording
from shosa.review.findings import Finding

if TYPE_CHECKING:
    from shosa.review.verification import Verification

Settings = TypeVar("Settings", bound=InputModel)

_ID = re.compile(r"[a-z][a-z0-9_]*(\.[a-z][a-z0-9_]*)*")
COMMON_KEYS = ("rule", "id", "optional")
SCOPE_KEYS = ("checks", "where", "unless")


@dataclass(frozen=True, kw_only=True)
class ReviewedReport:
    """A report as a rule sees it. `checks` are those that the policy selects for the rule; `files` are its inputs."""

    checks: tuple[CheckResult, ...]
    result: ProjectResult
    verification: "Verification"
    files: Mapping[str, bytes]


@dataclass(frozen=True, kw_only=True)
class ReviewRule:
    """Something that a policy can demand. Make one with `@review_rule`, and return it from `shosa_review_rules`."""

    id: str
    title: Wording
    settings: type[InputModel]
    judge: Callable[[Any, ReviewedReport], Iterable[Finding]]
    whole_report: bool = False

    def __post_init__(self) -> None:
        if not _ID.fullmatch(self.id):
            raise ValueError(f"'{self.id}' is not a rule id: write it like 'firm.berm'")
        if taken := [key for key in self.shared_keys if key in self.settings.model_fields]:
            raise ValueError(f"{self.id} cannot have a setting called '{taken[0]}': every rule has that key")

    @property
    def shared_keys(self) -> tuple[str, ...]:
        """The keys of its table in a policy that are not its own settings."""
        return COMMON_KEYS if self.whole_report else COMMON_KEYS + SCOPE_KEYS


def review_rule(
    id: str, *, title: Wording, whole_report: bool = False
) -> Callable[[Callable[[Settings, ReviewedReport], Iterable[Finding]]], ReviewRule]:
    """Turn `function(settings, report)` into a `ReviewRule`. The annotation of `settings` gives its keys in a policy.

    The function yields a `Finding` for everything that it looked at, met or not. A rule about the `whole_report`, such
    as one on its signatures, cannot be narrowed to some of the checks.
    """

    def build(function: Callable[[Settings, ReviewedReport], Iterable[Finding]]) -> ReviewRule:
        model = get_type_hints(function).get(next(iter(inspect.signature(function).parameters), ""))
        if not (isinstance(model, type) and issubclass(model, InputModel)):
            raise TypeError(f"{id}: annotate the first argument with InputModel or a subclass of it")
        return ReviewRule(id=id, title=title, settings=model, judge=function, whole_report=whole_report)

    return build
