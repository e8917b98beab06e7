"""Known faults of earlier versions, and the results that they touch."""

from collections.abc import Callable
from dataclasses import dataclass

from packaging.version import InvalidVersion, Version

from shosa.base.text import Wording
from shosa.checks.results import CheckResult


@dataclass(frozen=True, kw_only=True)
class Advisory:
    """A fault by which `checks` could err on the unsafe side, in the plugin's versions from `since` up to `fixed_in`.

    `id` is for ever, and reads like `embankment.few-tests`. `fault` says what was wrong, and `inputs` which inputs it
    affects. `affects` tells those from a result as the faulty version stored it: see `CheckResult.input_values`.
    In doubt it must say yes, which is also what a failure inside it means.
    """

    id: str
    checks: tuple[str, ...]
    fixed_in: str
    fault: Wording
    inputs: Wording
    affects: Callable[[CheckResult], bool] | None = None
    since: str = "0"

    def __post_init__(self) -> None:
        if isinstance(self.checks, str) or not self.checks:
            raise TypeError(f"advisory {self.id}: checks is a tuple of check ids")
        if Version(self.since) >= Version(self.fixed_in):
            raise ValueError(f"advisory {self.id}: fixed_in must come after since")

    def applies_to(self, result: CheckResult, version: str) -> bool:
        """Whether the fault may have touched `result`, which this `version` of the plugin computed."""
        if result.check not in self.checks or not self._covers(version):
            return False
        try:
            return self.affects is None or bool(self.affects(result))
        except Exception:  # A stored result of an unforeseen shape is not thereby cleared.
            return True

    def _covers(self, version: str) -> bool:
        try:
            return Version(self.since) <= Version(version) < Version(self.fixed_in)
        except InvalidVersion:
            return True
